//! Cells, under each way of dealing with conflicts.

use std::path::Path;

use credalign::{Answers, Conflicts, ErrorKind, Inputs};

use super::case::{Case, Outcome, ask, is_close, plain, write};
use super::chase::Ontology;
use super::definitions::{Model, Program, Worlds, total_choices};
use super::for_seeds;
use super::generate::{Features, Generator};
use super::language::{Atom, Axiom, CLASSES, Cell, OWN, Role, Rule, name};

const RELATIONS: &[char] = &['=', '=', '=', '<', '<', '>', '%'];

/// The worlds, given the models of each set of cells.
fn worlds(case: &Case, models: impl Fn(&[Cell]) -> Vec<Model>) -> Worlds {
    let alternatives: Vec<_> =
        (OWN.end..).zip(&case.cells).map(|(choice, cell)| vec![(choice, cell.measure)]).collect();
    let holding = |chosen| (OWN.end..).zip(&case.cells).filter(move |(choice, _)| Atom(*choice, [0, 0]).is_in(chosen));
    let world = |(p, chosen)| (p, models(&holding(chosen).map(|(_, cell)| *cell).collect::<Vec<_>>()));
    total_choices(&alternatives).into_iter().map(world).collect()
}

fn least_model(ontology: &Ontology, rules: Vec<Rule>) -> Vec<Model> {
    Vec::from_iter(Program { ontology, rules, chosen: 0, is_tolerant: false }.well_founded())
}

fn with_cells_as_axioms(case: &Case, cells: &[Cell]) -> Ontology {
    Ontology::new(case.axioms.concat().into_iter().chain(cells.iter().flat_map(Cell::axioms)))
}

/// Two ontologies whose merge stays in OWL 2 DL, and their cells.
fn aligned(seed: u64) -> Case {
    let mut case = Generator::new(seed, Features::default()).alignments(RELATIONS);
    if case.axioms.concat().iter().any(|axiom| matches!(axiom, Axiom::Functional(_))) {
        case.axioms.iter_mut().for_each(|axioms| axioms.retain(|axiom| !matches!(axiom, Axiom::Transitive(_))));
    }
    case
}

#[test]
fn kept_cells_are_rules_for_named_individuals() {
    for_seeds(300, |seed, folder| {
        let case = aligned(seed);
        let ontology = Ontology::new(case.axioms.concat());
        let rules = |cells: &[Cell]| cells.iter().flat_map(|cell| cell.rules(false)).flat_map(|r| r.ground()).collect();
        let worlds = worlds(&case, |cells| least_model(&ontology, rules(cells)));
        case.compare(&case.aligned(folder, [0, 1, 2]).conflicts(Conflicts::Keep), &worlds, seed)
    });
}

#[test]
fn unnamed_makes_cells_axioms() {
    for_seeds(300, |seed, folder| {
        let case = aligned(seed);
        let worlds = worlds(&case, |cells| least_model(&with_cells_as_axioms(&case, cells), Vec::new()));
        case.compare(&case.aligned(folder, [0, 1, 2]).conflicts(Conflicts::Keep).unnamed(true), &worlds, seed)
    });
}

/// A predicate with its arguments. Those from 2 on are unnamed: one for each property and class of an existential.
type Fact = (usize, usize, usize);

/// The facts with all that EL axioms add (Sengupta and Hitzler's completion); none if they clash.
fn complete(axioms: &[Axiom], mut facts: Vec<Fact>) -> Option<Vec<Fact>> {
    let mut known = Vec::new();
    facts.extend(
        axioms.iter().filter_map(|it| if let Axiom::Fact(Atom(p, [x, y])) = *it { Some((p, x, y)) } else { None }),
    );
    while known != facts {
        known.clone_from(&facts);
        for (&axiom, &(predicate, x, y)) in axioms.iter().flat_map(|axiom| known.iter().map(move |fact| (axiom, fact)))
        {
            let has = |class, x| known.contains(&(class, x, 0));
            match axiom {
                Axiom::Sub(a, b) if a == predicate => facts.push((b, x, 0)),
                Axiom::And(a, b, c) if a == predicate && has(b, x) => facts.push((c, x, 0)),
                Axiom::Disjoint(a, b) if a == predicate && has(b, x) => return None,
                Axiom::Some(a, Role(r, _), b) if a == predicate => facts.extend([(r, x, r * 8 + b), (b, r * 8 + b, 0)]),
                Axiom::FromSome(Role(r, _), a, b) if r == predicate && has(a, y) => facts.push((b, x, 0)),
                Axiom::SubRole(Role(r, _), s) if r == predicate => facts.push((s, x, y)),
                Axiom::Transitive(r) if r == predicate => {
                    facts.extend(known.iter().filter(|it| (it.0, it.1) == (r, y)).map(|it| (r, x, it.2)));
                }
                _ => {}
            }
        }
        facts.sort_unstable();
        facts.dedup();
    }
    Some(facts)
}

