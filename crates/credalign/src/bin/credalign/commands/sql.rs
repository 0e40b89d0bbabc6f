//! `credalign sql`

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::Args;
use credalign::{Dialect, SqlOptions};

use super::{Status, conflicts};
use crate::args::{FormatArgs, ProgramArgs, load, one_of};

/// Print a query as one SELECT over a table of triples
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  credalign sql 'Book(X)' --dialect postgres -o source.owl -o target.owl -a hmatch.rdf falcon.rdf"
)]
pub struct Sql {
    /// Such as 'Book(X)', 'target:*(X)' or 'Book(X) | Collection(X)'
    #[arg(required_unless_present = "consistency")]
    query: Option<String>,

    /// Print instead the SELECT of the individuals that make the data inconsistent
    #[arg(long)]
    consistency: bool,

    /// The engine that will run it
    #[arg(long, default_value = "sqlite", value_parser = one_of::<Dialect>(&["sqlite", "postgres", "spark"]))]
    dialect: Dialect,

    /// The table, with the text columns subject, predicate and object
    #[arg(long, value_name = "NAME", default_value = "triples")]
    table: String,

    /// Follow a recursion for N rounds; the statement fails on data that needs more
    #[arg(long, value_name = "N")]
    depth: Option<NonZeroUsize>,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    format: FormatArgs,
}

impl Sql {
    pub fn run(self) -> Result<Status> {
        let (problem, options) = (load(&self.program.inputs())?, SqlOptions::new(self.dialect).table(self.table));
        let options = self.depth.into_iter().map(NonZeroUsize::get).fold(options, SqlOptions::depth);
        let sql = match self.query.filter(|_| !self.consistency) {
            Some(query) => problem.sql(&query, &options),
            None => problem.consistency_sql(&options),
        }?;
        self.format.print(&sql, &sql.warnings, |text| text.verbatim(&format!("{}\n", sql.text)))?;
        conflicts::warn_of_ignored(&sql.ignored);
        Ok(Status::Done)
    }
}
