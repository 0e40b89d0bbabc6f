//! Filling a table of triples.

use std::path::Path;
use std::time::SystemTime;

use credalign_import::read_triples;
use credalign_model::{Diagnostic, Value};
use credalign_sql::encode;
use serde::Serialize;

use super::Database;
use crate::{Error, Inputs, Result};

/// How many triples are loaded between two reports of progress.
const STRIDE: usize = 1 << 14;
/// The predicates by which a file shows that it holds axioms.
const AXIOMS: [&str; 6] = ["#subClassOf", "#subPropertyOf", "#domain", "#range", "#equivalentClass", "#disjointWith"];

/// What [`Inputs::store`] did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Stored {
    /// The number of triples that were added.
    pub triples: usize,
    /// What was odd about the files.
    pub warnings: Vec<String>,
}

impl Inputs {
    /// Streams the triples of the data files into the table, in one transaction. With `replace`, they take the place
    /// of those that it has. A missing table is made, with its indexes.
    ///
    /// # Errors
    ///
    /// If a file or the database cannot be used, or the work is interrupted. The database is then as it was.
    pub fn store(&self, database: &Database, replace: bool) -> Result<Stored> {
        let (budget, mut stored) = (self.control().budget, Stored { triples: 0, warnings: Vec::new() });
        let go_on = |activity: &str, count: usize| {
            budget.report(format_args!("{activity} {count} triples"));
            if budget.is_spent() { Err(Diagnostic::new("interrupted")) } else { Ok(()) }
        };
        let loaded = database.address.load(&database.table, replace, &budget, &mut |insert| {
            for file in &self.data {
                stored.add(file, &mut |triple, count| {
                    if count % STRIDE == 0 {
                        go_on("loaded", count)?;
                    }
                    insert(triple)
                })?;
            }
            // Ctrl-C also closes a pipe, whose early end must not be committed.
            go_on("indexing", stored.triples)
        });
        match loaded {
            Ok(()) => Ok(stored),
            Err(_) if budget.is_spent() => {
                Err(Error::limit(Diagnostic::new("the load was interrupted, and changed nothing")))
            }
            Err(fault) => Err(Error::input(fault)),
        }
    }
}

type Insert<'a> = &'a mut dyn FnMut([&str; 3], usize) -> Result<(), Diagnostic>;

impl Stored {
    /// Inserts the triples of one file, each with the number of those before it.
    fn add(&mut self, file: &Path, insert: Insert<'_>) -> Result<(), Diagnostic> {
        // The blank nodes of two files differ, even when they are loaded at different times.
        let scope = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let mut has_axioms = false;
        read_triples(file, &mut self.warnings, &mut |triple| {
            let [subject, predicate, object] = triple.map(|value| match value {
                Value::Blank(label) => encode(&Value::Blank(format!("b{scope:x}_{label}").into())),
                value => encode(&value),
            });
            has_axioms |=
                predicate.starts_with("http://www.w3.org/") && AXIOMS.iter().any(|end| predicate.ends_with(end));
            self.triples += 1;
            insert([&subject, &predicate, &object], self.triples - 1)
        })?;
        let warning =
            || format!("{}: queries read only facts from the table; give these axioms with -o", file.display());
        self.warnings.extend(has_axioms.then(warning));
        Ok(())
    }
}
