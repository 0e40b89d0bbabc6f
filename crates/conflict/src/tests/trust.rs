use credalign_model::{Selection, Vote};

use super::brute::{self, mask, members};
use super::generator::{Input, MATCHERS, inputs};

const TRUSTS: [[f64; MATCHERS]; 2] = [[0.5, 0.3, 0.2], [0.0, 0.0, 1.0]];

/// The correspondences that are on in each total choice in which all cells hold.
fn total_choices(input: &Input, selection: &Selection) -> Vec<usize> {
    let grouped = selection.groups.iter().flat_map(|group| &group.correspondences).chain(&selection.dropped);
    let free = mask(0..input.mapping.correspondences.len()) ^ mask(grouped.copied());
    selection.groups.iter().fold(vec![free], |choices, group| {
        let subsets = group.members.iter().flat_map(|member| &member.subsets);
        let subsets = subsets.map(|subset| mask(subset.correspondences.iter().copied()));
        subsets.flat_map(|subset| choices.iter().map(move |choice| choice | subset)).collect()
    })
}

/// The unions of the conflicts that share correspondences, in the order of their first ones.
fn groups(conflicts: &[usize]) -> Vec<usize> {
    let mut groups: Vec<usize> = Vec::new();
    for &conflict in conflicts.iter().filter(|conflict| conflict.count_ones() > 1) {
        let joined = groups.extract_if(.., |group| *group & conflict != 0).fold(conflict, |all, group| all | group);
        groups.push(joined);
    }
    groups.sort_by_key(|group| group.trailing_zeros());
    groups
}

fn assert_proportional(shares: &[f64], weights: &[f64], seed: u64) {
    let total: f64 = weights.iter().sum();
    for (share, weight) in shares.iter().zip(weights) {
        let expected = if total > 0.0 { weight / total } else { 1.0 / weights.len() as f64 };
        assert!((share - expected).abs() < 1e-12, "seed {seed}");
    }
}

#[test]
fn the_selection_is_the_one_that_the_conflicts_define() {
    let (mut several, mut nested) = (0, 0);
    for input in inputs(600, 9) {
        let (seed, trust) = (input.seed, TRUSTS[usize::from(input.seed % 3 == 0)]);
        let is_coherent = brute::coherence(&input, &brute::whole_parts(&input));
        let conflicts = brute::conflicts(&is_coherent);
        let mut finder = input.finder(false);
        let selection = finder.selection(&trust);
        assert!(finder.is_complete(), "seed {seed}");
        assert!(total_choices(&input, &selection).iter().all(|&choice| is_coherent[choice]), "seed {seed}");
        let alone = conflicts.iter().filter(|conflict| conflict.count_ones() == 1).sum();
        assert!(members(alone).eq(selection.dropped.iter().copied()), "seed {seed}");
        let found: Vec<_> = selection.groups.iter().map(|group| mask(group.correspondences.iter().copied())).collect();
        assert_eq!(found, groups(&conflicts), "seed {seed}");
        several += usize::from(found.len() > 1);

        let vote = |at: usize, matcher| -> Option<&Vote> {
            input.mapping.correspondences[at].votes.iter().find(|vote| vote.matcher == matcher)
        };
        for (group, all) in selection.groups.iter().zip(found) {
            let own = |matcher| mask(members(all).filter(|&at| vote(at, matcher).is_some()));
            let matchers: Vec<usize> = (0..MATCHERS).filter(|&matcher| own(matcher) != 0).collect();
            assert!(group.members.iter().map(|member| member.matcher).eq(matchers.iter().copied()), "seed {seed}");
            let shares: Vec<f64> = group.members.iter().map(|member| member.probability).collect();
            assert_proportional(&shares, &matchers.iter().map(|&matcher| trust[matcher]).collect::<Vec<_>>(), seed);
            for member in &group.members {
                let own = own(member.matcher);
                let is_maximal = |set: usize| members(own ^ set).all(|at| !is_coherent[set | 1 << at]);
                let expected = (0..=own).filter(|&set| set & !own == 0 && is_coherent[set] && is_maximal(set));
                let mut sets: Vec<_> =
                    member.subsets.iter().map(|it| mask(it.correspondences.iter().copied())).collect();
                let sum = |&set: &usize| members(set).map(|at| vote(at, member.matcher).unwrap().measure).sum();
                let shares: Vec<f64> = member.subsets.iter().map(|subset| subset.probability).collect();
                assert_proportional(&shares, &sets.iter().map(sum).collect::<Vec<f64>>(), seed);
                sets.sort_unstable();
                assert!(expected.eq(sets), "seed {seed}");
                nested += usize::from(member.subsets.len() > 1);
            }
        }
    }
    assert!(several > 10 && nested > 100, "only {several} inputs with several groups, and {nested} nested choices");
}

#[test]
fn without_the_list_of_conflicts_no_total_choice_has_one() {
    for input in inputs(600, 9) {
        let is_coherent = brute::coherence(&input, &brute::whole_parts(&input));
        let mut finder = input.finder(false);
        finder.knows_all = Some(false);
        let selection = finder.selection(&TRUSTS[0]);
        assert!(total_choices(&input, &selection).iter().all(|&choice| is_coherent[choice]), "seed {}", input.seed);
        assert!(!finder.is_complete(), "seed {}", input.seed);
    }
}
