//! `owl:sameAs`: where two names mean one individual, facts carry across.

use std::collections::BTreeSet;

use credalign_model::{Atom, Comparison, Condition, Origin, Predicate, Rule, Symbols, Term};

use super::{Datalog, Goal, unary, variables};

/// The rules of equality for the program's predicates; none if nothing mentions `owl:sameAs`.
pub(super) fn rules(datalog: &Datalog, program: &[Rule], goal: &Goal, symbols: &Symbols) -> Vec<Rule> {
    let same = |a, b| Atom::new(Predicate::SAME_AS, [a, b]);
    let mut body_atoms = program.iter().flat_map(|rule| &rule.body).filter_map(Condition::atom);
    let is_asked = goal.predicates.as_ref().is_some_and(|asked| asked.contains(&Predicate::SAME_AS))
        || body_atoms.any(|atom| atom.predicate == Predicate::SAME_AS && atom.variables().next().is_some());
    let reflexive = Rule::new([same(Term::X, Term::X)], [unary(Predicate::THING, Term::X)], Origin::Logic);
    let mut rules: Vec<Rule> = is_asked.then_some(reflexive).into_iter().collect();
    let heads = || program.iter().flat_map(|rule| &rule.head).map(|atom| (atom.predicate, atom.terms.len()));
    let derived = || heads().chain(datalog.facts.iter().map(|fact| (fact.predicate, fact.constants().count())));
    if derived().any(|(predicate, _)| predicate == Predicate::SAME_AS) {
        // What is hidden or selectable is defined from atoms that carry across already.
        let is_open = |&(p, _): &(Predicate, usize)| {
            !datalog.selectable.contains(&p) && (p.index() >= symbols.predicates().len() || !symbols.is_hidden(p))
        };
        rules.extend(congruence(Predicate::SAME_AS, derived().filter(is_open)));
    }
    rules
}

/// Makes `same` an equality for the predicates, which come with their arities.
pub(super) fn congruence(same: Predicate, predicates: impl Iterator<Item = (Predicate, usize)>) -> Vec<Rule> {
    let equal = |a, b| Atom::new(same, [a, b]);
    let mut rules = vec![
        Rule::new([equal(Term::Y, Term::X)], [equal(Term::X, Term::Y)], Origin::Logic),
        Rule::new([], [equal(Term::X, Term::Y)], Origin::Logic).and(Condition::Compare(
            Term::X,
            Comparison::Differ,
            Term::Y,
        )),
    ];
    for (predicate, arity) in predicates.collect::<BTreeSet<_>>() {
        let (known, other) = (Atom::new(predicate, variables(arity)), Term::Variable(arity as u32));
        for position in 0..arity {
            let mut carried = known.clone();
            let name = std::mem::replace(&mut carried.terms[position], other);
            let rule = Rule::new([carried], [known.clone(), equal(name, other)], Origin::Logic);
            rules.push(rule.and(Condition::Compare(name, Comparison::Unequal, other)));
        }
    }
    rules
}
