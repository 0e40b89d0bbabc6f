//! The worlds in which some answer set satisfies an event.
//!
//! The solver is asked about one world at a time, and each reply settles a whole set of worlds.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use credalign_model::{Budget, Event};
use rustc_hash::FxHashMap;

use super::residual::{Parts, Residual};
use super::solver::{AnswerSet, Outcome, Solver};
use crate::Stop;
use crate::diagram::{Node, World};
use crate::ground::{AtomId, RuleId};
use crate::label::{Clause, Labels};

/// How many answer sets of a part are kept to be tried on later events.
const REMEMBERED: usize = 32;
/// How many solvers are kept.
const SOLVERS: usize = 16;

pub(super) struct Stable {
    parts: Parts,
    solvers: FxHashMap<Vec<u32>, (Solver, VecDeque<AnswerSet>)>,
    budget: Budget,
}

impl Stable {
    pub fn new(labels: &Labels<'_>, budget: &Budget) -> Self {
        Self { parts: Parts::of(labels), solvers: FxHashMap::default(), budget: budget.clone() }
    }

    /// For each part that lacks an answer set somewhere: those worlds, and the rules that can take answer sets away.
    pub fn failures(&mut self, labels: &mut Labels<'_>) -> Result<Vec<(Node, Vec<RuleId>)>, Stop> {
        let (cone, mut failures) = (labels.cone, Vec::new());
        for part in 0..cone.atoms.len() as u32 {
            let clauses = self.parts.clauses.get(part).iter().map(|&clause| &cone.clauses[clause as usize]);
            let can_veto = |clause: &&Clause| clause.heads.is_empty() || cone.loops_through_negation(clause);
            let (vetoes, mut some) = (Vec::from_iter(clauses.filter(can_veto).map(|clause| clause.id)), Node::TRUE);
            if !vetoes.is_empty() {
                self.narrow_in(labels, vec![part], &Event::And(Vec::new()), Node::FALSE, &mut some)?;
                failures.extend((some != Node::TRUE).then_some((!some, vetoes)));
            }
        }
        Ok(failures)
    }

    /// Takes from `possible` the worlds in which no answer set satisfies the event. In `sure`, some is known to.
    ///
    /// If it stops early, `possible` is still a superset of the worlds sought.
    pub fn narrow(
        &mut self,
        labels: &mut Labels<'_>,
        event: &Event<AtomId>,
        sure: Node,
        possible: &mut Node,
    ) -> Result<(), Stop> {
        let part = |&atom: &AtomId| self.parts.of_atom[labels.cone.local(atom)? as usize];
        let mut parts: Vec<u32> = event.atoms().into_iter().filter_map(part).collect();
        parts.sort_unstable();
        parts.dedup();
        self.narrow_in(labels, parts, event, sure, possible)
    }

    fn narrow_in(
        &mut self,
        labels: &mut Labels<'_>,
        parts: Vec<u32>,
        event: &Event<AtomId>,
        sure: Node,
        possible: &mut Node,
    ) -> Result<(), Stop> {
        if self.solvers.len() >= SOLVERS && !self.solvers.contains_key(&parts) {
            self.solvers.clear();
        }
        let (solver, known) = match self.solvers.entry(parts) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let solver = Solver::new(Residual::of(labels, &self.parts, entry.key())?, &self.budget);
                entry.insert((solver, VecDeque::new()))
            }
        };
        let without = |labels: &mut Labels<'_>, solver: &Solver, open: Node, answer_set: &AnswerSet| {
            let satisfied = labels.event_with(event, &|labels, atom| solver.label_in(labels, answer_set, atom))?.sure;
            let shown = labels.diagram.and(answer_set.worlds, satisfied)?;
            labels.diagram.and(open, !shown)
        };
        let (mut open, mut goal) = (labels.diagram.and(*possible, !sure)?, None);
        for answer_set in known.iter() {
            if open != Node::FALSE {
                open = without(labels, solver, open, answer_set)?;
            }
        }
        while let Some(world) = labels.diagram.likely_world(open) {
            let goal = *goal.get_or_insert_with(|| solver.goal(labels, event));
            match solver.solve(labels, &world, Some(goal))? {
                Outcome::Found(answer_set) => {
                    open = without(labels, solver, open, &answer_set)?;
                    known.truncate(REMEMBERED);
                    known.push_front(answer_set);
                }
                Outcome::Refuted(worlds) => {
                    *possible = labels.diagram.and(*possible, !worlds)?;
                    open = labels.diagram.and(open, !worlds)?;
                }
            }
        }
        Ok(())
    }

    /// Shows the true atoms of the cone in each answer set of one world, until `more` declines.
    pub fn enumerate(
        &self,
        labels: &mut Labels<'_>,
        world: &World,
        more: &mut impl FnMut(Vec<AtomId>) -> bool,
    ) -> Result<bool, Stop> {
        let parts: Vec<u32> = (0..labels.cone.atoms.len() as u32).collect();
        let mut solver = Solver::new(Residual::of(labels, &self.parts, &parts)?, &self.budget);
        while let Outcome::Found(answer_set) = solver.solve(labels, world, None)? {
            let holds =
                |&atom: &AtomId| labels.diagram.contains(solver.label_in(labels, &answer_set, atom).sure, world);
            if !more(labels.cone.atoms.iter().copied().filter(holds).collect()) {
                return Ok(false);
            }
            solver.exclude(&answer_set);
        }
        Ok(true)
    }
}
