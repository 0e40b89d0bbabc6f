//! From queries to their answers.

mod anytime;
mod batches;
mod bounds;
mod questions;
mod table;
#[cfg(test)]
mod tests;

use std::time::Duration;

use credalign_model::{Budget, Condition, Constant, Diagnostic, Gap, Query, Term};
use rayon::prelude::*;

use self::anytime::Counter;
pub(crate) use self::anytime::MAX_NODES;
use self::batches::batches;
pub(crate) use self::bounds::Tally;
pub use self::bounds::{Bounds, rounded};
pub use self::questions::stars;
use self::questions::{MAX_QUESTIONS, Matcher};
pub(crate) use self::questions::{Question, named_variables, predicates};
pub use self::table::Table;
use crate::explain::Speller;
use crate::ground::{Folding, Ground, Twins, UNBOUND, ground};
use crate::label::Effort;
use crate::models::Models;
use crate::{Datalog, Failure, Stop, Task, on_deep_stack};

/// Work that starts when time is nearly or wholly up still gets this long, so that easy answers are given.
const GRACE: Duration = Duration::from_secs(1);

/// Which answers are wanted, and how exactly.
#[derive(Clone, Copy, Debug, Default)]
pub struct Asking {
    /// The most answers to an open query.
    pub top: Option<usize>,
    /// The least lower bound of an answer to an open query.
    pub min: f64,
    /// How wide an interval may stay if the tight one is hard to find.
    pub epsilon: f64,
    /// How many answers to each query are explained.
    pub explained: usize,
}

/// The answers to some queries.
#[derive(Debug)]
pub struct Answered {
    /// One table for each query.
    pub tables: Vec<Table>,
    /// Why a consequence or an inconsistency may have been missed.
    pub gaps: Vec<Gap>,
    /// Whether some interval is wider than was asked for.
    pub fell_short: bool,
}

