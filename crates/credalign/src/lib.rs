//! Query, check, repair, merge and evaluate ontology alignments, with probabilities.
//!
//! [`Inputs`] names the files and options, and loads them as a [`Problem`], which answers queries and checks, repairs
//! and merges its alignments. [`Inputs::eval`], [`Inputs::batch`] and [`Inputs::learn`] work with references. Results
//! serialise to the JSON that the command prints.
//!
//! ```
//! use credalign::{Inputs, RepairOptions};
//!
//! # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")).unwrap();
//! let inputs = Inputs::new().ontology("ontologies/source.owl").ontology("ontologies/target.owl");
//! let inputs = inputs.alignment("alignments/hmatch.rdf").alignment("alignments/falcon.rdf");
//! let problem = inputs.data("ontologies/data.owl").trust("hmatch", 0.55).load()?;
//! let answers = problem.query("Book(pub)")?;
//! assert_eq!(format!("{:.3}", answers.iter().next().unwrap().lower), "0.341");
//! assert!(!problem.check()?.coherent);
//! let repair = problem.repair(&RepairOptions::new())?;
//! assert_eq!(repair.removed[0].cell.text(), "source:Collection = target:Book");
//! # Ok::<(), credalign::Error>(())
//! ```

mod batch;
mod cell;
mod check;
mod conflict;
mod conservativity;
mod convert;
mod database;
mod error;
mod inputs;
mod inspect;
mod interrupt;
mod learn;
mod merge;
mod models;
mod options;
mod problem;
mod program;
mod query;
mod repair;
mod report;
mod rules;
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
pub use inspect::{Document, Inspection, inspect};
pub use interrupt::Interrupt;
pub use learn::{Learned, LearnedMatcher, Validation};
pub use merge::{Contribution, Merge, MergeOptions, Rejected, Rejection};
pub use models::Models;
pub use options::{Conflicts, Direction, Logic, Semantics};
pub use problem::Problem;
pub use query::{Answer, Answers, Derivation, Explanation, Influence, QueryOptions, Step};
pub use repair::{Change, Repair, RepairOptions};
pub use rules::Rules;
pub use scoring::{CellKind, Evaluated, Evaluation, KindScores, Partial, Scores, Scoring, Threshold};
pub use track::Track;
