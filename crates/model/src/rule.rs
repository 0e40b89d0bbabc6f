//! Rules, alternatives and programs.

use smallvec::SmallVec;

use crate::{AxiomId, Constant, Predicate};

/// An argument of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Term {
    /// A variable, numbered from 0 within its rule or query.
    Variable(u32),
    /// An individual or a literal.
    Constant(Constant),
}

impl Term {
    /// The first variable of a rule.
    pub const X: Self = Self::Variable(0);
    /// The second.
    pub const Y: Self = Self::Variable(1);
    /// The third.
    pub const Z: Self = Self::Variable(2);

    /// Its number, if it is a variable.
    pub fn variable(self) -> Option<u32> {
        match self {
            Self::Variable(number) => Some(number),
            Self::Constant(_) => None,
        }
    }

    /// The constant, if it is one.
    pub fn constant(self) -> Option<Constant> {
        match self {
            Self::Variable(_) => None,
            Self::Constant(constant) => Some(constant),
        }
    }
}

/// A predicate with its arguments. Classical negation is a predicate of its own: see `Symbols::negation`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom {
    /// The predicate.
    pub predicate: Predicate,
    /// The arguments.
    pub terms: SmallVec<[Term; 2]>,
}

impl Atom {
    /// The predicate applied to the terms.
    pub fn new(predicate: Predicate, terms: impl IntoIterator<Item = Term>) -> Self {
        Self { predicate, terms: terms.into_iter().collect() }
    }

    /// `role(subject, object)`, turned round if the role is an inverse.
    pub fn of_role(role: crate::Role, subject: Term, object: Term) -> Self {
        Self::new(role.property, if role.inverse { [object, subject] } else { [subject, object] })
    }

    /// Its variables, with repeats.
    pub fn variables(&self) -> impl Iterator<Item = u32> {
        self.terms.iter().filter_map(|term| term.variable())
    }
}

/// A test on two constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparison {
    /// `=`: the same name or value.
    Equal,
    /// `!=`
    Unequal,
    /// `<`, between two numbers or two other literals of one datatype.
    Less,
    /// `<=`
    LessOrEqual,
    /// The two differ in every model. Only rules made from axioms have it.
    Differ,
    /// Two names that may mean one individual. Only rules made from axioms have it.
    Namesakes,
}

/// How a dl-atom lends a predicate to the ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    /// `+=` (⊎): what is in the predicate is in the class or property.
    Add,
    /// `-=` (⊍): what is in the predicate is not.
    Deny,
    /// `?=` (∩): what is not in the predicate is not.
    Confine,
}

/// One input of a dl-atom, such as `PC += pc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DlInput {
    /// The class or property.
    pub entity: Predicate,
    /// The operator.
    pub operator: Operator,
    /// The predicate that is lent.
    pub predicate: Predicate,
}

/// What a dl-atom asks of the ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DlQuestion {
    /// Are the arguments in the class or property?
    Member(Predicate),
    /// Are they in its complement?
    NonMember(Predicate),
    /// Is the first class below the second?
    Inclusion(Predicate, Predicate),
}

/// `DL[inputs; question](terms)`
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DlAtom {
    /// What it lends to the ontology, sorted.
    pub inputs: Vec<DlInput>,
    /// What it asks.
    pub question: DlQuestion,
    /// The arguments.
    pub terms: Vec<Term>,
}

/// One part of a rule's body.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Condition {
    /// The atom holds.
    Holds(Atom),
    /// `not`: the atom cannot be derived.
    Not(Atom),
    /// The test succeeds.
    Compare(Term, Comparison, Term),
    /// The dl-atom holds (`true`), or stands under `not` (`false`).
    Dl(bool, Box<DlAtom>),
}

impl Condition {
    /// The atom, whether or not it stands under `not`.
    pub fn atom(&self) -> Option<&Atom> {
        match self {
            Self::Holds(atom) | Self::Not(atom) => Some(atom),
            _ => None,
        }
    }

    /// The atom, if it must hold.
    pub fn positive(&self) -> Option<&Atom> {
        match self {
            Self::Holds(atom) => Some(atom),
            _ => None,
        }
    }

    /// Its arguments.
    pub fn terms(&self) -> SmallVec<[Term; 2]> {
        match self {
            Self::Holds(atom) | Self::Not(atom) => atom.terms.clone(),
            Self::Compare(left, _, right) => [*left, *right].into(),
            Self::Dl(_, atom) => atom.terms.as_slice().into(),
        }
    }
}

/// Where a rule comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    /// A line of a rule file; the file is a position in [`Program::files`].
    Line {
        /// The file.
        file: u32,
        /// The line, from 1.
        line: u32,
    },
    /// An axiom.
    Axiom(AxiomId),
    /// A matcher's cell: positions in the `Mapping` and in that correspondence's votes.
    Cell {
        /// The correspondence.
        correspondence: u32,
        /// The vote.
        vote: u32,
    },
    /// Several origins together, as a position in a table that the rule's maker keeps.
    Several(u32),
    /// The meaning of the language itself.
    Logic,
}

/// Which individuals a rule applies to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Reach {
    /// All named ones.
    #[default]
    Named,
    /// Unnamed ones too, as an axiom would.
    Unnamed,
    /// Each one, named or not, unless that makes the result inconsistent.
    Defeasible,
}

/// `head :- body.` No head makes a constraint, and several make a disjunction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// One of these holds.
    pub head: SmallVec<[Atom; 1]>,
    /// All of these hold.
    pub body: Vec<Condition>,
    /// Where it comes from.
    pub origin: Origin,
    /// Which individuals it applies to.
    pub reach: Reach,
}

impl Rule {
    /// A rule over named individuals whose body is all positive.
    pub fn new(head: impl IntoIterator<Item = Atom>, body: impl IntoIterator<Item = Atom>, origin: Origin) -> Self {
        let body = body.into_iter().map(Condition::Holds).collect();
        Self { head: head.into_iter().collect(), body, origin, reach: Reach::Named }
    }

    /// The same rule with one more condition.
    pub fn and(mut self, condition: Condition) -> Self {
        self.body.push(condition);
        self
    }

    /// All its arguments, with repeats.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.head.iter().flat_map(|atom| atom.terms.iter().copied()).chain(self.body.iter().flat_map(Condition::terms))
    }

    /// One more than the highest number of a variable.
    pub fn variable_count(&self) -> usize {
        self.terms().filter_map(Term::variable).max().map_or(0, |last| last as usize + 1)
    }
}

/// Atomic choices of which at most one holds; exactly one if their probabilities sum to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    /// Ground atoms with their probabilities.
    pub choices: Vec<(Atom, f64)>,
    /// Where it comes from.
    pub origin: Origin,
}

impl Alternative {
    /// How far a sum of probabilities may be from 1 and still count as 1.
    pub const TOLERANCE: f64 = 1e-6;
}

/// Rules with their choice space.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The rules, facts and constraints.
    pub rules: Vec<Rule>,
    /// The alternatives, which are independent of each other.
    pub alternatives: Vec<Alternative>,
    /// The rule files that were read.
    pub files: Vec<String>,
    /// What those files declared with `#prefix`, for queries to use too.
    pub prefixes: Vec<(String, String)>,
}
