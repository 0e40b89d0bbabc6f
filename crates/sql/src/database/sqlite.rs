//! SQLite, which is built in.

use std::fs::File;
use std::path::Path;
use std::time::Duration;

use credalign_model::{Budget, Diagnostic};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::{EachRow, Row, Triples};
use crate::Dialect::Sqlite;

/// How many of SQLite's instructions run between two looks at the budget.
const INSTRUCTIONS: i32 = 1_000_000;
/// How long to wait for another process's lock.
const PATIENCE: Duration = Duration::from_secs(10);
/// Sorts and temporary tables that outgrow a cache of 32 MiB go to disk.
const SETTINGS: &str = "PRAGMA cache_size = -32768; PRAGMA temp_store = FILE;";

fn fault(error: rusqlite::Error) -> Diagnostic {
    let fault = match &error {
        // Its own text would repeat the whole statement.
        rusqlite::Error::SqlInputError { msg, .. } => Diagnostic::new(msg),
        _ => Diagnostic::new(error.to_string()),
    };
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseBusy) => fault.hint("another process is using it; try again when that has ended"),
        Some(ErrorCode::NotADatabase) => fault.hint("`credalign load` makes a database from RDF files"),
        Some(ErrorCode::DiskFull) => {
            fault.hint("make room, or name another folder for temporary files in SQLITE_TMPDIR")
        }
        _ if ["too many CTEs", "too many references"].iter().any(|text| fault.message.starts_with(text)) => {
            fault.hint("rules with joins are nested too deep for SQLite; use a smaller --depth, or PostgreSQL")
        }
        _ => fault,
    }
}

/// Even a reader asks for write access, if it can have it: only then can SQLite undo a load that was killed.
fn open(path: &Path, budget: &Budget) -> Result<Connection, Diagnostic> {
    // With a folder in front, no name is a special one such as `:memory:` or `file:…`.
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut connection = Connection::open_with_flags(Path::new(".").join(path), flags).map_err(fault)?;
    let budget = budget.clone();
    connection.progress_handler(INSTRUCTIONS, Some(move || budget.is_spent())).map_err(fault)?;
    connection.busy_timeout(PATIENCE).and_then(|()| connection.execute_batch(SETTINGS)).map_err(fault)?;
    Ok(connection)
}

pub fn read(path: &Path, budget: &Budget) -> Result<Connection, Diagnostic> {
    if !path.is_file() {
        return Err(Diagnostic::new("no such file").hint("check the path; `credalign load` makes a database"));
    }
    let connection = open(path, budget)?;
    connection.execute_batch("PRAGMA query_only = ON; BEGIN").map_err(fault)?;
    Ok(connection)
}

pub fn rows(connection: &Connection, select: &str, each: EachRow<'_>) -> Result<(), Diagnostic> {
    let mut statement = connection.prepare(select).map_err(fault)?;
    let (columns, mut row) = (statement.column_count(), Row::default());
    let mut rows = statement.query([]).map_err(fault)?;
    while let Some(found) = rows.next().map_err(fault)? {
        row.texts.clear();
        row.numbers.clear();
        for column in 0..columns {
            match found.get_ref(column).map_err(fault)? {
                ValueRef::Real(number) => row.numbers.push(number),
                ValueRef::Text(text) => row.texts.push(String::from_utf8_lossy(text).into_owned()),
                _ => return Err(Diagnostic::new("the table holds a value that is not text")),
            }
        }
        each(&row)?;
    }
    Ok(())
}

pub fn load(path: &Path, table: &str, replace: bool, budget: &Budget, triples: Triples<'_>) -> Result<(), Diagnostic> {
    if path.exists() {
        return fill(&open(path, budget)?, table, replace, triples);
    }
    // A new database appears only when it is whole.
    let unwritable = |error: std::io::Error| Diagnostic::new(format!("cannot write the file: {}", error.kind()));
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().prefix(".credalign").make_in(folder, |name| File::create_new(name));
    let temporary = temporary.map_err(|error| unwritable(error).hint("check that its folder exists"))?.into_temp_path();
    fill(&open(&temporary, budget)?, table, replace, triples)?;
    temporary.persist_noclobber(path).map_err(|error| unwritable(error.error))
}

fn fill(connection: &Connection, name: &str, replace: bool, triples: Triples<'_>) -> Result<(), Diagnostic> {
    let (table, run) = (Sqlite.table(name), |statement: &str| connection.execute_batch(statement).map_err(fault));
    run("BEGIN IMMEDIATE")?;
    let is_new = connection.prepare(&format!("SELECT * FROM {table}")).is_err();
    if is_new {
        run(&format!("CREATE TABLE {table} (subject TEXT NOT NULL, predicate TEXT NOT NULL, object TEXT NOT NULL)"))?;
    }
    let insert = format!("INSERT INTO {table} (subject, predicate, object) VALUES (?, ?, ?)");
    let mut insert = connection.prepare(&insert).map_err(fault)?;
    if replace {
        run(&format!("DELETE FROM {table}"))?;
    }
    triples(&mut |triple| insert.execute(triple).map(drop).map_err(fault))?;
    let indexes = [("by_predicate", "predicate, object, subject"), ("by_subject", "subject")];
    for (suffix, columns) in indexes.into_iter().filter(|_| is_new) {
        let bare = name.rsplit('.').next().unwrap_or(name);
        let index = Sqlite.name(&format!("{bare}_{suffix}"));
        run(&format!("CREATE INDEX {index} ON {} ({columns})", Sqlite.name(bare)))?;
    }
    run(&format!("ANALYZE {table}; COMMIT"))
}
