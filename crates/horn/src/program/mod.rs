//! The normal form as propositional rules about one individual, cut down to those that can lead to a goal.
//!
//! Whatever an individual knows of its edges is a concept too: "the edge from my parent has role r", "I have an
//! r-predecessor", "my parent is a B". So role inclusions, domains, ranges and disjoint roles are plain rules, and only
//! concepts with a [`Meaning`] take part in the exchange between neighbours.

mod compile;
mod module;
mod nominals;
mod roles;

use credalign_model::{Constant, Gap, Role};
use rustc_hash::FxHashMap;

pub use self::compile::Goal;
pub use self::nominals::Nominals;
use crate::data::Data;
use crate::table::Table;
use crate::{Concept, Origin};

/// A subsumption, seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub concept: Concept,
    pub origin: Origin,
}

/// A ⊓ `other` ⊑ `conclusion`, seen from A.
#[derive(Clone, Copy, Debug)]
pub struct Join {
    pub other: Concept,
    pub conclusion: Concept,
    pub origin: Origin,
}

/// What a concept says to the neighbours of its members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Nothing.
    Local,
    /// ∃r.B, by its position in [`Program::existentials`].
    Some(u32),
    /// ∀r.B, by its position in [`Program::universals`].
    All(u32),
    /// ≤1 r.B, by its position in [`Program::bounds`].
    AtMostOne(u32),
    /// The edge from the parent has a role that restrictions ask for. If it is a loop, the concept given here holds.
    Via(Option<Concept>),
    /// The parent is in this concept.
    Parent(Concept),
    /// It is one of the neighbours that this ≤1 concept counts at the parent.
    Counted(Concept),
    /// The parent is one of the neighbours that a ≤1 concept counts here.
    ParentCounted,
    /// It is in the filler of a ≤1 concept.
    Qualified,
    /// It is this individual.
    Nominal(Constant),
}

/// ∃r.B
#[derive(Clone, Copy, Debug)]
pub struct Existential {
    pub role: Role,
    /// All that a successor starts with: `body`, and that the edge from its parent has role r.
    pub seed: Concept,
    /// B ⊓ ∃r⁻.⊤
    pub body: Concept,
    /// What follows if the parent is the successor: that it is in `body`, and that the edge from it has role r⁻.
    pub fold: Concept,
    /// The individual c, if B is {c}.
    pub value: Option<Constant>,
}

/// ∀r.B
#[derive(Clone, Copy, Debug)]
pub struct Universal {
    /// The edge from the parent has role r.
    pub via: Concept,
    pub filler: Concept,
}

/// ≤1 r.B
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    /// The edge from the parent has role r.
    pub via: Concept,
    /// The concept that means [`Meaning::Qualified`] for B, unless B is ⊤.
    pub qualified: Option<Concept>,
    /// The concept that means [`Meaning::ParentCounted`] for it.
    pub parent_counted: Concept,
}

/// The concepts by which an individual sees an edge that points to it.
#[derive(Clone, Copy, Debug)]
pub struct Arrival {
    /// The edge from the parent has the role.
    pub via: Concept,
    /// Some edge has the role: ∃r⁻.⊤
    pub target: Concept,
    /// An edge from itself has the role: ∃r.Self
    pub looped: Concept,
}

#[derive(Debug)]
pub struct Program {
    pub meanings: Vec<Meaning>,
    pub parents: Table<Link>,
    pub children: Table<Link>,
    /// Each row is sorted by the other conjunct.
    pub joins: Table<Join>,
    pub existentials: Vec<Existential>,
    pub universals: Vec<Universal>,
    pub bounds: Vec<Bound>,
    pub arrivals: FxHashMap<Role, Arrival>,
    /// A concept that implies nothing.
    pub blank: Concept,
    pub data: Data,
    pub gaps: Vec<Gap>,
}

impl Program {
    /// The number of concepts.
    pub fn size(&self) -> usize {
        self.meanings.len()
    }

    pub fn meaning(&self, concept: Concept) -> Meaning {
        self.meanings[concept.index()]
    }

    /// What an ∃ concept says.
    pub fn existential(&self, concept: Concept) -> Existential {
        let Meaning::Some(position) = self.meaning(concept) else { unreachable!("not an ∃ concept") };
        self.existentials[position as usize]
    }

    /// What a ≤1 concept says.
    pub fn bound(&self, concept: Concept) -> Bound {
        let Meaning::AtMostOne(position) = self.meaning(concept) else { unreachable!("not a ≤1 concept") };
        self.bounds[position as usize]
    }

    /// Whether the concept matters for more than its superclasses.
    pub fn is_trigger(&self, concept: Concept) -> bool {
        concept == Concept::NOTHING
            || self.meaning(concept) != Meaning::Local
            || !self.joins[concept.index()].is_empty()
    }
}
