//! Connections to SQLite and PostgreSQL.

mod postgres;
mod sqlite;
mod tls;
mod url;

use std::fmt;
use std::path::PathBuf;

use credalign_model::{Budget, Diagnostic, Place};

use self::url::Server;
use crate::Dialect;
use crate::render::TOO_DEEP;

/// Feeds triples to its argument until they end or it fails.
pub type Triples<'a> = &'a mut dyn FnMut(&mut dyn FnMut([&str; 3]) -> Result<(), Diagnostic>) -> Result<(), Diagnostic>;

type EachRow<'a> = &'a mut dyn FnMut(&Row) -> Result<(), Diagnostic>;

/// A row of a result, by the types of its columns.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The texts, in order.
    pub texts: Vec<String>,
    /// The floating-point numbers, in order.
    pub numbers: Vec<f64>,
}

/// Where a database is. It prints without its password.
#[derive(Clone)]
pub struct Address(Location);

#[derive(Clone)]
enum Location {
    File(PathBuf),
    Server(Box<Server>),
}

impl Address {
    /// Reads `sqlite:FILE` or `postgres://…`.
    ///
    /// # Errors
    /// The URL is malformed. The error repeats no part of it.
    pub fn parse(url: &str) -> Result<Self, Diagnostic> {
        match url.split_once(':') {
            Some(("sqlite", file)) if !file.trim_start_matches('/').is_empty() => {
                Ok(Self(Location::File(file.strip_prefix("//").unwrap_or(file).into())))
            }
            Some(("postgres" | "postgresql", rest)) if rest.starts_with("//") => {
                Ok(Self(Location::Server(Server::parse(url)?.into())))
            }
            _ => Err(Diagnostic::new("the database URL is not of SQLite or PostgreSQL")
                .hint("write sqlite:FILE or postgres://USER@HOST:PORT/DATABASE")),
        }
    }

    /// The SQL that the database speaks.
    pub fn dialect(&self) -> Dialect {
        match self.0 {
            Location::File(_) => Dialect::Sqlite,
            Location::Server(_) => Dialect::Postgres,
        }
    }

    /// Starts a read-only transaction, in which all statements see the same data.
    ///
    /// # Errors
    /// The database cannot be reached, or has no such table of triples.
    pub fn read(&self, table: &str, budget: &Budget) -> Result<Reader, Diagnostic> {
        let engine = match &self.0 {
            Location::File(path) => sqlite::read(path, budget).map(Engine::Sqlite),
            Location::Server(server) => {
                postgres::read(server).map(|client| Engine::Postgres(client.into(), server.clone()))
            }
        };
        let mut reader = Reader {
            engine: engine.map_err(|fault| self.blame(fault))?,
            address: self.clone(),
            budget: budget.clone(),
        };
        let probe =
            format!("SELECT t.subject, t.predicate, t.object FROM {} t WHERE 1 = 0", self.dialect().table(table));
        let hint = "`credalign load` makes the table, with the text columns subject, predicate and object; --table names another";
        reader
            .rows(&probe, &mut |_| Ok(()))
            .map_err(|fault| if fault.hint.is_some() { fault } else { fault.hint(hint) })?;
        Ok(reader)
    }

    /// Adds triples to the table in one transaction. A new table gets the indexes that statements use.
    ///
    /// # Errors
    /// The database cannot be written, or `triples` fails. The database is then as it was.
    pub fn load(&self, table: &str, replace: bool, budget: &Budget, triples: Triples<'_>) -> Result<(), Diagnostic> {
        let loaded = match &self.0 {
            Location::File(path) => sqlite::load(path, table, replace, budget, triples),
            Location::Server(server) => postgres::load(server, table, replace, budget, triples),
        };
        loaded.map_err(|fault| self.blame(fault))
    }

    /// Places a fault at this database, unless it has a place.
    fn blame(&self, fault: Diagnostic) -> Diagnostic {
        if fault.place.is_some() { fault } else { fault.at(Place::file(self.to_string())) }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Location::File(path) => write!(out, "sqlite:{}", path.display()),
            Location::Server(server) => server.fmt(out),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// A read-only transaction.
pub struct Reader {
    engine: Engine,
    address: Address,
    budget: Budget,
}

enum Engine {
    Sqlite(rusqlite::Connection),
    Postgres(Box<::postgres::Client>, Box<Server>),
}

impl Reader {
    /// Runs a SELECT, and shows each row to `each` as it arrives.
    ///
    /// # Errors
    /// The engine refuses, the connection is lost, the budget ends, or `each` fails.
    pub fn rows(&mut self, select: &str, each: EachRow<'_>) -> Result<(), Diagnostic> {
        let done = match &mut self.engine {
            Engine::Sqlite(connection) => sqlite::rows(connection, select, each),
            Engine::Postgres(client, server) => postgres::rows(client, server, select, &self.budget, each),
        };
        done.map_err(|fault| self.address.blame(if self.budget.is_spent() { stopped() } else { unwrapped(fault) }))
    }
}

/// The error that a statement raised itself, without the engine's words round it.
fn unwrapped(fault: Diagnostic) -> Diagnostic {
    let Some(start) = fault.message.find(TOO_DEEP) else { return fault };
    Diagnostic::new(fault.message[start..].trim_end_matches(['\'', '"']))
        .hint("`credalign query` with the data in -d files follows a recursion to its end")
}

fn stopped() -> Diagnostic {
    Diagnostic::new("the time ran out or the work was interrupted before the database was done")
}
