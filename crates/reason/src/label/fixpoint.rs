//! The alternating fixpoint, on labels, one strongly connected component after the other.
//!
//! A disjunctive rule counts as one rule for each head, with the other heads under `not`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Clause, Label, Labels};
use crate::Stop;
use crate::diagram::{Mass, Node};

/// By what factor a trimmed label must gain in probability to count as progress.
const PROGRESS: f64 = 1.001;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Sure,
    Possible,
}

impl Side {
    fn of(self, label: Label) -> Node {
        if self == Self::Sure { label.sure } else { label.possible }
    }

    /// What the worlds that trimming gives up become.
    fn rest(self) -> Node {
        self.of(Label::UNDEFINED)
    }
}

impl Labels<'_> {
    pub(super) fn settle(&mut self) -> Result<(), Stop> {
        let cone = self.cone;
        let mut agenda = Agenda { queue: BinaryHeap::new(), queued: vec![false; cone.clauses.len()] };
        for (atoms, clauses) in cone.components.iter().zip(cone.by_component.iter()).filter(|(_, own)| !own.is_empty())
        {
            let own = || clauses.iter().map(|&clause| &cone.clauses[clause as usize]);
            let alternates = own().any(|clause| clause.heads.len() > 1 || cone.loops_through_negation(clause));
            let is_definite =
                !alternates && own().flat_map(Clause::body).all(|atom| self.labels[atom as usize].is_settled());
            if is_definite && self.width.is_none() {
                self.close(clauses, Side::Sure, &mut agenda)?;
                atoms.iter().for_each(|&atom| self.labels[atom as usize].possible = self.labels[atom as usize].sure);
                continue;
            }
            loop {
                for atom in atoms {
                    self.labels[*atom as usize].possible = Node::TRUE.signed(cone.frontier.binary_search(atom).is_ok());
                }
                self.close(clauses, Side::Possible, &mut agenda)?;
                if !self.close(clauses, Side::Sure, &mut agenda)? || !alternates {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Applies the clauses to one side of the labels until nothing follows, and says whether anything did.
    fn close(&mut self, clauses: &[u32], side: Side, agenda: &mut Agenda) -> Result<bool, Stop> {
        let (cone, mut changed) = (self.cone, false);
        clauses.iter().for_each(|&clause| agenda.push(0, clause));
        while let Some((sweep, index)) = agenda.pop() {
            self.diagram.work(1)?;
            let clause = &cone.clauses[index as usize];
            for &head in &clause.heads {
                if !self.apply(clause, head, side)? {
                    continue;
                }
                changed = true;
                let is_near = |next: &&u32| {
                    let heads = &cone.clauses[**next as usize].heads;
                    heads.first().is_some_and(|&other| cone.component[other as usize] == cone.component[head as usize])
                };
                cone.by_premise
                    .get(head)
                    .iter()
                    .filter(is_near)
                    .for_each(|&next| agenda.push(sweep + u32::from(next <= index), next));
            }
        }
        Ok(changed)
    }

    /// ```text
    ///  head :- a, not b.
    /// ───────────────────────────────────────────────────────────────────────
    ///  sure(head) ⊇ sure(a) ∖ possible(b)    possible(head) ⊇ possible(a) ∖ sure(b)
    /// ```
    fn apply(&mut self, clause: &Clause, head: u32, side: Side) -> Result<bool, Stop> {
        let label = |atom: &u32| self.labels[*atom as usize];
        let denied = clause.negative.iter().chain(clause.heads.iter().filter(|&&other| other != head));
        let parts = clause.positive.iter().map(label).chain(denied.map(|atom| !label(atom))).map(|part| side.of(part));
        let old = side.of(label(&head));
        if old == Node::TRUE {
            return Ok(false);
        }
        let body = self.conjoin(parts.collect(), side.rest())?;
        let union = self.diagram.or(old, body)?;
        if union == old {
            return Ok(false);
        }
        let new = self.trim(union, side.rest())?;
        if side == Side::Possible {
            self.labels[head as usize].possible = new;
        } else if new == union || self.diagram.mass(new) > self.diagram.mass(old) * Mass::of(PROGRESS) {
            self.labels[head as usize].sure = new;
        }
        Ok(side.of(self.labels[head as usize]) != old)
    }
}

/// Clauses that may derive something new. Each sweep takes them in the order of grounding.
struct Agenda {
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    queued: Vec<bool>,
}

impl Agenda {
    fn push(&mut self, sweep: u32, clause: u32) {
        if !std::mem::replace(&mut self.queued[clause as usize], true) {
            self.queue.push(Reverse((sweep, clause)));
        }
    }

    fn pop(&mut self) -> Option<(u32, u32)> {
        self.queue.pop().map(|Reverse(next)| next).inspect(|&(_, clause)| self.queued[clause as usize] = false)
    }
}
