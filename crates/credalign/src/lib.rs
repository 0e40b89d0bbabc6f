//! Query, check, repair, merge and evaluate ontology alignments, with probabilities.

#![allow(dead_code)]

mod batch;
mod cell;
mod check;
mod conflict;
mod conservativity;
mod convert;
mod database;
mod error;
mod inputs;
mod interrupt;
mod learn;
mod merge;
mod models;
mod options;
mod problem;
mod program;
mod query;
mod rules;
mod repair;
mod report;
mod scoring;
mod track;
mod weighing;

pub use batch::{Batch, Bin, Case, CaseStatus, Coherence, Comparison, Ranked};
pub use cell::{Cell, Vote};
pub use check::{Cause, Check};
pub use conflict::Conflict;
pub use conservativity::{Conservativity, Violation};
pub use convert::{AlignmentFormat, Conversion};
pub use database::{Database, Dialect, Pages, Sql, SqlOptions, Stored};
pub use error::{Error, ErrorKind, Result};
pub use inputs::Inputs;
pub use interrupt::Interrupt;
pub use learn::{Learned, LearnedMatcher, Validation};
pub use merge::{Contribution, Merge, MergeOptions, Rejected, Rejection};
pub use options::{Conflicts, Direction, Logic, Semantics};
pub use models::Models;
pub use problem::Problem;
pub use query::{Answer, Answers, Derivation, Explanation, Influence, QueryOptions, Step};
pub use rules::Rules;
pub use repair::{Change, Repair, RepairOptions};
pub use scoring::{CellKind, Evaluated, Evaluation, KindScores, Partial, Scores, Scoring, Threshold};
pub use track::Track;
