//! Tight probability bounds from rules, choices and ontologies.
//!
//! This crate is a part of `credalign`, whose API is the stable one.
//!
//! [`program_of`] turns cells into rules. [`compile`] joins them with the ontologies into plain [`Datalog`], which is
//! grounded once for all total choices. Each ground atom is labelled with a decision diagram over the choices, and the
//! labels are counted. No step enumerates total choices.

mod answer;
mod cells;
mod datalog;
pub mod diagram;
mod enumerate;
mod explain;
pub mod graph;
pub mod ground;
pub mod label;
mod models;
mod problog;
mod task;

pub use answer::{Answered, Asking, Bounds, Table, rounded, stars};
pub use cells::program_of;
pub use datalog::{Datalog, Fact, Goal, compile};
pub use enumerate::Enumerated;
pub use explain::{Derivation, Explanation, Inconsistency, Influence, Step};
pub use task::{Failure, Semantics, Task, on_deep_stack};

/// Work was given up: a limit was passed, or the budget is spent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop;
