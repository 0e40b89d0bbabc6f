//! Scores against a reference: what `eval`, `batch` and `learn` share.

mod eval;

use credalign_eval::{Category, Counts, Coverage, Judgement, Reference, Scope};
use credalign_import::normalise;
use credalign_model::{Alignment, Symbols};
use serde::Serialize;

pub use eval::{Evaluated, Evaluation, Threshold};

use crate::Inputs;
use crate::options::words;

words! {
    /// The entities for which a partial reference lists every correspondence. Cells about others are not scored.
    Partial {
        /// Those that it names, on either side.
        Both = "both",
        /// Those that it names in the first ontology.
        Source = "source",
        /// Those that it names in the second ontology.
        Target = "target",
    }
}

/// Which cells are scored. By default all are, except where the reference says `?`.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Scoring(pub(crate) Scope);

impl Scoring {
    /// Scores all cells.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the reference as partial.
    pub fn partial(mut self, partial: Partial) -> Self {
        self.0.coverage = match partial {
            Partial::Both => Coverage::Named,
            Partial::Source => Coverage::Sources,
            Partial::Target => Coverage::Targets,
        };
        self
    }

    /// Sets whether only cells with the relation `=` are scored.
    pub fn only_equivalences(mut self, only: bool) -> Self {
        self.0.only_equivalences = only;
        self
    }

    /// Sets whether cells with the same IRI on both sides are left out.
    pub fn skip_identical(mut self, skip: bool) -> Self {
        self.0.skip_identical = skip;
        self
    }
}

/// How close cells come to a reference. Over several cases, these are micro averages.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Scores {
    /// The share of the scored cells that is right; 0 if there are none.
    pub precision: f64,
    /// The share of the reference that was found.
    pub recall: f64,
    /// Their harmonic mean.
    pub f1: f64,
    /// The number of right cells.
    #[serde(rename = "tp")]
    pub right: usize,
    /// The number of wrong cells.
    #[serde(rename = "fp")]
    pub wrong: usize,
    /// The number of cells that only the reference has.
    #[serde(rename = "fn")]
    pub missed: usize,
}

impl Scores {
    pub(crate) fn of(counts: Counts) -> Self {
        let Counts { right, wrong, missed } = counts;
        Self { precision: counts.precision(), recall: counts.recall(), f1: counts.f1(), right, wrong, missed }
    }
}

words! {
    /// What a cell relates.
    CellKind {
        /// Two classes.
        Classes = "classes",
        /// Two properties.
        Properties = "properties",
        /// Two individuals.
        Individuals = "individuals",
        /// An expression on either side.
        Complex = "complex",
        /// Entities of two kinds, or one that no ontology has.
        Unknown = "unknown",
    }
}

/// The scores of the cells of one kind.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct KindScores {
    /// The kind.
    pub kind: CellKind,
    /// Its scores.
    #[serde(flatten)]
    pub scores: Scores,
}

impl KindScores {
    /// The scores over all the cases, for each kind that has cells.
    pub(crate) fn of(cases: &[(&Judgement<'_>, &Reference<'_>)]) -> Vec<Self> {
        let kinds = [
            (CellKind::Classes, Category::Classes),
            (CellKind::Properties, Category::Properties),
            (CellKind::Individuals, Category::Individuals),
            (CellKind::Complex, Category::Complex),
            (CellKind::Unknown, Category::Unknown),
        ];
        let scores = |(kind, category)| {
            let counts = cases.iter().map(|(judgement, reference)| judgement.counts_of(category, reference)).sum();
            (counts != Counts::default()).then(|| Self { kind, scores: Scores::of(counts) })
        };
        kinds.into_iter().filter_map(scores).collect()
    }
}

impl Inputs {
    /// A matcher's alignment as it is scored: normalised, and cut at the threshold.
    pub(crate) fn scored(&self, alignment: &Alignment, symbols: &Symbols, warnings: &mut Vec<String>) -> Alignment {
        let mut normal = normalise(alignment, symbols, &self.namespaces, warnings);
        normal.cells.retain(|cell| cell.measure >= self.threshold);
        normal
    }
}
