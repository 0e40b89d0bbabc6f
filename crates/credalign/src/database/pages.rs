//! More answers than fit in memory.

use std::{env, io, iter};

use credalign_model::{Diagnostic, Place};
use credalign_reason::Bounds;
use credalign_sql::Sorted;
use serde::ser::{self, SerializeSeq, SerializeStruct};
use serde::{Serialize, Serializer};

use crate::query::List;
use crate::{Answers, Error, Result};

/// The most answers to one query on a page.
const PAGE: usize = 10_000;

/// The answers to some queries, a page at a time. It serialises as one [`Answers`] that has them all.
#[derive(Debug)]
pub struct Pages {
    first: Answers,
    sources: Vec<Source>,
}

/// The answers to one query, as sorted records.
#[derive(Debug)]
pub(super) struct Source {
    /// It has no answers.
    pub list: List,
    pub sorted: Sorted,
}

impl Pages {
    pub(super) fn new(mut first: Answers, sources: Vec<Source>) -> Result<Self> {
        for source in &sources {
            first.lists.push(source.page(&mut source.sorted.records())?);
        }
        Ok(Self { first, sources })
    }

    /// The first 10,000 answers to each query, or more, with the warnings.
    pub fn first(&self) -> &Answers {
        &self.first
    }

    /// The pages after the first for the query at this position. They have no warnings.
    ///
    /// An item is an error if the temporary file cannot be read.
    pub fn rest(&self, query: usize) -> impl Iterator<Item = Result<Answers>> {
        self.sources.get(query).into_iter().flat_map(move |source| {
            let mut records = source.sorted.records().skip(PAGE).peekable();
            iter::from_fn(move || {
                records.peek()?;
                let page =
                    |list| Answers { lists: vec![list], ignored: Vec::new(), warnings: Vec::new(), ..self.first };
                Some(source.page(&mut records).map(page))
            })
        })
    }
}

impl From<Answers> for Pages {
    /// One page that has all the answers.
    fn from(first: Answers) -> Self {
        Self { first, sources: Vec::new() }
    }
}

impl Source {
    fn page(&self, records: &mut dyn Iterator<Item = io::Result<Vec<u8>>>) -> Result<List> {
        let mut list = self.list.clone();
        for record in records.take(PAGE) {
            let record = record.map_err(|error| Error::input(unwritable(error)))?;
            let (bounds, names) = record.split_at(2 * size_of::<f64>());
            let [lower, upper] = [0, 1].map(|at| f64::from_bits(!u64::from_be_bytes(bounds.as_chunks().0[at])));
            let names = names.split(|&byte| byte == 0).skip(1).map(|name| String::from_utf8_lossy(name).into_owned());
            list.table.push(Bounds { lower, upper, exact: true }, names.take(self.list.table.columns.len()));
        }
        Ok(list)
    }
}

/// Writes an answer so that the order of bytes is the order of answers.
pub(super) fn pack(record: &mut Vec<u8>, bounds: [f64; 2], names: impl Iterator<Item = String>) {
    record.clear();
    bounds.iter().for_each(|bound| record.extend((!bound.to_bits()).to_be_bytes()));
    for name in names {
        record.push(0);
        record.extend_from_slice(name.as_bytes());
    }
}

pub(super) fn unwritable(error: io::Error) -> Diagnostic {
    Diagnostic::new(format!("the answers cannot be kept in a temporary file: {}", error.kind()))
        .at(Place::file(env::temp_dir().display().to_string()))
        .hint("make room, name another folder in TMPDIR, or ask for fewer with --top or --min")
}

impl Serialize for Pages {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Answers", 5)?;
        fields.serialize_field("semantics", &self.first.semantics)?;
        fields.serialize_field("complete", &self.first.complete)?;
        fields.serialize_field("answers", &All(self))?;
        fields.serialize_field("ignored", &self.first.ignored)?;
        fields.serialize_field("warnings", &self.first.warnings)?;
        fields.end()
    }
}

struct All<'a>(&'a Pages);

impl Serialize for All<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        for (position, (_, mut first)) in self.0.first.by_query().enumerate() {
            first.try_for_each(|answer| list.serialize_element(&answer))?;
            for page in self.0.rest(position) {
                page.map_err(ser::Error::custom)?.iter().try_for_each(|answer| list.serialize_element(&answer))?;
            }
        }
        list.end()
    }
}