impl Task<'_> {
    /// Answers the queries.
    ///
    /// # Errors
    /// If the semantics cannot read the program, a limit is passed, or some total choice is inconsistent.
    pub fn answer(&self, queries: &[Query], asking: &Asking) -> Result<Answered, Failure> {
        on_deep_stack(|| {
            let is_late = self.budget.is_spent() || self.budget.remaining().is_some_and(|left| left < GRACE);
            let first = if is_late { Budget::default().within(GRACE) } else { self.budget.clone() };
            let give_up = |failure| match failure {
                Failure::Limit(_) if first.is_spent() && queries.iter().all(Query::is_ground) => {
                    Ok(self.unanswered(queries, asking))
                }
                failure => Err(failure),
            };
            let datalog = match (Task { budget: &first, ..*self }).datalog(Some(predicates(queries, self.symbols))) {
                Ok(datalog) => datalog,
                Err(failure) => return give_up(failure),
            };
            let twins = self.twins(&datalog, queries, []);
            let mut answered = match ground(&datalog, self.symbols, &twins, Folding::Fold, &first) {
                Ok(ground) => self.count(&datalog, &ground, &twins, queries, asking, &first)?,
                Err(fault) => return give_up(Failure::Limit(fault)),
            };
            self.explain(&datalog, queries, &mut answered.tables, asking.explained);
            Ok(answered)
        })
    }

    /// Twins have the same answers unless each may guess on its own, or a query can relate two of them.
    fn twins(&self, datalog: &Datalog, queries: &[Query], apart: impl IntoIterator<Item = Constant>) -> Twins {
        let denies = |condition: &Condition| matches!(condition, Condition::Not(_));
        let guesses = self.semantics.has_answer_sets()
            && datalog.rules.iter().any(|rule| rule.head.len() > 1 || rule.body.iter().any(denies));
        if guesses || queries.iter().any(|query| query.variables.len() > 1) {
            return Twins::default();
        }
        let asked = queries
            .iter()
            .flat_map(Query::atoms)
            .flat_map(|atom| atom.terms.iter().copied())
            .filter_map(Term::constant);
        Twins::of(datalog, self.symbols, asked.chain(apart))
    }

    fn count(
        &self,
        datalog: &Datalog,
        ground: &Ground,
        twins: &Twins,
        queries: &[Query],
        asking: &Asking,
        first: &Budget,
    ) -> Result<Answered, Failure> {
        let (symbols, mut questions, mut ranges) = (self.symbols, Vec::new(), Vec::new());
        for query in queries {
            let start = questions.len();
            let add = |star| Matcher { ground, symbols, query, star }.questions(twins, &mut questions);
            stars(query, symbols).into_iter().try_for_each(add).map_err(|Stop| {
                let fault = Diagnostic::new(format!("`{}` has more than {MAX_QUESTIONS} instances", query.text));
                Failure::Limit(fault.hint("bind each variable by a positive atom, or ask about fewer individuals"))
            })?;
            ranges.push(start..questions.len());
        }
        let counter = Counter {
            ground,
            speller: &Speller { datalog, symbols },
            questions: &questions,
            semantics: self.semantics,
            is_separable: !self.semantics.has_answer_sets() && datalog.selectable.is_empty(),
            epsilon: asking.epsilon,
        };
        let (tallies, is_checked) = counter.count(first, self.budget).map_err(Failure::Inconsistent)?;
        let bounds: Vec<Bounds> = tallies.par_iter().map(Tally::bounds).collect();
        let table = |(query, range): (&Query, std::ops::Range<usize>)| {
            let answers = questions[range.clone()].iter().zip(bounds[range].iter().copied()).collect();
            Table::new(query, answers, twins, symbols, asking)
        };
        let mut gaps = datalog.gaps_in(ground);
        gaps.extend((!is_checked).then(|| Gap::Limit("consistency was not checked for every total choice".into())));
        let fell_short = bounds
            .iter()
            .any(|bounds| !bounds.exact && (asking.epsilon == 0.0 || bounds.upper - bounds.lower > asking.epsilon));
        Ok(Answered { tables: queries.iter().zip(ranges).map(table).collect(), gaps, fell_short })
    }

    /// From 0 to 1, for each of some ground queries.
    fn unanswered(&self, queries: &[Query], asking: &Asking) -> Answered {
        let table = |query| {
            let question = Matcher { ground: &Ground::default(), symbols: self.symbols, query, star: None }
                .question(vec![UNBOUND; query.variables.len()].into());
            Table::new(query, vec![(&question, Tally::UNKNOWN.bounds())], &Twins::default(), self.symbols, asking)
        };
        Answered { tables: queries.iter().map(table).collect(), gaps: vec![Gap::Stopped], fell_short: true }
    }

    /// Explains the first answers, as far as the budget allows. Cells with measure 1 are choices here too.
    fn explain(&self, datalog: &Datalog, queries: &[Query], tables: &mut [Table], count: usize) {
        let mut wanted = Vec::new();
        for (index, (query, table)) in queries.iter().zip(&mut *tables).enumerate() {
            table.explanations = vec![None; table.len().min(count)];
            wanted.extend((0..table.explanations.len()).map(|answer| (index, answer, table.binding(answer, query))));
        }
        if wanted.is_empty() {
            return;
        }
        let (symbols, twins) =
            (self.symbols, self.twins(datalog, queries, wanted.iter().flat_map(|(.., (_, binding))| binding.clone())));
        let Ok(ground) = &ground(datalog, symbols, &twins, Folding::Keep, self.budget) else { return };
        self.budget.report(format_args!("explaining"));
        let questions: Vec<Question> = wanted
            .iter()
            .map(|(index, _, (star, binding))| {
                Matcher { ground, symbols, query: &queries[*index], star: *star }.question(binding.clone())
            })
            .collect();
        let mut batches = batches(ground, &questions, self.semantics);
        let singles = batches.iter_mut().flat_map(|batch| {
            batch.constraints.retain(|_| self.semantics.has_answer_sets() || !datalog.selectable.is_empty());
            std::mem::take(&mut batch.questions)
                .into_iter()
                .map(|question| batches::Batch { questions: vec![question], ..batch.clone() })
        });
        for batch in singles {
            let (cone, question) = (batch.cone(ground, &questions), batch.questions[0].0);
            let models = Models::new(&cone, self.semantics, Effort { nodes: MAX_NODES / 4, width: None }, self.budget);
            let explained =
                models.and_then(|mut models| Speller { datalog, symbols }.explain(&mut models, &questions[question]));
            tables[wanted[question].0].explanations[wanted[question].1] = explained.ok();
        }
    }
}
