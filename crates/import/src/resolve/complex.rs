//! EDOAL expressions to class and property expressions.

use credalign_model::{
    ClassExpression as Class, Comparator, Constant, Datatype, Expression, Kind, Literal, OntologyId, Predicate,
    PropertyExpression as Property, Side, Sort, Symbols, XSD,
};

use super::Reason;

type Translated<T> = Result<T, Reason>;

const PROPERTIES: [Kind; 2] = [Kind::ObjectProperty, Kind::DataProperty];

/// How large the paths of one side may be when their unions are multiplied out.
const MAX_PATHS: usize = 4096;

/// What the expression means where each IRI has one meaning.
pub(crate) fn side_of(symbols: &mut Symbols, expression: &Expression) -> Option<(Side, Sort)> {
    Translator { symbols, home: None }.side(expression).ok()
}

pub(super) struct Translator<'a> {
    pub symbols: &'a mut Symbols,
    /// The ontology whose entity an IRI means where several have it.
    pub home: Option<OntologyId>,
}

impl Translator<'_> {
    pub(super) fn side(&mut self, expression: &Expression) -> Translated<(Side, Sort)> {
        if copies(expression) > MAX_PATHS {
            return Err(Reason::Inexpressible);
        }
        if expression.sort() == Some(Sort::Class) {
            return Ok((Side::Class(self.class(expression)?), Sort::Class));
        }
        let (property, sort) = self.property(expression)?;
        Ok((Side::Property(property), sort))
    }

    fn predicate(&self, iri: &str, kinds: &[Kind]) -> Translated<Predicate> {
        let found = self.symbols.find(iri);
        let fitting = found.iter().copied().filter(|&predicate| kinds.contains(&self.symbols.kind(predicate)));
        let missing = if found.is_empty() { Reason::UnknownEntity } else { Reason::ClassWithProperty };
        fitting.min_by_key(|&predicate| self.symbols.ontology(predicate) != self.home).ok_or(missing)
    }

    fn class(&mut self, expression: &Expression) -> Translated<Class> {
        let mut classes = |parts: &[Expression]| parts.iter().map(|part| self.class(part)).collect::<Translated<_>>();
        let class = match expression {
            Expression::Named(_, iri) => Some(self.predicate(iri, &[Kind::Class])?.into()),
            Expression::And(_, parts) | Expression::Or(_, parts) if parts.len() == 1 => Some(self.class(&parts[0])?),
            Expression::And(_, parts) => Some(Class::And(classes(parts)?)),
            Expression::Or(_, parts) => Some(Class::Or(classes(parts)?)),
            Expression::Not(_, inner) => Some(Class::Not(Box::new(self.class(inner)?))),
            Expression::Exists(attribute, class) | Expression::All(attribute, class) => {
                let ((property, sort), class) = (self.property(attribute)?, self.class(class)?);
                match expression {
                    _ if sort == Sort::Property && class != Class::THING => None,
                    Expression::Exists(..) => property.some(class),
                    _ => property.all(class),
                }
            }
            Expression::Value(attribute, how, value) => match (self.property(attribute)?, self.values(*how, value)?) {
                ((_, sort), _) if (sort == Sort::Property) != matches!(**value, Expression::Literal(_)) => None,
                ((Property::Role(role), _), Class::OneOf(only)) => Some(Class::HasValue(role, only[0])),
                ((property, _), values) => property.some(values),
            },
            Expression::Type(attribute, iri) => match self.property(attribute)? {
                (property, Sort::Property) => property.all(datatype(iri, Vec::new())),
                _ => None,
            },
            Expression::Occurrence(attribute, how, count) => occurrence(&self.property(attribute)?.0, *how, *count),
            _ => None,
        };
        class.ok_or(Reason::Inexpressible)
    }

    /// The expression, and whether it leads to individuals (`Relation`) or to literals (`Property`).
    fn property(&mut self, expression: &Expression) -> Translated<(Property, Sort)> {
        Ok(match expression {
            Expression::Named(_, iri) => {
                let property = self.predicate(iri, &PROPERTIES)?;
                let to_literals = self.symbols.kind(property) == Kind::DataProperty;
                (Property::Role(property.into()), if to_literals { Sort::Property } else { Sort::Relation })
            }
            Expression::And(_, parts) => self.combined(parts, Property::And, |_, sort, last| sort == last)?,
            Expression::Or(_, parts) => self.combined(parts, Property::Or, |_, sort, last| sort == last)?,
            Expression::Compose(_, parts) => {
                self.combined(parts, Property::Compose, |is_last, sort, _| is_last || sort == Sort::Relation)?
            }
            Expression::Inverse(inner) => match self.property(inner)? {
                (relation, Sort::Relation) => (relation.inverted(), Sort::Relation),
                _ => return Err(Reason::Inexpressible),
            },
            Expression::Domain(sort, class) => (Property::Domain(self.class(class)?), *sort),
            Expression::Codomain(class) => (Property::Range(self.class(class)?), Sort::Relation),
            Expression::PropertyValue(how, value) if matches!(**value, Expression::Literal(_)) => {
                (Property::Range(self.values(*how, value)?), Sort::Property)
            }
            Expression::PropertyType(iri) => (Property::Range(datatype(iri, Vec::new())), Sort::Property),
            _ => return Err(Reason::Inexpressible),
        })
    }

    /// `fits` is told whether a part is the last, its sort, and the sort of the last.
    fn combined(
        &mut self,
        parts: &[Expression],
        combine: fn(Vec<Property>) -> Property,
        fits: fn(bool, Sort, Sort) -> bool,
    ) -> Translated<(Property, Sort)> {
        let mut parts = parts.iter().map(|part| self.property(part)).collect::<Translated<Vec<_>>>()?;
        let last = parts.last().ok_or(Reason::Inexpressible)?.1;
        if !(1..).zip(&parts).all(|(number, (_, sort))| fits(number == parts.len(), *sort, last)) {
            return Err(Reason::ObjectWithDataProperty);
        }
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        Ok((combine(parts.into_iter().map(|(part, _)| part).collect()), last))
    }

    /// The values that compare so with the given one.
    fn values(&mut self, how: Comparator, value: &Expression) -> Translated<Class> {
        let facet = match how {
            Comparator::Equal => return Ok(Class::OneOf([self.constant(value)?].into())),
            Comparator::Less => "maxExclusive",
            Comparator::AtMost => "maxInclusive",
            Comparator::AtLeast => "minInclusive",
            Comparator::Greater => "minExclusive",
        };
        let Expression::Literal(bound) = value else { return Err(Reason::Inexpressible) };
        let bound = match bound.xsd_name() {
            Some("string") => Literal::decimal(bound.lexical.trim()).ok_or(Reason::Inexpressible)?,
            _ => bound.clone(),
        };
        let iri =
            if bound.xsd_name() == Some("integer") { format!("{XSD}decimal") } else { bound.datatype.to_string() };
        Ok(datatype(&iri, vec![(facet.to_owned(), self.symbols.literal(bound))]))
    }

    fn constant(&mut self, value: &Expression) -> Translated<Constant> {
        match value {
            Expression::Literal(literal) => Ok(self.symbols.literal(literal.clone())),
            Expression::Named(Sort::Instance, iri) => Ok(self.symbols.individual(iri)),
            _ => Err(Reason::Inexpressible),
        }
    }
}

