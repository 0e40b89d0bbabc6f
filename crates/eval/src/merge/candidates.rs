//! The correspondences that some matcher proposes for one pair of ontologies, with the evidence about them.

use credalign_model::{Correspondence, KnowledgeBase, Mapping, Relation, Side, Vote};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::features::{Background, Company, FEATURES, Feature, Features, form, named};
use super::panel::Panel;

/// A matcher counts as one-to-one if dropping this share of its cells would make it so.
const ONE_TO_ONE_SLACK: f64 = 0.03;

/// The support of a correspondence that only matchers without trust propose.
const LEAST_SUPPORT: f64 = 1e-3;

/// Of an entity's partners, only so many with the most support count as rivals.
const MOST_RIVALS: usize = 32;

/// Which of the probable correspondences to take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Policy {
    /// The least probability.
    pub min: f64,
    /// Whether an entity may be equivalent to at most one other.
    pub one_to_one: bool,
}

/// One correspondence.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub votes: Vec<Vote>,
    pub features: Features,
    /// Its sides, numbered so that no left side has the number of a right side.
    ends: [usize; 2],
    is_equivalence: bool,
}

impl Candidate {
    /// The matcher's measure, if it proposes this correspondence.
    pub(super) fn measure(&self, matcher: usize) -> Option<f64> {
        self.votes.iter().find(|vote| vote.matcher == matcher).map(|vote| vote.measure)
    }
}

/// The correspondences of one pair of ontologies, in the order of their mapping. No reference has a part in them.
#[derive(Debug)]
pub struct Candidates {
    pub(super) all: Vec<Candidate>,
    pub(super) matchers: Vec<String>,
    pub(super) panel: Panel,
}

impl Candidates {
    /// Gathers the evidence. Without `trust` for each matcher, it is estimated from how the matchers agree.
    pub fn new(kb: &KnowledgeBase, mapping: &Mapping, trust: Option<&[f64]>) -> Self {
        let correspondences: Vec<&Correspondence> = mapping.correspondences.iter().collect();
        Self::among(&Background::new(kb), &mapping.matchers, &correspondences, trust)
    }

    pub(super) fn among(
        background: &Background<'_>,
        matchers: &[String],
        correspondences: &[&Correspondence],
        trust: Option<&[f64]>,
    ) -> Self {
        let obvious = |correspondence| named(correspondence).is_some_and(|pair| background.share_a_name(pair));
        let ballots: Vec<(&[Vote], bool)> = correspondences.iter().map(|&c| (&*c.votes, obvious(c))).collect();
        let panel = Panel::new(matchers.len(), &ballots, trust);
        let supports = panel.supports(&ballots);
        let ends = number_sides(correspondences);
        let rivals = strongest_rivals(&ends, &supports, |rival, at| panel.dissent(ballots[rival].0, ballots[at].0));
        let standing = |at: usize| if supports[at] >= rivals[at] { supports[at] } else { 0.0 };
        let pairs =
            correspondences.iter().enumerate().filter_map(|(at, c)| Some((named(c)?, supports[at], standing(at))));
        let company = Company::new(background, pairs);
        let candidate = |(at, correspondence): (usize, &&Correspondence)| {
            let support = supports[at].max(LEAST_SUPPORT);
            let mut evidence = vec![
                (Feature::Support, support.ln()),
                (Feature::Confidence, panel.confidence(&correspondence.votes)),
                (Feature::Rival, rivals[at] / (rivals[at] + support)),
            ];
            evidence.extend(form(correspondence));
            if let Some(pair) = named(correspondence) {
                evidence.extend(background.describe(pair).into_iter().chain(company.describe(pair, standing(at))));
            }
            let mut features = [0.0; FEATURES.len()];
            evidence.into_iter().for_each(|(feature, value)| features[feature as usize] = value);
            let is_equivalence = correspondence.relation == Relation::Equivalent;
            Candidate { votes: correspondence.votes.clone(), features, ends: ends[at], is_equivalence }
        };
        let all = correspondences.par_iter().enumerate().map(candidate).collect();
        Self { all, matchers: matchers.to_vec(), panel }
    }

    /// Each matcher's weight in the vote, given or estimated; 0 for one without cells.
    pub fn trust(&self) -> &[f64] {
        &self.panel.trust
    }

    /// The positions of the correspondences that the policy takes, sorted. The more probable go first; two entities
    /// get one relation; a probability of 0 is never taken.
    pub fn choose(&self, probabilities: &[f64], policy: Policy) -> Vec<usize> {
        let probable = |&at: &usize| probabilities[at] >= policy.min && probabilities[at] > 0.0;
        let mut chosen: Vec<usize> = (0..self.all.len()).filter(probable).collect();
        chosen.sort_by(|&a, &b| probabilities[b].total_cmp(&probabilities[a]));
        let (mut related, mut matched) = (FxHashSet::default(), FxHashSet::default());
        chosen.retain(|&at| {
            let Candidate { ends, is_equivalence, .. } = self.all[at];
            let exclusive = policy.one_to_one && is_equivalence;
            let taken = !(exclusive && ends.iter().any(|end| matched.contains(end))) && related.insert(ends);
            if taken && exclusive {
                matched.extend(ends);
            }
            taken
        });
        chosen.sort_unstable();
        chosen
    }

    /// Whether matchers with at least half of the trust give nearly every entity at most one equivalent.
    pub(super) fn look_one_to_one(&self) -> bool {
        let mut cells: Vec<Vec<[usize; 2]>> = vec![Vec::new(); self.matchers.len()];
        for candidate in self.all.iter().filter(|candidate| candidate.is_equivalence) {
            candidate.votes.iter().for_each(|vote| cells[vote.matcher].push(candidate.ends));
        }
        let is_one_to_one = |cells: &[[usize; 2]]| {
            let entities = |side: usize| cells.iter().map(|ends| ends[side]).collect::<FxHashSet<_>>().len();
            entities(0).min(entities(1)) as f64 >= (1.0 - ONE_TO_ONE_SLACK) * cells.len() as f64
        };
        let opinions = cells.iter().zip(self.trust()).map(|(cells, &t)| if is_one_to_one(cells) { t } else { -t });
        opinions.sum::<f64>() >= 0.0
    }
}

fn number_sides(correspondences: &[&Correspondence]) -> Vec<[usize; 2]> {
    let mut numbers: FxHashMap<(usize, &Side), usize> = FxHashMap::default();
    let mut number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    correspondences.iter().map(|c| [number((0, &c.left)), number((1, &c.right))]).collect()
}

/// For each correspondence, the highest support of one that gives either of its entities another partner. `dissent`
/// takes the positions of the rival and the correspondence, and says what share of that support counts.
fn strongest_rivals(ends: &[[usize; 2]], supports: &[f64], dissent: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut partners: Vec<Vec<usize>> = vec![Vec::new(); 2 * ends.len()];
    for (at, pair) in ends.iter().enumerate() {
        pair.iter().for_each(|&end| partners[end].push(at));
    }
    partners.iter_mut().for_each(|partners| partners.sort_by(|&a, &b| supports[b].total_cmp(&supports[a])));
    let strongest = |(at, pair): (usize, &[usize; 2])| {
        let rivals = pair.iter().flat_map(|&end| partners[end].iter().take(MOST_RIVALS));
        rivals
            .filter(|&&rival| ends[rival] != *pair)
            .map(|&rival| supports[rival] * dissent(rival, at))
            .fold(0.0, f64::max)
    };
    ends.iter().enumerate().map(strongest).collect()
}
