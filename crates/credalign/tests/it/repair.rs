//! `check` and `repair`, beyond the cases.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Run, credalign_line, entries, shared};

const BOTH: &str = "-o a.ofn -o b.ofn";

/// A folder with the ontologies `a.ofn` and `b.ofn`, and `m.sssom.tsv` with these equivalences.
fn folder(a: &str, b: &str, cells: &[(&str, &str, f64)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, axioms) in [("a", a), ("b", b)] {
        let text = format!("Prefix(:=<http://example.org/{name}#>)\nOntology(<http://example.org/{name}>\n{axioms}\n)");
        fs::write(folder.path().join(format!("{name}.ofn")), text).unwrap();
    }
    write_cells(&folder.path().join("m.sssom.tsv"), "exactMatch", cells);
    folder
}

fn write_cells(file: &Path, predicate: &str, cells: &[(&str, &str, f64)]) {
    let mut text = "#curie_map:\n#  a: http://example.org/a#\n#  b: http://example.org/b#\n".to_owned();
    text += "#license: https://example.org/terms\nsubject_id\tpredicate_id\tobject_id\tconfidence\tcomment\n";
    for (first, second, measure) in cells {
        text += &format!("a:{first}\tskos:{predicate}\tb:{second}\t{measure}\tnote on {second}\n");
    }
    fs::write(file, text).unwrap();
}

/// `C1` is mapped to two disjoint classes, and has many subclasses.
fn fork() -> TempDir {
    let mut a: String = (2..40).map(|number| format!("SubClassOf(:C{number} :C1)\n")).collect();
    a += "AnnotationAssertion(<http://www.w3.org/2000/01/rdf-schema#label> :C1 \"heart\")";
    folder(&a, "DisjointClasses(:X :Idle :Y)", &[("C1", "X", 0.9), ("C1", "Y", 0.4)])
}

fn run(folder: &TempDir, command: &str) -> Run {
    credalign_line(folder, &format!("{command} {BOTH} -a m.sssom.tsv"))
}

#[test]
fn many_broken_classes_are_one_cause_with_a_short_argument() {
    let check = run(&fork(), "check --format json").exits(1).json();
    assert_eq!((&check["causes"][0]["classes"], &check["causes"][1]), (&json!(41), &Value::Null));
    assert_eq!(check["conflicts"][0]["axioms"], json!(["b:X and b:Y are disjoint"]));
    let text = run(&fork(), "check").exits(1).stdout;
    assert!(text.contains("a:C1 \"heart\" = b:Y") && text.lines().count() < 10, "{text}");
}

#[test]
fn kept_cells_keep_their_metadata_and_removed_ones_give_their_reason() {
    let folder = fork();
    let repair = run(&folder, "repair --out out.sssom.tsv --format json").exits(0).json();
    assert_eq!((&repair["removed"][0]["name2"], &repair["removed"][0]["settles"]), (&json!("b:Y"), &json!([0])));
    assert_eq!(repair["conflicts"][0]["cells"].as_array().unwrap().len(), 2);
    let written = fs::read_to_string(folder.path().join("out.sssom.tsv")).unwrap();
    assert!(written.contains("note on X") && written.contains("example.org/terms") && !written.contains("note on Y"));
}

#[test]
fn one_direction_of_an_equivalence_can_be_kept() {
    let folder = fork();
    write_cells(&folder.path().join("keep.sssom.tsv"), "broadMatch", &[("C1", "Y", 1.0), ("C2", "X", 1.0)]);
    let repair = run(&folder, "repair --out out.rdf --weaken --keep keep.sssom.tsv --format json").exits(0);
    assert!(repair.stderr.contains("C2 < X"), "{}", repair.stderr);
    let repair = repair.json();
    let changed =
        |list: &str| repair[list].as_array().unwrap().iter().map(|it| it["name2"].clone()).collect::<Vec<_>>();
    assert_eq!((changed("removed"), changed("weakened")), (vec![json!("b:X")], vec![]));
}

#[test]
fn inputs_are_never_overwritten() {
    let folder = fork();
    write_cells(&folder.path().join("keep.sssom.tsv"), "exactMatch", &[("C1", "X", 1.0)]);
    for input in ["m.sssom.tsv", "keep.sssom.tsv"] {
        let before = fs::read(folder.path().join(input)).unwrap();
        run(&folder, &format!("repair --keep keep.sssom.tsv --out {input}")).exits(2);
        assert_eq!(fs::read(folder.path().join(input)).unwrap(), before);
    }
}

#[test]
fn a_search_that_runs_out_of_time_claims_nothing() {
    let repair = run(&fork(), "repair --out out.rdf --timeout 0.000000001 --format json").exits(0).json();
    assert_eq!((&repair["complete"], &repair["optimal"]), (&json!(false), &json!(false)));
    assert_eq!(run(&fork(), "check --timeout 0.000000001 --format json").json()["complete"], false);
}

#[test]
fn an_inconsistent_merge_is_called_so() {
    let folder = folder("ClassAssertion(:A :ann)", "DisjointClasses(:X :Y)", &[("A", "X", 0.9), ("A", "Y", 0.4)]);
    let check = run(&folder, "check --format json").exits(1).json();
    assert_eq!((&check["consistent"], check["unsatisfiable"].as_array().unwrap().len()), (&json!(false), 3));
    assert!(run(&folder, "check").stdout.starts_with("inconsistent"));
}

#[test]
fn deep_chains_and_many_paths_overflow_nothing() {
    let chain = (0..30_000).map(|at| format!("SubClassOf(:C{} :C{at})\n", at + 1));
    let rung = |at: usize| format!("SubClassOf(:L{} :C{at}) SubClassOf(:C{} :L{})\n", at + 1, at + 1, at + 1);
    let a: String = chain.chain((0..200).map(rung)).collect();
    // The union is not Horn, so the tableau walks the chain too.
    let folder = folder(
        &a,
        "DisjointClasses(:X :Y) SubClassOf(:X ObjectUnionOf(:U :V))",
        &[("C0", "X", 0.9), ("C30000", "Y", 0.4)],
    );
    let repair = run(&folder, "repair --out out.rdf --format json").exits(0).json();
    assert_eq!((&repair["loss"], &repair["optimal"]), (&json!(0.4), &json!(true)));
}

#[test]
fn real_alignments_are_repaired_optimally_and_in_any_order() {
    let Some(anatomy) = shared().map(|shared| shared.join("oaei/anatomy")) else { return };
    let scratch = tempfile::tempdir().unwrap();
    let line =
        |words: String| credalign_line(&anatomy, &format!("{words} -o ontologies/mouse.owl -o ontologies/human.owl"));
    let check = line("check --format json -a runs/2024/Matcha.rdf".into()).exits(1).json();
    // ELK's count.
    assert_eq!((check["unsatisfiable"].as_array().unwrap().len(), &check["complete"]), (719, &json!(true)));
    let mut runs: Vec<String> =
        entries(anatomy.join("runs/2024")).iter().map(|it| format!("'{}'", it.display())).collect();
    let written = ["first.rdf", "second.rdf"].map(|name| {
        let out = scratch.path().join(name).display().to_string();
        runs.reverse();
        let repair = line(format!("repair --format json --out '{out}' -a {}", runs.join(" "))).exits(0).json();
        assert_eq!(repair["optimal"], true);
        line(format!("check -a '{out}'")).exits(0);
        fs::read(out).unwrap()
    });
    assert!(written[0] == written[1]);
}
