//! What `batch` finds.

use serde::Serialize;

use crate::options::words;
use crate::{KindScores, Scores};

/// The result of [`Inputs::batch`](crate::Inputs::batch).
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Batch {
    /// The matchers, by falling F1.
    pub matchers: Vec<Ranked>,
    /// Every matcher on every pair: in the order of `matchers`, then by pair.
    pub cases: Vec<Case>,
    /// Every two matchers, in the order of `matchers`.
    pub comparisons: Vec<Comparison>,
    /// Whether every run that was read was searched for conflicts, with all axioms and to the end.
    pub complete: bool,
    /// What was odd about the files.
    pub warnings: Vec<String>,
}

/// One matcher on the whole track.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ranked {
    /// Its name.
    pub name: String,
    /// The micro averages: the scores of the cells of all cases together.
    #[serde(flatten)]
    pub scores: Scores,
    /// The mean of the cases' precision.
    pub macro_precision: f64,
    /// The mean of the cases' recall.
    pub macro_recall: f64,
    /// The mean of the cases' F1.
    pub macro_f1: f64,
    /// The number of cases in the averages: one for each pair whose reference could be read.
    pub cases: usize,
    /// How many of them count as empty because the run is missing or broken.
    pub failed: usize,
    /// How many of them were found incoherent.
    pub incoherent: usize,
    /// The sum of their conservativity violations.
    pub violations: usize,
    /// Micro F1 after the optimal repair of each run. A run that could not be checked counts as it is.
    pub repaired_f1: f64,
    /// The micro averages by kind, over the pairs whose ontologies could be read.
    pub kinds: Vec<KindScores>,
    /// The mean squared error of its measures, taken as probabilities; none if no cell was scored.
    pub brier: Option<f64>,
    /// Its scored cells by tenths of the measure, without the empty tenths.
    pub calibration: Vec<Bin>,
}

/// The scored cells whose measures fall into one tenth of the range from 0 to 1.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Bin {
    /// How many there are.
    pub cells: usize,
    /// Their mean measure.
    pub measure: f64,
    /// The share of them that is right.
    pub precision: f64,
}

words! {
    /// What became of a case.
    CaseStatus {
        /// It was scored and checked.
        Ok = "ok",
        /// The matcher has no file for the pair. It counts as an empty alignment.
        Missing = "missing",
        /// The matcher's file cannot be read. It counts as an empty alignment.
        Broken = "broken",
        /// It was scored, but could not be checked against the ontologies.
        Unchecked = "unchecked",
        /// The reference cannot be read. The case counts in no average.
        Unscored = "unscored",
    }
}

/// One matcher on one pair.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Case {
    /// The matcher's name.
    pub matcher: String,
    /// The pair's name.
    pub pair: String,
    /// The matcher's file.
    pub file: Option<String>,
    /// What became of the case.
    pub status: CaseStatus,
    /// Why it is broken, unchecked or unscored.
    pub error: Option<String>,
    /// Its scores; all 0 if it is unscored.
    #[serde(flatten)]
    pub scores: Scores,
    /// What reasoning found; none unless the status is [`CaseStatus::Ok`].
    #[serde(flatten)]
    pub coherence: Option<Coherence>,
}

/// What one run does to its ontologies.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Coherence {
    /// Whether no conflict was found.
    pub coherent: bool,
    /// Whether the ontologies and the run together have no model.
    pub inconsistent: bool,
    /// The number of classes that the run makes unsatisfiable.
    pub unsatisfiable: usize,
    /// Whether no conflict was missed.
    pub complete: bool,
    /// The number of subsumptions that the run adds inside one ontology; none if time ran out.
    pub violations: Option<usize>,
    /// The number of cells that the repair removes.
    pub removed: usize,
    /// The scores without them.
    pub repaired: Scores,
}

/// McNemar's test between two matchers, over the cells of all cases.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The matcher that ranks higher.
    pub first: String,
    /// The other.
    pub second: String,
    /// The right cells that only the first has, plus the wrong cells that only the second has.
    pub first_better: usize,
    /// The reverse.
    pub second_better: usize,
    /// The exact two-sided p-value.
    pub p_value: f64,
    /// The p-value, adjusted by Holm's method for all the comparisons of the track.
    pub adjusted_p_value: f64,
}
