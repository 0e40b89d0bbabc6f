//! The answers to one query, in order.

use credalign_model::{Constant, Predicate, Query, Symbols};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::questions::named_variables;
use super::{Asking, Bounds, Question};
use crate::Explanation;
use crate::ground::{Binding, Twins, UNBOUND};

/// What a variable or the wildcard stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Named {
    Star(Predicate),
    Value(Constant),
}

/// Answers by falling lower bound, then upper bound, then name. Millions of them take a few bytes each.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// `*` if the query has a wildcard, and then its named variables.
    pub columns: Vec<String>,
    /// Explanations of the first answers, if they were asked for.
    pub explanations: Vec<Option<Explanation>>,
    /// Sorted.
    names: Vec<(String, Named)>,
    bounds: Vec<Bounds>,
    /// For each answer, a position in `bounds`, and one in `names` for each column.
    rows: Vec<u32>,
}

impl Table {
    pub(super) fn new(
        query: &Query,
        answers: Vec<(&Question, Bounds)>,
        twins: &Twins,
        symbols: &Symbols,
        asking: &Asking,
    ) -> Self {
        let variables = named_variables(query);
        let columns = query
            .wildcard
            .map(|_| "*".to_owned())
            .into_iter()
            .chain(variables.clone().map(|at| query.variables[at].clone()));
        let mut table = Self { columns: columns.collect(), ..Self::default() };
        let is_shown =
            |(_, bounds): &(_, Bounds)| query.is_ground() || (bounds.upper > 0.0 && bounds.lower >= asking.min);
        let name = |(question, bounds): (&Question, Bounds)| {
            let values = variables.clone().map(|at| Named::Value(question.binding[at]));
            (bounds, question.star.map(Named::Star).into_iter().chain(values).collect::<SmallVec<[Named; 2]>>())
        };
        let mut answers: Vec<_> = answers.into_iter().filter(is_shown).map(name).collect();
        let ranks = table.spell(answers.iter().flat_map(|(_, names)| names.iter().copied()), twins, symbols);
        let mut ranked: Vec<(Bounds, SmallVec<[u32; 4]>)> = answers
            .drain(..)
            .map(|(bounds, names)| (bounds, names.iter().map(|name| ranks[name][0]).collect()))
            .collect();
        ranked.par_sort_unstable_by(|(a, x), (b, y)| {
            b.lower
                .total_cmp(&a.lower)
                .then(b.upper.total_cmp(&a.upper))
                .then(b.exact.cmp(&a.exact))
                .then_with(|| x.cmp(y))
        });
        // Only a query with one variable has twins, and they differ in the last column alone.
        let (most, leading) =
            (asking.top.filter(|_| !query.is_ground()).unwrap_or(usize::MAX), table.columns.len().saturating_sub(1));
        for run in ranked.chunk_by(|(a, x), (b, y)| a == b && x[..leading] == y[..leading]) {
            let twins_of = |(_, names): &(_, SmallVec<[u32; 4]>)| {
                names.last().map_or(&[0][..], |&last| &ranks[&table.names[last as usize].1])
            };
            let mut lasts: Vec<u32> = run.iter().flat_map(twins_of).copied().collect();
            lasts.sort_unstable();
            lasts.truncate(most - table.len());
            for last in lasts {
                table.rows.push(table.bounds.len() as u32);
                table.rows.extend(run[0].1[..leading].iter().copied().chain(run[0].1.last().map(|_| last)));
            }
            table.bounds.push(run[0].0);
        }
        table
    }

    /// Spells and sorts the names with their twins. Gives for each name its position, and then those of its twins.
    fn spell(
        &mut self,
        names: impl Iterator<Item = Named>,
        twins: &Twins,
        symbols: &Symbols,
    ) -> FxHashMap<Named, SmallVec<[u32; 1]>> {
        let mut ranks: FxHashMap<Named, SmallVec<[u32; 1]>> = names.map(|name| (name, smallvec![0])).collect();
        let mut all = Vec::new();
        for &leader in ranks.keys() {
            match leader {
                Named::Star(_) => all.push((leader, leader)),
                Named::Value(constant) => all.extend(twins.led_by(constant).map(|twin| (Named::Value(twin), leader))),
            }
        }
        let spell = |(name, leader)| match name {
            Named::Star(predicate) => (symbols.spell(predicate), name, leader),
            Named::Value(constant) => (symbols.spell_constant(constant), name, leader),
        };
        let mut all: Vec<(String, Named, Named)> = all.into_par_iter().map(spell).collect();
        all.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        for (rank, (text, name, leader)) in (0..).zip(all) {
            let ranks = ranks.entry(leader).or_default();
            if name == leader {
                ranks[0] = rank
            } else {
                ranks.push(rank)
            }
            self.names.push((text, name));
        }
        ranks
    }

    /// Adds an answer that was found elsewhere, with its name in each column.
    pub fn push(&mut self, bounds: Bounds, names: impl Iterator<Item = String>) {
        let first = self.names.len() as u32;
        self.names.extend(names.map(|name| (name, Named::Value(UNBOUND))));
        self.rows.extend([self.bounds.len() as u32].into_iter().chain(first..self.names.len() as u32));
        self.bounds.push(bounds);
    }

    /// The number of answers.
    pub fn len(&self) -> usize {
        self.rows.len() / (self.columns.len() + 1)
    }

    /// Whether there is no answer.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn row(&self, answer: usize) -> &[u32] {
        &self.rows[answer * (self.columns.len() + 1)..][..self.columns.len() + 1]
    }

    /// The bounds of an answer.
    pub fn bounds(&self, answer: usize) -> Bounds {
        self.bounds[self.row(answer)[0] as usize]
    }

    /// An answer's name in each column.
    pub fn names(&self, answer: usize) -> impl ExactSizeIterator<Item = &str> {
        self.row(answer)[1..].iter().map(|&name| self.names[name as usize].0.as_str())
    }

    /// What the wildcard found, each with its name.
    pub fn stars(&self) -> impl Iterator<Item = (&str, Predicate)> {
        self.names
            .iter()
            .filter_map(|(text, name)| if let Named::Star(star) = name { Some((text.as_str(), *star)) } else { None })
    }

    /// What the answer binds the wildcard and the variables to.
    pub(super) fn binding(&self, answer: usize, query: &Query) -> (Option<Predicate>, Binding) {
        let (mut star, mut binding, mut variables) =
            (None, smallvec![UNBOUND; query.variables.len()], named_variables(query));
        for &name in &self.row(answer)[1..] {
            match self.names[name as usize].1 {
                Named::Star(predicate) => star = Some(predicate),
                Named::Value(constant) => {
                    variables.next().into_iter().for_each(|at| Binding::as_mut_slice(&mut binding)[at] = constant)
                }
            }
        }
        (star, binding)
    }
}
