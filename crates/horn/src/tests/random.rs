//! Seeded properties. `SEEDS=1000..50000` tries other seeds.

use std::time::Duration;

use credalign_model::{Budget, Oracle, Predicate, Subject, Switch, Verdict};
use credalign_tableau::Tableau;
use fastrand::Rng;

use super::{Case, generator};
use crate::Horn;

/// Each case with the text to show if it fails. Up to `switches` of its axioms are switches.
fn cases(usual: u64, switches: usize) -> impl Iterator<Item = (Case, Rng, String)> {
    let chosen = std::env::var("SEEDS").ok();
    let ends = chosen.as_ref().map(|text| text.split_once("..").expect("SEEDS should be FROM..TO"));
    ends.map_or(0..usual, |(from, to)| from.parse().unwrap()..to.parse().unwrap()).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let (text, mut left) = (generator::ontology(&mut rng), 0..switches);
        let case = Case::new(&text, |_| rng.bool() && left.next().is_some());
        (case, rng, format!("seed {seed}:\n{text}"))
    })
}

fn subjects(case: &Case) -> impl Iterator<Item = Subject> {
    case.classes().into_iter().map(Subject::Class).chain([Subject::Everything])
}

fn is_broken(horn: &mut Horn, subject: Subject, on: &[bool]) -> bool {
    match horn.test(subject, on, &Budget::default()) {
        Verdict::Unknown(gap) => panic!("{gap}"),
        verdict => verdict != Verdict::Satisfiable,
    }
}

#[test]
fn agrees_with_the_tableau_unless_it_reports_a_gap() {
    let mut compared = [0; 2];
    for (case, mut rng, text) in cases(1500, 8) {
        let (mut horn, mut tableau) = (case.reasoner(Horn::new), case.reasoner(Tableau::new));
        let on: Vec<bool> = case.switches.iter().map(|_| rng.u8(..6) > 0).collect();
        for subject in subjects(&case) {
            let expected = match tableau.test(subject, &on, &Budget::default().within(Duration::from_millis(300))) {
                Verdict::Unknown(_) => break,
                verdict => verdict != Verdict::Satisfiable,
            };
            let found = is_broken(&mut horn, subject, &on);
            if if found { expected || tableau.gaps().is_empty() } else { horn.gaps().is_empty() } {
                assert_eq!(found, expected, "{subject:?}, {text}");
                compared[usize::from(found)] += 1;
            }
        }
    }
    assert!(compared.iter().all(|&count| count > 1000), "{compared:?}");
}

#[test]
fn sweeps_agree_with_single_tests_and_clashes_name_enough() {
    let (budget, mut clashes) = (Budget::default(), 0);
    for (case, mut rng, text) in cases(600, 8) {
        let mut horn = case.reasoner(Horn::new);
        for _ in 0..4 {
            let on: Vec<bool> = case.switches.iter().map(|_| rng.u8(..4) > 0).collect();
            let mut fresh = case.reasoner(Horn::new);
            let mut expected: Vec<_> = subjects(&case).filter(|&it| is_broken(&mut fresh, it, &on)).collect();
            if expected.contains(&Subject::Everything) {
                expected = vec![Subject::Everything];
            }
            let found = horn.sweep(&case.classes(), &on, &budget).clashes;
            assert_eq!(found.iter().map(|clash| clash.subject).collect::<Vec<_>>(), expected, "{text}");
            for clash in found {
                assert!(clash.switches.iter().all(|&switch| on[switch as usize]), "{text}");
                let named = case.only(&clash.switches);
                let support = horn.support(clash.subject, &named, &budget).expect(&text);
                assert!(is_broken(&mut case.reasoner_with(&support, Horn::new), clash.subject, &named), "{text}");
                clashes += 1;
            }
        }
    }
    assert!(clashes > 1000, "{clashes}");
}

/// The minimal conflicts, by trying every set of the switches that are on.
fn by_brute_force(case: &Case, classes: &[Predicate], on: &[bool]) -> Vec<Vec<Switch>> {
    let mut horn = case.reasoner(Horn::new);
    let mut subjects: Vec<Subject> = classes.iter().copied().map(Subject::Class).collect();
    subjects.retain(|&class| !is_broken(&mut horn, class, &case.only(&[])));
    subjects.push(Subject::Everything);
    let members = |mask: u32| (0..on.len() as u32).filter(|bit| mask >> bit & 1 == 1).collect::<Vec<_>>();
    let mut conflicts: Vec<u32> = Vec::new();
    for mask in (0..1 << on.len()).filter(|&mask| members(mask).iter().all(|&switch| on[switch as usize])) {
        let only = case.only(&members(mask));
        if conflicts.iter().all(|known| known & !mask != 0)
            && subjects.iter().any(|&it| is_broken(&mut horn, it, &only))
        {
            conflicts.push(mask);
        }
    }
    let mut conflicts: Vec<_> = conflicts.into_iter().map(members).collect();
    conflicts.sort_by_key(|conflict| (conflict.len(), conflict.clone()));
    conflicts
}

#[test]
fn lists_the_conflicts_that_trying_all_sets_finds() {
    let mut large = 0;
    for (case, mut rng, text) in cases(1500, 8) {
        let on: Vec<bool> = case.switches.iter().map(|_| rng.u8(..10) > 0).collect();
        let classes: Vec<Predicate> = case.classes().into_iter().filter(|_| rng.u8(..5) > 0).collect();
        let mut horn = case.reasoner(Horn::new);
        let found = horn.minimal_conflicts(&classes, &on, &Budget::default());
        assert_eq!(found.gaps, [], "{text}");
        let sets: Vec<_> = found.clashes.iter().map(|clash| clash.switches.clone()).collect();
        assert_eq!(sets, by_brute_force(&case, &classes, &on), "{text}");
        for clash in found.clashes {
            assert!(is_broken(&mut horn, clash.subject, &case.only(&clash.switches)), "{text}");
            large += usize::from(clash.switches.len() > 1);
        }
    }
    assert!(large > 150, "{large}");
}
