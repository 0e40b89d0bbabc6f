//! Ontologies and data, from their files to axioms.

mod faults;
mod imports;
mod oaei;
#[path = "../../../../tests/support/shared.rs"]
mod shared;
mod syntaxes;
mod tolerance;

use std::collections::BTreeSet;

use credalign_import::parse_ontology;
use credalign_model::{Axiom, ClassExpression, KnowledgeBase, Symbols, Value, local_name};

const TURTLE_PREFIXES: &str = "@prefix : <http://example.org/#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n";

fn turtle(statements: &str) -> String {
    [TURTLE_PREFIXES, statements].concat()
}

fn rdf_xml(doctype: &str, content: &str) -> String {
    format!(
        "{doctype}<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xml:base='http://example.org/' \
         xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#' xmlns:owl='http://www.w3.org/2002/07/owl#' \
         xmlns='http://example.org/#'>\n{content}</rdf:RDF>"
    )
}

#[track_caller]
fn parse(text: &str) -> KnowledgeBase {
    parse_ontology(text, "o.owl", "o", &mut Vec::new()).unwrap_or_else(|fault| panic!("{fault}"))
}

/// The axioms as sentences that do not depend on the order of anything in the file.
fn sentences(kb: &KnowledgeBase) -> BTreeSet<String> {
    let (old, mut symbols) = (&kb.symbols, Symbols::default());
    let value = |constant| match old.value(constant) {
        Value::Blank(_) => Value::Blank("x".into()),
        other => other.clone(),
    };
    let mut predicates: Vec<_> = old.predicates().map(|p| (old.iri(p).clone(), old.kind(p))).collect();
    predicates.sort();
    predicates.into_iter().for_each(|(iri, kind)| _ = symbols.predicate(None, iri, kind));
    let mut values: Vec<_> = old.constants().map(value).collect();
    values.sort_by_cached_key(|value| format!("{value:?}"));
    values.into_iter().for_each(|value| _ = symbols.constant(value));
    let predicates: Vec<_> =
        old.predicates().map(|p| symbols.predicate(None, old.iri(p).clone(), old.kind(p))).collect();
    let constants: Vec<_> = old.constants().map(|constant| symbols.constant(value(constant))).collect();
    let sentence = |(_, axiom): (_, &Axiom)| {
        let mut axiom = axiom.clone();
        axiom.rename(&mut |p| *p = predicates[p.index()], &mut |c| *c = constants[c.index()]);
        sort_axiom(&mut axiom);
        axiom.text(&symbols, &|predicate| local_name(symbols.iri(predicate)).to_owned())
    };
    kb.numbered().map(sentence).collect()
}

fn sort_axiom(axiom: &mut Axiom) {
    use Axiom as A;
    match axiom {
        A::SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(sort_class),
        A::EquivalentClasses(all) | A::DisjointClasses(all) => sort_classes(all),
        A::Domain(_, class) | A::Range(_, class) | A::ClassAssertion(class, _) => sort_class(class),
        A::EquivalentProperties(all) | A::DisjointProperties(all) | A::HasKey(_, all) => all.sort(),
        A::InverseProperties(first, second) if *first > *second => std::mem::swap(first, second),
        A::SameIndividual(all) | A::DifferentIndividuals(all) => all.sort(),
        _ => {}
    }
}

fn sort_classes(all: &mut [ClassExpression]) {
    all.iter_mut().for_each(sort_class);
    all.sort();
}

fn sort_class(class: &mut ClassExpression) {
    use ClassExpression as C;
    match class {
        C::And(all) | C::Or(all) => sort_classes(all),
        C::Not(inner) | C::Some(_, inner) | C::All(_, inner) => sort_class(inner),
        C::AtLeast(.., inner) | C::AtMost(.., inner) | C::Exactly(.., inner) => sort_class(inner),
        C::OneOf(all) => all.sort(),
        _ => {}
    }
}

/// The knowledge base must have these axioms and no others.
#[track_caller]
fn assert_says(kb: &KnowledgeBase, expected: &[&str]) {
    assert_eq!(sentences(kb), expected.iter().map(|&sentence| sentence.to_owned()).collect());
}
