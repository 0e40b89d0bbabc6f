//! A small language of axioms, cells and rules over the individuals `a` and `b`, and its text.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

const NAMES: [&str; 17] = ["A", "B", "C", "D", "E", "F", "G", "H", "r", "s", "t", "u", "p", "q", "-p", "x", "y"];

/// The classes and the properties of the first and of the second ontology.
pub const CLASSES: [Range<usize>; 2] = [0..4, 4..8];
pub const PROPERTIES: [Range<usize>; 2] = [8..10, 10..12];
/// The program's own predicates. The atomic choices come after them.
pub const OWN: Range<usize> = 12..17;
pub const P: usize = 12;
pub const Q: usize = 13;
pub const MINUS_P: usize = 14;
pub const X: usize = 2;
pub const Y: usize = 3;

/// A set of ground atoms.
pub type Atoms = u128;

pub fn arity(predicate: usize) -> usize {
    match predicate {
        8..12 => 2,
        0..15 => 1,
        _ => 0,
    }
}

pub fn name(predicate: usize) -> String {
    NAMES.get(predicate).map_or_else(|| format!("c{predicate}"), |name| (*name).to_owned())
}

/// The terms 0 and 1 are the individuals, and 2 and 3 the variables. Terms past the arity are 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom(pub usize, pub [usize; 2]);

impl Atom {
    pub fn new(predicate: usize, mut terms: [usize; 2]) -> Self {
        terms[arity(predicate)..].fill(0);
        Self(predicate, terms)
    }

    /// The ground atoms of a predicate.
    pub fn all(predicate: usize) -> impl Iterator<Item = Self> + Clone {
        (0..1 << arity(predicate)).map(move |bits| Self(predicate, [bits & 1, bits >> 1]))
    }

    pub fn bit(self) -> Atoms {
        1 << (self.0 * 4 + self.1[0] * 2 + self.1[1])
    }

    pub fn is_in(self, atoms: Atoms) -> bool {
        atoms & self.bit() != 0
    }

    fn bound(self, values: [usize; 2]) -> Self {
        Self(self.0, self.1.map(|term| if term < X { term } else { values[term - X] }))
    }

    fn arguments(self) -> String {
        let terms: Vec<_> = self.1[..arity(self.0)].iter().map(|&term| ["a", "b", "X", "Y"][term]).collect();
        if terms.is_empty() { String::new() } else { format!("({})", terms.join(",")) }
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", name(self.0), self.arguments())
    }
}

/// A property, and whether it is inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Role(pub usize, pub bool);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axiom {
    Fact(Atom),
    Sub(usize, usize),
    And(usize, usize, usize),
    Union(usize, usize, usize),
    Disjoint(usize, usize),
    Some(usize, Role, usize),
    FromSome(Role, usize, usize),
    SubRole(Role, usize),
    Transitive(usize),
    Functional(Role),
}

impl Display for Axiom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let n = |predicate| format!(":{}", name(predicate));
        let role = |Role(r, inverse)| if inverse { format!("ObjectInverseOf({})", n(r)) } else { n(r) };
        let individual = |term: usize| ["i:a", "i:b"][term];
        f.write_str(&match *self {
            Self::Fact(Atom(class, [x, _])) if arity(class) == 1 => {
                format!("ClassAssertion({} {})", n(class), individual(x))
            }
            Self::Fact(Atom(r, [x, y])) => {
                format!("ObjectPropertyAssertion({} {} {})", n(r), individual(x), individual(y))
            }
            Self::Sub(a, b) => format!("SubClassOf({} {})", n(a), n(b)),
            Self::And(a, b, c) => format!("SubClassOf(ObjectIntersectionOf({} {}) {})", n(a), n(b), n(c)),
            Self::Union(a, b, c) => format!("SubClassOf({} ObjectUnionOf({} {}))", n(a), n(b), n(c)),
            Self::Disjoint(a, b) => format!("DisjointClasses({} {})", n(a), n(b)),
            Self::Some(a, r, b) => format!("SubClassOf({} ObjectSomeValuesFrom({} {}))", n(a), role(r), n(b)),
            Self::FromSome(r, a, b) => format!("SubClassOf(ObjectSomeValuesFrom({} {}) {})", role(r), n(a), n(b)),
            Self::SubRole(r, s) => format!("SubObjectPropertyOf({} {})", role(r), n(s)),
            Self::Transitive(r) => format!("TransitiveObjectProperty({})", n(r)),
            Self::Functional(Role(r, false)) => format!("FunctionalObjectProperty({})", n(r)),
            Self::Functional(Role(r, true)) => format!("InverseFunctionalObjectProperty({})", n(r)),
        })
    }
}

