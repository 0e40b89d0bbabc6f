//! Fitting, testing, storing and applying models.

use credalign_eval::{Example, Fold, Model, bins, calibrate};
use credalign_model::{Cell, Relation};

use crate::pair::{Pair, cell, equal};

const VERSION_1: &str = include_str!("model-v1.json");

/// A pair and its reference. `sharp` is mostly right and knows when; `blunt` and `dull` are often wrong, together.
fn track(seed: u64) -> (Pair, Vec<Cell>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut runs = [("blunt", Vec::new()), ("dull", Vec::new()), ("sharp", Vec::new())];
    let mut reference = Vec::new();
    for number in 0..400 {
        let (left, right, is_right) = (number.to_string(), (number + 500).to_string(), random.bool());
        reference.extend(is_right.then(|| equal(&left, &right)));
        let sure = 0.6 * random.f64() + if is_right { 0.4 } else { 0.0 };
        let offers = [(0.5, 0.6, 1.0), (0.5, 0.6, 1.0), (0.9, 0.15, sure)];
        for ((_, cells), (if_right, if_wrong, measure)) in runs.iter_mut().zip(offers) {
            let proposes = random.f64() < if is_right { if_right } else { if_wrong };
            cells.extend(proposes.then(|| cell(&left, Relation::Equivalent, &right, measure)));
        }
    }
    (Pair::new(&runs), reference)
}

fn example(seed: u64) -> Example {
    let (pair, reference) = track(seed);
    pair.example(&reference)
}

#[test]
fn the_better_matcher_gets_more_trust_and_fresh_cells_get_true_probabilities() {
    let model = Model::learn(&(0..4).map(example).collect::<Vec<_>>());
    let trust = model.trust(&["blunt".into(), "SHARP".into(), "unseen".into()]);
    assert!(trust[0] < trust[2] && trust[2] < trust[1], "{trust:?}");
    let fresh: Vec<Example> = (4..12).map(example).collect();
    let scored =
        fresh.iter().flat_map(|e| model.probabilities(&e.candidates).into_iter().zip(e.labels.iter().flatten()));
    let bins = bins(scored.map(|(probability, &right)| (probability, right)));
    let error: f64 = bins.iter().map(|bin| bin.cells as f64 * (bin.measure - bin.precision).abs()).sum();
    assert!(error < 0.03 * bins.iter().map(|bin| bin.cells as f64).sum::<f64>(), "{bins:?}");
}

#[test]
fn the_fewer_matchers_a_model_knows_the_closer_it_is_to_the_default() {
    let model = Model::learn(&[example(0)]);
    let distance = |renamed: usize| {
        let mut pair = track(1).0;
        pair.mapping.matchers[..renamed].iter_mut().for_each(|name| name.push('2'));
        let [learned, default] = [&model, &Model::default()].map(|model| model.probabilities(&pair.candidates()));
        learned.iter().zip(default).map(|(a, b)| (a - b).abs()).sum::<f64>()
    };
    let distances = [0, 1, 2, 3].map(distance);
    assert!(distances.is_sorted_by(|a, b| a > b) && distances[3] == 0.0, "{distances:?}");
}

#[test]
fn held_out_labels_do_not_reach_their_fold() {
    let (pair, reference) = track(0);
    for others in [0, 2] {
        let folds = |reference: &[Cell]| {
            Fold::all(&[pair.example(reference)].into_iter().chain((1..=others).map(example)).collect::<Vec<_>>())
        };
        let before = folds(&reference);
        let cells = pair.mapping.correspondences.iter().map(|correspondence| &correspondence.cell);
        let hidden: Vec<&Cell> = cells.zip(&before[0].held_out).filter(|(_, held)| **held).map(|(c, _)| c).collect();
        let kept = reference.iter().filter(|cell| hidden.iter().all(|hidden| hidden.key() != cell.key()));
        let added = hidden.iter().copied().filter(|cell| reference.iter().all(|known| known.key() != cell.key()));
        let after = folds(&kept.chain(added).cloned().collect::<Vec<_>>());
        assert_eq!(before[0].model, after[0].model);
        assert_ne!(before[1].model, after[1].model);
    }
}

#[test]
fn each_label_of_a_lone_pair_is_held_out_once() {
    let folds = Fold::all(&[example(0)]);
    assert_eq!(folds.len(), 5);
    assert!((0..folds[0].held_out.len()).all(|at| folds.iter().filter(|fold| fold.held_out[at]).count() == 1));
}

#[test]
fn a_stored_model_is_the_same_model() {
    let model = Model::learn(&[example(0)]);
    assert_eq!(Model::from_json(&model.to_json(), "m.json"), Ok(model));
}

#[test]
fn a_version_1_file_keeps_its_meaning() {
    let model = Model::from_json(VERSION_1, "m.json").unwrap();
    let runs = [("good", vec![cell("Car", Relation::Equivalent, "car", 0.9)]), ("poor", vec![equal("Car", "car")])];
    let candidates = Pair::new(&runs).candidates();
    // The bias, both features of equal names, the vote and measure of `good`, and the vote of `poor`.
    let log_odds: f64 = -1.0 + 0.5 + 0.25 + 2.0 * (1.0 - 0.5) + 4.0 * (0.9 - 0.8) - 1.0 * (1.0 - 0.75);
    assert!((model.probabilities(&candidates)[0] - 1.0 / (1.0 + (-log_odds).exp())).abs() < 1e-12);
    let alone = model.probabilities(&Pair::new(&runs[..1]).candidates())[0];
    assert!((alone - 1.0 / (1.0 + (-1.5 - 5.0 * 0.1_f64).exp())).abs() < 1e-12);
    let policy = model.policy(&candidates);
    assert_eq!((policy.min, policy.one_to_one, model.trust(&["good".into(), "poor".into()])[0]), (0.35, false, 0.75));
}

#[test]
fn a_model_that_knows_no_matcher_gives_the_default_probabilities() {
    let (model, candidates) = (Model::from_json(VERSION_1, "m.json").unwrap(), track(0).0.candidates());
    assert_eq!(model.probabilities(&candidates), Model::default().probabilities(&candidates));
}

#[test]
fn faulty_files_are_explained() {
    let faults = [
        ("\"version\": 1", "\"version\": 2", "m.json: the model has version 2"),
        ("credalign-model", "other", "its format is `other`"),
        ("\"trust\": 0.75", "\"trust\": 7.5", "`good.trust` is 7.5, but must be between 0 and 1"),
        ("\"bias\"", "\"bais\"", "a feature `bais`"),
        ("0.35,", "0.35", "m.json:5: this is not a model: expected"),
    ];
    for (old, new, expected) in faults {
        let message = Model::from_json(&VERSION_1.replace(old, new), "m.json").unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn calibrated_cells_unite_to_the_probability_of_their_correspondence() {
    let (model, (mut pair, _)) = (Model::learn(&[example(1)]), track(0));
    let expected = model.probabilities(&pair.candidates());
    calibrate(&model, &pair.kb, &mut pair.mapping);
    assert!(pair.mapping.correspondences.iter().zip(expected).all(|(found, p)| (found.measure() - p).abs() < 1e-12));
}
