//! What a reference says of one alignment, and the scores that follow from it.

use credalign_model::Cell;

use super::counts::share;
use super::{Category, Counts, Reference};

/// What a reference says of a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It is at this position of [`Reference::expected`].
    Right(usize),
    /// The reference does not have it.
    Wrong,
    /// The reference marks it `?` or does not cover it, or it is out of scope.
    Ignored,
}

impl Outcome {
    /// Whether the cell is right; `None` if it is ignored.
    pub fn is_right(self) -> Option<bool> {
        (self != Self::Ignored).then_some(self != Self::Wrong)
    }
}

/// A cell with its outcome.
#[derive(Clone, Debug)]
pub struct Judged<'a> {
    /// The cell.
    pub cell: &'a Cell,
    /// Whether it is right.
    pub outcome: Outcome,
    /// What it relates.
    pub category: Category,
}

/// What a reference says of an alignment.
#[derive(Clone, Debug, Default)]
pub struct Judgement<'a> {
    /// The cells, in the alignment's order.
    pub cells: Vec<Judged<'a>>,
    /// For each cell of [`Reference::expected`], whether the alignment has it.
    pub found: Vec<bool>,
}

impl<'a> Judgement<'a> {
    /// The measure of each scored cell, and whether the cell is right.
    pub fn scored(&self) -> impl Iterator<Item = (f64, bool)> {
        self.cells.iter().filter_map(|judged| Some((judged.cell.measure, judged.outcome.is_right()?)))
    }

    /// The cells that are right, or those that are wrong.
    pub fn cells(&self, right: bool) -> impl Iterator<Item = &'a Cell> {
        self.cells.iter().filter(move |judged| judged.outcome.is_right() == Some(right)).map(|judged| judged.cell)
    }

    /// The counts of the whole alignment.
    pub fn counts(&self) -> Counts {
        Counts::of(self.scored().map(|(_, right)| right), self.found.len())
    }

    /// The counts of the cells of one category.
    pub fn counts_of(&self, category: Category, reference: &Reference<'_>) -> Counts {
        let cells = self.cells.iter().filter(|judged| judged.category == category);
        let expected = reference.expected().iter().filter(|(_, other)| *other == category).count();
        Counts::of(cells.filter_map(|judged| judged.outcome.is_right()), expected)
    }

    /// Recall on the cells that the baseline misses; `None` if it misses none.
    pub fn recall_plus(&self, baseline: &Judgement<'_>) -> Option<f64> {
        let hard = || self.found.iter().zip(&baseline.found).filter(|(_, easy)| !**easy);
        hard().next().map(|_| share(hard().filter(|(found, _)| **found).count(), hard().count()))
    }

    /// The threshold that gives the highest F1, with its counts; of equals the lowest. `None` without scored cells.
    pub fn best_threshold(&self) -> Option<(f64, Counts)> {
        let mut scored: Vec<(f64, bool)> = self.scored().collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut counts = Counts::of([], self.found.len());
        let cuts = scored.chunk_by(|a, b| a.0 == b.0).map(|level| {
            level.iter().for_each(|&(_, right)| counts.admit(right));
            (level[0].0, counts)
        });
        cuts.max_by(|a, b| a.1.f1().total_cmp(&b.1.f1()))
    }
}