/// The completions of the maximal consistent sets of applications of the cells.
fn maximal_selections(case: &Case, cells: &[Cell]) -> Vec<Model> {
    let Some(source) = complete(&case.axioms[0], Vec::new()) else { return Vec::new() };
    let applied = |cell: &Cell| {
        source.iter().filter(|it| it.0 == cell.pair.0).map(|it| (cell.pair.1, it.1, it.2)).collect::<Vec<_>>()
    };
    let mut candidates: Vec<Fact> = cells.iter().flat_map(applied).collect();
    candidates.sort_unstable();
    candidates.dedup();
    let (mut pending, mut consistent) = (vec![(1_u64 << candidates.len()) - 1], Vec::<(u64, Vec<Fact>)>::new());
    // Larger sets come first, so a consistent set is maximal unless it lies in an earlier one.
    while !pending.is_empty() {
        let mut smaller = Vec::new();
        for set in
            pending.into_iter().filter(|set| !consistent.iter().any(|(large, _)| set & !large == 0)).collect::<Vec<_>>()
        {
            let members = || (0..candidates.len()).filter(|at| set >> at & 1 == 1);
            match complete(&case.axioms[1], members().map(|at| candidates[at]).collect()) {
                Some(facts) => consistent.push((set, facts)),
                None => smaller.extend(members().map(|at| set ^ 1 << at)),
            }
        }
        smaller.sort_unstable();
        smaller.dedup();
        pending = smaller;
    }
    let model = |(_, facts): &(_, Vec<Fact>)| {
        let named = facts.iter().chain(&source).filter(|it| it.1 < 2 && it.2 < 2);
        let atoms = named.map(|&(predicate, x, y)| Atom(predicate, [x, y]).bit()).sum();
        Model(atoms, atoms)
    };
    consistent.iter().map(model).collect()
}

#[test]
fn defeasible_cells_follow_the_definition() {
    for_seeds(300, |seed, folder| {
        let case = Generator::new(seed, Features { only_el: true, ..Features::default() }).alignments(&['=', '<']);
        let worlds = worlds(&case, |cells| maximal_selections(&case, cells));
        case.compare(&case.aligned(folder, [0, 1, 2]).conflicts(Conflicts::Defeasible), &worlds, seed)
    });
}

/// The correspondences that are in some minimal set which makes a satisfiable class unsatisfiable, or the data clash.
fn in_conflict(case: &Case) -> Vec<(usize, usize, char)> {
    let mut cells = case.cells.clone();
    cells.sort_by_key(|cell| cell.pair);
    cells.dedup_by_key(|cell| cell.pair);
    let members = |set: usize| (0..cells.len()).filter(move |at| set >> at & 1 == 1);
    let is_fine = |set: usize| {
        let ontology = with_cells_as_axioms(case, &members(set).map(|at| cells[at]).collect::<Vec<_>>());
        (0..CLASSES[1].end).map(|class| 1 << class).chain([0]).map(|it| ontology.suppose(0, it).is_consistent).collect()
    };
    let verdicts: Vec<Vec<bool>> = (0..1 << cells.len()).map(is_fine).collect();
    let is_minimal =
        |&set: &usize| verdicts[set] != verdicts[0] && members(set).all(|at| verdicts[set ^ 1 << at] == verdicts[0]);
    (0..verdicts.len()).filter(is_minimal).flat_map(members).map(|at| cells[at].pair).collect()
}

fn assert_same(one: &Answers, other: &Answers, seed: u64) {
    assert_eq!(one.iter().count(), other.iter().count(), "seed {seed}");
    for (one, other) in one.iter().zip(other.iter()) {
        let is_same = one.text() == other.text() && is_close([one.lower, one.upper], [other.lower, other.upper]);
        assert!(is_same, "seed {seed}: {one:?} is not {other:?}");
    }
}

fn trusting(case: &Case, folder: &Path, matchers: [usize; 3]) -> Inputs {
    let first = case.cells.iter().map(|cell| cell.matcher).min().unwrap();
    case.aligned(folder, matchers).trust(format!("m{first}"), 0.6)
}

#[test]
fn trust_keeps_its_promises() {
    for_seeds(300, |seed, folder| {
        let mut case = aligned(seed);
        let (queries, inputs) = (case.open_queries(), trusting(&case, folder, [0, 1, 2]).unnamed(seed % 2 == 0));
        if !Ontology::new(case.axioms.concat()).close(0).is_consistent {
            assert_eq!(ask(&inputs, &queries).unwrap_err().kind(), ErrorKind::Finding, "seed {seed}");
            return Outcome::Inconsistent;
        }
        let (answers, printed) = (ask(&inputs, &queries).unwrap(), inputs.load().unwrap().rules().unwrap().text);
        if !answers.complete {
            return Outcome::Incomplete;
        }

        // A rule file is checked in every total choice, so this shows consistency too.
        let again = ask(&case.inputs(folder).rules(write(folder, "printed.rules", printed.clone())), &queries);
        assert_same(&answers, &again.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{printed}")), seed);

        let conflicting = in_conflict(&case);
        for cell in case.cells.iter().filter(|cell| !conflicting.contains(&cell.pair)) {
            let key = |cell: &Cell| (name(cell.pair.0), name(cell.pair.1), cell.pair.2);
            let earlier = case.cells.iter().filter(|it| it.matcher == cell.matcher && key(it) <= key(cell));
            let choice = format!("m{}_{}", cell.matcher, earlier.count());
            let lines: Vec<String> = printed.lines().map(plain).collect();
            let measure = |line: &String| line.strip_suffix(&format!("::{choice}."))?.parse::<f64>().ok();
            assert_eq!(lines.iter().find_map(measure), Some(cell.measure), "seed {seed}: {choice}\n{printed}");
            let plain_rules = lines.iter().filter(|line| line.ends_with(&format!("),{choice}."))).count();
            assert_eq!(plain_rules, cell.rules(false).len(), "seed {seed}: {choice}\n{printed}");
        }

        case.cells.reverse();
        let reordered = trusting(&case, folder, [2, 0, 1]).unnamed(seed % 2 == 0);
        assert_same(&answers, &ask(&reordered, &queries).unwrap(), seed);
        if conflicting.is_empty() { Outcome::Certain } else { Outcome::Uncertain }
    });
}
