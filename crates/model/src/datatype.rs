//! Reasoning with the datatypes of OWL 2: which values a data range holds, and how many.
//!
//! A datatype that OWL 2 does not define, such as `xsd:date`, is opaque: it holds the literals that are written with
//! it, and may or may not hold any other value.

mod extent;
mod value;

use std::cmp::Ordering;

pub use extent::Extent;
pub use value::DataValue;
use value::{Number, Shape, Sort, Spelling};

use crate::{ClassExpression, Constant, Datatype, Literal, Predicate, Symbols, XSD};

/// A set of data values.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataRange(Test);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Test {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Sort(Sort),
    Is(DataValue),
    /// The value lies on this side of the limit or, if the bound is inclusive, on it.
    Bound {
        side: Ordering,
        inclusive: bool,
        limit: Shape,
    },
    /// The length lies between the two, inclusive.
    Length(u64, u64),
    /// A datatype outside OWL 2, by its IRI.
    Opaque(Box<str>),
    /// A test that OWL 2 defines and we cannot make, by a text that tells it from others.
    Unsupported(String),
}

impl DataRange {
    /// The values of the filler or range of a data property.
    pub fn new(range: &ClassExpression, symbols: &Symbols) -> Self {
        Self(Test::of(range, symbols))
    }

    /// The range that holds one literal.
    pub fn of_literal(literal: &Literal) -> Self {
        Self(Test::of_literal(literal))
    }

    /// The values that all the ranges hold.
    pub fn intersection(ranges: impl IntoIterator<Item = Self>) -> Self {
        Self(Test::All(ranges.into_iter().map(|range| range.0).collect()))
    }

    /// All other values.
    pub fn complement(self) -> Self {
        Self(Test::Not(Box::new(self.0)))
    }

    /// Whether all of it is understood. If not (a pattern, say, or a malformed literal), it may be emptier than it seems.
    pub fn is_exact(&self) -> bool {
        let mut exact = true;
        self.0.each_leaf(&mut |leaf| exact &= !matches!(leaf, Test::Unsupported(_)));
        exact
    }

    /// Whether it holds the literal; `None` if that depends on an opaque datatype or on what is not understood.
    pub fn contains(&self, literal: &Literal) -> Option<bool> {
        self.0.holds(&DataValue::of(literal)?, &|_| None)
    }

    /// Whether it is proved to hold no value.
    pub fn is_empty(&self) -> bool {
        matches!(self.extent(1), Extent::Only(_))
    }
}

impl Test {
    fn of(range: &ClassExpression, symbols: &Symbols) -> Self {
        let all = |parts: &[ClassExpression]| parts.iter().map(|part| Self::of(part, symbols)).collect();
        let member = |&constant: &Constant| match symbols.as_literal(constant) {
            Some(literal) => Self::of_literal(literal),
            None => Self::Unsupported(format!("{constant:?}")),
        };
        match range {
            ClassExpression::Named(Predicate::THING) => Self::All(Vec::new()),
            ClassExpression::Named(Predicate::NOTHING) => Self::Any(Vec::new()),
            ClassExpression::And(parts) => Self::All(all(parts)),
            ClassExpression::Or(parts) => Self::Any(all(parts)),
            ClassExpression::Not(inner) => Self::Not(Box::new(Self::of(inner, symbols))),
            ClassExpression::OneOf(members) => Self::Any(members.iter().map(member).collect()),
            ClassExpression::Datatype(datatype) => Self::of_datatype(datatype, symbols),
            other => Self::Unsupported(format!("{other:?}")),
        }
    }

    fn of_literal(literal: &Literal) -> Self {
        DataValue::of(literal).map_or_else(|| Self::Unsupported(format!("{literal:?}")), Self::Is)
    }

    fn of_datatype(datatype: &Datatype, symbols: &Symbols) -> Self {
        let base = Self::named(&datatype.iri);
        let known = !matches!(base, Self::Opaque(_));
        let facets = datatype.facets.iter().map(|(facet, value)| {
            let test = symbols.as_literal(*value).filter(|_| known).and_then(|value| Self::facet(facet, value));
            test.unwrap_or_else(|| Self::Unsupported(format!("{facet} {value:?}")))
        });
        Self::All(facets.chain([base]).collect())
    }

