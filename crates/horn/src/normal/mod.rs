//! The Horn part of a theory, as a few forms of clause.

mod axioms;
mod chains;
mod formula;
mod ranges;
mod structure;

use credalign_model::{AxiomId, Constant, Gap, Predicate, Role, Switch, Theory};

use self::structure::Normaliser;

/// A class in the normal form. A named class keeps its [`Predicate`]'s number; fresh concepts follow all predicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Concept(pub u32);

impl Concept {
    /// Holds for every individual, and for no literal.
    pub const THING: Self = Self(Predicate::THING.0);
    /// Holds for nothing: to derive it is to find a clash.
    pub const NOTHING: Self = Self(Predicate::NOTHING.0);
    /// Holds for every literal, and for no individual.
    pub const LITERAL: Self = Self(Predicate::TOP_DATA.0);

    /// Its place in a table of concepts.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<Predicate> for Concept {
    fn from(class: Predicate) -> Self {
        Self(class.0)
    }
}

/// Why a clause holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Origin {
    /// It only gives a fresh concept its meaning, or is true of all models.
    Definition,
    /// It follows from a fixed axiom.
    Axiom(AxiomId),
    /// It holds when the switch is on.
    Switch(Switch),
}

impl Origin {
    /// Whether what has this origin holds. `on` has one flag for each switch.
    pub(crate) fn holds(self, on: &[bool]) -> bool {
        match self {
            Self::Switch(switch) => on[switch as usize],
            Self::Definition | Self::Axiom(_) => true,
        }
    }

    /// The gap to report if what has this origin is not used in full.
    pub(crate) fn gap(self) -> Option<Gap> {
        match self {
            Self::Definition => None,
            Self::Axiom(id) => Some(Gap::Axiom(id)),
            Self::Switch(switch) => Some(Gap::Switch(switch)),
        }
    }
}

/// A Horn clause. Data ranges are concepts that hold for literals; the inverse of a data property may occur.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Clause {
    /// A ⊑ B
    Sub(Concept, Concept),
    /// A ⊓ B ⊑ C
    And(Concept, Concept, Concept),
    /// A ⊑ ∃r.B
    Some(Concept, Role, Concept),
    /// A ⊑ ∀r.B, which is also ∃r⁻.A ⊑ B
    All(Concept, Role, Concept),
    /// A ⊑ ≤1 r.B
    AtMostOne(Concept, Role, Concept),
    /// A ⊑ ∃r.{c}, for an individual or a literal
    Value(Concept, Role, Constant),
    /// A ⊑ {c}, for an individual
    Equal(Concept, Constant),
    /// A ⊑ ∃r.Self
    Loop(Concept, Role),
    /// ∃r.Self ⊑ A
    FromLoop(Role, Concept),
    /// r ⊑ s, and so r⁻ ⊑ s⁻
    SubRole(Role, Role),
    /// r₁ ∘ … ∘ rₙ ⊑ s; transitivity is r ∘ r ⊑ r
    Chain(Box<[Role]>, Role),
    /// r ⊓ s ⊑ ⊥; asymmetry is r ⊓ r⁻ ⊑ ⊥
    DisjointRoles(Role, Role),
    /// Named members of A that share a named value for each of the roles are the same.
    Key(Concept, Box<[Role]>),
    /// A(c)
    Member(Concept, Constant),
    /// r(a, b)
    Related(Predicate, Constant, Constant),
    /// a = b
    Same(Constant, Constant),
}

/// Clauses that have the same consequences for the named vocabulary as the Horn part of a theory.
#[derive(Clone, Debug)]
pub struct NormalForm {
    /// The clauses.
    pub clauses: Vec<(Clause, Origin)>,
    /// The number of concepts. Those from the number of predicates on are fresh.
    pub concepts: u32,
    /// The axioms and switches that the clauses express only in part or not at all, sorted.
    pub gaps: Vec<Gap>,
}

impl NormalForm {
    /// A concept that no clause has yet.
    pub(crate) fn fresh(&mut self) -> Concept {
        self.concepts += 1;
        Concept(self.concepts - 1)
    }

    /// Notes gaps, keeping the list sorted and free of repeats.
    pub(crate) fn leave_out(&mut self, gaps: impl IntoIterator<Item = Gap>) {
        self.gaps.extend(gaps);
        self.gaps.sort_unstable();
        self.gaps.dedup();
    }
}

/// Brings all that can be read as Horn into normal form, and lists the rest as gaps.
pub fn normalise(theory: Theory<'_>) -> NormalForm {
    let mut normaliser = Normaliser::new(theory.symbols, theory.fixed.len() + theory.switches.len());
    for &(id, axiom) in theory.fixed {
        normaliser.add(axiom, Origin::Axiom(id));
    }
    for (switch, axioms) in (0..).zip(theory.switches) {
        axioms.iter().for_each(|axiom| normaliser.add(axiom, Origin::Switch(switch)));
    }
    normaliser.finish()
}
