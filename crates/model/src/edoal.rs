//! EDOAL expressions as files hold them, with IRIs for names.

use std::fmt;

use crate::{Literal, local_name};

/// What an entity of a cell is, in EDOAL's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Sort {
    /// A class.
    Class,
    /// An object property.
    Relation,
    /// A data property.
    Property,
    /// An individual.
    Instance,
}

/// How a restriction compares values or counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Comparator {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `=`
    Equal,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

/// An EDOAL expression. An attribute is an expression of the sort `Relation` or `Property`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Expression {
    /// An entity, by its IRI.
    Named(Sort, String),
    /// What is in all parts.
    And(Sort, Vec<Self>),
    /// What is in some part.
    Or(Sort, Vec<Self>),
    /// The complement.
    Not(Sort, Box<Self>),
    /// The ends of a path through the parts.
    Compose(Sort, Vec<Self>),
    /// A relation, read backwards.
    Inverse(Box<Self>),
    /// The class of things with some value of the attribute in the class.
    Exists(Box<Self>, Box<Self>),
    /// The class of things with all values of the attribute in the class.
    All(Box<Self>, Box<Self>),
    /// The class of things with a value of the attribute that compares so with the literal or individual.
    Value(Box<Self>, Comparator, Box<Self>),
    /// The class of things with all values of the attribute in the datatype.
    Type(Box<Self>, String),
    /// The class of things whose number of values of the attribute compares so with the number.
    Occurrence(Box<Self>, Comparator, u32),
    /// The pairs whose subject is in the class.
    Domain(Sort, Box<Self>),
    /// The pairs whose object is in the class.
    Codomain(Box<Self>),
    /// The pairs whose value compares so with the literal.
    PropertyValue(Comparator, Box<Self>),
    /// The pairs whose value is in the datatype.
    PropertyType(String),
    /// A data value.
    Literal(Literal),
    /// A construct without a logical reading, such as `Apply`, by its name.
    Unsupported(String),
}

impl Expression {
    /// What it stands for; none for a literal or an unsupported construct.
    pub fn sort(&self) -> Option<Sort> {
        match self {
            Self::Named(sort, _)
            | Self::And(sort, _)
            | Self::Or(sort, _)
            | Self::Not(sort, _)
            | Self::Compose(sort, _)
            | Self::Domain(sort, _) => Some(*sort),
            Self::Exists(..) | Self::All(..) | Self::Value(..) | Self::Type(..) | Self::Occurrence(..) => {
                Some(Sort::Class)
            }
            Self::Inverse(_) | Self::Codomain(_) => Some(Sort::Relation),
            Self::PropertyValue(..) | Self::PropertyType(_) => Some(Sort::Property),
            Self::Literal(_) | Self::Unsupported(_) => None,
        }
    }

    /// The expression and all expressions in it, from left to right.
    pub fn walk(&self) -> Vec<&Self> {
        let parts: Vec<&Self> = match self {
            Self::And(_, parts) | Self::Or(_, parts) | Self::Compose(_, parts) => parts.iter().collect(),
            Self::Exists(a, b) | Self::All(a, b) | Self::Value(a, _, b) => vec![a, b],
            Self::Not(_, a) | Self::Domain(_, a) | Self::PropertyValue(_, a) => vec![a],
            Self::Inverse(a) | Self::Codomain(a) | Self::Type(a, _) | Self::Occurrence(a, ..) => vec![a],
            Self::Named(..) | Self::PropertyType(_) | Self::Literal(_) | Self::Unsupported(_) => Vec::new(),
        };
        std::iter::once(self).chain(parts.into_iter().flat_map(Self::walk)).collect()
    }

    /// Shows the IRI of every entity to the callback, which may replace it.
    pub fn rename(&mut self, rename: &mut dyn FnMut(&mut String)) {
        match self {
            Self::Named(_, iri) => rename(iri),
            Self::And(_, parts) | Self::Or(_, parts) | Self::Compose(_, parts) => {
                parts.iter_mut().for_each(|part| part.rename(rename));
            }
            Self::Exists(a, b) | Self::All(a, b) | Self::Value(a, _, b) => {
                a.rename(rename);
                b.rename(rename);
            }
            Self::Not(_, a) | Self::Domain(_, a) | Self::PropertyValue(_, a) => a.rename(rename),
            Self::Inverse(a) | Self::Codomain(a) | Self::Type(a, _) | Self::Occurrence(a, ..) => a.rename(rename),
            Self::PropertyType(_) | Self::Literal(_) | Self::Unsupported(_) => {}
        }
    }

    /// The expression close to Manchester syntax, with `name` spelling its IRIs.
    pub fn text(&self, name: &dyn Fn(&str) -> String) -> String {
        let inner = |part: &Self| match part {
            Self::Named(..) | Self::Literal(_) => part.text(name),
            _ => format!("({})", part.text(name)),
        };
        let join = |parts: &[Self], word: &str| parts.iter().map(inner).collect::<Vec<_>>().join(word);
        match self {
            Self::Named(_, iri) => name(iri),
            Self::And(_, parts) => join(parts, " and "),
            Self::Or(_, parts) => join(parts, " or "),
            Self::Compose(_, parts) => join(parts, " then "),
            Self::Not(_, part) => format!("not {}", inner(part)),
            Self::Inverse(relation) => format!("inverse {}", inner(relation)),
            Self::Exists(attribute, class) => format!("{} some {}", inner(attribute), inner(class)),
            Self::All(attribute, class) => format!("{} only {}", inner(attribute), inner(class)),
            Self::Value(attribute, how, value) => format!("{} value {how} {}", inner(attribute), inner(value)),
            Self::Type(attribute, datatype) => format!("{} only {}", inner(attribute), local_name(datatype)),
            Self::Occurrence(attribute, how, count) => format!("{} count {how} {count}", inner(attribute)),
            Self::Domain(_, class) => format!("domain {}", inner(class)),
            Self::Codomain(class) => format!("range {}", inner(class)),
            Self::PropertyValue(how, value) => format!("value {how} {}", inner(value)),
            Self::PropertyType(datatype) => format!("range {}", local_name(datatype)),
            Self::Literal(literal) if literal.number().is_some() => literal.lexical.to_string(),
            Self::Literal(literal) => format!("{:?}", literal.lexical),
            Self::Unsupported(construct) => format!("{construct} …"),
        }
    }
}

impl fmt::Display for Comparator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        })
    }
}
