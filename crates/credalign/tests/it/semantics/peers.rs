//! Answer sets against clingo, and exported programs against ProbLog.

use std::collections::{BTreeMap, BTreeSet};
use std::process::Command;

use credalign::{Conflicts, Semantics};

use super::case::{ask, plain, write};
use super::generate::{Features, Generator};
use super::language::{Atom, Condition, Rule};
use crate::support::{Run, skip};

/// Runs a Python package as a program, unless it is missing.
fn python(package: &str) -> Option<Command> {
    let found = Command::new("python3").args(["-c", &format!("import {package}")]).output();
    if !found.is_ok_and(|output| output.status.success()) {
        skip(&format!("the Python package {package}"));
        return None;
    }
    let mut command = Command::new("python3");
    command.args(["-m", package]);
    Some(command)
}

#[test]
fn answer_sets_equal_those_of_clingo() {
    let Some(mut clingo) = python("clingo") else { return };
    let (folder, count) = (tempfile::tempdir().unwrap(), 400);
    let (mut ours, mut text) = (BTreeSet::new(), format!("1 {{ c17(0..{}) }} 1.\n", count - 1));
    for seed in 0..count {
        let case = Generator::new(seed, Features { disjunction: true, ..Features::default() }).program();
        let problem = case.inputs(folder.path()).semantics(Semantics::AnswerSets).load().unwrap();
        let found = problem.models(None).unwrap();
        assert!(found.complete, "seed {seed}");
        let model = |atoms: &Vec<String>| atoms.iter().map(|it| plain(it)).chain([format!("c17({seed})")]).collect();
        ours.extend(found.models.iter().map::<BTreeSet<String>, _>(model));
        // One run serves all programs: each answer set chooses one of them.
        for mut rule in case.rules.iter().flat_map(Rule::ground) {
            rule.positive.push(Condition::Atom(Atom(17, [0, 0])));
            text += &format!("{}\n", rule.to_string().replace("c17", &format!("c17({seed})")));
        }
    }
    let run = Run::of(clingo.args(["0", "--outf=2", "--warn=none"]).arg(write(folder.path(), "all.lp", text)));
    let atoms = |witness: &serde_json::Value| serde_json::from_value(witness["Value"].clone()).unwrap();
    let theirs: BTreeSet<BTreeSet<String>> =
        run.json()["Call"][0]["Witnesses"].as_array().unwrap().iter().map(atoms).collect();
    assert_eq!(ours.symmetric_difference(&theirs).next(), None);
    assert!(ours.len() as u64 > count, "only {} answer sets", ours.len());
}

#[test]
fn problog_gives_the_same_probabilities() {
    let Some(mut problog) = python("problog") else { return };
    let (folder, mut ours) = (tempfile::tempdir().unwrap(), BTreeMap::new());
    for seed in 0..120 {
        let mut generator = Generator::new(seed, Features { ontology: true, choices: true, ..Features::default() });
        let (case, inputs);
        if seed % 2 == 0 {
            case = generator.alignments(&['=', '=', '<', '>']);
            inputs = case.aligned(folder.path(), [0, 1, 2]).conflicts(Conflicts::Trust).unnamed(seed % 4 == 0);
        } else {
            // ProbLog refuses cycles through negation, so only choices are denied.
            let mut program = generator.program();
            let is_choice = |condition: &Condition| matches!(condition, Condition::Atom(atom) if atom.0 >= 17);
            program.rules.iter_mut().for_each(|rule| rule.negative.retain(is_choice));
            program.rules.retain(|rule| !rule.head.is_empty());
            case = program;
            inputs = case.inputs(folder.path());
        }
        let queries = case.open_queries();
        let Ok(answers) = ask(&inputs, &queries) else { continue };
        let file = write(folder.path(), &format!("{seed}.pl"), inputs.load().unwrap().problog(&queries).unwrap().text);
        ours.extend(answers.iter().map(|answer| ((file.display().to_string(), plain(&answer.text())), answer.lower)));
        problog.arg(file);
    }
    let (run, mut file, mut theirs) = (Run::of(&mut problog).exits(0), "", BTreeMap::new());
    for line in run.stdout.lines().filter(|line| !line.trim().is_empty()) {
        let (left, right) = line.rsplit_once(':').unwrap_or_else(|| panic!("{file}: {line}"));
        if let Some(name) = left.strip_prefix("Results for ") {
            file = name;
        } else if let Some(p) = Some(right.trim().parse::<f64>().expect(line)).filter(|&p| p > 0.0) {
            theirs.insert((file.to_owned(), plain(&left.replace('\'', ""))), p);
        }
    }
    ours.retain(|_, p| *p > 0.0);
    for key in ours.keys().chain(theirs.keys()) {
        let [ours, theirs] = [&ours, &theirs].map(|all| all.get(key).copied().unwrap_or(0.0));
        assert!((ours - theirs).abs() < 1e-6, "{key:?}: {ours} here, {theirs} in ProbLog");
    }
    assert!(ours.values().filter(|&&p| p < 1.0).count() > 100);
}
