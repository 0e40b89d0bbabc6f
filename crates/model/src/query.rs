//! Queries: an event, perhaps given another.

use crate::{Atom, OntologyId, Predicate};

/// A Boolean combination of atoms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<A = Atom> {
    /// The atom holds.
    Atom(A),
    /// `not`
    Not(Box<Self>),
    /// `,`
    And(Vec<Self>),
    /// `;`
    Or(Vec<Self>),
}

impl<A> Event<A> {
    /// The same event over other atoms.
    pub fn map<B>(&self, change: &mut impl FnMut(&A) -> B) -> Event<B> {
        match self {
            Self::Atom(atom) => Event::Atom(change(atom)),
            Self::Not(inner) => Event::Not(Box::new(inner.map(change))),
            Self::And(parts) => Event::And(parts.iter().map(|part| part.map(change)).collect()),
            Self::Or(parts) => Event::Or(parts.iter().map(|part| part.map(change)).collect()),
        }
    }

    /// Its atoms, from left to right.
    pub fn atoms(&self) -> Vec<&A> {
        match self {
            Self::Atom(atom) => vec![atom],
            Self::Not(inner) => inner.atoms(),
            Self::And(parts) | Self::Or(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}

/// `event | condition`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query {
    /// The query as the user wrote it.
    pub text: String,
    /// What is asked.
    pub event: Event,
    /// What is given.
    pub condition: Option<Event>,
    /// The names of the variables, by number. An anonymous one is `_`.
    pub variables: Vec<String>,
    /// For `prefix:*`: the ontology, and 1 for its classes or 2 for its properties.
    pub wildcard: Option<(OntologyId, usize)>,
}

impl Query {
    /// Stands in an atom for the class or property that `prefix:*` finds.
    pub const WILDCARD: Predicate = Predicate(u32::MAX);

    /// Whether it has exactly one answer.
    pub fn is_ground(&self) -> bool {
        self.wildcard.is_none() && self.variables.iter().all(|name| name == "_")
    }

    /// The atoms of the event and of the condition.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.event.atoms().into_iter().chain(self.condition.iter().flat_map(Event::atoms))
    }
}
