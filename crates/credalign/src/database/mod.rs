//! Queries as SQL, and the databases that run them.

mod names;
mod pages;
mod query;
mod sql;
mod store;

use credalign_sql::Address;

pub use self::pages::Pages;
pub use self::sql::{Dialect, Sql, SqlOptions};
pub use self::store::Stored;
use crate::{Error, Result};

/// The table that is meant if none is named.
const TABLE: &str = "triples";

/// A table `triples(subject, predicate, object)` in SQLite or PostgreSQL. It prints without its password.
#[derive(Clone, Debug)]
pub struct Database {
    address: Address,
    table: String,
    depth: Option<usize>,
}

impl Database {
    /// The table `triples` at `sqlite:FILE` or `postgres://USER@HOST:PORT/DATABASE`. Nothing is opened yet.
    ///
    /// # Errors
    ///
    /// If the URL is malformed.
    pub fn new(url: &str) -> Result<Self> {
        Ok(Self { address: Address::parse(url).map_err(Error::input)?, table: TABLE.into(), depth: None })
    }

    /// Another table of the same database. A dot in the name follows a schema.
    #[must_use]
    pub fn table(self, name: impl Into<String>) -> Self {
        Self { table: name.into(), ..self }
    }

    /// How far queries follow a recursion, as in [`SqlOptions::depth`].
    #[must_use]
    pub fn depth(self, rounds: usize) -> Self {
        Self { depth: Some(rounds), ..self }
    }
}
