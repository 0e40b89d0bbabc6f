//! What real files leave out or get wrong is made up for, or else reported.

use std::fs;

use credalign_import::{load_data, parse_ontology, survey_ontology};

use crate::{assert_says, parse, turtle};

#[test]
fn undeclared_names_get_their_kind_from_their_use() {
    let kb = parse(&turtle(
        ":A rdfs:subClassOf :B . :age rdfs:range xsd:int . :years rdfs:subPropertyOf :age . :by rdfs:domain :A .
         :a a :A ; :by :b ; :years 7 . :c :knows :d . :A :creator \"Ann\" .",
    ));
    let axioms = ["A is a subclass of B", "age has range xsd:int", "years is a subproperty of age", "by has domain A"];
    assert_says(&kb, &[axioms, ["a is a A", "by(a, b)", "years(a, 7)", "knows(c, d)"]].concat());
    assert!(kb.unread.is_empty());
}

#[test]
fn the_forms_of_owl_1_are_axioms() {
    let kb = parse(&turtle(
        ":A owl:unionOf (:B :C) . [] a owl:AllDifferent ; owl:distinctMembers (:a :b) .
         :p rdfs:range [ a owl:DataRange ; owl:oneOf (1 2) ] .
         [] a owl:Axiom ; owl:annotatedSource :B ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :D .",
    ));
    let range = "p has range {1, 2}";
    assert_says(
        &kb,
        &["A and (B or C) are equivalent", "a and b are different individuals", range, "B is a subclass of D"],
    );
}

#[test]
fn a_statement_that_gives_no_axiom_is_reported() {
    let cases = [
        (":A rdfs:subclassOf :B .", "no such property"),
        (":A rdf:subClassOf :B .", "no such property"),
        (":A <https://www.w3.org/2000/01/rdf-schema#subClassOf> :B .", "no such property"),
        (":p a owl:TransitivProperty .", "no such class"),
        (":A rdfs:subClassOf [ owl:someValuesFrom :B ] .", "owl:onProperty is missing"),
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ] .", "does not say which"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality \"one\" ] .", "no cardinality"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "contains itself"),
        (":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest _:x .", "circle"),
        (":A rdfs:subClassOf \"B\" .", "literal"),
        (":p a owl:ObjectProperty . :a :p 1 .", "literal"),
        ("[] a <http://www.w3.org/2003/11/swrl#Imp> .", "SWRL"),
    ];
    for (statement, cause) in cases {
        let mut warnings = Vec::new();
        let text = turtle(&format!(":X rdfs:subClassOf :Y . {statement}"));
        let kb = parse_ontology(&text, "o.ttl", "o", &mut warnings).unwrap();
        assert_says(&kb, &["X is a subclass of Y"]);
        assert!(matches!(kb.unread.as_slice(), [only] if only.contains(cause)), "{statement}: {:?}", kb.unread);
        assert!(warnings[0].starts_with("o.ttl: 1 statement is not used"), "{warnings:?}");
    }
}

#[test]
fn a_survey_lists_what_says_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("o.owl");
    fs::write(&path, turtle(":A a owl:Class ; :creator \"Ann\" ; rdfs:comment \"c\" . [] owl:complementOf :A ."))
        .unwrap();
    let survey = survey_ontology(&path, "o", &mut Vec::new()).unwrap();
    let loose = "[…] owl:complementOf <http://example.org/#A>: no axiom uses this expression";
    let guessed = "<http://example.org/#A> <http://example.org/#creator> \"Ann\": taken for an annotation";
    assert_eq!(survey.passed_over, [loose, guessed]);
    assert_eq!((survey.syntaxes, survey.kb.unread), (vec!["Turtle or N-Triples".to_owned()], vec![]));
}

#[test]
fn data_takes_its_vocabulary_from_the_earliest_ontology() {
    let ontology = turtle(":A a owl:Class . :p a owl:DatatypeProperty .");
    let (mut kb, mut warnings) = (parse(&ontology), Vec::new());
    kb.absorb(parse_ontology(&ontology, "later.ttl", "later", &mut warnings).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("data.ttl");
    fs::write(&path, turtle(":a a :A ; :p 1 ; :other :b .")).unwrap();
    load_data(&mut kb, &path, &mut warnings).unwrap();
    let facts: Vec<String> = kb.numbered().map(|(_, fact)| fact.sentence(&kb.symbols)).collect();
    assert_eq!(facts, ["a is a o:A", "o:p(a, 1)", "other(a, b)"]);
    assert!(warnings[0].contains("several ontologies") && warnings[1].contains("#other"), "{warnings:?}");
}
