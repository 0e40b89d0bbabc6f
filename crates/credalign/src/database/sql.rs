//! Queries as statements that any engine can run.

use credalign_model::{Budget, Query, Value};
use credalign_sql::{Statement, Target, statement};
use serde::Serialize;

use crate::options::words;
use crate::program::Prepared;
use crate::{Problem, Result};

words! {
    /// An engine's SQL.
    Dialect {
        /// SQLite.
        Sqlite = "sqlite",
        /// PostgreSQL.
        Postgres = "postgres",
        /// Spark SQL.
        Spark = "spark",
    }
}

/// What [`Problem::sql`] writes a statement for.
#[derive(Clone, Debug)]
pub struct SqlOptions {
    dialect: Dialect,
    table: String,
    depth: Option<usize>,
}

impl SqlOptions {
    /// For the table `triples` in this engine.
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, table: super::TABLE.into(), depth: None }
    }

    /// Another table. A dot in the name follows a schema.
    #[must_use]
    pub fn table(self, name: impl Into<String>) -> Self {
        Self { table: name.into(), ..self }
    }

    /// Follows a recursion for so many rounds, where it would be refused. On data that needs more, the statement fails.
    #[must_use]
    pub fn depth(self, rounds: usize) -> Self {
        Self { depth: Some(rounds), ..self }
    }
}

/// One SELECT over a table with the text columns `subject`, `predicate` and `object`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sql {
    /// The statement, without a semicolon.
    #[serde(rename = "sql")]
    pub text: String,
    /// The names of its columns.
    pub columns: Vec<String>,
    /// Whether no conflict and no consequence can have been missed.
    pub complete: bool,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd.
    pub warnings: Vec<String>,
}

impl Problem {
    /// The query as a statement. Its columns are `*` for a wildcard, the variables, `lower_bound` and `upper_bound`.
    ///
    /// Its answers are those of [`query`](Self::query) on any table in which [`consistency_sql`](Self::consistency_sql)
    /// finds no row.
    ///
    /// ```
    /// use credalign::{Dialect, Inputs, SqlOptions};
    ///
    /// # std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))?;
    /// let inputs = Inputs::new().ontology("ontologies/source.owl").ontology("ontologies/target.owl");
    /// let problem = inputs.alignment("alignments/hmatch.rdf").load()?;
    /// let sql = problem.sql("Book(X)", &SqlOptions::new(Dialect::Postgres).table("library.facts"))?;
    /// assert_eq!(sql.columns, ["X", "lower_bound", "upper_bound"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the query or a rule file is wrong, a limit is passed, or the query needs a recursion or a disjunction.
    pub fn sql(&self, query: &str, options: &SqlOptions) -> Result<Sql> {
        self.rewrite(Some(query), options)
    }

    /// The statement that lists each `individual` of the table that makes a total choice inconsistent, with the `reason`.
    ///
    /// # Errors
    ///
    /// As [`sql`](Self::sql).
    pub fn consistency_sql(&self, options: &SqlOptions) -> Result<Sql> {
        self.rewrite(None, options)
    }

    fn rewrite(&self, query: Option<&str>, options: &SqlOptions) -> Result<Sql> {
        let budget = self.budget();
        let mut prepared = self.prepare(&budget, true)?;
        // The individuals of a query are in the table, so it is not odd that no file names them.
        let warnings = prepared.warnings.len();
        let query = prepared.parse(query)?.pop();
        prepared.warnings.truncate(warnings);

        let values = prepared.symbols.constants().map(|constant| prepared.symbols.value(constant));
        let bare = |value: &Value| if let Value::Name(name) = value { Some(name.to_string()) } else { None };
        let dialect = match options.dialect {
            Dialect::Sqlite => credalign_sql::Dialect::Sqlite,
            Dialect::Postgres => credalign_sql::Dialect::Postgres,
            Dialect::Spark => credalign_sql::Dialect::Spark,
        };
        let bare_names: Vec<String> = values.filter_map(bare).collect();
        let target =
            Target { dialect, table: &options.table, bare_names: &bare_names, sorted: true, depth: options.depth };
        let Statement { text, mut columns, recursion, .. } =
            prepared.statement(self, query.as_ref(), &target, &budget)?;
        prepared.warnings.extend(recursion.filter(|_| query.is_some()).map(|(rounds, reason)| {
            format!("the statement fails on data that needs more than --depth {rounds} for the recursion of: {reason}")
        }));
        columns.extend(query.iter().flat_map(|_| ["lower_bound", "upper_bound"]).map(String::from));
        Ok(Sql { text, columns, complete: prepared.complete, ignored: prepared.ignored, warnings: prepared.warnings })
    }
}

impl Prepared {
    /// The statement of a query or, without one, of the search for clashes. What it leaves out is recorded.
    pub(super) fn statement(
        &mut self,
        problem: &Problem,
        query: Option<&Query>,
        target: &Target<'_>,
        budget: &Budget,
    ) -> Result<Statement> {
        budget.report(format_args!("rewriting into SQL"));
        let made =
            statement(&self.task(problem, budget), query, target).map_err(|failure| self.error(problem, failure))?;
        self.add_gaps(problem, &made.gaps);
        Ok(made)
    }
}
