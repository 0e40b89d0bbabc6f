//! Seeded properties. `SEEDS=1000..50000` tries other seeds.

use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use credalign_model::{Axiom, AxiomId, Budget, KnowledgeBase, Namesakes, Oracle, Predicate, Subject, Verdict};

use super::finite::FiniteModels;
use super::generator::Generator;
use super::{document, load, reasoner};
use crate::Tableau;

fn seeds(usual: u64) -> Range<u64> {
    let chosen = std::env::var("SEEDS").ok();
    let ends = chosen.as_ref().map(|text| text.split_once("..").expect("SEEDS should be FROM..TO"));
    ends.map_or(0..usual, |(from, to)| from.parse().unwrap()..to.parse().unwrap())
}

fn classes(kb: &KnowledgeBase) -> Vec<Predicate> {
    kb.symbols.classes().chain([Predicate::THING]).collect()
}

/// Namesakes that leave only the names in `unique` different from all others.
fn namesakes(kb: &KnowledgeBase, unique: &[&str]) -> Namesakes {
    let is_free = |&name: &_| kb.symbols.as_literal(name).is_none() && !unique.contains(&&*kb.symbols.short(name));
    let free: Vec<_> = kb.symbols.constants().filter(is_free).collect();
    Namesakes::from_pairs(free.windows(2).map(|pair| (pair[0], pair[1])))
}

/// Whether the class can have a member. A few random ontologies are too hard for a quick answer.
fn is_satisfiable(tableau: &mut Tableau, class: Predicate, on: &[bool]) -> Option<bool> {
    match tableau.test(Subject::Class(class), on, &Budget::default().within(Duration::from_millis(300))) {
        Verdict::Satisfiable => Some(true),
        Verdict::Clash(_) => Some(false),
        Verdict::Unknown(_) => None,
    }
}

/// How often each answer was compared, so that a test cannot pass by comparing nothing.
#[derive(Debug, Default)]
struct Tally {
    satisfiable: usize,
    unsatisfiable: usize,
    unknown: usize,
}

impl Tally {
    fn count(&mut self, answer: Option<bool>) -> Option<bool> {
        *match answer {
            Some(true) => &mut self.satisfiable,
            Some(false) => &mut self.unsatisfiable,
            None => &mut self.unknown,
        } += 1;
        answer
    }

    fn assert_varied(&self) {
        println!("{self:?}");
        let fewer = self.satisfiable.min(self.unsatisfiable);
        assert!(fewer * 20 > self.satisfiable + self.unsatisfiable && self.unknown * 5 < fewer, "{self:?}");
    }
}

#[test]
fn agrees_with_trying_all_models_of_a_bounded_domain() {
    let mut tally = Tally::default();
    for seed in seeds(300) {
        let size = 2 + seed as usize % 3;
        let text = format!("{}\n{}", Generator::new(seed).ontology(), Generator::bounds(size));
        let kb = load(&text);
        let fixed: Vec<_> = kb.numbered().collect();
        let axioms: Vec<_> = fixed.iter().map(|&(_, axiom)| axiom).collect();
        let namesakes = namesakes(&kb, if seed % 2 == 0 { &[] } else { &["n1"] });
        let mut tableau = reasoner(&kb, &fixed, &[], &namesakes);
        let mut models: Vec<_> =
            (1..=size).map(|size| FiniteModels::new(&kb.symbols, &axioms, &namesakes, size)).collect();
        for class in classes(&kb) {
            if let Some(answer) = tally.count(is_satisfiable(&mut tableau, class, &[])) {
                let expected = models.iter_mut().any(|models| models.has_member(class));
                assert_eq!(answer, expected, "seed {seed}, {}:\n{text}", kb.symbols.iri(class));
            }
        }
    }
    tally.assert_varied();
}

#[test]
fn no_class_with_a_small_model_is_unsatisfiable_and_sharing_changes_nothing() {
    let mut tally = Tally::default();
    for seed in seeds(600) {
        let text = Generator::new(seed).ontology();
        let kb = load(&text);
        let fixed: Vec<_> = kb.numbered().collect();
        let axioms: Vec<_> = fixed.iter().map(|&(_, axiom)| axiom).collect();
        let namesakes = namesakes(&kb, if seed % 2 == 0 { &[] } else { &["a", "b"] });
        let mut tableau = reasoner(&kb, &fixed, &[], &namesakes);
        let mut models = FiniteModels::new(&kb.symbols, &axioms, &namesakes, 4);
        for class in classes(&kb) {
            let Some(answer) = tally.count(is_satisfiable(&mut tableau, class, &[])) else {
                println!("seed {seed} is hard");
                break;
            };
            let context = format!("seed {seed}, {}:\n{text}", kb.symbols.iri(class));
            assert!(answer || !models.has_member(class), "{context}");
            let mut with_trees = reasoner(&kb, &fixed, &[], &namesakes);
            with_trees.forbid_sharing();
            assert_ne!(is_satisfiable(&mut with_trees, class, &[]), Some(!answer), "{context}");
        }
    }
    tally.assert_varied();
}

