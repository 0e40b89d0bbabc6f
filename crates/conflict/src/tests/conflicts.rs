use credalign_model::{AxiomId, Subject};

use super::brute::{self, mask};
use super::generator::inputs;
use crate::{Conflict, Finder};

fn masks(finder: &Finder<'_>, conflicts: &[Conflict]) -> Vec<usize> {
    let mut masks: Vec<_> =
        conflicts.iter().map(|it| mask(finder.parts(it).iter().map(|part| part.correspondence))).collect();
    masks.sort_unstable();
    masks
}

#[test]
fn exactly_the_minimal_conflicts_are_listed() {
    let (mut large, mut beyond_horn) = (0, 0);
    for input in inputs(600, 9) {
        let expected = brute::conflicts(&brute::coherence(&input, &brute::whole_parts(&input)));
        let mut finder = input.finder(false);
        let conflicts = finder.conflicts();
        assert_eq!(masks(&finder, &conflicts), expected, "seed {}", input.seed);
        assert!(finder.is_complete(), "seed {}", input.seed);
        let mut blamed: Vec<usize> = finder.causes(&conflicts).into_iter().flat_map(|cause| cause.conflicts).collect();
        blamed.sort_unstable();
        assert!(blamed.into_iter().eq(0..conflicts.len()), "seed {}", input.seed);
        large += expected.iter().filter(|mask| mask.count_ones() > 2).count();
        beyond_horn += conflicts.iter().filter(|conflict| conflict.layer.logic == crate::Logic::Full).count();
    }
    assert!(large > 100 && beyond_horn > 50, "only {large} large conflicts, and {beyond_horn} beyond Horn");
}

#[test]
fn exactly_the_classes_that_break_are_listed() {
    let mut by_pointers = 0;
    for input in inputs(1500, 9) {
        let all: Vec<AxiomId> = input.kb.numbered().map(|(id, _)| id).collect();
        let [before, mut after] = [Vec::new(), brute::whole_parts(&input)].map(|it| brute::broken(&input, &all, &it));
        after.retain(|subject| !before.contains(subject));
        let mut finder = input.finder(false);
        let found = finder.incoherence();
        assert_eq!(found.consistent, after != [Subject::Everything], "seed {}", input.seed);
        if found.consistent {
            by_pointers += usize::from(finder.suspects() != found.unsatisfiable);
            assert!(found.unsatisfiable.into_iter().map(Subject::Class).eq(after), "seed {}", input.seed);
        }
    }
    assert!(by_pointers > 10, "only {by_pointers} inputs have classes that break through a pointer");
}

#[test]
fn a_list_that_is_cut_short_says_so_and_has_only_minimal_conflicts() {
    for input in inputs(400, 9) {
        let expected = brute::conflicts(&brute::coherence(&input, &brute::whole_parts(&input)));
        let mut finder = input.finder(false);
        finder.knows_all = Some(false);
        let conflicts = finder.conflicts();
        assert!(masks(&finder, &conflicts).iter().all(|mask| expected.contains(mask)), "seed {}", input.seed);
        assert_eq!((conflicts.is_empty(), finder.is_complete()), (expected.is_empty(), false), "seed {}", input.seed);
    }
}

#[test]
fn the_axioms_of_a_conflict_suffice_and_none_can_be_spared() {
    for input in inputs(400, 9) {
        let mut finder = input.finder(false);
        let conflicts = finder.conflicts();
        let before = brute::broken(&input, &input.kb.numbered().map(|(id, _)| id).collect::<Vec<_>>(), &[]);
        for (conflict, explanation) in conflicts.iter().zip(finder.explain(&conflicts)) {
            let breaks = |axioms: &[AxiomId]| {
                let broken = brute::broken(&input, axioms, &finder.parts(conflict));
                broken.contains(&explanation.subject) || broken == [Subject::Everything]
            };
            assert!(explanation.is_minimal && breaks(&explanation.axioms), "seed {}", input.seed);
            assert!(!before.contains(&explanation.subject), "seed {}", input.seed);
            for spared in &explanation.axioms {
                let others: Vec<AxiomId> = explanation.axioms.iter().filter(|&id| id != spared).copied().collect();
                assert!(!breaks(&others), "seed {}", input.seed);
            }
        }
    }
}
