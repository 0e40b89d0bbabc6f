//! Running statements through the scripts for Spark.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use credalign_sql::Row;
use serde_json::Value;

use crate::support::{Run, credalign_line, root, skip};

/// Spark's defaults are for large tables.
const SETTINGS: [&str; 4] = [
    "spark.sql.shuffle.partitions=1",
    "spark.sql.adaptive.enabled=false",
    "spark.sql.codegen.wholeStage=false",
    // The quick compiler alone would get a fifth of the usual code cache, which a batch fills.
    "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m",
];
/// So many statements share one start of Spark.
const BATCH: usize = 10;
/// A batch of deep statements takes five minutes to plan.
const PATIENCE: Duration = Duration::from_secs(1200);

pub struct Job {
    pub table: String,
    pub statement: String,
}

/// The right to start Spark, which one test has at a time. None if Spark is missing.
fn turn() -> Option<MutexGuard<'static, ()>> {
    let probe = Command::new("python3").args(["-c", "import pyspark, pyarrow"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        skip("Python with pyspark and pyarrow");
        return None;
    }
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    Some(ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner))
}

fn script(folder: &Path, name: &str) -> Command {
    let mut command = Command::new("python3");
    command.arg(root().join("scripts").join(name)).current_dir(folder);
    command
}

/// `spark_query.py` with the tests' settings, printing JSON.
fn query_script(folder: &Path) -> Command {
    let mut command = script(folder, "spark_query.py");
    command.args(SETTINGS.map(|setting| format!("--conf={setting}"))).arg("--format=json");
    command
}

/// The rows of each job, on the tables of `triples.db` in the folder. None if Spark is missing.
pub fn run(folder: &Path, jobs: &[&Job]) -> Option<Vec<Vec<Row>>> {
    let _turn = turn()?;
    Some(jobs.chunks(BATCH).flat_map(|jobs| run_batch(folder, jobs)).collect())
}

fn run_batch(folder: &Path, jobs: &[&Job]) -> Vec<Vec<Row>> {
    let tables: BTreeSet<&String> = jobs.iter().map(|job| &job.table).collect();
    Run::of(script(folder, "to_parquet.py").args(["triples.db", "."]).args(&tables)).exits(0);
    let mut spark = query_script(folder);
    for (number, job) in jobs.iter().enumerate() {
        fs::write(folder.join(format!("{number}.sql")), &job.statement).unwrap();
        spark.arg(format!("{number}.sql"));
    }
    spark.args(tables.iter().map(|table| format!("--table={table}={table}.parquet")));
    let mut results = vec![Vec::new(); jobs.len()];
    for line in Run::within(PATIENCE, &mut spark).exits(0).stdout.lines() {
        let line: Value = serde_json::from_str(line).unwrap();
        let fields = || line["row"].as_object().unwrap().values();
        let texts = fields().filter_map(Value::as_str).map(String::from).collect();
        let number: usize = line["statement"].as_str().unwrap().parse().unwrap();
        results[number].push(Row { texts, numbers: fields().filter_map(Value::as_f64).collect() });
    }
    results
}

#[test]
fn a_failure_names_its_place_and_cause_and_stdout_has_only_answers() {
    let Some(_turn) = turn() else { return };
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let chain: String = (0..4).map(|at| format!("<urn:n{at}> <urn:p> <urn:n{}> .\n", at + 1)).collect();
    fs::write(folder.join("chain.nt"), chain).unwrap();
    fs::write(folder.join("own.rules"), "far(X, Y) :- <urn:p>(X, Y).\nfar(X, Z) :- far(X, Y), <urn:p>(Y, Z).").unwrap();
    credalign_line(folder, "load chain.nt --database sqlite:triples.db").exits(0);
    Run::of(script(folder, "to_parquet.py").args(["triples.db", "."])).exits(0);
    let shallow = credalign_line(folder, "sql 'far(X, Y)' -r own.rules --dialect spark --depth 1").exits(0);
    fs::write(folder.join("far.sql"), shallow.stdout).unwrap();
    for (options, place, cause) in [
        (&["--table=triples.parquet", "--master=local[none]"][..], "cannot start Spark", "local[none]"),
        (&["--table=missing.parquet"], "missing.parquet", "does not exist"),
        (&["--table=chain.nt"], "chain.nt", "not a Parquet file"),
        (&["--table=triples.parquet"], "far.sql", "the recursion needs a greater --depth"),
    ] {
        let mut spark = query_script(folder);
        spark.arg("far.sql").args(options);
        // This makes the JVM print, as it does when it is short of something.
        spark.arg("--conf=spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1 -XX:+PrintCommandLineFlags");
        let run = Run::of(&mut spark).exits(2);
        let error = run.stderr.lines().find(|line| line.starts_with(&format!("error: {place}: ")));
        assert!(error.is_some_and(|line| line.contains(cause)), "{options:?}: {error:?}");
        assert!(run.stderr.contains("-XX:MaxHeapSize") && !run.stderr.contains("Traceback"), "{}", run.stderr);
        assert_eq!(run.stdout, "");
    }
}
