//! `merge`, `learn` and `--model`.

use std::collections::HashSet;

use serde_json::Value;

use crate::support::{credalign_line, root, shared};
use crate::track::{FOLDERS, Track, counts, find, items};

/// A model that the first release wrote for the sample track.
const VERSION_1: &str = include_str!("model-v1.json");

/// The options for the ontologies of a pair, and for the runs of these matchers.
fn inputs(pair: &str, matchers: &[&str]) -> String {
    let runs: Vec<String> = matchers.iter().map(|matcher| format!("runs/{matcher}-{pair}.rdf")).collect();
    format!("-o ontologies/{}.owl -a {}", pair.replace('-', ".owl -o ontologies/"), runs.join(" "))
}

fn all(pair: &str) -> String {
    inputs(pair, &["spelling", "structure", "thesaurus"])
}

fn measure(cell: &Value) -> f64 {
    cell["measure"].as_f64().unwrap()
}

#[test]
fn the_merge_of_conflicting_runs_is_coherent_and_accounts_for_every_cell() {
    let track = Track::new();
    track.run(&format!("check {}", all("library-press"))).exits(1);
    let merge = track.json(&format!("merge {} --out merged.rdf --min 0 --many-to-many", all("library-press")));
    track.run("check -o ontologies/library.owl -o ontologies/press.owl -a merged.rdf").exits(0);
    assert!(merge["complete"] == true && items(&merge["rejected"]).iter().any(|cell| cell["reason"] == "conflict"));
    let cells = || items(&merge["cells"]).iter().chain(items(&merge["rejected"]));
    let proposed: u64 = items(&merge["matchers"]).iter().map(|matcher| matcher["proposed"].as_u64().unwrap()).sum();
    assert_eq!(cells().map(|cell| items(&cell["votes"]).len() as u64).sum::<u64>(), proposed);
    let written = &track.json("eval merged.rdf --reference merged.rdf")["results"][0]["right"];
    assert_eq!(items(written).len(), items(&merge["cells"]).len());
    assert!(items(written).iter().zip(items(&merge["cells"])).all(|(a, b)| measure(a) - measure(b) == 0.0));
}

#[test]
fn the_user_decides_on_one_to_one_and_the_least_probability() {
    let track = Track::new();
    let merge = |options: &str| track.json(&format!("merge {} --out merged.rdf {options}", all("library-press")));
    let is_one_to_one = |merge: Value| {
        let cells = items(&merge["cells"]).iter().filter(|cell| cell["relation"] == "=");
        let mut seen = HashSet::new();
        cells.flat_map(|cell| [&cell["entity1"], &cell["entity2"]]).all(|entity| seen.insert(entity.to_string()))
    };
    assert!(is_one_to_one(merge("--min 0 --one-to-one")) && !is_one_to_one(merge("--min 0 --many-to-many")));
    let (strict, usual) = (merge("--min 0.8"), merge(""));
    assert!(items(&strict["cells"]).iter().all(|cell| measure(cell) >= 0.8));
    assert!((1..items(&usual["cells"]).len()).contains(&items(&strict["cells"]).len()));
}

#[test]
fn the_order_of_the_files_does_not_matter() {
    let track = Track::new();
    track.json(&format!("merge {} --out a.rdf", all("press-shop")));
    track.json(&format!("merge {} --out b.rdf", inputs("press-shop", &["thesaurus", "spelling", "structure"])));
    assert_eq!(track.read("a.rdf"), track.read("b.rdf"));
}

#[test]
fn the_format_may_be_named() {
    let track = Track::new();
    track.run(&format!("merge {} --out merged.dat", all("press-shop"))).exits(2);
    track.json(&format!("merge {} --out merged.dat --to sssom", all("press-shop")));
    assert!(track.read("merged.dat").contains("subject_id"));
}

#[test]
fn no_input_is_overwritten() {
    let track = Track::new();
    let (file, before) = ("runs/spelling-press-shop.rdf", track.read("runs/spelling-press-shop.rdf"));
    track.run(&format!("merge {} --out {file}", all("press-shop"))).exits(2);
    track.run(&format!("learn {FOLDERS} --out {file}")).exits(2);
    assert_eq!(track.read(file), before);
}

