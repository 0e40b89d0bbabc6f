//! `batch`, on the sample track and on the OAEI's.

use std::collections::HashMap;
use std::fs;

use serde_json::Value;

use crate::support::{Run, command, credalign_line, shared};
use crate::track::{FOLDERS, Track, counts, find, items};

const PAIRS: [&str; 3] = ["library-press", "library-shop", "press-shop"];
const MATCHERS: [&str; 3] = ["spelling", "structure", "thesaurus"];

fn batch(track: &Track) -> Value {
    track.json(&format!("batch {FOLDERS}"))
}

fn case<'a>(batch: &'a Value, matcher: &str, pair: &str) -> &'a Value {
    find(&batch["cases"], &[("matcher", matcher), ("pair", pair)])
}

#[test]
fn each_case_is_what_eval_check_and_repair_give() {
    let track = Track::new();
    let batch = batch(&track);
    assert!(items(&batch["cases"]).iter().any(|case| case["coherent"] == false && case["violations"] != 0));
    for case in items(&batch["cases"]) {
        let (file, pair) = (case["file"].as_str().unwrap(), case["pair"].as_str().unwrap());
        let inputs = format!("-o ontologies/{}.owl -a {file}", pair.replace('-', ".owl -o ontologies/"));
        let eval = |file| counts(&track.json(&format!("eval {file} --reference references/{pair}.rdf"))["results"][0]);
        let check = track.run(&format!("check {inputs} --conservativity --format json")).json();
        track.json(&format!("repair {inputs} --out repaired.rdf"));
        assert_eq!((counts(case), counts(&case["repaired"])), (eval(file), eval("repaired.rdf")), "{file}");
        assert_eq!(case["unsatisfiable"], items(&check["unsatisfiable"]).len(), "{file}");
        assert_eq!(case["violations"], items(&check["conservativity"]["violations"]).len(), "{file}");
    }
}

#[test]
fn a_broken_or_missing_run_is_marked_and_counts_as_empty() {
    let track = Track::new();
    let before = batch(&track);
    track.write("runs/thesaurus-library-press.rdf", "<rdf:RDF><Alignment><map><Cell");
    track.remove("runs/thesaurus-library-shop.rdf");
    let after = batch(&track);
    let statuses = PAIRS.map(|pair| case(&after, "thesaurus", pair)["status"].as_str().unwrap());
    assert_eq!(statuses, ["broken", "missing", "ok"]);
    let [whole, rest] = [&before, &after].map(|batch| find(&batch["matchers"], &[("name", "thesaurus")]));
    let last = case(&before, "thesaurus", "press-shop");
    let ([right, _, missed], [found, wrong, _]) = (counts(whole), counts(last));
    assert_eq!(counts(rest), [found, wrong, right + missed - found]);
    assert_eq!(rest["macro_f1"], last["f1"].as_f64().unwrap() / 3.0);
    assert!(rest["cases"] == 3 && rest["failed"] == 2, "{rest}");
    assert!(track.run(&format!("batch {FOLDERS}")).exits(0).stdout.contains("2 cases are marked"));
}

#[test]
fn a_broken_ontology_or_reference_spoils_only_its_own_pairs() {
    let track = Track::new();
    let before = batch(&track);
    track.write("ontologies/press.owl", "<rdf:RDF");
    track.write("references/press-shop.rdf", [0xff, 0, 1]);
    let after = batch(&track);
    let [unchecked, ok, unscored] = PAIRS.map(|pair| case(&after, "spelling", pair));
    assert!(unchecked["status"] == "unchecked" && unscored["status"] == "unscored" && after["complete"] == false);
    assert_eq!(counts(unchecked), counts(case(&before, "spelling", "library-press")));
    assert_eq!((ok, &after["matchers"][0]["cases"]), (case(&before, "spelling", "library-shop"), &2.into()));
}

#[test]
fn without_ontologies_the_runs_are_scored_but_not_checked() {
    let track = Track::new();
    let bare = track.json("batch --references references --runs runs");
    let found = case(&bare, "spelling", "press-shop");
    assert_eq!(found["status"], "unchecked");
    assert_eq!(counts(found), counts(case(&batch(&track), "spelling", "press-shop")));
}

#[test]
fn the_layout_of_melt_gives_the_same_results() {
    let track = Track::new();
    for pair in PAIRS {
        let (source, target) = pair.split_once('-').unwrap();
        let copy = |from: String, to: &str| track.write(&format!("melt/{source}%2D{target}/{to}"), track.read(&from));
        copy(format!("ontologies/{source}.owl"), "source.rdf");
        copy(format!("ontologies/{target}.owl"), "target.rdf");
        copy(format!("references/{pair}.rdf"), "reference.rdf");
        for matcher in MATCHERS {
            copy(format!("runs/{matcher}-{pair}.rdf"), &format!("{matcher}+%C3%A9/systemAlignment.rdf"));
        }
    }
    let melt = track.json("batch --runs melt");
    assert_eq!(melt["matchers"].to_string().replace(" é", ""), batch(&track)["matchers"].to_string());
    assert_eq!(case(&melt, "spelling é", "press-shop")["status"], "ok");
}