/// A class, one of `+`, `-` and `?`, and the predicate that is lent to it.
pub type Input = (usize, char, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Member(Atom),
    NonMember(Atom),
    Inclusion(usize, usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    Atom(Atom),
    Dl(Vec<Input>, Question),
}

impl Condition {
    fn bound(&self, values: [usize; 2]) -> Self {
        match self.clone() {
            Self::Atom(atom) => Self::Atom(atom.bound(values)),
            Self::Dl(inputs, Question::Member(atom)) => Self::Dl(inputs, Question::Member(atom.bound(values))),
            Self::Dl(inputs, Question::NonMember(atom)) => Self::Dl(inputs, Question::NonMember(atom.bound(values))),
            inclusion => inclusion,
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (inputs, question) = match self {
            Self::Atom(atom) => return atom.fmt(f),
            Self::Dl(inputs, question) => (inputs, *question),
        };
        let input = |&(class, sign, lent): &Input| format!("{} {sign}= {}", name(class), name(lent));
        let inputs =
            inputs.iter().map(input).collect::<Vec<_>>().join(", ") + if inputs.is_empty() { "" } else { "; " };
        match question {
            Question::Member(atom) => write!(f, "DL[{inputs}{}]{}", name(atom.0), atom.arguments()),
            Question::NonMember(atom) => write!(f, "DL[{inputs}-{}]{}", name(atom.0), atom.arguments()),
            Question::Inclusion(sub, sup) => write!(f, "DL[{inputs}{} <= {}]", name(sub), name(sup)),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub head: Vec<Atom>,
    pub positive: Vec<Condition>,
    pub negative: Vec<Condition>,
}

impl Rule {
    pub fn new(head: impl IntoIterator<Item = Atom>, body: impl IntoIterator<Item = Atom>) -> Self {
        let positive = body.into_iter().map(Condition::Atom).collect();
        Self { head: head.into_iter().collect(), positive, negative: Vec::new() }
    }

    /// Its ground instances.
    pub fn ground(&self) -> Vec<Self> {
        let mut instances = Vec::new();
        for values in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let bound = |part: &[Condition]| part.iter().map(|condition| condition.bound(values)).collect();
            let head = self.head.iter().map(|atom| atom.bound(values)).collect();
            let instance = Self { head, positive: bound(&self.positive), negative: bound(&self.negative) };
            if !instances.contains(&instance) {
                instances.push(instance);
            }
        }
        instances
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let head: Vec<_> = self.head.iter().map(Atom::to_string).collect();
        let denied = self.negative.iter().map(|condition| format!("not {condition}"));
        let body: Vec<_> = self.positive.iter().map(Condition::to_string).chain(denied).collect();
        write!(f, "{}{}{}.", head.join(" | "), if body.is_empty() { "" } else { " :- " }, body.join(", "))
    }
}

/// An entity of the first ontology, one of the second, and one of `=`, `<`, `>` and `%`.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub pair: (usize, usize, char),
    pub matcher: usize,
    pub measure: f64,
}

impl Cell {
    /// Its rules, without its choice.
    pub fn rules(&self, forward_only: bool) -> Vec<Rule> {
        let (left, right, relation) = self.pair;
        let [left, right] = [left, right].map(|predicate| Atom::new(predicate, [X, Y]));
        let rules = [
            ("=<".contains(relation), Rule::new([right], [left])),
            ("=>".contains(relation) && !forward_only, Rule::new([left], [right])),
            (relation == '%', Rule::new([], [left, right])),
        ];
        rules.into_iter().filter_map(|(holds, rule)| holds.then_some(rule)).collect()
    }

    /// What it says in OWL.
    pub fn axioms(&self) -> Vec<Axiom> {
        let axiom = |rule: Rule| match (&rule.head[..], &rule.positive[0]) {
            ([sup], Condition::Atom(sub)) if arity(sub.0) == 1 => Axiom::Sub(sub.0, sup.0),
            ([sup], Condition::Atom(sub)) => Axiom::SubRole(Role(sub.0, false), sup.0),
            _ => Axiom::Disjoint(self.pair.0, self.pair.1),
        };
        self.rules(false).into_iter().map(axiom).collect()
    }
}

/// A ground query.
#[derive(Clone, Debug)]
pub enum Event {
    Atom(Atom),
    Not(Box<Event>),
    And(Vec<Event>),
    Or(Vec<Event>),
}

impl Display for Event {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let join = |parts: &[Event], sign| parts.iter().map(Event::to_string).collect::<Vec<_>>().join(sign);
        match self {
            Self::Atom(atom) => atom.fmt(f),
            Self::Not(inner) => write!(f, "not {inner}"),
            Self::And(parts) => write!(f, "({})", join(parts, ", ")),
            Self::Or(parts) => write!(f, "({})", join(parts, " ; ")),
        }
    }
}