#[test]
fn the_cross_validated_scores_are_those_of_models_learned_without_the_reference() {
    let track = Track::new();
    let mut sum = [0; 3];
    for pair in ["library-press", "library-shop", "press-shop"] {
        let file = format!("references/{pair}.rdf");
        let reference = track.read(&file);
        track.remove(&file);
        assert_eq!(track.json(&format!("learn {FOLDERS} --out model.json"))["pairs"], 2);
        track.json(&format!("merge {} --model model.json --out merged.rdf", all(pair)));
        track.write(&file, reference);
        let scores = counts(&track.json(&format!("eval merged.rdf --reference {file}"))["results"][0]);
        sum = [0, 1, 2].map(|at| sum[at] + scores[at]);
    }
    assert_eq!(counts(&track.json(&format!("learn {FOLDERS} --out model.json"))), sum);
}

#[test]
fn a_stored_version_1_model_opens_and_keeps_its_meaning() {
    let track = Track::new();
    track.write("model.json", VERSION_1);
    let merge = track.json(&format!("merge {} --model model.json --out merged.rdf", all("library-press")));
    assert_eq!(merge["warnings"], Value::Array(Vec::new()));
    let total: f64 = items(&merge["cells"]).iter().chain(items(&merge["rejected"])).map(measure).sum();
    assert!((total - 9.852_992).abs() < 1e-6, "{total}");
}

#[test]
fn an_unseen_matcher_gets_a_warning_and_average_trust() {
    let track = Track::new();
    track.write("model.json", VERSION_1);
    let known = inputs("press-shop", &["spelling", "thesaurus"]);
    let merge =
        track.json(&format!("merge {known} novel=runs/structure-press-shop.rdf --model model.json --out merged.rdf"));
    assert!(merge["warnings"][0].as_str().unwrap().contains("has not seen the matcher novel"), "{merge}");
    let trust = |name| find(&merge["matchers"], &[("name", name)])["trust"].as_f64().unwrap();
    assert!(trust("spelling") < trust("novel") && trust("novel") < trust("thesaurus"));
}

#[test]
fn a_file_that_is_no_model_is_refused() {
    let run =
        Track::new().run(&format!("merge {} --model ontologies/shop.owl --out m.rdf", all("press-shop"))).exits(2);
    assert!(run.stderr.contains("shop.owl") && run.stderr.contains("not a model"), "{}", run.stderr);
}

#[test]
fn a_query_under_a_model_gives_the_probability_that_merge_gives() {
    let track = Track::new();
    track.write("model.json", VERSION_1);
    let inputs = format!("{} --model model.json", inputs("library-shop", &["structure"]));
    let merge = track.json(&format!("merge {inputs} --out merged.rdf"));
    let cell = find(&merge["cells"], &[("name1", "library:Book")]);
    track.write("facts.rules", "library:Book(x).");
    let query = track.json(&format!("query '{}(x)' {inputs} -r facts.rules", cell["name2"].as_str().unwrap()));
    assert!((query["answers"][0]["lower"].as_f64().unwrap() - measure(cell)).abs() < 1e-9, "{query} {cell}");
    assert_ne!(measure(cell), measure(&cell["votes"][0]));
    let rules = track.run(&format!("rules {inputs}")).exits(0).stdout;
    assert!(rules.contains(&measure(cell).to_string()[..6]), "{rules}");
}

#[test]
fn merging_needs_two_ontologies_and_an_alignment() {
    let folder = tempfile::tempdir().unwrap();
    for (options, cause) in [("", "two ontologies"), ("-o ontologies/target.owl", "no alignment")] {
        let line = format!("merge -o ontologies/source.owl {options} --out '{}/m.rdf'", folder.path().display());
        let run = credalign_line(root(), &line).exits(2);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn on_anatomy_2024_the_learned_merge_beats_the_best_matcher_and_is_better_calibrated() {
    let (Some(shared), folder) = (shared(), tempfile::tempdir().unwrap()) else { return };
    let options = "--ontologies ontologies --references reference --runs runs/2024 --format json";
    let run =
        |command: &str| credalign_line(shared.join("oaei/anatomy"), &format!("{command} {options}")).exits(0).json();
    let (batch, learned) = (run("batch"), run(&format!("learn --out '{}/m.json'", folder.path().display())));
    assert!(learned["f1"].as_f64() > batch["matchers"][0]["f1"].as_f64(), "{learned}");
    assert!(learned["brier"].as_f64().unwrap() < learned["raw_brier"].as_f64().unwrap() / 2.0, "{learned}");
}
