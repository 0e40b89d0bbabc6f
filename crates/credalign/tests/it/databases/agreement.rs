//! The engines give the answers that are found in memory.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use credalign_model::Kind;
use serde_json::Value;

use super::bench::{Bench, Outcome, Scenario};
use super::{TYPE, is_thorough, new_table, random, select};
use crate::support::{credalign, entries, root, shared};

/// The scenario of a check that asks queries and gets answers.
fn scenario_of(folder: &Path, check: &Value, empty: &Path) -> Option<Scenario> {
    let mut options = shlex::split(check["run"].as_str()?)?;
    if options.remove(0) != "query" || ["exit", "printed"].iter().any(|key| check.get(key).is_some()) {
        return None;
    }
    let queries =
        check["answers"].as_object().map_or_else(|| vec![options.remove(0)], |it| it.keys().cloned().collect());
    let given = options.iter().position(|word| word == "-d").and_then(|at| options.drain(at..at + 2).next_back());
    let data = vec![given.unwrap_or_else(|| empty.display().to_string())];
    Some(Scenario { folder: folder.to_owned(), options, sql_options: Vec::new(), data, queries })
}

#[test]
fn on_the_core_cases() {
    let (mut bench, mut refused, scratch) = (Bench::new(), BTreeSet::new(), tempfile::tempdir().unwrap());
    let unrelated = scratch.path().join("unrelated.nt");
    fs::write(&unrelated, format!("<urn:someone> <{TYPE}> <http://www.w3.org/2002/07/owl#Thing> .\n")).unwrap();
    for folder in entries(root().join("tests/cases/core")) {
        let case: Value = serde_json::from_str(&fs::read_to_string(folder.join("case.json")).unwrap()).unwrap();
        let checks = case["checks"].as_array().unwrap().iter();
        for (number, scenario) in checks.filter_map(|check| scenario_of(&folder, check, &unrelated)).enumerate() {
            // A printed statement has its columns in the order of the variables, which here must be alphabetical.
            let sample = if is_thorough() { usize::MAX } else { usize::from(number == 0) };
            let printed: Vec<_> = (0..scenario.queries.len()).take(sample).map(Some).collect();
            match bench.compare(&scenario, &scenario.in_memory(), &printed) {
                Outcome::Same(answers) => assert!(answers > 0),
                other @ (Outcome::Clash | Outcome::TooDeep) => panic!("{other:?} in {}", folder.display()),
                Outcome::Refused => _ = refused.insert(folder.file_name().unwrap().display().to_string()),
            }
        }
    }
    // Both have a recursion through `not`.
    assert_eq!(Vec::from_iter(refused), ["early-late", "undefined"]);
    bench.finish();
}

/// One member for each class, and one pair for each object property.
fn population(ontology: &Path, name: &str, triples: &mut String) {
    let symbols = credalign_import::load_ontology(ontology, name, &mut Vec::new()).unwrap().symbols;
    for predicate in symbols.predicates().filter(|predicate| !predicate.is_built_in()) {
        let (iri, individual) = (symbols.iri(predicate), format!("http://example.org/{name}{}", predicate.0));
        match symbols.kind(predicate) {
            Kind::Class => writeln!(triples, "<{individual}> <{TYPE}> <{iri}> ."),
            Kind::ObjectProperty => writeln!(triples, "<{individual}> <{iri}> <{individual}b> ."),
            _ => Ok(()),
        }
        .unwrap();
    }
}

/// Writes `data.nt` with the triples about the individuals that the search for clashes does not list.
fn write_consistent(folder: &Path, options: &[String], triples: &str) {
    let (url, table) = (format!("sqlite:{}", folder.join("all.db").display()), new_table());
    fs::write(folder.join("data.nt"), triples).unwrap();
    credalign(folder, ["load", "data.nt", "--database", &url, "--table", &table]).exits(0);
    let words = ["sql", "--consistency", "--table", &table].into_iter().chain(options.iter().map(String::as_str));
    let culprits = select(&url, &table, &credalign(folder, words).exits(0).stdout).unwrap();
    let is_innocent = |line: &&str| !culprits.iter().any(|row| line.contains(&format!("<{}>", row.texts[0])));
    fs::write(folder.join("data.nt"), triples.split_inclusive('\n').filter(is_innocent).collect::<String>()).unwrap();
}

