//! Weighted hitting sets: the cheapest elements that meet every row.
//!
//! All limits count steps and not seconds, so a result depends on nothing but its input, unless the budget ends.

mod best;
mod bound;
mod branch;
mod cover;
mod effort;
mod instance;
mod local;
mod reduce;
#[cfg(test)]
mod tests;
mod transversals;

use credalign_model::Budget;
use rayon::prelude::*;

pub use self::best::cheapest_few;
use self::effort::Effort;
use self::instance::Instance;
use crate::family::Set;

/// The cost of an element. It is never negative.
pub type Weight = i64;

/// How hard the solver tries, in steps for each entry of a component and at most for one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    per_entry: u64,
    most: u64,
}

impl Limit {
    /// Enough for a good hitting set, and for the optimum of an easy instance.
    pub const QUICK: Self = Self { per_entry: 300, most: 30_000_000 };
    /// Some seconds for each hard component.
    pub const THOROUGH: Self = Self { per_entry: 200_000, most: 1_500_000_000 };
}

/// A hitting set from which no element can be spared.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Solution {
    /// The elements, sorted.
    pub elements: Vec<u32>,
    /// Their summed weights.
    pub cost: Weight,
    /// No hitting set costs less than this.
    pub lower_bound: Weight,
}

/// The cheapest hitting set of the rows, none of which may be empty, or the best one found within the limit.
pub fn cheapest(rows: &[Set], weights: &[Weight], limit: Limit, budget: &Budget) -> Solution {
    let whole = Instance::new(rows, weights);
    let (taken, kernel) = reduce::reduce(whole.clone(), &mut Effort::new(u64::MAX, budget));
    let solve = |component: Instance| {
        let steps = limit.per_entry.saturating_mul(component.entries()).min(limit.most);
        branch::solve(component, &mut Effort::new(steps, budget))
    };
    let solved: Vec<_> = kernel.components().into_par_iter().map(solve).collect();
    let lower_bound = taken.cost + solved.iter().map(|(_, bound)| bound).sum::<Weight>();
    let names = taken.names.iter().chain(solved.iter().flat_map(|(choice, _)| &choice.names));
    let mut cover = cover::Cover::new(&whole);
    names.for_each(|&name| cover.add(whole.element(name)));
    cover.prune();
    let choice = cover.choice();
    Solution { elements: choice.names, cost: choice.cost, lower_bound }
}
