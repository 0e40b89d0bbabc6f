//! The matchers as a panel: how much each one's vote counts when no reference is at hand.

use credalign_model::Vote;

use super::logistic::sigmoid;

/// Two matchers that share this power of their cells count as that much of a copy. It spares ordinary agreement.
const COPY_EXPONENT: i32 = 4;

/// The matchers that have cells for a pair of ontologies.
#[derive(Debug)]
pub(super) struct Panel {
    /// For each matcher; 0 if it has no cells.
    pub trust: Vec<f64>,
    /// For each two matchers, how far one is a copy of the other, from 0 to 1.
    likeness: Vec<Vec<f64>>,
    /// Each matcher's measures, sorted.
    measures: Vec<Vec<f64>>,
}

impl Panel {
    /// `ballots` holds the votes for each correspondence, and whether its names alone give it away. Agreement on
    /// those is no sign of copying. Unless `trust` is given, it is each matcher's F1 against the others.
    pub(super) fn new(matchers: usize, ballots: &[(&[Vote], bool)], trust: Option<&[f64]>) -> Self {
        let mut measures = vec![Vec::new(); matchers];
        ballots.iter().flat_map(|(votes, _)| *votes).for_each(|vote| measures[vote.matcher].push(vote.measure));
        measures.iter_mut().for_each(|measures| measures.sort_by(f64::total_cmp));
        let present = measures.iter().map(|measures| f64::from(!measures.is_empty()));
        let mut panel = Self { trust: present.collect(), likeness: likeness(matchers, ballots), measures };
        match trust {
            Some(given) => panel.trust.iter_mut().zip(given).for_each(|(trust, given)| *trust *= given),
            None => (0..2).for_each(|_| panel.trust = (0..matchers).map(|m| panel.agreement(m, ballots)).collect()),
        }
        panel
    }

    /// Whether the matcher has cells.
    pub(super) fn has(&self, matcher: usize) -> bool {
        !self.measures[matcher].is_empty()
    }

    /// For each ballot, the share of the panel's trust that is behind it. Copies share one vote.
    pub(super) fn supports(&self, ballots: &[(&[Vote], bool)]) -> Vec<f64> {
        let whole = self.weight(self.members());
        ballots.iter().map(|(votes, _)| self.share(votes.iter().map(|vote| vote.matcher), whole)).collect()
    }

    /// The mean rank of the votes' measures among their matchers' measures, from −½ to ½. A constant measure has 0.
    pub(super) fn confidence(&self, votes: &[Vote]) -> f64 {
        let rank = |vote: &Vote| {
            let all = &self.measures[vote.matcher];
            let twice = all.partition_point(|&m| m < vote.measure) + all.partition_point(|&m| m <= vote.measure);
            twice as f64 / (2 * all.len()) as f64 - 0.5
        };
        votes.iter().map(rank).sum::<f64>() / votes.len().max(1) as f64
    }

    fn members(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.trust.len()).filter(|&matcher| self.has(matcher))
    }

    fn share(&self, voters: impl Iterator<Item = usize> + Clone, whole: f64) -> f64 {
        if whole > 0.0 { (self.weight(voters) / whole).min(1.0) } else { 0.0 }
    }

    fn weight(&self, voters: impl Iterator<Item = usize> + Clone) -> f64 {
        let copies = |matcher: usize| voters.clone().map(|other| self.likeness[matcher][other]).sum::<f64>();
        voters.clone().map(|matcher| self.trust[matcher] / copies(matcher)).sum()
    }

    /// The matcher's F1 against the consensus of the others, in which a quarter of their trust makes a cell as likely
    /// as not. One cell of agreement is added, so that a matcher with cells keeps some trust.
    fn agreement(&self, matcher: usize, ballots: &[(&[Vote], bool)]) -> f64 {
        let whole = self.weight(self.members().filter(|&other| other != matcher));
        let (mut right, mut expected) = (1.0, 1.0);
        for (votes, _) in ballots {
            let others = votes.iter().map(|vote| vote.matcher).filter(|&other| other != matcher);
            let belief = sigmoid(2.0 * (4.0 * self.share(others, whole)).ln());
            right += belief * f64::from(votes.iter().any(|vote| vote.matcher == matcher));
            expected += belief;
        }
        f64::from(self.has(matcher)) * 2.0 * right / (self.measures[matcher].len() as f64 + 1.0 + expected)
    }
}

/// The Jaccard overlap of each two matchers' cells that names do not give away, raised to [`COPY_EXPONENT`].
fn likeness(matchers: usize, ballots: &[(&[Vote], bool)]) -> Vec<Vec<f64>> {
    let mut shared = vec![vec![0.0_f64; matchers]; matchers];
    for (votes, _) in ballots.iter().filter(|(_, obvious)| !obvious) {
        for first in *votes {
            votes.iter().for_each(|second| shared[first.matcher][second.matcher] += 1.0);
        }
    }
    // The added 1 keeps a few shared cells from looking like a copy.
    let overlap = |a: usize, b: usize| shared[a][b] / (shared[a][a] + shared[b][b] - shared[a][b] + 1.0);
    let row = |a| (0..matchers).map(|b| if a == b { 1.0 } else { overlap(a, b).powi(COPY_EXPONENT) }).collect();
    (0..matchers).map(row).collect()
}
