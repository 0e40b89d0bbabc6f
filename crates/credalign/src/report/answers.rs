//! The report of `query`.

use serde::Serialize;

use super::count;
use super::page::{Summary, page};
use crate::{Answer, Answers, Pages, Problem, Result};

const SCRIPTS: [&str; 1] = [include_str!("assets/answers.js")];

/// A page has at most so many answers of each query.
const MOST_ANSWERS: usize = 10_000;

#[derive(Serialize)]
struct Row<'a> {
    text: String,
    #[serde(flatten)]
    answer: Answer<'a>,
}

#[derive(Serialize)]
struct List<'a> {
    query: &'a str,
    answers: Vec<Row<'a>>,
    left_out: usize,
}

impl Pages {
    /// As [`Answers::report`]. The answers past the first page are only counted.
    ///
    /// # Errors
    ///
    /// If a further page cannot be read.
    pub fn report(&self, problem: &Problem) -> Result<String> {
        let further = |query| self.rest(query).map(|page| Ok(page?.iter().count())).sum::<Result<usize>>();
        let further = (0..self.first().by_query().count()).map(further).collect::<Result<Vec<_>>>()?;
        Ok(self.first().page(problem, further))
    }
}

impl Answers {
    /// A self-contained web page that draws the bounds of each answer as a bar. It has the derivations if the
    /// answers were [explained](crate::QueryOptions::explain).
    pub fn report(&self, problem: &Problem) -> String {
        self.page(problem, std::iter::repeat(0))
    }

    /// `further` has, for each query, the number of its answers that are not among these.
    fn page(&self, problem: &Problem, further: impl IntoIterator<Item = usize>) -> String {
        let lists = self.by_query().zip(further).map(|((query, answers), further)| List {
            query,
            left_out: answers.len().saturating_sub(MOST_ANSWERS) + further,
            answers: answers.take(MOST_ANSWERS).map(|answer| Row { text: answer.text(), answer }).collect(),
        });
        let lists: Vec<List<'_>> = lists.collect();
        let answers = lists.iter().map(|list| list.answers.len() + list.left_out).sum();
        let summary = Summary {
            command: "query",
            headline: match &lists[..] {
                [only] => format!("{} to {}", count(answers, "answer", "answers"), only.query),
                _ => format!("{} to {} queries", count(answers, "answer", "answers"), lists.len()),
            },
            lead: format!(
                "The probability of each answer under the semantics {}, from {} of {}.",
                self.semantics,
                count(problem.mapping.correspondences.len(), "correspondence", "correspondences"),
                count(problem.mapping.matchers.len(), "matcher", "matchers"),
            ),
            caveats: self.caveats(),
            warnings: &self.warnings,
            ignored: &self.ignored,
            files: problem.files(),
            ..Summary::default()
        };
        page(&summary, &lists, &SCRIPTS)
    }

    fn caveats(&self) -> Vec<String> {
        let open = "Some conflict or consequence may be missing: see the warnings and unused axioms under Inputs.";
        Vec::from_iter((!self.complete).then(|| open.to_owned()))
    }
}
