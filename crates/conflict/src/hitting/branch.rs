//! Branch and bound, with reductions and components at every node.

use super::bound::{self, Bound};
use super::cover::Cover;
use super::effort::Effort;
use super::instance::{Choice, Fate, Instance};
use super::{Weight, local, reduce};

/// The rounds of subgradient steps at the root, and at other nodes.
const ROOT_ROUNDS: u32 = 600;
const NODE_ROUNDS: u32 = 40;

/// What a node costs besides those rounds, in steps for each entry.
const STEPS_PER_ENTRY: u64 = 30;

/// Deeper nodes are left open, which keeps the stack small.
const DEEPEST: u32 = 400;

/// What a search for a hitting set below some cutoff came to.
struct Outcome {
    /// The best one found below the cutoff.
    best: Option<Choice>,
    /// No hitting set costs less. It is at most the cutoff.
    bound: Weight,
}

impl Outcome {
    fn nothing_below(bound: Weight) -> Self {
        Self { best: None, bound }
    }
}

/// The best hitting set of a connected instance that the effort finds, and a lower bound.
pub fn solve(mut instance: Instance, effort: &mut Effort<'_>) -> (Choice, Weight) {
    bound::ascend(&mut instance);
    let mut best = greedy(&instance, &Bound::of(&instance));
    bound::improve(&mut instance, best.cost, ROOT_ROUNDS, effort);
    let root = Bound::of(&instance);
    best = best.min(greedy(&instance, &root));
    if root.value() < best.cost {
        best = local::improve(&instance, best, root.value(), effort);
        bound::improve(&mut instance, best.cost, ROOT_ROUNDS, effort);
    }
    let outcome = connected(instance, best.cost, 0, effort);
    (outcome.best.unwrap_or(best), outcome.bound.max(root.value()))
}

/// A hitting set that follows the reduced costs.
fn greedy(instance: &Instance, bound: &Bound) -> Choice {
    let mut cover = Cover::new(instance);
    let cost = |element| bound.reduced_cost(element).max(0) + instance.weight(element) / 64;
    cover.complete(instance.elements().map(|element| (element, cost(element))));
    cover.prune();
    cover.choice()
}

/// Searches a connected instance.
fn connected(mut instance: Instance, mut cutoff: Weight, depth: u32, effort: &mut Effort<'_>) -> Outcome {
    effort.spend(STEPS_PER_ENTRY * instance.entries());
    let mut best = Some(greedy(&instance, &Bound::of(&instance))).filter(|choice| choice.cost < cutoff);
    cutoff = best.as_ref().map_or(cutoff, |choice| choice.cost);
    bound::improve(&mut instance, cutoff, NODE_ROUNDS, effort);
    let bound = Bound::of(&instance);
    if bound.value() >= cutoff || effort.is_spent() || depth == DEEPEST {
        return Outcome { best, bound: bound.value().min(cutoff) };
    }
    let mut lowest = cutoff;
    for fates in branches(&instance, bound.fates(cutoff)) {
        let outcome = restricted(&instance, &fates, cutoff, depth + 1, effort);
        lowest = lowest.min(outcome.bound);
        if let Some(choice) = outcome.best {
            cutoff = choice.cost;
            best = Some(choice);
        }
    }
    Outcome { best, bound: lowest.max(bound.value()).min(cutoff) }
}

/// The decisions that the bound forces, if it forces any; otherwise both fates of the most contested element.
fn branches(instance: &Instance, forced: Vec<Fate>) -> Vec<Vec<Fate>> {
    if forced.iter().any(|&fate| fate != Fate::Open) {
        return vec![forced];
    }
    let mut pressure = vec![0.0; forced.len()];
    for row in &instance.rows {
        let total: Weight = row.elements.iter().map(|&element| instance.weight(element)).sum();
        let share = total as f64 / (row.elements.len() as f64).powi(3);
        row.elements.iter().for_each(|&element| pressure[element as usize] += share);
    }
    let element = (0..forced.len()).max_by(|&a, &b| pressure[a].total_cmp(&pressure[b])).unwrap_or_default();
    let with = |fate| {
        let mut fates = forced.clone();
        fates[element] = fate;
        fates
    };
    vec![with(Fate::Taken), with(Fate::Barred)]
}

/// Searches what the decisions leave of an instance.
fn restricted(instance: &Instance, fates: &[Fate], cutoff: Weight, depth: u32, effort: &mut Effort<'_>) -> Outcome {
    let Some((decided, rest)) = instance.decide(fates) else { return Outcome::nothing_below(cutoff) };
    let (reduced, kernel) = reduce::reduce(rest, effort);
    let mut choice = decided.join(&reduced);
    let components = kernel.components();
    let bounds: Vec<Weight> = components.iter().map(|component| Bound::of(component).value()).collect();
    let mut bound = choice.cost + bounds.iter().sum::<Weight>();
    let mut ahead: Weight = bounds.iter().sum();
    for (component, known) in components.into_iter().zip(bounds) {
        if choice.cost + ahead >= cutoff {
            return Outcome::nothing_below(bound.min(cutoff));
        }
        ahead -= known;
        let outcome = connected(component, cutoff - choice.cost - ahead, depth, effort);
        bound += (outcome.bound - known).max(0);
        let Some(part) = outcome.best else { return Outcome::nothing_below(bound.min(cutoff)) };
        choice = choice.join(&part);
    }
    Outcome { best: Some(choice).filter(|choice| choice.cost < cutoff), bound: bound.min(cutoff) }
}

/// The cost of the optimum, by branching with no hitting set to start from.
#[cfg(test)]
pub fn search(instance: Instance, effort: &mut Effort<'_>) -> Weight {
    let cutoff = instance.weights.iter().sum::<Weight>() + 1;
    connected(instance, cutoff, 0, effort).best.map_or(cutoff, |choice| choice.cost)
}
