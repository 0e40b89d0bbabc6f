//! Rules, choices and an ontology, under each semantics.

use credalign::Semantics;

use super::case::{Outcome, ask, bounds_of};
use super::for_seeds;
use super::generate::{Features, Generator};
use super::language::Atom;

const NORMAL: Features =
    Features { ontology: true, unions: false, disjunction: false, operators: &[], choices: true, only_el: false };

fn follows_the_definitions(semantics: Semantics, features: Features) {
    for_seeds(300, |seed, folder| {
        let case = Generator::new(seed, features).program();
        case.compare(&case.inputs(folder).semantics(semantics), &case.worlds(semantics), seed)
    });
}

#[test]
fn well_founded_answers_follow_the_definition() {
    follows_the_definitions(Semantics::Wfs, NORMAL);
}

#[test]
fn answer_sets_of_normal_programs_follow_the_definition() {
    follows_the_definitions(Semantics::AnswerSets, NORMAL);
}

#[test]
fn disjunction_in_rules_and_ontology_follows_the_definition() {
    follows_the_definitions(Semantics::AnswerSets, Features { unions: true, disjunction: true, ..NORMAL });
}

#[test]
fn well_founded_dl_atoms_follow_the_definition() {
    follows_the_definitions(Semantics::Wfs, Features { operators: &['+', '+', '-'], ..NORMAL });
}

#[test]
fn answer_sets_with_dl_atoms_follow_the_definition() {
    follows_the_definitions(Semantics::AnswerSets, Features { operators: &['+', '+', '+', '-', '-', '?'], ..NORMAL });
}

#[test]
fn tolerant_answer_sets_follow_the_definition() {
    follows_the_definitions(Semantics::Tolerant, Features { operators: &['+', '+', '+', '-', '-', '?'], ..NORMAL });
}

#[test]
fn well_founded_intervals_contain_those_of_answer_sets() {
    for_seeds(300, |seed, folder| {
        let case = Generator::new(seed, NORMAL).program();
        let under = |semantics| ask(&case.inputs(folder).semantics(semantics), &case.open_queries());
        let Ok(narrow) = under(Semantics::AnswerSets) else { return Outcome::Inconsistent };
        let (wide, mut outcome) = (under(Semantics::Wfs).unwrap(), Outcome::Certain);
        for atom in case.predicates().into_iter().flat_map(Atom::all) {
            let [wide, narrow] = [&wide, &narrow].map(|answers| bounds_of(answers, &atom.to_string()));
            assert!(wide[0] <= narrow[0] + 1e-9 && narrow[1] <= wide[1] + 1e-9, "seed {seed}: {atom}");
            if wide[0] < wide[1] {
                outcome = Outcome::Uncertain;
            }
        }
        outcome
    });
}
