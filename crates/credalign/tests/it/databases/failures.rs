//! What goes wrong gives a clear error, and leaves the database as it was.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs, thread};

use tempfile::TempDir;

use super::{new_table, postgres, select, urls};
use crate::support::{Run, command, credalign_line, entries};

const QUERY: &str = "query 'p(X)' -r own.rules";

/// A folder with a rule file and one triple.
fn folder() -> TempDir {
    let scratch = tempfile::tempdir().unwrap();
    fs::write(scratch.path().join("own.rules"), "p(X) :- <urn:p>(X, _).").unwrap();
    fs::write(scratch.path().join("one.nt"), "<urn:first> <urn:p> <urn:o> .\n").unwrap();
    scratch
}

/// A new table with that triple.
fn filled(folder: &Path, url: &str) -> String {
    let table = new_table();
    credalign_line(folder, &format!("load one.nt --database {url} --table {table}")).exits(0);
    table
}

#[track_caller]
fn assert_unchanged(url: &str, table: &str) {
    let rows = select(url, table, &format!("SELECT subject FROM {table}")).unwrap();
    assert_eq!(rows.iter().map(|row| &row.texts[0]).collect::<Vec<_>>(), ["urn:first"]);
}

#[track_caller]
fn assert_fails(folder: &Path, line: &str, cause: &str) -> Run {
    let run = credalign_line(folder, line).exits(2);
    assert!(run.stdout.is_empty() && run.stderr.contains(cause), "{}", run.stderr);
    run
}

/// The parts of the server's URL: the password, and the host with the port.
fn parts(url: &str) -> (&str, &str) {
    let (account, place) = url.split_once('@').unwrap();
    (account.rsplit(':').next().unwrap(), place.split('/').next().unwrap())
}

#[test]
fn a_wrong_url_or_table() {
    let scratch = folder();
    let before = entries(&scratch);
    for (url, cause) in
        [("data.db", "sqlite:FILE"), ("sqlite:none.db", "no such file"), ("sqlite:own.rules", "not a database")]
    {
        assert_fails(scratch.path(), &format!("{QUERY} --database {url}"), cause);
    }
    assert_fails(scratch.path(), "load one.nt --database sqlite:none/new.db", "folder exists");
    assert_fails(scratch.path(), "load one.nt none.nt --database sqlite:new.db", "none.nt");
    assert_eq!(entries(&scratch), before);
    for url in urls(scratch.path()) {
        let table = filled(scratch.path(), &url);
        let run = assert_fails(scratch.path(), &format!("{QUERY} --database {url} --table absent"), "absent");
        assert!(run.stderr.contains("credalign load"));
        assert_fails(
            scratch.path(),
            &format!("load one.nt own.rules --replace --database {url} --table {table}"),
            "own.rules",
        );
        assert!(
            select(&url, &table, &format!("DELETE FROM {table}")).unwrap_err().replace('-', "").contains("readonly")
        );
        assert_unchanged(&url, &table);
    }
}

#[test]
fn a_password_is_used_and_never_shown() {
    let (Some(url), scratch) = (postgres(), folder()) else { return };
    let (password, table) = (parts(&url).0, filled(scratch.path(), &url));
    let wrong = [
        (url.replace(password, &format!("{password}x")), "password authentication failed"),
        (format!("{url}x"), "does not exist"),
        (format!("{url}?colour=red"), "unknown parameter"),
        (format!("{url}?sslmode=verify-full"), "certificate"),
    ];
    for (url, cause) in wrong {
        for line in [QUERY, "load one.nt"] {
            assert!(
                !assert_fails(scratch.path(), &format!("{line} --database {url}"), cause).stderr.contains(password)
            );
        }
    }
    let (bare, roots) = (url.replace(&format!(":{password}"), ""), env::var("CREDALIGN_POSTGRES_CERTIFICATE").unwrap());
    let words = shlex::split(&format!("{QUERY} --database {bare}?sslrootcert={roots} --table {table}")).unwrap();
    assert!(Run::of(command(&scratch).args(words).env("PGPASSWORD", password)).exits(0).stdout.contains("urn:first"));
}

/// The URL of a relay to the server, for one connection. It hangs up once it has passed on so many bytes to the server.
fn unreliable(url: &str, bytes: u64) -> String {
    let (listener, server) = (TcpListener::bind("127.0.0.1:0").unwrap(), parts(url).1.to_owned());
    let relayed = url.replace(&server, &listener.local_addr().unwrap().to_string());
    thread::spawn(move || {
        let (client, server) = (listener.accept().unwrap().0, TcpStream::connect(server).unwrap());
        thread::scope(|scope| {
            scope.spawn(|| io::copy(&mut &server, &mut &client));
            let _ = io::copy(&mut (&client).take(bytes), &mut &server);
            let _ = [&client, &server].map(|end| end.shutdown(Shutdown::Both));
        });
    });
    relayed + "?sslmode=disable"
}

/// Triples of about a kilobyte each.
fn bulk(count: usize) -> String {
    (0..count).map(|number| format!("<urn:s{number}> <urn:p> \"{}\" .\n", "x".repeat(1000))).collect()
}

#[test]
fn a_lost_connection() {
    let (Some(url), scratch) = (postgres(), folder()) else { return };
    let table = filled(scratch.path(), &url);
    fs::write(scratch.path().join("many.nt"), bulk(2000)).unwrap();
    for (line, bytes) in [(QUERY, 2500), ("load many.nt --replace", 500_000)] {
        let line = format!("{line} --database {} --table {table}", unreliable(&url, bytes));
        assert!(!assert_fails(scratch.path(), &line, "the connection was lost").stderr.contains(parts(&url).0));
        assert_unchanged(&url, &table);
    }
}

/// A load that has taken more triples from a pipe than SQLite's cache holds, and waits for the rest.
fn half_way(folder: &Path, url: &str, table: &str) -> Child {
    let mut load = command(folder);
    load.args(["load", "/dev/stdin", "--replace", "--database", url, "--table", table]);
    let mut load = load.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    load.stdin.as_ref().unwrap().write_all(bulk(40_000).as_bytes()).unwrap();
    assert!(load.try_wait().unwrap().is_none());
    load
}

#[test]
#[cfg(unix)]
fn a_load_that_is_killed_or_interrupted() {
    let scratch = folder();
    for url in urls(scratch.path()) {
        let (old, new) = (filled(scratch.path(), &url), new_table());
        for table in [&old, &new] {
            let mut load = half_way(scratch.path(), &url, table);
            load.kill().and_then(|()| load.wait()).unwrap();
        }
        assert_unchanged(&url, &old);
        assert_fails(scratch.path(), &format!("{QUERY} --database {url} --table {new}"), "credalign load");

        // Ctrl-C also ends the program that feeds the pipe, so what was read looks like a whole file.
        let mut load = half_way(scratch.path(), &url, &old);
        Run::of(Command::new("sh").args(["-c", &format!("kill -INT {}", load.id())])).exits(0);
        load.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        let ended = load.wait_with_output().unwrap();
        assert!(ended.status.code() == Some(2) && String::from_utf8_lossy(&ended.stderr).contains("changed nothing"));
        assert_unchanged(&url, &old);
    }
}