#[test]
fn file_names_may_vary_in_letter_case_and_matchers_may_have_hyphens() {
    let track = Track::new();
    let expected = counts(case(&batch(&track), "spelling", "press-shop"));
    track.write("runs/Fine-Spell-PRESS-Shop.rdf", track.read("runs/spelling-press-shop.rdf"));
    track.write("runs/spelling-press-kiosk.rdf", track.read("runs/spelling-press-shop.rdf"));
    let batch = batch(&track);
    assert_eq!(counts(case(&batch, "Fine-Spell", "press-shop")), expected);
    assert!(batch["warnings"].to_string().contains("spelling-press-kiosk.rdf, for which there is no reference"));
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let track = Track::new();
    for line in [format!("batch {FOLDERS} --format json"), format!("learn {FOLDERS} --out m.json --format json")] {
        let with = |threads| Run::of(command(track.path("")).args(line.split(' ')).env("RAYON_NUM_THREADS", threads));
        assert_eq!(with("1").exits(0).stdout, with("7").exits(0).stdout);
    }
}

#[test]
fn each_table_is_also_csv() {
    let track = Track::new();
    let rows = |table| track.run(&format!("batch {FOLDERS} --format csv {table}")).exits(0).stdout.lines().count() - 1;
    assert_eq!(["", "--table cases", "--table comparisons", "--table kinds"].map(rows), [3, 9, 3, 6]);
}

#[test]
fn a_folder_without_runs_is_an_error_that_says_what_they_are_called() {
    let run = Track::new().run("batch --ontologies ontologies --references references --runs ontologies").exits(2);
    assert!(run.stderr.contains("<Matcher>-library-press.rdf"), "{}", run.stderr);
}

/// The batch of one year of an OAEI track.
fn oaei(track: &str, options: &str) -> Option<Value> {
    let line = format!("batch --ontologies ontologies --references reference --format json --runs runs/{options}");
    Some(credalign_line(shared()?.join("oaei").join(track), &line).exits(0).json())
}

/// Compares precision, recall and F1, or only F1, rounded to the digits of the published figures.
fn assert_published(batch: &Value, published: &[(&str, &str)]) {
    for (matcher, figures) in published {
        let ours = find(&batch["matchers"], &[("name", matcher)]);
        for (figure, name) in figures.rsplit(' ').zip(["f1", "recall", "precision"]) {
            assert_eq!(
                format!("{:.*}", figure.len() - 1, ours[name].as_f64().unwrap()),
                format!("0{figure}"),
                "{matcher}"
            );
        }
    }
}

#[test]
fn conference_2024_gives_the_published_figures_and_the_incoherence_that_hermit_finds() {
    let Some((batch, shared)) = shared().and_then(|shared| Some((oaei("conference", "2024")?, shared))) else { return };
    let published = [
        ("MATCHA", ".71 .67 .69"),
        ("LogMap", ".81 .58 .68"),
        ("MDMapper", ".71 .55 .62"),
        ("ALIN", ".88 .47 .61"),
        ("OntoMatch", ".88 .46 .60"),
        ("LogMapLt", ".73 .50 .59"),
        ("TOMATO", ".61 .44 .51"),
    ];
    assert_published(&batch, &published);
    let table = fs::read_to_string(shared.join("oaei/conference/hermit.tsv")).unwrap();
    let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let hermit: HashMap<String, &str> = rows.map(|row| (format!("runs/{}", row[0]), row[2])).collect();
    assert_eq!(items(&batch["cases"]).len(), 147);
    for case in items(&batch["cases"]) {
        let file = case["file"].as_str().unwrap();
        assert!(["timeout", &case["unsatisfiable"].to_string()].contains(&hermit[file]), "{file}");
    }
}

#[test]
fn anatomy_2024_gives_the_published_figures_under_the_rules_of_its_track() {
    let Some(batch) = oaei("anatomy", "2024 --skip-identical --only-equivalences --timeout 0.01") else { return };
    let published = [
        ("Matcha", ".941"),
        ("MDMapper", ".903"),
        ("LogMapBio", ".898"),
        ("LogMap", ".881"),
        ("ALIN", ".851"),
        ("LogMapLite", ".828"),
        ("TOMATO", ".523"),
    ];
    assert_published(&batch, &published);
}

#[test]
fn fma_nci_2021_gives_the_published_figures() {
    let Some(batch) = oaei("fma-nci", "2021 --timeout 0.01") else { return };
    assert_published(&batch, &[("AML", ".958 .910 .933")]);
}
