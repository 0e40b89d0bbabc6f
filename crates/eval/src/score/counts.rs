//! Precision, recall and F1.

use std::iter::Sum;

/// How many cells were right, wrong and missed. The sum over cases gives micro averages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Cells that the reference has.
    pub right: usize,
    /// Cells that it does not have.
    pub wrong: usize,
    /// Cells that only the reference has.
    pub missed: usize,
}

impl Counts {
    /// The share of the cells that are right; 0 for an empty alignment.
    pub fn precision(self) -> f64 {
        share(self.right, self.right + self.wrong)
    }

    /// The share of the reference that was found; 0 for an empty reference.
    pub fn recall(self) -> f64 {
        share(self.right, self.right + self.missed)
    }

    /// The harmonic mean of precision and recall.
    pub fn f1(self) -> f64 {
        share(2 * self.right, 2 * self.right + self.wrong + self.missed)
    }

    /// Counts one more cell. A right one is no longer missed.
    pub(crate) fn admit(&mut self, right: bool) {
        if right {
            self.right += 1;
            self.missed = self.missed.saturating_sub(1);
        } else {
            self.wrong += 1;
        }
    }

    /// The counts of cells that are each right or wrong, against a reference of `expected` cells.
    pub fn of(outcomes: impl IntoIterator<Item = bool>, expected: usize) -> Self {
        let mut counts = Self { missed: expected, ..Self::default() };
        outcomes.into_iter().for_each(|right| counts.admit(right));
        counts
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |a, b| Self {
            right: a.right + b.right,
            wrong: a.wrong + b.wrong,
            missed: a.missed + b.missed,
        })
    }
}

pub(crate) fn share(part: usize, whole: usize) -> f64 {
    if whole == 0 { 0.0 } else { part as f64 / whole as f64 }
}
