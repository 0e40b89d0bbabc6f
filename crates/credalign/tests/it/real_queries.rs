//! Queries on the OAEI's files, with all matchers together.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use credalign::{Conflicts, Inputs, QueryOptions};
use regex_lite::Regex;

use crate::support::{entries, shared};

/// The files in the folder whose names end like this, whatever their case.
fn runs(folder: PathBuf, ending: &str) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|file| file.to_str().unwrap().to_lowercase().ends_with(ending)).collect()
}

fn with_runs(inputs: Inputs, runs: &[PathBuf]) -> Inputs {
    runs.iter().fold(inputs, Inputs::alignment)
}

/// A data file with one individual in each of the classes.
fn populated(folder: &Path, classes: &BTreeSet<String>) -> PathBuf {
    let fact = |(number, class)| format!("<http://example.org/i{number}> a <{class}> .\n");
    fs::write(folder.join("data.ttl"), classes.iter().enumerate().map(fact).collect::<String>()).unwrap();
    folder.join("data.ttl")
}

#[test]
fn twelve_matchers_carry_the_publications_of_101_to_302() {
    let Some(track) = shared().map(|shared| shared.join("oaei/benchmark")) else { return };
    let runs = runs(track.join("runs/2007"), "-101-302.rdf");
    assert_eq!(runs.len(), 12);
    let inputs = Inputs::new().ontology(track.join("ontologies/101.rdf")).ontology(track.join("ontologies/302.rdf"));
    let answers =
        with_runs(inputs, &runs).load().unwrap().query_with(["302:*(X)", "101:Article(X)"], &QueryOptions::new());
    let answers = answers.unwrap();
    assert!(answers.iter().all(|answer| answer.exact));
    let likely = |class: &str| -> BTreeSet<String> {
        let texts = answers.iter().filter(|answer| answer.lower > 0.9).map(|answer| answer.text());
        texts.filter_map(|text| text.strip_prefix(class).map(str::to_owned)).collect()
    };
    assert!(likely("101:Article(").len() >= 10);
    assert_eq!(likely("302:Article("), likely("101:Article("));
}

#[test]
fn seven_matchers_give_exact_human_types_to_each_mouse_class() {
    let Some(track) = shared().map(|shared| shared.join("oaei/anatomy")) else { return };
    let (mouse, folder) = (track.join("ontologies/mouse.owl"), tempfile::tempdir().unwrap());
    let (text, class) = (fs::read_to_string(&mouse).unwrap(), Regex::new(r"http://mouse\.owl#MA_\d+").unwrap());
    let classes: BTreeSet<String> = class.find_iter(&text).map(|found| found.as_str().to_owned()).collect();
    let inputs = Inputs::new().ontology(mouse).ontology(track.join("ontologies/human.owl"));
    let inputs = with_runs(inputs.data(populated(folder.path(), &classes)), &runs(track.join("runs/2024"), ".rdf"));
    for conflicts in [Conflicts::Trust, Conflicts::Defeasible] {
        let answers = inputs.clone().conflicts(conflicts).load().unwrap().query("human:*(X)").unwrap();
        assert!(answers.iter().all(|answer| answer.exact), "{conflicts:?}");
        assert!(answers.iter().count() > 5 * classes.len(), "{conflicts:?}");
    }
}

/// Each class gets an individual, and the printed rules are given back, so that every total choice is checked.
#[test]
fn no_total_choice_is_inconsistent_on_any_conference_pair() {
    let Some(track) = shared().map(|shared| shared.join("oaei/conference")) else { return };
    let (folder, references) = (tempfile::tempdir().unwrap(), entries(track.join("reference")));
    assert_eq!(references.len(), 21);
    for (reference, year) in references.iter().flat_map(|file| [(file, "runs/2017"), (file, "runs/2024")]) {
        let pair = reference.file_stem().unwrap().to_str().unwrap().to_lowercase();
        let (first, second) = pair.split_once('-').unwrap();
        let ontology = |name: &str| runs(track.join("ontologies"), &format!("/{name}.owl")).remove(0);
        let plain = Inputs::new().named_ontology("one", ontology(first)).named_ontology("two", ontology(second));
        let (facts, printed) = (folder.path().join("facts.rules"), folder.path().join("printed.rules"));
        fs::write(&facts, members(&plain)).unwrap();

        let aligned = with_runs(plain.clone(), &runs(track.join(year), &format!("-{pair}.rdf")));
        fs::write(&printed, aligned.load().unwrap().rules().unwrap().text).unwrap();
        let [direct, again] = [aligned, plain.rules(printed)].map(|inputs| {
            let answers =
                inputs.rules(&facts).load().unwrap().query_with(["one:*(X)", "two:*(X)"], &QueryOptions::new());
            let answers = answers.unwrap_or_else(|error| panic!("{pair}, {year}: {error}"));
            assert!(answers.iter().all(|answer| answer.exact), "{pair}, {year}");
            assert!(!answers.warnings.iter().any(|it| it.contains("consistency was not checked")), "{pair}, {year}");
            answers.iter().map(|answer| (answer.text(), (answer.lower * 1e7).round())).collect::<Vec<_>>()
        });
        assert!(direct.len() > 100 && direct == again, "{pair}, {year}");
    }
}

/// Facts that put one individual in each class of the two ontologies.
fn members(inputs: &Inputs) -> String {
    let answers = inputs.load().unwrap().query_with(["not one:*(someone)", "not two:*(someone)"], &QueryOptions::new());
    let answers = answers.unwrap();
    answers.iter().enumerate().map(|(number, answer)| format!("{}(i{number}).\n", answer.bindings[0].1)).collect()
}
