//! Probability bounds for queries.

mod answers;
mod explanation;
mod template;

use credalign_model::{Diagnostic, Query, parse_query};
use credalign_reason::{Asking, Failure, Table, Task};

pub(crate) use self::answers::List;
pub use self::answers::{Answer, Answers};
pub use self::explanation::{Derivation, Explanation, Influence, Step};
pub(crate) use self::template::Template;
use crate::program::Prepared;
use crate::{Error, Problem, Result};

/// So many answers of each query are explained.
const EXPLAINED: usize = 50;

/// Which answers [`Problem::query_with`] gives, and how exactly.
#[derive(Clone, Copy, Debug, Default)]
pub struct QueryOptions(pub(crate) Asking);

impl QueryOptions {
    /// All answers, tight, without explanations.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only the first `count` answers of each open query.
    #[must_use]
    pub fn top(self, count: usize) -> Self {
        Self(Asking { top: Some(count), ..self.0 })
    }

    /// Only the answers of open queries whose lower bound is at least this.
    #[must_use]
    pub fn min(self, min: f64) -> Self {
        Self(Asking { min, ..self.0 })
    }

    /// Where the tight answer is hard to find, settle for an interval of this width that contains it.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self(Asking { epsilon, ..self.0 })
    }

    /// Whether the first 50 answers of each query get an [`Explanation`].
    #[must_use]
    pub fn explain(self, explain: bool) -> Self {
        Self(Asking { explained: if explain { EXPLAINED } else { 0 }, ..self.0 })
    }

    pub(crate) fn checked(&self) -> Result<&Asking> {
        match [self.0.min, self.0.epsilon].into_iter().find(|number| !(0.0..=1.0).contains(number)) {
            Some(wrong) => Err(Error::input(Diagnostic::new(format!("{wrong} is not between 0 and 1")))),
            None => Ok(&self.0),
        }
    }
}

impl Problem {
    /// The tight answers to one query, such as `Book(pub)`, `target:*(X)` or `Book(pub) | Collection(pub)`.
    ///
    /// # Errors
    ///
    /// If the query or a rule file is wrong, a limit is passed, or some total choice is inconsistent.
    pub fn query(&self, query: &str) -> Result<Answers> {
        self.query_with([query], &QueryOptions::new())
    }

    /// The answers to several queries, which share their work.
    ///
    /// # Errors
    ///
    /// As [`query`](Self::query).
    pub fn query_with(&self, queries: impl IntoIterator<Item: AsRef<str>>, options: &QueryOptions) -> Result<Answers> {
        let (asking, budget) = (options.checked()?, self.budget());
        let mut prepared = self.prepare(&budget, false)?;
        let queries = prepared.parse(queries)?;
        let answered = match prepared.task(self, &budget).answer(&queries, asking) {
            Err(Failure::Inconsistent(clash)) if prepared.has_missed(self, &clash) => {
                let warning = "the search for conflicts did not finish and missed one, so the answers count total choices that are inconsistent";
                prepared.warnings.push(warning.to_owned());
                Task { is_consistent: true, ..prepared.task(self, &budget) }.answer(&queries, asking)
            }
            other => other,
        };
        let answered = answered.map_err(|failure| prepared.error(self, failure))?;
        prepared.add_gaps(self, &answered.gaps);
        if answered.fell_short {
            let cause =
                if budget.is_spent() { "the count was stopped" } else { "a decision diagram outgrew its budget" };
            prepared
                .warnings
                .push(format!("{cause}, so some answers are not exact: their intervals contain the tight ones"));
        }
        let lists: Vec<List> =
            queries.iter().zip(answered.tables).map(|(query, table)| self.list(&prepared, query, table)).collect();
        for list in lists.iter().filter(|_| asking.explained > 0) {
            let (explained, all) = (list.explanations.iter().flatten().count(), list.table.len());
            let cause =
                if explained < list.explanations.len() { "the others are too hard" } else { "ask for another by name" };
            prepared.warnings.extend(
                (explained < all)
                    .then(|| format!("{explained} of {all} answers to `{}` are explained; {cause}", list.query)),
            );
        }
        let Prepared { complete, ignored, warnings, .. } = prepared;
        Ok(Answers { semantics: self.options.semantics, complete, lists, ignored, warnings })
    }

    fn list(&self, prepared: &Prepared, query: &Query, mut table: Table) -> List {
        let labels = table
            .stars()
            .filter_map(|(name, predicate)| Some((name.to_owned(), self.label_of_code(predicate)?.to_owned())));
        List {
            query: query.text.clone(),
            template: Template::new(query, &prepared.symbols),
            labels: labels.collect(),
            explanations: table.explanations.drain(..).map(|found| Some(prepared.explanation(self, found?))).collect(),
            table,
        }
    }
}

impl Prepared {
    /// Reads queries about the program.
    pub(crate) fn parse(&mut self, queries: impl IntoIterator<Item: AsRef<str>>) -> Result<Vec<Query>> {
        let parsed = queries
            .into_iter()
            .map(|text| parse_query(text.as_ref(), &mut self.symbols, &self.program, &mut self.warnings));
        parsed.collect::<Result<_, _>>().map_err(Error::input)
    }
}
