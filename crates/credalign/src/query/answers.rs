//! The answers to queries.

use std::collections::HashMap;

use credalign_reason::Table;
use serde::{Serialize, Serializer};

use super::Explanation;
use super::template::Template;
use crate::Semantics;

/// The answers to some queries, in the order asked.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answers {
    /// The semantics that they hold under.
    pub semantics: Semantics,
    /// Whether no conflict and no consequence can have been missed.
    pub complete: bool,
    #[serde(rename = "answers", serialize_with = "as_list")]
    pub(crate) lists: Vec<List>,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd.
    pub warnings: Vec<String>,
}

/// The answers to one query.
#[derive(Clone, Debug)]
pub(crate) struct List {
    pub query: String,
    pub template: Template,
    pub table: Table,
    /// The labels of what the wildcard found, by name.
    pub labels: HashMap<String, String>,
    pub explanations: Vec<Option<Explanation>>,
}

/// The bounds on the probability of one instance of a query.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// The query, as it was asked.
    pub query: &'a str,
    /// Each variable with its value, spelled as a query would spell it. `*` has what `prefix:*` found.
    #[serde(serialize_with = "as_map")]
    pub bindings: Vec<(&'a str, &'a str)>,
    /// The lower bound.
    pub lower: f64,
    /// The upper bound. It is below the lower one only if the condition is impossible.
    pub upper: f64,
    /// Whether the bounds are tight. If not, they contain the tight ones.
    pub exact: bool,
    /// The label of what `prefix:*` found, if its name is a code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<&'a str>,
    /// Why, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<&'a Explanation>,
    #[serde(skip)]
    pub(crate) template: &'a Template,
}

impl Answers {
    /// All answers. Those of one query go by falling lower bound, then upper bound, then name.
    pub fn iter(&self) -> impl Iterator<Item = Answer<'_>> {
        self.lists.iter().flat_map(List::answers)
    }

    /// Each query, with its answers. An open query may have none.
    pub fn by_query(&self) -> impl Iterator<Item = (&str, impl ExactSizeIterator<Item = Answer<'_>> + Clone)> {
        self.lists.iter().map(|list| (list.query.as_str(), list.answers()))
    }
}

impl List {
    fn answers(&self) -> impl ExactSizeIterator<Item = Answer<'_>> + Clone {
        (0..self.table.len()).map(|index| {
            let bindings: Vec<_> = self.table.columns.iter().map(String::as_str).zip(self.table.names(index)).collect();
            let label =
                bindings.first().filter(|(variable, _)| *variable == "*").and_then(|(_, name)| self.labels.get(*name));
            let bounds = self.table.bounds(index);
            Answer {
                query: &self.query,
                bindings,
                lower: bounds.lower,
                upper: bounds.upper,
                exact: bounds.exact,
                label: label.map(String::as_str),
                explanation: self.explanations.get(index).and_then(Option::as_ref),
                template: &self.template,
            }
        })
    }
}

impl Answer<'_> {
    /// The query with the bindings filled in, such as `target:Book(pub)`.
    pub fn text(&self) -> String {
        self.template.fill(&self.bindings)
    }
}

fn as_list<S: Serializer>(lists: &[List], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(lists.iter().flat_map(List::answers))
}

fn as_map<S: Serializer>(bindings: &[(&str, &str)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(bindings.iter().copied())
}
