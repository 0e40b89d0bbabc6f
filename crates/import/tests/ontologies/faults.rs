//! Bad input and passed limits give an error with the place and the cause.

use std::fs;

use credalign_import::parse_ontology;

use crate::{parse, rdf_xml, turtle};

#[track_caller]
fn refusal(text: &str) -> String {
    parse_ontology(text, "o.owl", "o", &mut Vec::new()).map(|kb| kb.axioms.len()).unwrap_err().to_string()
}

#[test]
fn a_syntax_error_names_the_syntax_and_the_line() {
    let cases = [
        (rdf_xml("", "<owl:Class>\n</owl:Clas>"), "RDF/XML", 3),
        (rdf_xml("", "<x:Class/>"), "no xmlns:x is declared", 2),
        (rdf_xml("", "<owl:Class rdf:about='&e;A'/>"), "`&e;` is not declared", 2),
        (turtle(":A a :B\n:C a :D ."), "Turtle", 5),
        ("<Ontology xmlns='x'>\n<SubClassOf><Class IRI='A'/></SubClassOf></Ontology>".into(), "OWL/XML", 2),
        ("Ontology(\nSubClassOf(x:A x:B))".into(), "the prefix `x:` is not declared", 2),
        ("Prefix: : <http://x/>\nOntology:\nClass: A\n  SubClassOf: B and and )".into(), "Manchester", 4),
        ("format-version: 1.2\n[Term]\nid: T:1\nrelationship: part_of".into(), "`relationship`", 4),
    ];
    for (text, cause, line) in cases {
        let message = refusal(&text);
        assert!(message.contains(cause) && message.contains(&format!("o.owl:{line}:")), "{message}");
    }
}

#[test]
fn another_kind_of_file_is_named() {
    assert!(refusal("entity1,entity2\na,b").contains("no syntax of OWL or RDF"));
    assert!(refusal("<?xml version='1.0'?><svg/>").contains("<svg>"));
    let alignment =
        "<Alignment xmlns='http://knowledgeweb.semanticweb.org/heterogeneity/alignment'><onto1/></Alignment>";
    assert!(refusal(alignment).contains("give it with -a"));
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let samples = [include_str!("samples/library.rdf"), include_str!("samples/library.owx")];
    for sample in samples.into_iter().chain([include_str!("samples/library.ofn")]) {
        let ends = (sample.len() / 8..sample.len() * 7 / 8).step_by(13).filter(|&end| sample.is_char_boundary(end));
        ends.for_each(|end| assert!(refusal(&sample[..end]).contains("o.owl:")));
    }
}

#[test]
fn nesting_has_a_limit_in_every_syntax() {
    let nested = |depth: usize| {
        let wrap = |open: &str, core: &str, close: &str| [&open.repeat(depth), core, &close.repeat(depth)].concat();
        let (class, complement) = ("<Class IRI='A'/>", "owl:complementOf");
        let xml = wrap(
            &format!("<owl:Class><{complement}>"),
            "<owl:Class rdf:ID='B'/>",
            &format!("</{complement}></owl:Class>"),
        );
        let owl_xml = wrap("<ObjectComplementOf>", class, "</ObjectComplementOf>");
        let json = wrap("{\"http://www.w3.org/2002/07/owl#complementOf\":", "{\"@id\":\"B\"}", "}");
        [
            turtle(&format!(":A rdfs:subClassOf {} .", wrap("[ owl:complementOf ", ":B", "]"))),
            rdf_xml("", &format!("<owl:Class rdf:ID='A'><rdfs:subClassOf>{xml}</rdfs:subClassOf></owl:Class>")),
            format!("<Ontology xmlns='x'><SubClassOf>{class}{owl_xml}</SubClassOf></Ontology>"),
            format!("Ontology(SubClassOf(<a:A> {}))", wrap("ObjectComplementOf(", "<a:B>", ")")),
            format!("Prefix: : <http://x/>\nOntology:\nClass: A SubClassOf: {}", wrap("not (", "B", ")")),
            format!("{{\"@id\":\"A\",\"http://www.w3.org/2000/01/rdf-schema#subClassOf\":{json}}}"),
        ]
    };
    nested(12).iter().for_each(|text| assert_eq!(parse(text).axioms.len(), 1));
    nested(20_000).iter().for_each(|text| assert!(refusal(text).contains("limit of 200"), "{text:.99}"));
    let unbracketed = format!("Prefix: : <http://x/>\nOntology:\nClass: A SubClassOf: {}B", "r some ".repeat(20_000));
    assert!(refusal(&unbracketed).contains("limit of 200"));
}

#[test]
fn what_expands_exponentially_is_refused() {
    let entities: String =
        (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
    let laughs = rdf_xml(&format!("<!DOCTYPE r [<!ENTITY e0 'ha'>{entities}]>"), "<owl:Class rdf:about='&e11;'/>");
    assert!(refusal(&laughs).contains("limit on entity expansion"));
    let shared: String = (1..60).map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) .", n - 1)).collect();
    let text = turtle(&format!(":A rdfs:subClassOf _:n59 . _:n0 owl:complementOf :B . {shared}"));
    assert!(refusal(&text).contains("limit on the size of expressions"));
}

#[test]
fn an_external_entity_is_never_opened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("outside.txt");
    fs::write(&path, "content").unwrap();
    let doctype = format!("<!DOCTYPE r [<!ENTITY e SYSTEM 'file://{}'>]>", path.display());
    let message = refusal(&rdf_xml(&doctype, "<owl:Class rdf:ID='A'><rdfs:label>&e;</rdfs:label></owl:Class>"));
    assert!(message.contains("external entity"), "{message}");
}
