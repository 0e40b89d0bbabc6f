//! `sql`, `load` and `query --database`, on real engines.
//!
//! SQLite is built in. PostgreSQL is the server in `CREDALIGN_POSTGRES`, which `scripts/with_postgres.sh` starts. Spark
//! needs pyspark and pyarrow. It is slow to plan, so it gets a sample unless `CREDALIGN_THOROUGH` is set.

mod agreement;
mod bench;
mod failures;
mod output;
mod random;
mod spark;

use std::env;
use std::path::Path;
use std::process;
use std::sync::atomic::{AtomicUsize, Ordering};

use credalign_model::Budget;
use credalign_sql::{Address, Row};

use crate::support::skip;

const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

fn is_thorough() -> bool {
    env::var_os("CREDALIGN_THOROUGH").is_some()
}

fn postgres() -> Option<String> {
    env::var("CREDALIGN_POSTGRES").inspect_err(|_| skip("PostgreSQL, as in scripts/with_postgres.sh")).ok()
}

/// The URL of a SQLite file in the folder, and then that of the server.
fn urls(folder: &Path) -> Vec<String> {
    [format!("sqlite:{}", folder.join("triples.db").display())].into_iter().chain(postgres()).collect()
}

/// A name that no other test uses.
fn new_table() -> String {
    static TABLES: AtomicUsize = AtomicUsize::new(0);
    format!("t{}_{}", process::id(), TABLES.fetch_add(1, Ordering::Relaxed))
}

/// The rows of a statement, or its error.
fn select(url: &str, table: &str, statement: &str) -> Result<Vec<Row>, String> {
    let mut rows = Vec::new();
    let reader = Address::parse(url).and_then(|address| address.read(table, &Budget::default()));
    let keep = &mut |row: &Row| {
        rows.push(row.clone());
        Ok(())
    };
    reader.and_then(|mut reader| reader.rows(statement, keep)).map(|()| rows).map_err(|fault| fault.to_string())
}
