//! Alignments as files hold them, before their IRIs are looked up in any ontology.

use std::fmt;

use crate::{Expression, Sort, local_name};

/// What the relation of a denied mapping starts with.
const DENIAL: &str = "not ";

/// The metadata keys for the sorts of a cell's entities, and their values. Both are SSSOM's.
const SORT_KEYS: [&str; 2] = ["subject_type", "object_type"];
const SORTS: [(Sort, &str); 4] = [
    (Sort::Class, "owl class"),
    (Sort::Relation, "owl object property"),
    (Sort::Property, "owl data property"),
    (Sort::Instance, "owl named individual"),
];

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
            Self::Other(text) if text == "not <" => Self::Above.denial(),
            Self::Other(text) if text == "not >" => Self::Below.denial(),
            same => same.clone(),
        }
    }

    /// The statement that this relation does not hold. It gives no rule.
    pub fn denial(&self) -> Self {
        Self::Other([DENIAL, self.as_str()].concat())
    }

    /// The spelling of the relation that this one denies, if it is a denial.
    pub fn denied(&self) -> Option<&str> {
        self.as_str().strip_prefix(DENIAL)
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
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Entity {
    /// A class, property or individual.
    Iri(String),
    /// An EDOAL expression.
    Complex(Box<Expression>),
}

impl Entity {
    /// The IRI, unless it is an expression.
    pub fn iri(&self) -> Option<&str> {
        if let Self::Iri(iri) = self { Some(iri) } else { None }
    }

    /// The IRIs of all entities in it.
    pub fn iris(&self) -> Vec<&str> {
        match self {
            Self::Iri(iri) => vec![iri],
            Self::Complex(expression) => (expression.walk().into_iter())
                .filter_map(|part| if let Expression::Named(_, iri) = part { Some(iri.as_str()) } else { None })
                .collect(),
        }
    }

    /// Shows the IRI of every entity in it to the callback, which may replace it.
    pub fn rename(&mut self, rename: &mut dyn FnMut(&mut String)) {
        match self {
            Self::Iri(iri) => rename(iri),
            Self::Complex(expression) => expression.rename(rename),
        }
    }

    /// The entity with local names in place of IRIs.
    pub fn short(&self) -> String {
        match self {
            Self::Iri(iri) => local_name(iri).to_owned(),
            Self::Complex(expression) => format!("({})", expression.text(&|iri| local_name(iri).to_owned())),
        }
    }
}

impl From<&str> for Entity {
    fn from(iri: &str) -> Self {
        Self::Iri(iri.to_owned())
    }
}

/// The bare IRI, or an expression close to Manchester syntax with its IRIs in angle brackets.
impl fmt::Display for Entity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Iri(iri) => out.write_str(iri),
            Self::Complex(expression) => out.write_str(&expression.text(&|iri| format!("<{iri}>"))),
        }
    }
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
    /// Whatever else the file says of the cell. A key is an IRI or the name of a column, and may be repeated.
    pub metadata: Vec<(String, String)>,
}

impl Cell {
    /// A cell without metadata.
    pub fn new(entity1: impl Into<Entity>, entity2: impl Into<Entity>, relation: Relation, measure: f64) -> Self {
        Self { entity1: entity1.into(), entity2: entity2.into(), relation, measure, metadata: Vec::new() }
    }

    /// What identifies and orders cells.
    pub fn key(&self) -> (&Entity, &Entity, &Relation) {
        (&self.entity1, &self.entity2, &self.relation)
    }

    /// Swaps the entities, and with them the relation and what the metadata says of each.
    pub fn turn(&mut self) {
        std::mem::swap(&mut self.entity1, &mut self.entity2);
        self.relation = self.relation.turned();
        for (key, _) in &mut self.metadata {
            if let Some(rest) = key.strip_prefix("subject_") {
                *key = format!("object_{rest}");
            } else if let Some(rest) = key.strip_prefix("object_") {
                *key = format!("subject_{rest}");
            }
        }
    }

    /// The sorts of entity1 and entity2, where an expression or the metadata gives them.
    pub fn sorts(&self) -> [Option<Sort>; 2] {
        let stated = |wanted: &str| {
            let (_, value) = self.metadata.iter().find(|(key, _)| key == wanted)?;
            SORTS.iter().find(|(_, name)| name == value).map(|(sort, _)| *sort)
        };
        [(&self.entity1, SORT_KEYS[0]), (&self.entity2, SORT_KEYS[1])].map(|(entity, key)| match entity {
            Entity::Iri(_) => stated(key),
            Entity::Complex(expression) => expression.sort(),
        })
    }

    /// Notes the sorts of entity1 and entity2 in the metadata.
    pub fn set_sorts(&mut self, sorts: [Option<Sort>; 2]) {
        for (wanted, sort) in SORT_KEYS.into_iter().zip(sorts) {
            if let Some((_, name)) = SORTS.iter().find(|(known, _)| Some(*known) == sort) {
                self.metadata.retain(|(key, _)| key != wanted);
                self.metadata.push((wanted.to_owned(), (*name).to_owned()));
            }
        }
    }

    /// The metadata other than the sorts.
    pub fn notes(&self) -> impl Iterator<Item = &(String, String)> {
        let is_sort = |key: &str, value: &str| SORT_KEYS.contains(&key) && SORTS.iter().any(|(_, name)| *name == value);
        self.metadata.iter().filter(move |(key, value)| !is_sort(key, value))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {} {}", self.entity1, self.relation, self.entity2)
    }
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
