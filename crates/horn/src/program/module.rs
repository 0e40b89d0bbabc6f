//! Leaves out the rules that cannot lead to the goal, and indexes the others.

use credalign_model::Gap;

use super::compile::{Compiler, Goal};
use super::{Join, Link, Meaning, Program};
use crate::Concept;
use crate::data::Data;
use crate::table::Table;

impl Compiler<'_> {
    /// Returns for each concept whether it can lead to the goal.
    pub(super) fn keep_module(&mut self, goal: Goal) -> Vec<bool> {
        let relevant = self.relevant(goal);
        self.links.retain(|(_, link)| relevant[link.concept.index()]);
        self.joins.retain(|(_, join)| relevant[join.conclusion.index()]);
        for (concept, &is_relevant) in relevant.iter().enumerate() {
            let via = match self.meanings[concept] {
                _ if !is_relevant => {
                    self.meanings[concept] = Meaning::Local;
                    continue;
                }
                Meaning::All(universal) => self.universals[universal as usize].via,
                Meaning::AtMostOne(bound) => self.bounds[bound as usize].via,
                _ => continue,
            };
            self.meanings[via.index()] = Meaning::Via(None);
        }
        for arrival in self.arrivals.values().filter(|arrival| relevant[arrival.looped.index()]) {
            self.meanings[arrival.via.index()] = Meaning::Via(Some(arrival.looped));
        }
        relevant
    }

    fn relevant(&self, goal: Goal) -> Vec<bool> {
        let links = self.links.iter().map(|&(sub, link)| (link.concept, sub));
        let joins =
            self.joins.iter().flat_map(|&(first, join)| [(join.conclusion, first), (join.conclusion, join.other)]);
        let needs = links.chain(joins).chain(self.needs.iter().copied());
        let needs = Table::new(self.meanings.len(), needs.map(|(conclusion, premise)| (conclusion.index(), premise)));
        let mut pending = vec![Concept::NOTHING];
        if goal == Goal::Subsumers {
            pending.extend(self.symbols.classes().map(Concept::from));
        }
        let mut relevant = vec![false; self.meanings.len()];
        while let Some(concept) = pending.pop() {
            if !std::mem::replace(&mut relevant[concept.index()], true) {
                pending.extend(&needs[concept.index()]);
            }
        }
        relevant
    }

    pub(super) fn finish(mut self, blank: Concept, data: Data, gaps: Vec<Gap>) -> Program {
        let size = self.meanings.len();
        let turned: Vec<_> =
            self.joins.iter().map(|&(first, join)| (join.other, Join { other: first, ..join })).collect();
        self.joins.extend(turned);
        self.joins.sort_by_key(|(_, join)| join.other);
        let children = self.links.iter().map(|&(sub, link)| (link.concept.index(), Link { concept: sub, ..link }));
        Program {
            parents: Table::new(size, self.links.iter().map(|&(sub, link)| (sub.index(), link))),
            children: Table::new(size, children),
            joins: Table::new(size, self.joins.iter().map(|&(first, join)| (first.index(), join))),
            meanings: self.meanings,
            existentials: self.existentials,
            universals: self.universals,
            bounds: self.bounds,
            arrivals: self.arrivals,
            blank,
            data,
            gaps,
        }
    }
}
