//! Seeded random knowledge bases.

use std::ops::Range;

use fastrand::Rng;

use super::case::Case;
use super::language::{
    Atom, Axiom, CLASSES, Cell, Condition, Event, OWN, P, PROPERTIES, Q, Question, Role, Rule, X, Y,
};

/// The brute force tries every set of ground heads.
const MAX_HEADS: u32 = 9;

/// What a random case may have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub ontology: bool,
    pub unions: bool,
    pub disjunction: bool,
    /// The operators of the dl-atoms. If there are any, only dl-atoms speak of the ontology.
    pub operators: &'static [char],
    pub choices: bool,
    /// Whether the axioms stay within EL.
    pub only_el: bool,
}

pub struct Generator {
    rng: Rng,
    features: Features,
}

impl Generator {
    pub fn new(seed: u64, features: Features) -> Self {
        Self { rng: Rng::with_seed(seed), features }
    }

    /// Rules over one ontology.
    pub fn program(&mut self) -> Case {
        let mut case = Case::default();
        if self.features.ontology {
            case.axioms[0] = self.axioms(0);
        }
        let mut next = OWN.end;
        for _ in 0..if self.features.choices { self.rng.usize(1..4) } else { 0 } {
            let shapes: [&[f64]; 7] = [&[0.3], &[0.9], &[0.55], &[0.5, 0.5], &[0.2, 0.7], &[0.1, 0.0, 0.6], &[1.0]];
            case.alternatives.push((next..).zip(self.pick(&shapes).iter().copied()).collect());
            next += case.alternatives.last().unwrap().len();
        }
        case.rules = (0..self.rng.usize(3..8)).map(|_| self.rule(OWN.end..next)).collect();
        if self.chance(0.5) {
            let [one, other] = [(); 2].map(|()| self.atom(4));
            let either = |head, denied| Rule { negative: vec![Condition::Atom(denied)], ..Rule::new([head], []) };
            case.rules.extend([either(one, other), either(other, one)]);
        }
        let heads =
            |case: &Case| case.ground_rules().iter().flat_map(|rule| &rule.head).fold(0, |all, it| all | it.bit());
        while heads(&case).count_ones() > MAX_HEADS {
            case.rules.remove(0);
        }
        case
    }

    /// Two ontologies, and cells from up to three matchers.
    pub fn alignments(&mut self, relations: &[char]) -> Case {
        let mut case = Case { axioms: [self.axioms(0), self.axioms(1)], ..Case::default() };
        case.axioms[0].push(Axiom::Fact(Atom(self.rng.usize(CLASSES[0].clone()), [0, 0])));
        case.axioms[1].extend(self.chance(0.6).then_some(Axiom::Disjoint(CLASSES[1].start, CLASSES[1].start + 1)));
        for _ in 0..self.rng.usize(3..7) {
            let is_class = self.chance(0.75);
            let [left, right] = if is_class { CLASSES } else { PROPERTIES }.map(|range| self.rng.usize(range));
            let pair = (left, right, Some(self.pick(relations)).filter(|&it| is_class || it != '%').unwrap_or('='));
            let cell = Cell { pair, matcher: self.rng.usize(0..3), measure: self.pick(&[0.3, 0.55, 0.8, 0.9, 1.0]) };
            if !case.cells.iter().any(|known| (known.pair, known.matcher) == (cell.pair, cell.matcher)) {
                case.cells.push(cell);
            }
        }
        case
    }

