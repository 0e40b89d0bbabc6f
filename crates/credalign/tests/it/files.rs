//! Real files through the commands, and the commands that only read and write.

use std::fs;

use crate::support::{credalign_line, entries, shared};
use crate::transcript::samples;

const EDOAL: &str = "-o source.rdf -o target.rdf -a reference.rdf";

#[test]
fn the_edoal_references_run_in_check() {
    let Some(shared) = shared() else { return };
    for (pair, status) in [("cmt-conference", 1), ("cmt-ekaw", 0), ("conference-ekaw", 0)] {
        let run = credalign_line(shared.join("oaei/complex").join(pair), &format!("check {EDOAL} --format json"));
        let result = run.exits(status).json();
        assert_eq!(result["conflicts"].as_array().unwrap().is_empty(), status == 0, "{pair}");
    }
}

#[test]
fn the_edoal_references_give_rules_with_longer_bodies_or_a_warning() {
    let Some(shared) = shared() else { return };
    for pair in entries(shared.join("oaei/complex")) {
        let run = credalign_line(&pair, &format!("rules {EDOAL} --conflicts keep")).exits(0);
        let joins = |line: &str| line.split_once(":-").is_some_and(|(_, body)| body.matches('(').count() > 1);
        assert!(run.stdout.lines().any(joins), "{}", run.stdout);
        assert!(run.stderr.contains("no rule can express"), "{}", run.stderr);
    }
}

#[test]
fn convert_never_writes_over_its_input() {
    let folder = samples();
    let run = credalign_line(&folder, "convert alignments/hmatch.rdf ontologies/../alignments/hmatch.rdf").exits(2);
    assert!(run.stderr.contains("is an input"), "{}", run.stderr);
}

#[test]
fn inspect_lists_what_is_not_used() {
    let folder = tempfile::tempdir().unwrap();
    let text = "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :A rdfs:subClassOf :B ; rdfs:subclassOf :C .";
    fs::write(folder.path().join("o.owl"), text).unwrap();
    let found = credalign_line(&folder, "inspect o.owl --format json").exits(0).json();
    assert_eq!(found["axioms"], serde_json::json!(["A is a subclass of B"]));
    assert!(found["unused"][0].as_str().unwrap().contains("rdfs:subclassOf"), "{found}");
    assert!(credalign_line(&folder, "inspect o.owl").exits(0).stdout.contains("1 statement not used\n  o.owl: "));
}