#[test]
fn on_conference_pairs_with_all_matchers() {
    let Some(track) = shared().map(|shared| shared.join("oaei/conference")) else { return };
    let (mut bench, scratch, mut outcomes) = (Bench::new(), tempfile::tempdir().unwrap(), Vec::new());
    let stem = |path: &Path| path.file_stem().unwrap().display().to_string().to_lowercase();
    let pairs = entries(track.join("reference"));
    for (number, pair) in pairs.iter().map(|file| stem(file)).step_by(if is_thorough() { 1 } else { 5 }).enumerate() {
        let (mut options, mut triples) = (Vec::new(), String::new());
        for (name, side) in pair.split('-').zip(["a", "b"]) {
            let file = entries(track.join("ontologies")).into_iter().find(|file| stem(file) == name).unwrap();
            population(&file, side, &mut triples);
            options.push(format!("--ontology={side}={}", file.display()));
        }
        let runs = entries(track.join("runs/2024")).into_iter().filter(|file| stem(file).ends_with(&pair));
        options.extend(runs.map(|file| format!("--alignment={}", file.display())));
        assert_eq!(options.len(), 2 + 7);
        write_consistent(scratch.path(), &options, &triples);
        for (turn, query) in ["a:*(X)", "b:*(X)", "b:*(X, Y)"].into_iter().enumerate() {
            let (folder, data) = (scratch.path().to_owned(), vec!["data.nt".into()]);
            let (options, queries) = (options.clone(), vec![query.into()]);
            let mut scenario = Scenario { folder, options, sql_options: Vec::new(), data, queries };
            let printed = if is_thorough() || number == turn { &[Some(0)][..] } else { &[] };
            let (memory, mut outcome) = (scenario.in_memory(), Outcome::Refused);
            // Some of the ontologies are recursive by themselves.
            for depth in [&[][..], &["--depth", "1"], &["--depth", "2"], &["--depth", "3"]] {
                if matches!(outcome, Outcome::Refused | Outcome::TooDeep) {
                    scenario.sql_options = depth.into();
                    outcome = bench.compare(&scenario, &memory, printed);
                }
            }
            outcomes.push(outcome);
            println!("{pair} {query} {:?}: {outcome:?}", scenario.sql_options);
        }
    }
    assert!(outcomes.iter().all(|outcome| matches!(outcome, Outcome::Same(1..))), "{outcomes:?}");
    bench.finish();
}

#[test]
fn on_random_programs() {
    let (mut bench, mut outcomes) = (Bench::new(), Vec::new());
    for seed in 0..if is_thorough() { 300 } else { 60 } {
        let scratch = tempfile::Builder::new().prefix(&format!("seed{seed}-")).tempdir().unwrap();
        let scenario = random::scenario(seed, scratch.path());
        let printed = [Some(seed as usize / 10 % scenario.queries.len()), None];
        let count = if seed % 10 == 0 { 1 + usize::from(seed % 30 == 0) } else { 0 };
        let memory = scenario.in_memory();
        outcomes.push(bench.compare(&scenario, &memory, &printed[..count]));
        // Under `keep` the data does not change the program, so a clash in the table is one in memory.
        if outcomes.last() == Some(&Outcome::Clash) && scenario.options.iter().any(|word| word == "keep") {
            assert_eq!(memory.exit, Some(1), "seed {seed}");
        }
    }
    let count = |wanted: fn(&Outcome) -> bool| outcomes.iter().filter(|outcome| wanted(outcome)).count();
    let (same, clashes) = (count(|it| matches!(it, Outcome::Same(_))), count(|it| *it == Outcome::Clash));
    println!("of {} programs, {same} have the same answers and {clashes} a clash", outcomes.len());
    assert!(3 * same > outcomes.len() && clashes > 0, "{outcomes:?}");
    bench.finish();
}
