//! Violations against the transitive closure of random hierarchies.

use credalign_model::{
    Axiom, Cell, ClassExpression, Correspondence, Kind, KnowledgeBase, Mapping, Ontology, Predicate, Relation, Side,
    Source, Statement, Vote,
};

use crate::{Finder, Logic, Options};

/// The number of classes in each ontology.
const SIZE: usize = 6;

/// Classes are numbered through both ontologies.
struct Pair {
    kb: KnowledgeBase,
    mapping: Mapping,
    classes: Vec<Predicate>,
}

impl Pair {
    fn new(edges: &[(usize, usize)], cells: &[(usize, usize)]) -> Self {
        let (mut kb, mut classes) = (KnowledgeBase::default(), Vec::new());
        for side in 0..2 {
            let ontology = Some(kb.symbols.add_ontology(Ontology::default()));
            kb.sources.push(Source { file: String::new(), ontology });
            classes.extend((0..SIZE).map(|n| kb.symbols.predicate(ontology, format!("o{side}#{n}"), Kind::Class)));
        }
        let correspondence = |&(left, right): &(usize, usize)| Correspondence {
            left: Side::Class(classes[left].into()),
            right: Side::Class(classes[right].into()),
            relation: Relation::Equivalent,
            votes: vec![Vote { matcher: 0, number: 1, measure: 1.0 }],
            cell: Cell::new("left", "right", Relation::Equivalent, 1.0),
        };
        let mapping =
            Mapping { matchers: vec!["m".into()], correspondences: cells.iter().map(correspondence).collect() };
        let mut pair = Self { kb, mapping, classes };
        edges.iter().for_each(|&(below, above)| pair.state(below, pair.classes[above].into()));
        pair
    }

    fn state(&mut self, below: usize, above: ClassExpression) {
        let axiom = Axiom::SubClassOf(self.classes[below].into(), above);
        self.kb.axioms.push(Statement { axiom, source: (below / SIZE) as u32 });
    }

    fn finder(&self, logic: Logic) -> Finder<'_> {
        Finder::new(&self.kb, &self.mapping, Options { logic, ..Options::default() }).unwrap()
    }

    fn numbers(&self, violation: &super::Violation) -> (usize, usize) {
        let number = |class| self.classes.iter().position(|&other| other == class).unwrap();
        (number(violation.subclass), number(violation.superclass))
    }
}

fn reaches(edges: &[(usize, usize)], cells: &[(usize, usize)], (from, to): (usize, usize)) -> bool {
    let all = || edges.iter().chain(cells).copied().chain(cells.iter().map(|&(left, right)| (right, left)));
    let step = |reached: u32| all().fold(reached, |reached, (below, above)| reached | (reached >> below & 1) << above);
    (0..2 * SIZE).fold(1 << from, |reached, _| step(reached)) >> to & 1 == 1
}

#[test]
fn violations_and_their_causes_agree_with_the_transitive_closure() {
    let (mut random, mut inherited) = (fastrand::Rng::with_seed(5), 0);
    for _ in 0..300 {
        let mut two = |first: usize, second: usize| (first + random.usize(..SIZE), second + random.usize(..SIZE));
        let edges: Vec<_> = (0..8).map(|n| two(n % 2 * SIZE, n % 2 * SIZE)).collect();
        let cells: Vec<_> = (0..3).map(|_| two(0, SIZE)).collect();
        let all = (0..2 * SIZE).flat_map(|a| (0..SIZE).map(move |b| (a, a / SIZE * SIZE + b)));
        let expected: Vec<_> = all.filter(|&it| reaches(&edges, &cells, it) && !reaches(&edges, &[], it)).collect();
        let pair = Pair::new(&edges, &cells);
        let mut finder = pair.finder(Logic::Full);
        let violations = finder.violations().unwrap();
        assert!(violations.is_complete);
        assert_eq!(violations.found.iter().map(|it| pair.numbers(it)).collect::<Vec<_>>(), expected);
        let roots = violations.found.iter().filter(|it| !it.is_inherited).map(|it| pair.numbers(it));
        let with_roots: Vec<_> = edges.iter().copied().chain(roots).collect();
        assert!(expected.iter().all(|&violation| reaches(&with_roots, &[], violation)));
        inherited += violations.found.iter().filter(|it| it.is_inherited).count();
        for (&violation, cause) in expected.iter().zip(finder.causes_of(&violations.found)) {
            let less = |spared| cause.iter().filter(|&&at| Some(at) != spared).map(|&at| cells[at]).collect::<Vec<_>>();
            assert!(reaches(&edges, &less(None), violation));
            assert!(cause.iter().all(|&at| !reaches(&edges, &less(Some(at)), violation)));
        }
    }
    assert!(inherited > 100, "{inherited}");
}

#[test]
fn what_a_union_already_entails_is_no_violation_in_full_logic() {
    let mut pair = Pair::new(&[(1, 3), (2, 3), (6, 7), (6, 8)], &[(0, 6), (3, 7), (4, 8)]);
    pair.state(0, ClassExpression::Or([pair.classes[1].into(), pair.classes[2].into()].into()));
    let found = |logic| {
        let violations = pair.finder(logic).violations().unwrap();
        (violations.found.iter().map(|it| pair.numbers(it)).collect::<Vec<_>>(), violations.is_complete)
    };
    assert_eq!(found(Logic::Horn), (vec![(0, 3), (0, 4)], false));
    assert_eq!(found(Logic::Full), (vec![(0, 4)], false));
}

#[test]
fn unsatisfiable_classes_are_in_no_violation() {
    let mut pair = Pair::new(&[], &[(0, 6), (1, 6)]);
    assert_eq!(pair.finder(Logic::Horn).violations().unwrap().found.len(), 2);
    pair.state(0, ClassExpression::Not(Box::new(pair.classes[1].into())));
    assert_eq!(pair.finder(Logic::Horn).violations().unwrap().found, []);
}
