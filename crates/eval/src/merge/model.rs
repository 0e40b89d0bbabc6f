//! Weights for the evidence, and what is known of each matcher.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::candidates::Candidate;
use super::features::{FEATURES, Features};
use super::logistic::{dot, sigmoid};
use super::{Candidates, Policy};

/// The least probability without a model. The best F1 needs about half of that F1, which is mostly 0.6 to 0.95.
const DEFAULT_MIN: f64 = 0.4;

/// What was learned of one matcher.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// Its F1 against the references. Divided by the sum over the matchers at hand, it is a trust probability.
    pub trust: f64,
    /// The mean of its measures.
    pub(super) mean_measure: f64,
    /// The share of all proposed correspondences that it proposed.
    pub(super) vote_rate: f64,
    /// When it is the only matcher: the log-odds of a cell at the mean measure, and their slope in the measure.
    pub(super) alone: [f64; 2],
    /// Among others: what its vote at the mean measure adds to the log-odds, and the slope in the measure.
    pub(super) together: [f64; 2],
}

impl Profile {
    /// The probability that a cell of this matcher is right, if only its measure is known.
    pub fn probability(&self, measure: f64) -> f64 {
        sigmoid(dot(&self.alone, &[1.0, measure - self.mean_measure]))
    }

    /// The inputs to `together` for a cell with this measure, or for no cell. Both have the mean 0, so that a matcher
    /// which is absent altogether can be left out of the sum.
    pub(super) fn inputs(&self, measure: Option<f64>) -> [f64; 2] {
        measure.map_or([-self.vote_rate, 0.0], |measure| [1.0 - self.vote_rate, measure - self.mean_measure])
    }
}

/// Turns evidence into probabilities. The default has fixed weights and knows no matcher.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(super) weights: Features,
    pub(super) matchers: BTreeMap<String, Profile>,
    pub(super) policy: Option<Policy>,
}

impl Default for Model {
    fn default() -> Self {
        Self { weights: FEATURES.map(|(_, _, weight)| weight), matchers: BTreeMap::new(), policy: None }
    }
}

impl Model {
    /// The matchers that it knows, by name.
    pub fn matchers(&self) -> impl Iterator<Item = (&str, &Profile)> {
        self.matchers.iter().map(|(name, profile)| (name.as_str(), profile))
    }

    /// What it knows of the matcher with this name or, failing that, with this name in another letter case.
    pub fn profile(&self, matcher: &str) -> Option<&Profile> {
        let recased = || self.matchers().find(|(name, _)| name.eq_ignore_ascii_case(matcher)).map(|found| found.1);
        self.matchers.get(matcher).or_else(recased)
    }

    /// Trust probabilities for these matchers. One that is not known is trusted like the mean of all that are.
    pub fn trust(&self, matchers: &[String]) -> Vec<f64> {
        let mean = self.matchers.values().map(|known| known.trust).sum::<f64>() / self.matchers.len().max(1) as f64;
        let weights: Vec<f64> = matchers.iter().map(|name| self.profile(name).map_or(mean, |p| p.trust)).collect();
        let whole: f64 = weights.iter().sum();
        weights.iter().map(|weight| if whole > 0.0 { weight / whole } else { 1.0 / weights.len() as f64 }).collect()
    }

    /// The policy that was learned. Without one, or with matchers that are not known, the threshold moves towards the
    /// default, and the result is one-to-one if the matchers are.
    pub fn policy(&self, candidates: &Candidates) -> Policy {
        let (_, familiarity) = self.known(candidates);
        match self.policy {
            Some(learned) if familiarity == 1.0 => learned,
            learned => Policy {
                min: rounded(blend(learned.map_or(DEFAULT_MIN, |policy| policy.min), DEFAULT_MIN, familiarity)),
                one_to_one: candidates.look_one_to_one(),
            },
        }
    }

    /// For each correspondence, the probability that it is right.
    ///
    /// A matcher that is not known counts through the features alone. The learned weights lack the part that such a
    /// matcher would carry, so the default weights take its share of the log-odds.
    pub fn probabilities(&self, candidates: &Candidates) -> Vec<f64> {
        let (known, familiarity) = self.known(candidates);
        let defaults = Self::default().weights;
        let probability = |candidate: &Candidate| {
            if let ([(_, lone)], 1.0) = (&known[..], familiarity) {
                return lone.probability(candidate.votes[0].measure);
            }
            let vote = |&(matcher, p): &(usize, &Profile)| dot(&p.together, &p.inputs(candidate.measure(matcher)));
            let learned = dot(&self.weights, &candidate.features) + known.iter().map(vote).sum::<f64>();
            sigmoid(blend(learned, dot(&defaults, &candidate.features), familiarity))
        };
        candidates.all.iter().map(probability).collect()
    }

    /// The known matchers that have cells, with their positions; and their share of all that have cells.
    fn known(&self, candidates: &Candidates) -> (Vec<(usize, &Profile)>, f64) {
        let present = || (0..candidates.matchers.len()).filter(|&matcher| candidates.panel.has(matcher));
        let known: Vec<_> = present().filter_map(|at| Some((at, self.profile(&candidates.matchers[at])?))).collect();
        let share = known.len() as f64 / present().count().max(1) as f64;
        (known, share)
    }
}

fn blend(learned: f64, default: f64, familiarity: f64) -> f64 {
    familiarity * learned + (1.0 - familiarity) * default
}

/// Four decimals keep the file readable, and a model the same after it was stored.
pub(super) fn rounded(number: f64) -> f64 {
    (number * 1e4).round() / 1e4 + 0.0
}
