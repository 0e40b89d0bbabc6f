//! Probabilities and choices when there is no reference.

use credalign_eval::{Candidates, Model, Policy};
use credalign_model::{Axiom, Cell, Relation, Statement};

use crate::pair::{Pair, cell, equal};

/// Cells whose names give nothing away, and share no word with each other.
fn cells(numbers: std::ops::Range<usize>) -> Vec<Cell> {
    numbers.map(|number| equal(&number.to_string(), &(number + 500).to_string())).collect()
}

fn probability(pair: &Pair, cell: &Cell) -> f64 {
    Model::default().probabilities(&pair.candidates())[pair.position(cell)]
}

#[test]
fn copies_of_a_matcher_add_next_to_nothing() {
    let (own, other) = ([cells(0..100), cells(100..130)].concat(), [cells(0..100), cells(130..160)].concat());
    let third = [cells(0..50), cells(130..160), cells(160..200)].concat();
    let pair = Pair::new(&[("a", own.clone()), ("b", own.clone()), ("c", own), ("d", other), ("e", third)]);
    let [copied, agreed] = [100, 130].map(|number| probability(&pair, &cells(number..number + 1)[0]));
    assert!(copied < agreed, "three copies give {copied}, two matchers {agreed}");
}

#[test]
fn a_matcher_that_agrees_with_nobody_gets_little_trust() {
    let runs = [("a", cells(0..20)), ("b", cells(4..24)), ("c", cells(8..28)), ("d", cells(2..18))];
    let candidates = Pair::new(&[&runs[..], &[("wild", cells(100..200)), ("empty", Vec::new())]].concat()).candidates();
    let trust = candidates.trust();
    assert!(trust[4] < trust[0] / 2.0 && trust[5] == 0.0, "{trust:?}");
}

#[test]
fn the_silence_of_a_matcher_that_only_compares_names_says_little_of_other_cells() {
    let obvious: Vec<Cell> = (200..240).map(|number| equal(&number.to_string(), &number.to_string())).collect();
    let with = |cells: Vec<Cell>| [obvious.clone(), cells].concat();
    let supported = |third: Vec<Cell>| {
        let pair = Pair::new(&[("a", with(cells(0..21))), ("b", with(cells(1..30))), ("c", with(third))]);
        probability(&pair, &cells(0..1)[0])
    };
    let (beside_lexical, beside_peer) = (supported(Vec::new()), supported(cells(8..36)));
    assert!(beside_lexical > beside_peer + 0.08, "{beside_lexical} against {beside_peer}");
}

#[test]
fn a_second_partner_is_a_rival_only_if_it_was_chosen_instead() {
    let with = |others: &[&str]| [cells(0..10), others.iter().map(|other| equal("X", other)).collect()].concat();
    let chance = |a, b| probability(&Pair::new(&[("a", with(a)), ("b", with(b))]), &equal("X", "Y"));
    let (alone, as_well, instead) = (chance(&["Y"], &[]), chance(&["Y", "Z"], &[]), chance(&["Y"], &["Z"]));
    assert!((alone - as_well).abs() < 0.05 && instead < alone - 0.2, "{alone}, {as_well}, {instead}");
}

#[test]
fn names_that_are_spelled_alike_make_a_cell_more_probable() {
    let chance = |right| {
        let cell = equal("Sponsorship", right);
        probability(&Pair::new(&[("a", vec![cell.clone()])]), &cell)
    };
    assert!(chance("Sponzorship") > chance("Underwriter") + 0.1);
}

#[test]
fn given_trust_decides_between_rivals() {
    let pair = Pair::new(&[("a", vec![equal("X", "Y")]), ("b", vec![equal("X", "Z")])]);
    let chosen = |trust: [f64; 2]| {
        let (model, candidates) = (Model::default(), Candidates::new(&pair.kb, &pair.mapping, Some(&trust)));
        candidates.choose(&model.probabilities(&candidates), model.policy(&candidates))
    };
    assert_eq!((chosen([0.9, 0.1]), chosen([0.1, 0.9])), (vec![0], vec![1]));
}

#[test]
fn names_parents_and_rewordings_are_evidence() {
    let lone =
        [equal("Hat", "Cap"), equal("LargeDog", "large_dogs"), equal("RedCar", "RedAuto"), equal("Cub", "Whelp")];
    let agreed = vec![equal("BlueCar", "BlueAuto"), equal("Animal", "Animal")];
    let mut pair = Pair::new(&[("a", [&lone[..], &agreed].concat()), ("b", agreed)]);
    for (side, child) in [("a", "Cub"), ("b", "Whelp")] {
        let class = |name: &str| pair.kb.symbols.find(&format!("http://{side}#{name}"))[0].into();
        pair.kb.axioms.push(Statement { axiom: Axiom::SubClassOf(class(child), class("Animal")), source: 0 });
    }
    let [plain, helped @ ..] = lone.map(|cell| probability(&pair, &cell));
    assert!(helped.iter().all(|&helped| helped > plain + 0.1), "{plain} against {helped:?}");
}

#[test]
fn one_to_one_follows_the_matchers() {
    let looks = |extra: Vec<Cell>| {
        let run = [cells(0..10), extra].concat();
        Model::default().policy(&Pair::new(&[("a", run.clone()), ("b", run)]).candidates()).one_to_one
    };
    assert!(looks(Vec::new()) && looks(vec![cell("0", Relation::Below, "X", 1.0)]));
    assert!(!looks(vec![equal("0", "X")]));
}

#[test]
fn the_more_probable_cell_takes_an_entity_and_a_pair_gets_one_relation() {
    let below = |left, right| cell(left, Relation::Below, right, 1.0);
    let run =
        vec![equal("A", "A"), equal("A", "B"), equal("C", "B"), below("C", "B"), below("A", "D"), equal("E", "E")];
    let candidates = Pair::new(&[("a", run)]).candidates();
    let chosen = |one_to_one| candidates.choose(&[0.9, 0.8, 0.7, 0.6, 0.5, 0.4], Policy { min: 0.5, one_to_one });
    assert_eq!((chosen(true), chosen(false)), (vec![0, 2, 4], vec![0, 1, 2, 4]));
}
