//! Query, check, repair, merge and evaluate ontology alignments, with probabilities.

#![allow(dead_code)]

mod cell;
mod convert;
mod error;
mod inputs;
mod interrupt;
mod options;
mod problem;
mod scoring;
mod weighing;

pub use cell::{Cell, Vote};
pub use convert::{AlignmentFormat, Conversion};
pub use error::{Error, ErrorKind, Result};
pub use inputs::Inputs;
pub use interrupt::Interrupt;
pub use options::{Conflicts, Direction, Logic, Semantics};
pub use problem::Problem;
pub use scoring::{CellKind, Evaluated, Evaluation, KindScores, Partial, Scores, Scoring, Threshold};
