//! The solver against trying every subset.

use credalign_model::Budget;
use fastrand::Rng;

use super::*;

fn random_instance(random: &mut Rng, size: u32, rows: usize) -> (Vec<Set>, Vec<Weight>) {
    let (widest, heaviest) = (random.usize(2..=4), [1, 3, 1_000_000_000][random.usize(..3)]);
    let row = |random: &mut Rng| {
        let width = if random.u8(..40) == 0 { 1 } else { random.usize(2..=widest) };
        let mut row = Set::from_vec(random.choose_multiple(0..size, width));
        row.sort_unstable();
        row
    };
    let rows = (0..rows).map(|_| row(random)).collect();
    (rows, (0..size).map(|_| if random.u8(..30) == 0 { 0 } else { random.i64(1..=heaviest) }).collect())
}

/// All minimal hitting sets with their costs, the cheapest first.
fn brute_force(rows: &[Set], weights: &[Weight]) -> Vec<(Weight, Vec<u32>)> {
    let masks: Vec<u32> = rows.iter().map(|row| row.iter().map(|element| 1 << element).sum()).collect();
    let hits_all = |set: u32| masks.iter().all(|row| row & set != 0);
    let mut all = Vec::new();
    for set in (0..1_u32 << weights.len()).filter(|&set| hits_all(set)) {
        let elements: Vec<u32> = (0..weights.len() as u32).filter(|element| set >> element & 1 == 1).collect();
        if elements.iter().all(|element| !hits_all(set ^ 1 << element)) {
            all.push((elements.iter().map(|&element| weights[element as usize]).sum(), elements));
        }
    }
    all.sort();
    all
}

fn instances() -> impl Iterator<Item = (u64, Vec<Set>, Vec<Weight>)> {
    (0..600).map(|seed| {
        let mut random = Rng::with_seed(seed);
        let (size, rows) = (random.u32(4..=15), random.usize(0..50));
        let (rows, weights) = random_instance(&mut random, size, rows);
        (seed, rows, weights)
    })
}

#[test]
fn the_optimum_is_found_and_proved() {
    for (seed, rows, weights) in instances() {
        let all = brute_force(&rows, &weights);
        let solution = cheapest(&rows, &weights, Limit::THOROUGH, &Budget::default());
        assert_eq!((solution.cost, solution.lower_bound), (all[0].0, all[0].0), "seed {seed}");
        assert!(all.contains(&(solution.cost, solution.elements)), "seed {seed}");
    }
}

#[test]
fn a_search_that_is_cut_short_gives_a_hitting_set_and_a_true_bound() {
    let mut open = 0;
    for (seed, rows, weights) in instances() {
        let all = brute_force(&rows, &weights);
        let limit = Limit { per_entry: seed % 30 * 20, most: u64::MAX };
        let solution = cheapest(&rows, &weights, limit, &Budget::default());
        open += usize::from(solution.lower_bound < solution.cost);
        assert!(solution.lower_bound <= all[0].0, "seed {seed}");
        assert!(all.contains(&(solution.cost, solution.elements)), "seed {seed}");
    }
    assert!(open > 20, "only {open} searches were cut short");
}

#[test]
fn branching_alone_finds_the_optimum() {
    for (seed, rows, weights) in instances() {
        let optimum = brute_force(&rows, &weights)[0].0;
        let budget = Budget::default();
        let search = |component| branch::search(component, &mut Effort::new(u64::MAX, &budget));
        let cost: Weight = Instance::new(&rows, &weights).components().into_iter().map(search).sum();
        assert_eq!(cost, optimum, "seed {seed}");
    }
}

#[test]
fn all_minimal_hitting_sets_are_listed() {
    for (seed, rows, weights) in instances() {
        let mut expected: Vec<Vec<u32>> = brute_force(&rows, &weights).into_iter().map(|(_, set)| set).collect();
        let instance = Instance::new(&rows, &weights);
        let found = transversals::enumerate(&instance, 5000).expect("there are fewer than 5000");
        let mut found: Vec<Vec<u32>> = found.into_iter().map(|choice| choice.names).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "seed {seed}");
        assert_eq!(transversals::enumerate(&instance, expected.len() - 1), None, "seed {seed}");
    }
}

#[test]
fn the_cheapest_few_are_minimal_and_in_order() {
    for (seed, rows, weights) in instances() {
        let all = brute_force(&rows, &weights);
        let (few, are_all) = cheapest_few(&rows, &weights, 8);
        let cost = |set: &Vec<u32>| set.iter().map(|&element| weights[element as usize]).sum::<Weight>();
        assert_eq!((few.len(), are_all), (all.len().min(8), all.len() <= 8), "seed {seed}");
        assert!(few.iter().all(|set| all.contains(&(cost(set), set.clone()))), "seed {seed}");
        assert_eq!(few.iter().collect::<std::collections::BTreeSet<_>>().len(), few.len(), "seed {seed}");
        if all.len() <= 256 {
            assert!(few.iter().map(cost).eq(all.iter().take(8).map(|(cost, _)| *cost)), "seed {seed}");
        }
    }
}

#[test]
fn a_long_path_is_solved() {
    let rows: Vec<Set> = (0..50_000).map(|at| Set::from_slice(&[at, at + 1])).collect();
    let solution = cheapest(&rows, &vec![7; 50_001], Limit::THOROUGH, &Budget::default());
    assert_eq!((solution.cost, solution.lower_bound), (7 * 25_000, 7 * 25_000));
}