/// How many times a filler is copied at most, as each union of attributes copies it for each part.
fn copies(expression: &Expression) -> usize {
    expression.walk().into_iter().fold(1, |copies: usize, part| match part {
        Expression::Or(sort, parts) if *sort != Sort::Class => copies.saturating_mul(parts.len()),
        _ => copies,
    })
}

fn datatype(iri: &str, facets: Vec<(String, Constant)>) -> Class {
    Class::Datatype(Box::new(Datatype { iri: iri.to_owned(), facets }))
}

fn occurrence(property: &Property, how: Comparator, count: u32) -> Option<Class> {
    let thing = || Box::new(Class::THING);
    Some(match (how, count, property) {
        (Comparator::Less, 0, _) => Class::NOTHING,
        (Comparator::AtLeast, 0, _) => Class::THING,
        (Comparator::Less, ..) => occurrence(property, Comparator::AtMost, count - 1)?,
        (Comparator::Greater, ..) => occurrence(property, Comparator::AtLeast, count.checked_add(1)?)?,
        (Comparator::AtLeast, 1, _) => property.some(Class::THING)?,
        (Comparator::AtMost | Comparator::Equal, 0, _) => Class::Not(Box::new(property.some(Class::THING)?)),
        (Comparator::AtLeast, _, Property::Role(role)) => Class::AtLeast(count, *role, thing()),
        (Comparator::AtMost, _, Property::Role(role)) => Class::AtMost(count, *role, thing()),
        (Comparator::Equal, _, Property::Role(role)) => Class::Exactly(count, *role, thing()),
        _ => return None,
    })
}
