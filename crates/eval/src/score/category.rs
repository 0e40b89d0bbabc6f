//! What kind of entities a cell relates.

use credalign_model::{Cell, Kind, Symbols};

/// What a cell relates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Category {
    /// Two classes.
    Classes,
    /// Two properties.
    Properties,
    /// Two individuals.
    Individuals,
    /// An expression on either side.
    Complex,
    /// Entities of two kinds, or one that no ontology has.
    Unknown,
}

impl Category {
    /// The category of a cell. Of several that punning allows, the first is taken.
    pub(super) fn of(cell: &Cell, symbols: &Symbols) -> Self {
        let (Some(first), Some(second)) = (cell.entity1.iri(), cell.entity2.iri()) else { return Self::Complex };
        let fits = |category: &Self| [first, second].into_iter().all(|iri| category.has(iri, symbols));
        [Self::Classes, Self::Properties, Self::Individuals].into_iter().find(fits).unwrap_or(Self::Unknown)
    }

    fn has(self, iri: &str, symbols: &Symbols) -> bool {
        let mut kinds = symbols.find(iri).iter().map(|&predicate| symbols.kind(predicate));
        match self {
            Self::Classes => kinds.any(|kind| kind == Kind::Class),
            Self::Properties => kinds.any(|kind| kind != Kind::Class),
            _ => symbols.find_individual(iri).is_some(),
        }
    }
}
