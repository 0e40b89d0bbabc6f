//! Every alignment of the OAEI data loads, and no cell is lost without a word.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use credalign_import::{Resolved, load_ontology, read_alignment, resolve};
use credalign_model::{KnowledgeBase, Side};

use crate::shared::shared;

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut all: Vec<_> = entries.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect();
    all.sort();
    all
}

/// Resolves the files together, and holds each one's account against a plain count of its cells.
fn account(ontologies: &[PathBuf], alignments: &[PathBuf]) -> (Resolved, Vec<String>) {
    let (mut kb, mut warnings) = (KnowledgeBase::default(), Vec::new());
    for path in ontologies {
        kb.absorb(load_ontology(path, path.file_stem().unwrap().to_str().unwrap(), &mut warnings).unwrap());
    }
    let read = |path: &PathBuf| read_alignment(path, path.to_str().unwrap(), &mut warnings).unwrap();
    let read: Vec<_> = alignments.iter().map(read).collect();
    let resolved = resolve(&mut kb, &read, &<_>::default(), &mut warnings).unwrap();
    for (path, tally) in alignments.iter().zip(&resolved.tallies) {
        let cells = String::from_utf8_lossy(&fs::read(path).unwrap()).matches("<Cell").count();
        assert_eq!(tally.used + tally.skipped.values().sum::<usize>(), cells, "{}", path.display());
    }
    (resolved, warnings)
}

#[test]
fn cells_used_and_cells_reported_are_the_cells_in_the_file() {
    let Some(shared) = shared() else { return };
    for track in ["anatomy", "benchmark", "conference", "fma-nci"] {
        let folder = |name| files(&shared.join("oaei").join(track).join(name));
        let (resolved, _) = account(&folder("ontologies"), &[folder("reference"), folder("runs")].concat());
        assert!(resolved.mapping.correspondences.len() > 300, "{track}");
    }
}

#[test]
fn the_cells_between_classes_and_properties_are_those_that_hermit_was_given() {
    let Some(shared) = shared() else { return };
    let track = shared.join("oaei/conference");
    let (ontologies, table) = (files(&track.join("ontologies")), fs::read_to_string(track.join("hermit.tsv")).unwrap());
    let mut pairs: BTreeMap<Vec<PathBuf>, Vec<(PathBuf, usize)>> = BTreeMap::new();
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let is_named = |path: &&PathBuf| {
            let name = path.file_stem().unwrap();
            row[0].trim_end_matches(".rdf").rsplit('-').take(2).any(|part| name.eq_ignore_ascii_case(part))
        };
        let pair = pairs.entry(ontologies.iter().filter(is_named).cloned().collect()).or_default();
        pair.push((track.join("runs").join(row[0]), row[1].parse().unwrap()));
    }
    assert_eq!(pairs.len(), 21);
    for (pair, runs) in pairs {
        let mapping = account(&pair, &runs.iter().map(|(run, _)| run.clone()).collect::<Vec<_>>()).0.mapping;
        for (run, expected) in runs {
            let cells = mapping.correspondences.iter().filter(|cell| !matches!(cell.left, Side::Individual(_)));
            let own =
                cells.flat_map(|cell| &cell.votes).filter(|vote| run == Path::new(&mapping.matchers[vote.matcher]));
            assert_eq!(own.count(), expected, "{}", run.display());
        }
    }
}

#[test]
fn every_cell_of_the_edoal_references_is_used() {
    let Some(shared) = shared() else { return };
    for pair in ["cmt-conference", "cmt-ekaw", "conference-ekaw"] {
        let file = |name| shared.join("oaei/complex").join(pair).join(name);
        let (resolved, warnings) = account(&[file("source.rdf"), file("target.rdf")], &[file("reference.rdf")]);
        assert!(resolved.tallies[0].skipped.is_empty(), "{warnings:?}");
    }
}

#[test]
fn a_matchers_own_namespace_gets_a_suggestion() {
    let Some(shared) = shared() else { return };
    let all = files(&shared.join("oaei/benchmark"));
    let named = |ends: [&str; 2]| {
        let is_named = |path: &&PathBuf| ends.iter().any(|end| path.with_extension("").ends_with(end));
        all.iter().filter(is_named).cloned().collect::<Vec<_>>()
    };
    let (_, warnings) = account(&named(["101", "302"]), &named(["soda-101-302", "falcon-101-302"]));
    let offers =
        |start: &str| warnings.iter().any(|line| line.starts_with(start) && line.contains("--namespace 'file:"));
    assert!(offers("101 has") && offers("302 has"), "{warnings:?}");
}

#[test]
fn every_row_of_the_sssom_tables_is_a_cell() {
    let Some(shared) = shared() else { return };
    for path in files(&shared.join("oaei/sssom")) {
        let text = fs::read_to_string(&path).unwrap();
        let rows = text.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty()).count() - 1;
        assert_eq!(read_alignment(&path, "m", &mut Vec::new()).unwrap().cells.len(), rows, "{}", path.display());
    }
}
