//! Alignments as files hold them, before their IRIs are looked up in any ontology.

use std::fmt;

use crate::Literal;

/// How the two entities of a cell relate.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Relation {
    /// `%`: they share no member.
    Disjoint,
    /// `<`: entity1 is the subclass.
    Below,
    /// `=`
    Equivalent,
    /// `>`: entity2 is the subclass.
    Above,
    /// `?`: in a reference, neither right nor wrong.
    Neutral,
    /// Anything else, as the file spells it. It gives no rule.
    Other(String),
}

impl Relation {
    /// The relation with the entities swapped.
    pub fn turned(&self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::Above => Self::Below,
            same => same.clone(),
        }
    }

    /// Its spelling in Alignment XML.
    pub fn as_str(&self) -> &str {
        match self {
            Self::Disjoint => "%",
            Self::Below => "<",
            Self::Equivalent => "=",
            Self::Above => ">",
            Self::Neutral => "?",
            Self::Other(text) => text,
        }
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

/// One side of a cell.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Entity {
    /// A class, property or individual.
    Iri(String),
    /// An EDOAL expression.
    Complex(Box<Expression>),
}

/// An EDOAL expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// A data value.
    Literal(Literal),
}

/// One correspondence as one matcher wrote it.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The entity of the first ontology.
    pub entity1: Entity,
    /// The entity of the second ontology.
    pub entity2: Entity,
    /// How they relate.
    pub relation: Relation,
    /// The matcher's confidence, in [0, 1].
    pub measure: f64,
    /// Whatever else the file says of the cell, as keys and values.
    pub metadata: Vec<(String, String)>,
}

/// The cells of one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alignment {
    /// The matcher that made it.
    pub matcher: String,
    /// Its path, as the user gave it.
    pub file: String,
    /// The IRIs of the two ontologies, where the file names them.
    pub ontologies: [Option<String>; 2],
    /// The cells, in the file's order.
    pub cells: Vec<Cell>,
    /// Whatever else the file says of the alignment, as keys and values.
    pub metadata: Vec<(String, String)>,
}