    fn named(iri: &str) -> Self {
        let integers = |least: Option<i128>, most: Option<i128>| {
            let bound = |side, limit| Self::Bound { side, inclusive: true, limit: Shape::Number(Number::whole(limit)) };
            let bounds = [least.map(|n| bound(Ordering::Greater, n)), most.map(|n| bound(Ordering::Less, n))];
            Self::All(bounds.into_iter().flatten().chain([Self::Sort(Sort::Integer)]).collect())
        };
        let signed = |bits: u32| integers(Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1));
        let unsigned = |bits: u32| integers(Some(0), Some((1 << bits) - 1));
        Self::Sort(match iri.strip_prefix(XSD).unwrap_or(iri) {
            "http://www.w3.org/2000/01/rdf-schema#Literal" => return Self::All(Vec::new()),
            "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral" => {
                return Self::Any(vec![Self::Sort(Sort::Tagged), Self::Sort(Sort::Text(Spelling::Any))]);
            }
            "long" => return signed(64),
            "int" => return signed(32),
            "short" => return signed(16),
            "byte" => return signed(8),
            "unsignedLong" => return unsigned(64),
            "unsignedInt" => return unsigned(32),
            "unsignedShort" => return unsigned(16),
            "unsignedByte" => return unsigned(8),
            "nonNegativeInteger" => return integers(Some(0), None),
            "positiveInteger" => return integers(Some(1), None),
            "nonPositiveInteger" => return integers(None, Some(0)),
            "negativeInteger" => return integers(None, Some(-1)),
            _ => match Sort::named(iri) {
                Some(sort) => sort,
                None => return Self::Opaque(iri.into()),
            },
        })
    }

    fn facet(name: &str, value: &Literal) -> Option<Self> {
        let limit = DataValue::of(value)?.shape;
        let bound = |side, inclusive| limit.compare(limit).map(|_| Self::Bound { side, inclusive, limit });
        let length = || value.lexical.parse::<u32>().ok().map(u64::from);
        match name {
            "minInclusive" => bound(Ordering::Greater, true),
            "minExclusive" => bound(Ordering::Greater, false),
            "maxInclusive" => bound(Ordering::Less, true),
            "maxExclusive" => bound(Ordering::Less, false),
            "length" => length().map(|length| Self::Length(length, length)),
            "minLength" => length().map(|length| Self::Length(length, u64::MAX)),
            "maxLength" => length().map(|length| Self::Length(0, length)),
            _ => None,
        }
    }

    /// Evaluates in three-valued logic; `open` decides the tests that the value alone does not.
    fn holds(&self, value: &DataValue, open: &dyn Fn(&Self) -> Option<bool>) -> Option<bool> {
        let decided_by = |parts: &[Self], decisive: bool| {
            let mut result = Some(!decisive);
            for part in parts {
                match part.holds(value, open) {
                    Some(truth) if truth == decisive => return Some(decisive),
                    Some(_) => {}
                    None => result = None,
                }
            }
            result
        };
        match self {
            Self::All(parts) => decided_by(parts, false),
            Self::Any(parts) => decided_by(parts, true),
            Self::Not(inner) => inner.holds(value, open).map(|truth| !truth),
            Self::Sort(sort) => Some(sort.holds(value.shape)),
            Self::Is(member) => Some(member == value),
            Self::Bound { side, inclusive, limit } => {
                Some(value.shape.compare(*limit).is_some_and(|order| order == *side || (*inclusive && order.is_eq())))
            }
            Self::Length(least, most) => Some(value.shape.length().is_some_and(|n| (*least..=*most).contains(&n))),
            Self::Opaque(iri) if value.has_opaque_datatype(iri) => Some(true),
            Self::Opaque(_) | Self::Unsupported(_) => open(self),
        }
    }

    fn each_leaf<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        match self {
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.each_leaf(visit)),
            Self::Not(inner) => inner.each_leaf(visit),
            leaf => visit(leaf),
        }
    }
}

#[cfg(test)]
mod tests;
