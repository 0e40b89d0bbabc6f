//! Holding each engine's answers against those in memory.

use std::path::{Path, PathBuf};

use credalign_model::{Value, local_name};
use credalign_sql::{Row, decode};
use serde_json::Value as Json;
use tempfile::TempDir;

use super::{new_table, select, spark, urls};
use crate::support::{Run, credalign};

/// The inputs of some queries.
pub struct Scenario {
    pub folder: PathBuf,
    /// All options but `-d`.
    pub options: Vec<String>,
    /// Options that only `sql` and `--database` take.
    pub sql_options: Vec<&'static str>,
    /// At least one file.
    pub data: Vec<String>,
    pub queries: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    /// So many answers were the same.
    Same(usize),
    /// The search for clashes found a row.
    Clash,
    /// The data needs more rounds of a recursion.
    TooDeep,
    /// The program cannot be rewritten.
    Refused,
}

/// Names and bounds.
type Answers = Vec<(Vec<String>, [f64; 2])>;

/// What a printed statement must give.
enum Expected {
    Answers(Answers),
    Clash(bool),
}

/// The databases, and the statements that wait for Spark.
pub struct Bench {
    scratch: TempDir,
    urls: Vec<String>,
    jobs: Vec<(spark::Job, Expected, String)>,
}

impl Scenario {
    fn run(&self, words: &[&str], queries: &[String]) -> Run {
        let rest = queries.iter().chain(&self.options).map(String::as_str);
        credalign(&self.folder, words.iter().copied().chain(rest).chain(["--format", "json"]))
    }

    fn rewritten(&self, words: &[&str], queries: &[String]) -> Run {
        self.run(&[words, &self.sql_options].concat(), queries)
    }

    pub fn in_memory(&self) -> Run {
        let data = self.data.iter().flat_map(|file| ["-d", file]);
        self.run(&["query"].into_iter().chain(data).collect::<Vec<_>>(), &self.queries)
    }
}

impl Bench {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        Self { urls: urls(scratch.path()), scratch, jobs: Vec::new() }
    }

    /// Compares `query --database` with `memory`. Each of the `printed` queries, or the search for clashes for none, is
    /// also run as `sql` prints it, on all three engines.
    pub fn compare(&mut self, scenario: &Scenario, memory: &Run, printed: &[Option<usize>]) -> Outcome {
        let (table, mut outcomes) = (new_table(), Vec::new());
        let about = format!("{:?} {:?} in {}", scenario.queries, scenario.options, scenario.folder.display());
        for url in &self.urls {
            let load = ["load", "--database", url, "--table", &table].into_iter();
            credalign(&scenario.folder, load.chain(scenario.data.iter().map(String::as_str))).exits(0);
            let run = scenario.rewritten(&["query", "--database", url, "--table", &table], &scenario.queries);
            outcomes.push(match (run.exit, memory.exit) {
                (Some(2), _) if run.stderr.contains("cannot be rewritten") => return Outcome::Refused,
                (Some(2), _) if run.stderr.contains("needs a greater --depth") => Outcome::TooDeep,
                (Some(1), _) if run.stderr.contains("the table is inconsistent") => Outcome::Clash,
                // The ontologies clash without any data.
                (Some(1), Some(1)) => return Outcome::Clash,
                (Some(0), Some(0)) => Outcome::Same(same(listed(&run, None), listed(memory, None), &about)),
                _ => panic!("{about}\nin {url:.8}: {}\nin memory: {}", run.stderr, memory.stderr),
            });
        }
        assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]), "{about}: {outcomes:?}");
        let is_clash = outcomes[0] == Outcome::Clash;
        for &query in printed.iter().filter(|query| query.is_none() || matches!(outcomes[0], Outcome::Same(_))) {
            let text = query.map_or("--consistency", |at| &scenario.queries[at]);
            let statement = |dialect| {
                let run = scenario.rewritten(&["sql", text, "--dialect", dialect, "--table", &table], &[]);
                run.exits(0).json()["sql"].as_str().unwrap().to_owned()
            };
            let expected = query.map_or(Expected::Clash(is_clash), |_| Expected::Answers(listed(memory, Some(text))));
            for (url, dialect) in self.urls.iter().zip(["sqlite", "postgres"]) {
                expected
                    .verify(select(url, &table, &statement(dialect)).unwrap(), &format!("{dialect}: {text}: {about}"));
            }
            let job = spark::Job { table: table.clone(), statement: statement("spark") };
            self.jobs.push((job, expected, format!("spark: {text}: {about}")));
        }
        outcomes[0]
    }

    /// Runs what waits for Spark.
    pub fn finish(self) {
        let (folder, jobs): (&Path, Vec<_>) = (self.scratch.path(), self.jobs.iter().map(|(job, ..)| job).collect());
        assert!(!jobs.is_empty());
        for (rows, (_, expected, about)) in spark::run(folder, &jobs).into_iter().flatten().zip(&self.jobs) {
            expected.verify(rows, about);
        }
    }
}

