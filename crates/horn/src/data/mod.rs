//! The assertions that can lead to a clash, with one copy of each part that repeats.

mod paths;
mod reader;
mod repeats;
mod rules;
mod saturate;

use credalign_model::{Constant, DataValue, Namesakes, Role, Symbols, Value};
use rustc_hash::FxHashMap;

pub use self::paths::Chain;
pub use self::reader::Vocabulary;
pub use self::saturate::{Claim, Network, Place};
use crate::{Concept, Origin};

/// A position in [`Data::individuals`].
pub type IndividualId = u32;

/// A named individual, a blank node or a literal.
#[derive(Clone, Copy, Debug)]
pub struct Individual {
    /// [`Concept::THING`] or [`Concept::LITERAL`].
    pub top: Concept,
    /// Two individuals differ if both have an identity, and not the same.
    pub identity: Option<Constant>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Assertion {
    Member(IndividualId, Concept),
    Related(IndividualId, Role, IndividualId),
    Same(IndividualId, IndividualId),
}

/// Named members of a class that share a named neighbour for each of some roles are the same.
#[derive(Debug)]
pub struct Key {
    /// The concept by which an individual shows that it is a member.
    pub class: Concept,
    /// For each role, the concept by which an edge shows that it has it.
    pub vias: Vec<Concept>,
    pub origin: Origin,
}

#[derive(Debug, Default)]
pub struct Data {
    /// The first has no name and no facts, for no model is empty.
    pub individuals: Vec<Individual>,
    pub assertions: Vec<(Assertion, Origin)>,
    /// The individuals that class expressions name.
    pub nominals: FxHashMap<Constant, IndividualId>,
    pub keys: Vec<Key>,
    pub chains: Vec<Chain>,
}

/// The unique name assumption: constants with different identities differ.
pub struct Identities<'a> {
    symbols: &'a Symbols,
    namesakes: &'a Namesakes,
    values: FxHashMap<DataValue, Constant>,
}

impl<'a> Identities<'a> {
    pub fn new(symbols: &'a Symbols, namesakes: &'a Namesakes) -> Self {
        Self { symbols, namesakes, values: FxHashMap::default() }
    }

    /// None for a blank node, which may be any individual.
    pub fn of(&mut self, constant: Constant) -> Option<Constant> {
        match self.symbols.value(constant) {
            Value::Blank(_) => None,
            Value::Literal(literal) => {
                Some(DataValue::of(literal).map_or(constant, |value| *self.values.entry(value).or_insert(constant)))
            }
            Value::Iri(_) | Value::Name(_) => Some(self.namesakes.representative(constant)),
        }
    }
}
