//! Query, check, repair, merge and evaluate ontology alignments, with probabilities.

#![allow(dead_code)]

mod cell;
mod check;
mod conflict;
mod convert;
mod error;
mod inputs;
mod interrupt;
mod options;
mod problem;
mod repair;
mod scoring;
mod weighing;

pub use cell::{Cell, Vote};
pub use check::{Cause, Check};
pub use conflict::Conflict;
pub use convert::{AlignmentFormat, Conversion};
pub use error::{Error, ErrorKind, Result};
pub use inputs::Inputs;
pub use interrupt::Interrupt;
pub use options::{Conflicts, Direction, Logic, Semantics};
pub use problem::Problem;
pub use repair::{Change, Repair, RepairOptions};
pub use scoring::{CellKind, Evaluated, Evaluation, KindScores, Partial, Scores, Scoring, Threshold};
