//! Expressions to EDOAL elements.

use credalign_model::{Comparator, Expression, Literal, Sort, XSD};

use super::write::escape;
use super::{COMPARATORS, EDOAL};

/// The expression as XML on one line. It must have no unsupported part.
pub(super) fn xml(expression: &Expression) -> String {
    let part = |name: &str, part: &Expression| element(name, &xml(part));
    let restriction = |name: &str, attribute: &Expression, rest: String| {
        element(&format!("Attribute{name}Restriction"), &(part("onAttribute", attribute) + &rest))
    };
    match expression {
        Expression::Named(sort, iri) => named(*sort, iri),
        Expression::And(sort, parts) => collection(*sort, "and", parts),
        Expression::Or(sort, parts) => collection(*sort, "or", parts),
        Expression::Compose(sort, parts) => collection(*sort, "compose", parts),
        Expression::Not(sort, inner) => element(sort_name(*sort), &part("not", inner)),
        Expression::Inverse(inner) => element("Relation", &part("inverse", inner)),
        Expression::Exists(attribute, class) => restriction("Domain", attribute, part("exists", class)),
        Expression::All(attribute, class) => restriction("Domain", attribute, part("all", class)),
        Expression::Value(attribute, how, value) => {
            restriction("Value", attribute, comparator(*how) + &part("value", value))
        }
        Expression::Type(attribute, iri) => restriction("Type", attribute, datatype(iri)),
        Expression::Occurrence(attribute, how, count) => {
            restriction("Occurence", attribute, comparator(*how) + &element("value", &count.to_string()))
        }
        Expression::Domain(sort, class) => {
            element(&format!("{}DomainRestriction", sort_name(*sort)), &part("class", class))
        }
        Expression::Codomain(class) => element("RelationCoDomainRestriction", &part("class", class)),
        Expression::PropertyValue(how, value) => {
            element("PropertyValueRestriction", &(comparator(*how) + &part("value", value)))
        }
        Expression::PropertyType(iri) => element("PropertyTypeRestriction", &datatype(iri)),
        Expression::Literal(value) => literal(value),
        Expression::Unsupported(_) => String::new(),
    }
}

pub(super) fn named(sort: Sort, iri: &str) -> String {
    format!(r#"<edoal:{} rdf:about="{}"/>"#, sort_name(sort), escape(iri))
}

fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Class => "Class",
        Sort::Relation => "Relation",
        Sort::Property => "Property",
        Sort::Instance => "Instance",
    }
}

fn element(name: &str, content: &str) -> String {
    format!("<edoal:{name}>{content}</edoal:{name}>")
}

fn collection(sort: Sort, operator: &str, parts: &[Expression]) -> String {
    let parts: String = parts.iter().map(xml).collect();
    element(sort_name(sort), &format!(r#"<edoal:{operator} rdf:parseType="Collection">{parts}</edoal:{operator}>"#))
}

fn comparator(comparator: Comparator) -> String {
    let name = COMPARATORS.iter().find(|(known, _)| *known == comparator).map_or("", |(_, name)| name);
    format!(r#"<edoal:comparator rdf:resource="{EDOAL}#{name}"/>"#)
}

fn datatype(iri: &str) -> String {
    element("datatype", &format!(r#"<edoal:Datatype rdf:about="{}"/>"#, escape(iri)))
}

fn literal(literal: &Literal) -> String {
    let qualifier = match &literal.language {
        Some(language) => format!(r#" edoal:lang="{}""#, escape(language)),
        None if literal.datatype.strip_prefix(XSD) == Some("string") => String::new(),
        None => format!(r#" edoal:type="{}""#, escape(&literal.datatype)),
    };
    format!(r#"<edoal:Literal edoal:string="{}"{qualifier}/>"#, escape(&literal.lexical))
}