    /// An event over these atoms.
    pub fn event(&mut self, atoms: &[Atom], depth: usize) -> Event {
        match self.rng.usize(0..if depth == 0 { 2 } else { 6 }) {
            0 => Event::Not(Box::new(Event::Atom(self.pick(atoms)))),
            1 | 2 => Event::Atom(self.pick(atoms)),
            3 => Event::And(vec![self.event(atoms, depth - 1), self.event(atoms, depth - 1)]),
            4 => Event::Or(vec![self.event(atoms, depth - 1), self.event(atoms, depth - 1)]),
            _ => Event::Not(Box::new(Event::Or(vec![self.event(atoms, depth - 1), self.event(atoms, 0)]))),
        }
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.rng.usize(..options.len())]
    }

    fn axioms(&mut self, side: usize) -> Vec<Axiom> {
        // OWL 2 DL forbids a functional property above a transitive one.
        let may_be_transitive = self.features.only_el || self.chance(0.4);
        let mut axioms = Vec::new();
        for _ in 0..self.rng.usize(2..8) {
            let mut classes: Vec<usize> = CLASSES[side].clone().collect();
            self.rng.shuffle(&mut classes);
            let property = PROPERTIES[side].start + usize::from(self.chance(0.25));
            let (a, b, c, role) = (classes[0], classes[1], classes[2], Role(property, self.chance(0.3)));
            let role = Role(property, role.1 && !self.features.only_el);
            let has_room = axioms.iter().filter(|axiom| matches!(axiom, Axiom::Some(..))).count() < 2;
            axioms.push(match self.rng.usize(0..16) {
                0 | 1 => Axiom::Fact(Atom(a, [self.rng.usize(0..2), 0])),
                2 => Axiom::Fact(Atom(property, [self.rng.usize(0..2), self.rng.usize(0..2)])),
                3 => Axiom::And(a, b, c),
                4 => Axiom::Disjoint(a, b),
                5..8 if has_room => Axiom::Some(a, role, b),
                8..11 => Axiom::FromSome(role, a, b),
                11 => Axiom::SubRole(role, self.rng.usize(PROPERTIES[side].clone())),
                12 if may_be_transitive => Axiom::Transitive(property),
                12 => Axiom::Functional(role),
                13 | 14 if self.features.unions => Axiom::Union(a, b, c),
                _ => Axiom::Sub(a, b),
            });
        }
        axioms
    }

    /// An atom over the first so many terms.
    fn atom(&mut self, terms: usize) -> Atom {
        let is_shared = self.features.ontology && self.features.operators.is_empty();
        let predicate = match self.rng.usize(0..10) {
            0..5 if is_shared => self.rng.usize(CLASSES[0].clone()),
            5 if is_shared => PROPERTIES[0].start,
            6 if !self.features.operators.is_empty() => self.pick(&[P, Q]),
            _ => self.rng.usize(OWN),
        };
        let first = if terms > X && self.chance(0.5) { X } else { self.rng.usize(0..terms) };
        Atom::new(predicate, [first, self.rng.usize(0..terms)])
    }

    fn condition(&mut self) -> Condition {
        if self.features.operators.is_empty() || self.chance(0.5) {
            return Condition::Atom(self.atom(4));
        }
        let class = |this: &mut Self| this.rng.usize(CLASSES[0].clone());
        let (count, term) = (self.pick(&[0, 1, 1, 2]), self.pick(&[0, 1, X, X]));
        let inputs =
            (0..count).map(|_| (class(self), self.pick(self.features.operators), self.pick(&[P, Q]))).collect();
        let question = match self.rng.usize(0..7) {
            0 => Question::Inclusion(class(self), class(self)),
            1 => Question::Member(Atom(PROPERTIES[0].start, [term, self.pick(&[0, 1, Y])])),
            2 | 3 => Question::NonMember(Atom(class(self), [term, 0])),
            _ => Question::Member(Atom(class(self), [term, 0])),
        };
        Condition::Dl(inputs, question)
    }

    fn rule(&mut self, choices: Range<usize>) -> Rule {
        let heads = match self.rng.usize(0..20) {
            0 => 0,
            1..7 if self.features.disjunction => 2,
            _ => 1,
        };
        let head = (0..heads).map(|_| self.atom(4)).collect();
        let mut positive: Vec<_> =
            (0..self.pick(&[0, 1, 1, 2]).max(usize::from(heads == 0))).map(|_| self.condition()).collect();
        let mut negative: Vec<_> = (0..self.pick(&[0, 0, 0, 1, 1, 2])).map(|_| self.condition()).collect();
        if !choices.is_empty() && self.chance(0.6) {
            let choice = Condition::Atom(Atom(self.rng.usize(choices), [0, 0]));
            if self.chance(0.8) { &mut positive } else { &mut negative }.push(choice);
        }
        Rule { head, positive, negative }
    }
}
