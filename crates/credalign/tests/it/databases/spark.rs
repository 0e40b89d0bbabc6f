//! Running statements through the scripts for Spark.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;

use credalign_sql::Row;
use serde_json::Value;

use crate::support::{Run, root, skip};

/// Spark's defaults are for large tables.
const SETTINGS: [&str; 4] = [
    "spark.sql.shuffle.partitions=1",
    "spark.sql.adaptive.enabled=false",
    "spark.sql.codegen.wholeStage=false",
    "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1",
];
/// So many statements share one start of Spark.
const BATCH: usize = 10;

pub struct Job {
    pub table: String,
    pub statement: String,
}

/// The rows of each job, on the tables of `triples.db` in the folder. None if Spark is missing.
pub fn run(folder: &Path, jobs: &[&Job]) -> Option<Vec<Vec<Row>>> {
    let probe = Command::new("python3").args(["-c", "import pyspark, pyarrow"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        skip("Python with pyspark and pyarrow");
        return None;
    }
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    Some(jobs.chunks(BATCH).flat_map(|jobs| run_batch(folder, jobs)).collect())
}

fn run_batch(folder: &Path, jobs: &[&Job]) -> Vec<Vec<Row>> {
    let script = |name: &str| {
        let mut command = Command::new("python3");
        command.arg(root().join("scripts").join(name)).current_dir(folder);
        command
    };
    let tables: BTreeSet<&String> = jobs.iter().map(|job| &job.table).collect();
    Run::of(script("to_parquet.py").args(["triples.db", "."]).args(&tables)).exits(0);
    let mut spark = script("spark_query.py");
    for (number, job) in jobs.iter().enumerate() {
        fs::write(folder.join(format!("{number}.sql")), &job.statement).unwrap();
        spark.arg(format!("{number}.sql"));
    }
    spark.args(tables.iter().map(|table| format!("--table={table}={table}.parquet")));
    spark.args(SETTINGS.map(|setting| format!("--conf={setting}"))).arg("--format=json");
    let mut results = vec![Vec::new(); jobs.len()];
    for line in Run::of(&mut spark).exits(0).stdout.lines() {
        let line: Value = serde_json::from_str(line).unwrap();
        let fields = || line["row"].as_object().unwrap().values();
        let texts = fields().filter_map(Value::as_str).map(String::from).collect();
        let number: usize = line["statement"].as_str().unwrap().parse().unwrap();
        results[number].push(Row { texts, numbers: fields().filter_map(Value::as_f64).collect() });
    }
    results
}
