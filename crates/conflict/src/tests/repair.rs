use credalign_model::{Half, Relation};

use super::brute::{self, mask, members};
use super::generator::{Input, inputs};
use crate::reasoners::Allowance;
use crate::{Part, Repair};

fn halves(input: &Input) -> Vec<Part> {
    let split = |part: Part| match input.mapping.correspondences[part.correspondence].relation {
        Relation::Equivalent => [Half::Forward, Half::Backward].map(|half| Part { half: Some(half), ..part }).to_vec(),
        _ => vec![part],
    };
    brute::whole_parts(input).into_iter().flat_map(split).collect()
}

fn stays(repair: &Repair, part: Part) -> bool {
    let is_other_half = |&(at, half): &(usize, Half)| at == part.correspondence && Some(half) != part.half;
    !repair.removed.contains(&part.correspondence) && !repair.weakened.iter().any(is_other_half)
}

/// Holds the repair against all subsets of the parts, and tells whether it changed anything.
fn check(input: &Input, parts: &[Part], weaken: bool, keep: usize) -> bool {
    let (seed, is_coherent) = (input.seed, brute::coherence(input, parts));
    let worth =
        |part: Part| input.mapping.correspondences[part.correspondence].measure() / part.half.map_or(1.0, |_| 2.0);
    let loss = |kept: usize| (0..parts.len()).filter(|at| kept >> at & 1 == 0).map(|at| worth(parts[at])).sum::<f64>();
    let mut finder = input.finder(weaken);
    let Ok(repair) = finder.repair(&members(keep).map(|at| parts[at]).collect::<Vec<_>>()) else {
        assert!(!is_coherent[keep], "seed {seed}");
        return false;
    };
    let kept = mask((0..parts.len()).filter(|&at| stays(&repair, parts[at])));
    let least =
        (0..is_coherent.len()).filter(|&it| is_coherent[it] && it & keep == keep).map(loss).fold(f64::MAX, f64::min);
    assert!(is_coherent[kept] && kept & keep == keep && repair.is_least && finder.is_complete(), "seed {seed}");
    assert!([loss(kept), repair.loss, repair.lower_bound].iter().all(|it| (it - least).abs() < 1e-9), "seed {seed}");

    let reasons = finder.reasons(&repair);
    let place = |part: &Part| parts.iter().position(|other| other == part).unwrap();
    let reasons: Vec<usize> = reasons.iter().map(|it| mask(finder.parts(it).iter().map(place))).collect();
    let conflicts = brute::conflicts(&is_coherent);
    assert!(reasons.iter().all(|reason| conflicts.contains(reason)), "seed {seed}");
    for lost in (0..parts.len()).filter(|at| kept >> at & 1 == 0) {
        assert!(reasons.iter().any(|reason| reason & !kept == 1 << lost), "seed {seed}");
    }
    kept + 1 < is_coherent.len()
}

#[test]
fn no_coherent_subset_loses_less() {
    let changed = inputs(600, 9).filter(|input| check(input, &brute::whole_parts(input), false, 0)).count();
    assert!(changed > 250, "only {changed} inputs were incoherent");
}

#[test]
fn no_coherent_weakening_loses_less() {
    let changed = inputs(400, 5).filter(|input| check(input, &halves(input), true, 0)).count();
    assert!(changed > 100, "only {changed} inputs were incoherent");
}

#[test]
fn cells_to_keep_stay_unless_they_conflict() {
    let changed = inputs(400, 8).filter(|input| check(input, &brute::whole_parts(input), false, 0b1011)).count();
    assert!(changed > 100, "only {changed} inputs were repaired");
}

#[test]
fn a_search_that_settles_early_gives_a_repair_and_a_true_bound() {
    let mut open = 0;
    for input in inputs(2000, 9) {
        let is_coherent = brute::coherence(&input, &brute::whole_parts(&input));
        let (best, hasty) =
            (input.finder(false).repair(&[]).unwrap(), input.finder(false).repair_with(&[], Allowance(0, 0)).unwrap());
        assert!(is_coherent[(is_coherent.len() - 1) ^ mask(hasty.removed)], "seed {}", input.seed);
        assert!(hasty.lower_bound - 1e-9 <= best.loss && best.loss <= hasty.loss + 1e-9, "seed {}", input.seed);
        assert!(!hasty.is_least || hasty.loss <= best.loss + 1e-9, "seed {}", input.seed);
        open += usize::from(!hasty.is_least);
    }
    assert!(open > 50, "only {open} searches settled early");
}

#[test]
fn an_interrupted_search_claims_nothing() {
    for input in inputs(40, 9) {
        let mut finder = input.finder(false);
        input.options.budget.interrupt();
        assert_eq!(finder.repair(&[]).unwrap().lower_bound, 0.0);
        assert!(!finder.is_complete(), "seed {}", input.seed);
    }
}
