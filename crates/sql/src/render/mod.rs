//! A plan as one SELECT.
//!
//! ```text
//!  triples → facts → holds1 → found1 → holds2 → … → holdsN → counted → the result
//! ```
//! Each row carries a [`formula`] for the worlds in which it holds, and [`chances`] counts each distinct one once.

mod census;
mod chances;
mod columns;
mod facts;
mod formula;
mod holds;
mod joins;
mod nodes;
mod result;
mod twins;

use credalign_model::{Condition, Diagnostic};
use credalign_reason::Failure;

pub use self::census::local_names;
use self::nodes::Nodes;
pub use self::result::TOO_DEEP;
use crate::rewrite::Plan;
use crate::{Dialect, Target};

/// The most layers of joins that the levels of a formula allow.
pub const MAX_LAYERS: usize = formula::MAX_LEVEL / 2;

/// A relation with the columns `a0` and so on.
struct Rows {
    name: String,
    width: usize,
}

struct Writer<'a> {
    plan: &'a Plan,
    nodes: Nodes,
    dialect: Dialect,
    /// The table of triples, quoted.
    table: String,
    /// The names that stand for any individual with that local name.
    bare_names: &'a [String],
    prefix: &'static str,
    definitions: Vec<String>,
    /// How often the last layer so far mentions the first, through those between.
    copies: usize,
}

/// The statement, and how often SQLite and Spark copy its first layer. It has the `columns` and, for a query, the bounds.
pub fn render(
    plan: &mut Plan,
    target: &Target<'_>,
    columns: &[String],
    with_bounds: bool,
) -> Result<(String, usize), Failure> {
    if plan.layers.layers.len() > MAX_LAYERS {
        let message =
            format!("rules with joins are nested {} deep, and SQL follows {MAX_LAYERS}", plan.layers.layers.len());
        return Err(Failure::Limit(
            Diagnostic::new(message).hint("`credalign query` with the data in -d files has no such limit"),
        ));
    }
    let with_negation = plan.layers.conditions().any(|part| matches!(part, Condition::Not(_)));
    let nodes =
        Nodes::new(&mut plan.diagram, plan.layers.feeds.values().flatten().map(|feed| feed.label), with_negation);
    let mut writer = Writer {
        plan,
        nodes,
        dialect: target.dialect,
        table: target.dialect.table(target.table),
        bare_names: target.bare_names,
        prefix: prefix(target),
        definitions: Vec::new(),
        copies: 1,
    };
    let select = writer.result(columns, with_bounds, target.sorted);
    let recursive = if target.dialect == Dialect::Spark { "" } else { " RECURSIVE" };
    Ok((format!("WITH{recursive}\n{}\n{select}", writer.definitions.join(",\n")), writer.copies))
}

/// What starts the name of each CTE, so that none hides the table.
fn prefix(target: &Target<'_>) -> &'static str {
    if target.table.starts_with('_') { "c_" } else { "_" }
}

impl Writer<'_> {
    fn name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// Defines a relation that is computed once, and that SQLite may index.
    fn define(&mut self, name: &str, select: String) -> String {
        let hint = if self.dialect == Dialect::Spark { "" } else { " MATERIALIZED" };
        self.definitions.push(format!("{} AS{hint} (\n  {select})", self.name(name)));
        self.name(name)
    }

    /// Defines a relation that the engine need not store.
    fn define_lazily(&mut self, name: &str, select: String) -> String {
        self.definitions.push(format!("{} AS (\n  {select})", self.name(name)));
        self.name(name)
    }

    fn constants(&mut self, name: &str, columns: &[String], rows: &[Vec<String>]) -> String {
        self.define(name, self.dialect.rows(columns, rows))
    }
}
