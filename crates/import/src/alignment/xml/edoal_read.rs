//! EDOAL elements to expressions.

use credalign_model::{Comparator, Expression, Literal, Sort, XSD, local_name};

use super::COMPARATORS;
use super::tree::Element;

/// The expression that an element stands for. What has no logical reading becomes [`Expression::Unsupported`].
pub(super) fn expression(element: &Element<'_>) -> Expression {
    supported(element).unwrap_or_else(|| Expression::Unsupported(element.name.to_owned()))
}

fn supported(element: &Element<'_>) -> Option<Expression> {
    let attribute = || part(element, "onAttribute", Sort::Relation);
    let class = |name| part(element, name, Sort::Class);
    Some(match element.name {
        "Class" => constructed(element, Sort::Class)?,
        "Relation" => constructed(element, Sort::Relation)?,
        "Property" => constructed(element, Sort::Property)?,
        "Instance" => constructed(element, Sort::Instance)?,
        "Literal" => Expression::Literal(literal(element)?),
        "AttributeDomainRestriction" => match class("exists") {
            Some(class) => Expression::Exists(attribute()?, class),
            None => Expression::All(attribute()?, class("all").or_else(|| class("class"))?),
        },
        "AttributeValueRestriction" => Expression::Value(attribute()?, comparator(element)?, value(element)?),
        "AttributeTypeRestriction" => Expression::Type(attribute()?, datatype(element)?),
        "AttributeOccurenceRestriction" | "AttributeOccurrenceRestriction" => {
            let Expression::Literal(count) = *value(element)? else { return None };
            Expression::Occurrence(attribute()?, comparator(element)?, count.lexical.trim().parse().ok()?)
        }
        "RelationDomainRestriction" => Expression::Domain(Sort::Relation, class("class")?),
        "PropertyDomainRestriction" => Expression::Domain(Sort::Property, class("class")?),
        "RelationCoDomainRestriction" => Expression::Codomain(class("class")?),
        "PropertyValueRestriction" => Expression::PropertyValue(comparator(element)?, value(element)?),
        "PropertyTypeRestriction" => Expression::PropertyType(datatype(element)?),
        _ => return None,
    })
}

fn constructed(element: &Element<'_>, sort: Sort) -> Option<Expression> {
    let operator = ["and", "or", "compose", "not", "inverse"].into_iter().find_map(|name| element.child(name));
    let Some(operator) = operator else {
        return Some(Expression::Named(sort, element.attribute("about")?.trim().to_owned()));
    };
    let parts = || Some(operator.children.iter().map(expression).collect::<Vec<_>>()).filter(|all| !all.is_empty());
    Some(match operator.name {
        "and" => Expression::And(sort, parts()?),
        "or" => Expression::Or(sort, parts()?),
        "compose" => Expression::Compose(sort, parts()?),
        "not" => Expression::Not(sort, part(element, "not", sort)?),
        "inverse" => Expression::Inverse(part(element, "inverse", sort)?),
        _ => return None,
    })
}

/// The one expression in a child, or the resource that the child names.
fn part(element: &Element<'_>, name: &str, sort: Sort) -> Option<Box<Expression>> {
    let child = element.child(name)?;
    Some(Box::new(match child.children.as_slice() {
        [] => Expression::Named(sort, child.attribute("resource")?.trim().to_owned()),
        [only] => expression(only),
        _ => return None,
    }))
}

fn value(element: &Element<'_>) -> Option<Box<Expression>> {
    let child = element.child("value")?;
    if child.children.is_empty() && child.attribute("resource").is_none() {
        return Some(Box::new(Expression::Literal(typed(child.text.trim(), child.attribute("datatype")))));
    }
    part(element, "value", Sort::Instance)
}

fn literal(element: &Element<'_>) -> Option<Literal> {
    let text = element.field("string")?;
    Some(match element.field("lang") {
        Some(language) => Literal::tagged(text, language),
        None => typed(text, element.field("type")),
    })
}

fn typed(text: &str, datatype: Option<&str>) -> Literal {
    datatype.map_or_else(|| Literal::string(text), |datatype| Literal::typed(text, &expanded(datatype)))
}

fn comparator(element: &Element<'_>) -> Option<Comparator> {
    let name = local_name(element.field("comparator")?).rsplit([':', ';']).next()?;
    let name = name.strip_prefix("numeric-").unwrap_or(name);
    COMPARATORS.iter().find(|(_, known)| *known == name).map(|(comparator, _)| *comparator)
}

fn datatype(element: &Element<'_>) -> Option<String> {
    let child = element.child("datatype")?;
    Some(expanded(child.children.first().unwrap_or(child).value())).filter(|iri| !iri.is_empty())
}

fn expanded(datatype: &str) -> String {
    datatype.strip_prefix("xsd:").map_or_else(|| datatype.to_owned(), |name| [XSD, name].concat())
}
