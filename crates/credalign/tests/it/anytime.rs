//! Answers that are too hard to count, or for which there is no time.

use std::fs;

use crate::support::{credalign_line, root};

/// Whether a node of a grid with unsure edges is connected to the corner.
fn grid(size: usize) -> tempfile::TempDir {
    let mut rules = "reach(n0_0). reach(Y) :- reach(X), edge(X, Y). reach(X) :- reach(Y), edge(X, Y).\n".to_owned();
    for (a, b) in (0..size).flat_map(|a| (1..size).map(move |b| (a, b))) {
        rules += &format!("0.9::edge(n{a}_{}, n{a}_{b}). 0.9::edge(n{}_{a}, n{b}_{a}).\n", b - 1, b - 1);
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("grid.rules"), rules).unwrap();
    folder
}

fn bounds(folder: &tempfile::TempDir, line: &str) -> (f64, f64, bool) {
    let json = credalign_line(folder, &format!("query {line} -r grid.rules --format json")).exits(0).json();
    let answer = &json["answers"][0];
    (answer["lower"].as_f64().unwrap(), answer["upper"].as_f64().unwrap(), answer["exact"] == true)
}

#[test]
fn epsilon_and_timeout_give_intervals_around_a_hard_answer() {
    // A part of the grid has fewer paths, and the two edges at the corner are needed by all.
    let ((least, _, exact), most, folder) = (bounds(&grid(3), "reach(n1_1)"), 0.99, grid(25));
    assert!(exact);
    let (lower, upper, exact) = bounds(&folder, "reach(n1_1) --epsilon 0.05");
    assert!(!exact && upper - lower <= 0.05 && lower <= most && upper >= least, "[{lower}, {upper}]");
    let (lower, upper, exact) = bounds(&folder, "reach(n1_1) --timeout 0.5");
    assert!(!exact && lower <= most && upper >= least, "[{lower}, {upper}]");
}

#[test]
fn a_search_for_conflicts_that_is_cut_short_says_so() {
    let inputs = "-o ontologies/source.owl -o ontologies/target.owl -d ontologies/data.owl";
    let line =
        format!("query Book(pub) {inputs} -a alignments/hmatch.rdf alignments/falcon.rdf --timeout 0 --format json");
    let json = credalign_line(root(), &line).exits(0).json();
    assert_eq!(json["complete"], false);
    assert!(json["warnings"].to_string().contains("missed one"), "{json}");
}
