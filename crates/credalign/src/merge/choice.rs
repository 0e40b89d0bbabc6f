//! From probabilities to a coherent set of correspondences.

use credalign_eval::{Candidates, Policy};
use credalign_model::{Budget, Correspondence, Mapping, Vote};

use super::Rejection;
use crate::{Error, Logic, Problem, Result};

/// What a cell at the very threshold is worth, so that no repair drops it for nothing.
const LEAST_GAIN: f64 = 1e-3;

/// Which correspondences were taken.
#[derive(Debug)]
pub(crate) struct Choice {
    /// For each correspondence, why it was not taken.
    pub rejections: Vec<Option<Rejection>>,
    pub complete: bool,
    pub ignored: Vec<String>,
    pub warnings: Vec<String>,
}

impl Choice {
    /// The positions of the correspondences that were taken.
    pub(crate) fn kept(&self) -> impl Iterator<Item = usize> {
        (0..self.rejections.len()).filter(|&at| self.rejections[at].is_none())
    }
}

impl Problem {
    /// Takes what the policy allows, and repairs it at the least loss of expected F1. A cell that had lost to one
    /// which the repair removes gets another chance, and so on until nothing changes.
    pub(crate) fn choose(
        &self,
        candidates: &Candidates,
        probabilities: &[f64],
        policy: Policy,
        budget: &Budget,
    ) -> Result<Choice> {
        let reason =
            |&probability: &f64| if probability < policy.min { Rejection::Improbable } else { Rejection::Rival };
        let mut rejections: Vec<_> = probabilities.iter().map(reason).map(Some).collect();
        let mut open = probabilities.to_vec();
        let mut chosen = candidates.choose(&open, policy);
        loop {
            let mapping = self.weighted(chosen.iter().map(|&at| (at, open[at] - policy.min + LEAST_GAIN)));
            let mut finder = self.finder_for(&mapping, self.search_options(Logic::Full, budget))?;
            for removed in finder.repair(&[]).map_err(Error::finding)?.removed {
                open[chosen[removed]] = 0.0;
                rejections[chosen[removed]] = Some(Rejection::Conflict);
            }
            chosen.retain(|&at| open[at] > 0.0);
            let next = candidates.choose(&open, policy);
            if next == chosen || budget.is_spent() {
                chosen.iter().for_each(|&at| rejections[at] = None);
                let (complete, ignored, warnings) = (finder.is_complete(), finder.ignored(), finder.warnings());
                return Ok(Choice { rejections, complete, ignored, warnings });
            }
            chosen = next;
        }
    }

    /// The correspondences at these positions, each with one vote of this weight.
    fn weighted(&self, weights: impl Iterator<Item = (usize, f64)>) -> Mapping {
        let weighted = |(at, weight): (usize, f64)| {
            let correspondence = &self.mapping.correspondences[at];
            let votes = vec![Vote { measure: weight.min(1.0), ..correspondence.votes[0] }];
            Correspondence { votes, ..correspondence.clone() }
        };
        Mapping { matchers: self.mapping.matchers.clone(), correspondences: weights.map(weighted).collect() }
    }
}
