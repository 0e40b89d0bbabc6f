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
    /// For each matcher, its trust divided among its copies.
    seats: Vec<f64>,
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
        let mut panel =
            Self { trust: present.collect(), seats: Vec::new(), likeness: likeness(matchers, ballots), measures };
        match trust {
            Some(given) => panel.trust.iter_mut().zip(given).for_each(|(trust, given)| *trust *= given),
            None => (0..2).for_each(|_| panel.trust = (0..matchers).map(|m| panel.agreement(m, ballots)).collect()),
        }
        panel.seats =
            panel.trust.iter().zip(&panel.likeness).map(|(trust, row)| trust / row.iter().sum::<f64>()).collect();
        panel
    }

    /// Whether the matcher has cells.
    pub(super) fn has(&self, matcher: usize) -> bool {
        !self.measures[matcher].is_empty()
    }

    /// For each ballot, the trust for it as a share of the trust for and against it. Copies share one vote.
    ///
    /// A matcher's silence counts against a cell only as far as it finds cells of that sort: one that compares
    /// names says nothing of a cell whose names differ.
    pub(super) fn supports(&self, ballots: &[(&[Vote], bool)]) -> Vec<f64> {
        let whole = self.weight(self.members());
        let reach = [false, true].map(|obvious| self.reach(ballots.iter().filter(|ballot| ballot.1 == obvious), whole));
        let support = |&(votes, obvious): &(&[Vote], bool)| {
            let silent = || self.members().filter(|&matcher| !voters(votes).any(|voter| voter == matcher));
            let heard = silent().map(|matcher| self.seats[matcher] * reach[usize::from(obvious)][matcher]).sum();
            let behind = self.weight(voters(votes));
            let against = (whole - behind).max(0.0) * ratio(heard, silent().map(|matcher| self.seats[matcher]).sum());
            ratio(behind, behind + against)
        };
        ballots.iter().map(support).collect()
    }

    /// The share of a rival's voters that chose it in place of the cell, and not as well.
    pub(super) fn dissent(&self, rival: &[Vote], cell: &[Vote]) -> f64 {
        let apart = voters(rival).filter(|&matcher| !voters(cell).any(|voter| voter == matcher));
        ratio(apart.map(|matcher| self.seats[matcher]).sum(), voters(rival).map(|matcher| self.seats[matcher]).sum())
    }

    /// For each matcher, how much it finds of what the others propose, relative to the matcher that finds most. Half
    /// a cell is added to each, so that all count alike where none agree.
    fn reach<'a>(&self, ballots: impl Iterator<Item = &'a (&'a [Vote], bool)>, whole: f64) -> Vec<f64> {
        let mut found = vec![0.5; self.trust.len()];
        for (votes, _) in ballots {
            for matcher in voters(votes) {
                found[matcher] += self.share(voters(votes).filter(|&other| other != matcher), whole);
            }
        }
        let most = found.iter().copied().fold(0.0, f64::max);
        found.into_iter().map(|found| found / most).collect()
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
        ratio(self.weight(voters), whole).min(1.0)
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
            let others = voters(votes).filter(|&other| other != matcher);
            let belief = sigmoid(2.0 * (4.0 * self.share(others, whole)).ln());
            right += belief * f64::from(votes.iter().any(|vote| vote.matcher == matcher));
            expected += belief;
        }
        f64::from(self.has(matcher)) * 2.0 * right / (self.measures[matcher].len() as f64 + 1.0 + expected)
    }
}

fn voters(votes: &[Vote]) -> impl Iterator<Item = usize> + Clone {
    votes.iter().map(|vote| vote.matcher)
}

fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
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
