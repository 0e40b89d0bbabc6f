//! PostgreSQL, over its wire protocol.

use std::error::Error as _;
use std::io::{BufWriter, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use credalign_model::{Budget, Diagnostic};
use postgres::Client;
use postgres::error::SqlState;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::Type;

use super::url::Server;
use super::{EachRow, Row, Triples, tls};
use crate::Dialect::Postgres;
use crate::terms::TYPE;

/// How often the budget is looked at while the server works.
const WATCH: Duration = Duration::from_millis(100);
/// The planner cannot guess the sizes in these statements. Too high a guess would have it compile for longer than they
/// run, and too low a guess would have it join in quadratic time.
const READ: &str =
    "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL jit = off; SET LOCAL enable_nestloop = off";

fn cause(error: &postgres::Error) -> String {
    match error.as_db_error() {
        Some(refusal) => refusal.message().to_owned(),
        None => error.source().map_or_else(|| error.to_string(), ToString::to_string),
    }
}

fn lost(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the connection was lost: {cause}")).hint("check the server, then run the command again")
}

fn fault(error: postgres::Error) -> Diagnostic {
    let is_broken = error.is_closed() || error.source().is_some_and(|source| source.is::<std::io::Error>());
    let is_shut_down =
        [SqlState::ADMIN_SHUTDOWN, SqlState::CRASH_SHUTDOWN].iter().any(|code| error.code() == Some(code));
    if is_broken || is_shut_down { lost(cause(&error)) } else { Diagnostic::new(cause(&error)) }
}

/// The driver's own timeout covers only the opening of the socket, not a server that then stays silent.
fn connect(server: &Server) -> Result<Client, Diagnostic> {
    let (config, tls, (sender, receiver)) = (server.config.clone(), tls::connector(server)?, mpsc::channel());
    let hosts = config.get_hosts().len().max(1) as u32;
    let patience = config.get_connect_timeout().map_or(Duration::MAX, |each| each.saturating_mul(hosts));
    thread::spawn(move || sender.send(config.connect(tls).map_err(|error| cause(&error))).is_ok());
    receiver.recv_timeout(patience).unwrap_or_else(|_| Err("the server does not answer".into())).map_err(|cause| {
        Diagnostic::new(format!("cannot connect: {cause}"))
            .hint("check the host, the port, the user and the database; the password may be in PGPASSWORD")
    })
}

pub fn read(server: &Server) -> Result<Client, Diagnostic> {
    let mut client = connect(server)?;
    client.batch_execute(READ).map_err(fault)?;
    Ok(client)
}

/// Does the work, and has the server cancel its statement if the budget ends first.
fn watched(
    client: &mut Client,
    server: &Server,
    budget: &Budget,
    work: impl FnOnce(&mut Client) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let (token, tls, (working, done)) = (client.cancel_token(), tls::connector(server)?, mpsc::channel::<()>());
    thread::scope(|scope| {
        scope.spawn(move || {
            while done.recv_timeout(WATCH) == Err(RecvTimeoutError::Timeout) {
                if budget.is_spent() && token.cancel_query(tls.clone()).is_err() {
                    break;
                }
            }
        });
        let _working = working;
        work(client)
    })
}

pub fn rows(
    client: &mut Client,
    server: &Server,
    select: &str,
    budget: &Budget,
    each: EachRow<'_>,
) -> Result<(), Diagnostic> {
    watched(client, server, budget, |client| {
        let (mut rows, mut row) = (client.query_raw(select, [""; 0]).map_err(fault)?, Row::default());
        while let Some(found) = rows.next().map_err(fault)? {
            row.texts.clear();
            row.numbers.clear();
            for (at, column) in found.columns().iter().enumerate() {
                match *column.type_() {
                    Type::FLOAT8 => row.numbers.push(found.try_get(at).map_err(fault)?),
                    _ => row.texts.push(found.try_get(at).map_err(fault)?),
                }
            }
            each(&row)?;
        }
        Ok(())
    })
}

pub fn load(
    server: &Server,
    name: &str,
    replace: bool,
    budget: &Budget,
    triples: Triples<'_>,
) -> Result<(), Diagnostic> {
    let table = Postgres.table(name);
    watched(&mut connect(server)?, server, budget, |client| {
        client.batch_execute("BEGIN").map_err(fault)?;
        let is_new: bool = client.query_one("SELECT to_regclass($1) IS NULL", &[&table]).map_err(fault)?.get(0);
        if is_new {
            let columns = ["subject", "predicate", "object"].map(|column| format!("{column} text NOT NULL"));
            client.batch_execute(&format!("CREATE TABLE {table} ({})", columns.join(", "))).map_err(fault)?;
        } else if replace {
            // Unlike TRUNCATE, this leaves the old triples to the transactions that are reading them.
            client.batch_execute(&format!("DELETE FROM {table}")).map_err(fault)?;
        }
        copy(client, &table, triples)?;
        // A literal may be too long for a B-tree, so only classes are indexed by object.
        let indexes =
            ["(subject)".to_owned(), "(predicate)".to_owned(), format!("(object) WHERE predicate = '{TYPE}'")];
        for index in indexes.iter().filter(|_| is_new) {
            client.batch_execute(&format!("CREATE INDEX ON {table} {index}")).map_err(fault)?;
        }
        client.batch_execute(&format!("ANALYZE {table}; COMMIT")).map_err(fault)
    })
}

/// Sends the triples in the binary format of COPY, in which each text follows its length and nothing is escaped.
fn copy(client: &mut Client, table: &str, triples: Triples<'_>) -> Result<(), Diagnostic> {
    let statement = format!("COPY {table} (subject, predicate, object) FROM STDIN (FORMAT binary)");
    let mut out = BufWriter::with_capacity(1 << 16, client.copy_in(&statement).map_err(fault)?);
    out.write_all(b"PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0").map_err(lost)?;
    triples(&mut |triple| {
        if triple.iter().any(|text| text.contains('\0')) {
            let message =
                format!("PostgreSQL cannot store the character U+0000, which a triple about {:?} has", triple[0]);
            return Err(Diagnostic::new(message));
        }
        out.write_all(&3_i16.to_be_bytes()).map_err(lost)?;
        let field = |text: &str| {
            out.write_all(&(text.len() as u32).to_be_bytes()).and_then(|()| out.write_all(text.as_bytes()))
        };
        triple.into_iter().try_for_each(field).map_err(lost)
    })?;
    out.write_all(&(-1_i16).to_be_bytes()).map_err(lost)?;
    out.into_inner().map_err(lost)?.finish().map(drop).map_err(fault)
}
