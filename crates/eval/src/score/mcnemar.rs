//! McNemar's test: could the difference between two matchers be chance?

use credalign_model::Cell;
use rustc_hash::FxHashSet;

use super::Judgement;

/// The cells on which two matchers differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Comparison {
    /// Right cells that only the first has, and wrong cells that only the second has.
    pub first_better: usize,
    /// The reverse.
    pub second_better: usize,
}

impl Comparison {
    /// Compares two matchers. Each item holds their judgements by one reference.
    pub fn of<'a>(cases: impl IntoIterator<Item = (&'a Judgement<'a>, &'a Judgement<'a>)>) -> Self {
        let better = |one: &Judgement<'_>, other: &Judgement<'_>| {
            let found = one.found.iter().zip(&other.found).filter(|(one, other)| **one && !**other);
            let shared: FxHashSet<_> = one.cells(false).map(Cell::key).collect();
            found.count() + other.cells(false).filter(|cell| !shared.contains(&cell.key())).count()
        };
        cases.into_iter().fold(Self::default(), |sum, (first, second)| Self {
            first_better: sum.first_better + better(first, second),
            second_better: sum.second_better + better(second, first),
        })
    }

    /// The exact two-sided p-value: how often a fair coin splits the cells at least this unevenly.
    pub fn p_value(self) -> f64 {
        let (total, fewer) = (self.first_better + self.second_better, self.first_better.min(self.second_better));
        // In logarithms, since 2⁻ⁿ underflows long before the terms that matter do.
        let mut term = -(total as f64) * std::f64::consts::LN_2;
        let mut tail = term.exp();
        for heads in 0..fewer {
            term += ((total - heads) as f64 / (heads + 1) as f64).ln();
            tail += term.exp();
        }
        (2.0 * tail).min(1.0)
    }
}

/// The p-values, adjusted by Holm's method for being tested together.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; p_values.len()];
    let mut highest: f64 = 0.0;
    for (rank, &test) in order.iter().enumerate() {
        highest = highest.max((p_values.len() - rank) as f64 * p_values[test]);
        adjusted[test] = highest.min(1.0);
    }
    adjusted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn p_values_agree_with_tossing_every_sequence_of_coins() {
        for total in 0..=12_usize {
            for first_better in 0..=total {
                let unevenness = |heads: usize| heads.abs_diff(total - heads);
                let tosses = (0..1_u32 << total).map(|coins| unevenness(coins.count_ones() as usize));
                let expected = tosses.filter(|&toss| toss >= unevenness(first_better)).count() as f64;
                let found = Comparison { first_better, second_better: total - first_better }.p_value();
                assert!((found - expected / f64::from(1 << total)).abs() < 1e-12, "{first_better} of {total}");
            }
        }
    }

    #[test]
    fn large_counts_approach_the_normal_distribution() {
        // 100 cells from an even split, less a half for continuity, are 1.99 standard deviations.
        assert!((Comparison { first_better: 5100, second_better: 4900 }.p_value() - 0.0466).abs() < 1e-4);
    }

    #[test]
    fn holm_keeps_the_order_of_the_p_values() {
        assert_eq!(holm(&[0.25, 0.0625, 0.1875, 0.75]), [0.5625, 0.25, 0.5625, 0.75]);
    }
}