impl Expected {
    fn verify(&self, rows: Vec<Row>, about: &str) {
        let expected = match self {
            Self::Clash(is_clash) => return assert_eq!(!rows.is_empty(), *is_clash, "{about}: {rows:?}"),
            Self::Answers(expected) => expected,
        };
        assert!(rows.is_sorted_by(|a, b| a.numbers[0] >= b.numbers[0]), "{about}: not in order");
        // A statement has IRIs, where an answer has a prefix or a bare name.
        let short = |text: &String| match decode(text) {
            Value::Iri(iri) => local_name(&iri).to_owned(),
            value => value.spell(|_| true),
        };
        let bare = |name: &String| match name.strip_prefix('<').and_then(|name| name.strip_suffix('>')) {
            Some(_) => short(&unbracketed(name)),
            None if name.starts_with('"') => name.clone(),
            None => name.rsplit(':').next().unwrap().to_owned(),
        };
        let found = rows.iter().map(|row| (row.texts.iter().map(short).collect(), [row.numbers[0], row.numbers[1]]));
        let expected = expected.iter().map(|(names, bounds)| (names[1..].iter().map(bare).collect(), *bounds));
        same(found.collect(), expected.collect(), about);
    }
}

/// The IRI that a name in angle brackets spells.
fn unbracketed(name: &str) -> String {
    serde_json::from_str(&format!("\"{}\"", &name[1..name.len() - 1])).unwrap()
}

/// The answers to all queries or to one, each with its query as the first name. Variables stand in alphabetical order.
fn listed(run: &Run, only: Option<&str>) -> Answers {
    let answer = |answer: &Json| {
        assert_eq!(answer["exact"], true);
        let names = [&answer["query"]].into_iter().chain(answer["bindings"].as_object().unwrap().values());
        let bounds = ["lower", "upper"].map(|bound| answer[bound].as_f64().unwrap());
        (names.map(|name| name.as_str().unwrap().to_owned()).collect(), bounds)
    };
    let is_wanted = |answer: &&Json| only.is_none_or(|query| answer["query"] == query);
    run.json()["answers"].as_array().unwrap().iter().filter(is_wanted).map(answer).collect()
}

/// The number of answers, which must be the same to 1e-9.
fn same(mut found: Answers, mut expected: Answers, about: &str) -> usize {
    for answers in [&mut found, &mut expected] {
        answers.sort_by(|a, b| a.partial_cmp(b).unwrap());
    }
    for at in 0..found.len().max(expected.len()) {
        let is_close = |a: &[f64; 2], b: &[f64; 2]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) <= 1e-9;
        let is_same = found.get(at).zip(expected.get(at)).is_some_and(|(a, b)| a.0 == b.0 && is_close(&a.1, &b.1));
        assert!(is_same, "{about}\n    found {:?}\nin memory {:?}", found.get(at), expected.get(at));
    }
    found.len()
}