#[test]
fn switches_act_as_axioms_and_each_clash_names_enough() {
    let mut tally = Tally::default();
    for seed in seeds(400) {
        let (text, mut rng) = (Generator::new(seed).ontology(), fastrand::Rng::with_seed(!seed));
        let kb = load(&text);
        let namesakes = namesakes(&kb, &["a"]);
        let (fixed, switched): (Vec<_>, Vec<_>) = kb.numbered().partition(|_| rng.bool());
        let switches: Vec<Vec<Axiom>> = switched.iter().map(|&(_, axiom)| vec![axiom.clone()]).collect();
        let afresh = |axioms: &[(AxiomId, &Axiom)], class| {
            is_satisfiable(&mut reasoner(&kb, axioms, &[], &namesakes), class, &[])
        };
        let mut tableau = reasoner(&kb, &fixed, &switches, &namesakes);
        'rounds: for _ in 0..5 {
            let on: Vec<bool> = switches.iter().map(|_| rng.u8(..4) > 0).collect();
            let mut active = fixed.clone();
            active.extend(switched.iter().zip(&on).filter(|&(_, &on)| on).map(|(&axiom, _)| axiom));
            for class in classes(&kb) {
                let Some(answer) = tally.count(is_satisfiable(&mut tableau, class, &on)) else { break 'rounds };
                let context = format!("seed {seed}, {}, {on:?}:\n{text}", kb.symbols.iri(class));
                assert_ne!(afresh(&active, class), Some(!answer), "{context}");
                if let Verdict::Clash(clash) = tableau.test(Subject::Class(class), &on, &Budget::default()) {
                    assert!(clash.switches.iter().all(|&switch| on[switch as usize]), "{context}");
                    let support = tableau.support(Subject::Class(class), &on, &Budget::default()).unwrap();
                    let mut named: Vec<_> = support.into_iter().map(|id| (id, kb.axiom(id))).collect();
                    named.extend(clash.switches.iter().map(|&switch| switched[switch as usize]));
                    assert_ne!(afresh(&named, class), Some(true), "{context}");
                }
            }
        }
    }
    tally.assert_varied();
}

#[test]
#[ignore = "needs Java and the peers in ../shared; CI runs it"]
fn agrees_with_hermit() {
    let folder = tempfile::tempdir().unwrap();
    for seed in seeds(300) {
        std::fs::write(folder.path().join(format!("{seed}.ofn")), document(&Generator::new(seed).ontology())).unwrap();
    }
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../scripts/hermit_counts.py");
    let output = Command::new("python3").arg(script).arg(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (mut tally, mut disagreements) = (Tally::default(), Vec::new());
    for line in String::from_utf8(output.stdout).unwrap().lines() {
        let (seed, expected) = line.split_once('\t').unwrap();
        let kb = load(&Generator::new(seed.parse().unwrap()).ontology());
        let mut tableau = reasoner(&kb, &kb.numbered().collect::<Vec<_>>(), &[], &namesakes(&kb, &[]));
        let answers: Option<Vec<bool>> =
            kb.symbols.classes().map(|class| tally.count(is_satisfiable(&mut tableau, class, &[]))).collect();
        let Some(answers) = answers else { continue };
        let (count, expected) = (answers.iter().filter(|&&answer| !answer).count(), expected.parse().unwrap());
        // With chains and inverses HermiT can call a satisfiable class broken. A model settles that.
        let has_models = || {
            let axioms: Vec<_> = kb.numbered().map(|(_, axiom)| axiom).collect();
            let mut models = FiniteModels::new(&kb.symbols, &axioms, &namesakes(&kb, &[]), 4);
            kb.symbols.classes().zip(&answers).all(|(class, &answer)| !answer || models.has_member(class))
        };
        if count > expected || (count < expected && !has_models()) {
            disagreements.push(format!("seed {seed}: {count}, not {expected}"));
        }
    }
    assert_eq!(disagreements, Vec::<String>::new());
    tally.assert_varied();
}
