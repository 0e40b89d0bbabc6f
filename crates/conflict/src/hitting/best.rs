//! The few cheapest minimal hitting sets.

use std::collections::BTreeSet;

use credalign_model::Budget;

use super::cover::Cover;
use super::effort::Effort;
use super::instance::{Choice, Instance};
use super::{Limit, Weight, cheapest, transversals};
use crate::family::Set;

/// A component's hitting sets are all listed if it has at most this many.
const LISTED: usize = 256;

/// The steps for exploring the neighbours of a component's cheapest hitting set.
const EXPLORING_STEPS: u64 = 1_000_000;

/// Up to `count` minimal hitting sets, each sorted, the cheapest first; and whether these are all that there are.
///
/// Where a component has too many to list, its optimum and that one's cheapest neighbours stand for them.
pub fn cheapest_few(rows: &[Set], weights: &[Weight], count: usize) -> (Vec<Vec<u32>>, bool) {
    let (mut best, mut are_all) = (vec![(0, Vec::new())], true);
    let mut parts: Vec<Vec<Choice>> = Vec::new();
    for component in Instance::new(rows, weights).components() {
        let listed = transversals::enumerate(&component, LISTED.max(count));
        are_all &= listed.is_some();
        let mut choices = listed.unwrap_or_else(|| explore(&component, weights, count));
        choices.sort_unstable();
        are_all &= best.len() * choices.len() <= count;
        best = combine(&best, &choices, parts.len(), count);
        parts.push(choices);
    }
    let spell = |(_, departures): &Combination| {
        let mut picks = vec![0; parts.len()];
        departures.iter().for_each(|&(part, pick)| picks[part] = pick);
        let mut names: Vec<u32> = parts.iter().zip(picks).flat_map(|(part, pick)| &part[pick].names).copied().collect();
        names.sort_unstable();
        names
    };
    (best.iter().map(spell).collect(), are_all)
}

/// A cost, and each component that does not use its cheapest hitting set, with the rank of the one that it uses.
type Combination = (Weight, Vec<(usize, usize)>);

/// The `count` cheapest ways to extend the combinations by a choice of one more component. Both lists are sorted.
fn combine(combinations: &[Combination], choices: &[Choice], part: usize, count: usize) -> Vec<Combination> {
    let mut pairs: Vec<(Weight, usize, usize)> = Vec::new();
    for (pick, choice) in choices.iter().enumerate().take(count) {
        let worth_trying = combinations.iter().enumerate().take(count / (pick + 1));
        pairs.extend(worth_trying.map(|(at, (cost, _))| (cost + choice.cost, pick, at)));
    }
    pairs.sort_unstable();
    let extend = |(cost, pick, at): (Weight, usize, usize)| {
        (cost, combinations[at].1.iter().copied().chain((pick > 0).then_some((part, pick))).collect())
    };
    pairs.into_iter().take(count).map(extend).collect()
}

/// A best-first search from the optimum. A neighbour does without one element, and makes up for it greedily.
fn explore(instance: &Instance, weights: &[Weight], count: usize) -> Vec<Choice> {
    let budget = Budget::default();
    let named = |row: &Set| row.iter().map(|&element| instance.names[element as usize]).collect();
    let rows: Vec<Set> = instance.rows.iter().map(|row| named(&row.elements)).collect();
    let optimum = cheapest(&rows, weights, Limit::QUICK, &budget);
    let mut found = BTreeSet::from([Choice { cost: optimum.cost, names: optimum.elements }]);
    let mut explored = BTreeSet::new();
    let (mut cover, mut effort) = (Cover::new(instance), Effort::new(EXPLORING_STEPS, &budget));
    while let Some(centre) = found.difference(&explored).next().cloned() {
        for &name in &centre.names {
            if effort.is_spent() && found.len() == count {
                return found.into_iter().collect();
            }
            effort.spend(4 * instance.names.len() as u64);
            cover.set_to(&centre);
            found.extend(neighbour(&mut cover, instance.element(name)));
            if found.len() > count {
                found.pop_last();
            }
        }
        explored.insert(centre);
    }
    found.into_iter().collect()
}

fn neighbour(cover: &mut Cover<'_>, spared: u32) -> Option<Choice> {
    let instance = cover.instance;
    cover.remove(spared);
    let missed: Vec<usize> =
        cover.columns.of(spared).iter().map(|&row| row as usize).filter(|&row| !cover.is_hit(row)).collect();
    let others = missed.iter().flat_map(|&row| &instance.rows[row].elements).filter(|&&other| other != spared);
    cover.complete(others.map(|&other| (other, instance.weight(other))));
    cover.prune();
    missed.iter().all(|&row| cover.is_hit(row)).then(|| cover.choice())
}
