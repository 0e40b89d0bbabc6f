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

use credalign_model::{Gap, Origin, Query};
use credalign_reason::{Failure, Task, on_deep_stack};
pub use database::{Address, Reader, Row, Triples};
pub use dialect::Dialect;
pub use render::local_names;
pub use sorter::{Sorted, Sorter};
pub use terms::{decode, encode};

/// How many rounds a recursion gets at most if the user names no depth.
const DEPTH: usize = 3;
/// It gets fewer if an engine would then have to copy the first layer more often than this.
const MAX_COPIES: usize = 150;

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
    /// The rounds that it gives a recursion, and an axiom or a rule of that. A query fails on data that needs more.
    pub recursion: Option<(usize, String)>,
}

/// The statement for a query: `*` if it has a wildcard, its named variables, `lower_bound` and `upper_bound`.
///
/// Without a query, the statement lists each `individual` that makes a total choice inconsistent, with the `reason`.
///
/// Without a depth, a query that needs recursion is refused, unless only the cells bring the recursion in. Among all
/// that some matchers propose, a wrong one often closes a cycle that no sensible data goes round.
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
        let mut depth = target.depth.map_or(DEPTH, |depth| depth.clamp(1, render::MAX_LAYERS + 1));
        let mut plan = rewrite::plan(task, query, Some(depth))?;
        let is_free = target.depth.is_none() && plan.recursion.is_some();
        if is_free && query.is_some() {
            let mut own = task.program.clone();
            own.rules.retain(|rule| !matches!(rule.origin, Origin::Cell { .. }));
            rewrite::plan(&Task { program: &own, ..*task }, query, None)?;
        }
        let mut rendered = render::render(&mut plan, target, &columns, query.is_some());
        while is_free && depth > 1 && !matches!(rendered, Ok((_, ..=MAX_COPIES))) {
            depth -= 1;
            plan = rewrite::plan(task, query, Some(depth))?;
            rendered = render::render(&mut plan, target, &columns, query.is_some());
        }
        if query.is_none() {
            columns.reverse();
        }
        Ok(Statement { text: rendered?.0, columns, gaps: plan.gaps, recursion: plan.recursion })
    })
}
