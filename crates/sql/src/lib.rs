//! Queries as SQL for SQLite, PostgreSQL and Spark, for credalign.
//!
//! This crate is a part of `credalign`, whose API is the stable one.
//!
//! [`statement`] rewrites a query into one SELECT over a table of triples (Lukasiewicz, Predoiu and Stuckenschmidt,
//! section 9). An [`Address`] fills such a table, and runs statements on it.

mod database;
mod dialect;
mod render;
mod rewrite;
mod sorter;
mod terms;

use credalign_model::{Gap, Query};
use credalign_reason::{Failure, Task, on_deep_stack};
pub use database::{Address, Reader, Row, Triples};
pub use dialect::Dialect;
pub use render::local_names;
pub use sorter::{Sorted, Sorter};
pub use terms::{decode, encode};

/// What a statement is written for.
#[derive(Clone, Copy, Debug)]
pub struct Target<'a> {
    /// The engine.
    pub dialect: Dialect,
    /// The table of triples.
    pub table: &'a str,
    /// Bare names of the program, each of which stands for the individual in the table that has it as its local name.
    pub bare_names: &'a [String],
    /// Whether the rows come in order.
    pub sorted: bool,
    /// How many rounds a recursion gets, if the user says so.
    pub depth: Option<usize>,
}

/// One SELECT.
#[derive(Clone, Debug)]
pub struct Statement {
    /// Its text, without a semicolon.
    pub text: String,
    /// Its columns of text, which stand before the bounds.
    pub columns: Vec<String>,
    /// The reasoning that it leaves out.
    pub gaps: Vec<Gap>,
    /// If it fails on data that needs more rounds of a recursion: their number, and an axiom or a rule.
    pub recursion: Option<(usize, String)>,
}

/// The statement for a query: `*` if it has a wildcard, its named variables, `lower_bound` and `upper_bound`.
///
/// Without a query, the statement lists each `individual` that makes a total choice inconsistent, with the `reason`.
///
/// # Errors
/// If the program needs recursion or disjunction, or a limit is passed.
pub fn statement(task: &Task<'_>, query: Option<&Query>, target: &Target<'_>) -> Result<Statement, Failure> {
    let mut columns: Vec<String> = match query {
        Some(query) => query
            .wildcard
            .map(|_| "*".into())
            .into_iter()
            .chain(query.variables.iter().filter(|it| *it != "_").cloned())
            .collect(),
        None => vec!["reason".into(), "individual".into()],
    };
    on_deep_stack(|| {
        let mut plan = rewrite::plan(task, query, target.depth.map(|depth| depth.clamp(1, render::MAX_LAYERS + 1)))?;
        let text = render::render(&mut plan, target, &columns, query.is_some())?;
        if query.is_none() {
            columns.reverse();
        }
        Ok(Statement { text, columns, gaps: plan.gaps, recursion: plan.recursion })
    })
}
