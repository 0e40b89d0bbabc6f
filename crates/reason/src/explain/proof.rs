//! The likeliest proofs within one world, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::diagram::{Node, World};
use crate::ground::{AtomId, RuleId, Status};
use crate::label::{Label, Labels};

/// Costs are negative logarithms of probabilities, in this unit. Each rule adds 1, so that short proofs win ties.
const UNIT: f64 = 1e6;

pub(super) struct Proofs<'a> {
    pub labels: &'a Labels<'a>,
    /// Whether `not` needs its atom to be false. Otherwise it may be undefined.
    is_strict: bool,
    /// For each atom of the cone that has a proof: its cost, and its last rule unless it is a choice.
    best: Vec<Option<(u64, Option<RuleId>)>>,
}

impl<'a> Proofs<'a> {
    pub fn new(labels: &'a Labels<'a>, world: &World, is_strict: bool) -> Self {
        let (cone, mut queue) = (labels.cone, BinaryHeap::new());
        let mut proofs = Self { labels, is_strict, best: vec![None; cone.atoms.len()] };
        for (local, &atom) in
            (0..).zip(&cone.atoms).filter(|&(_, &atom)| labels.diagram.contains(labels.atom(atom).sure, world))
        {
            match cone.ground.status(atom) {
                Status::Choice { alternative, value } => {
                    let probability = cone.ground.alternatives[alternative as usize][value as usize];
                    queue.push(Reverse(((-probability.ln() * UNIT) as u64, local, None)));
                }
                Status::Pick => queue.push(Reverse((0, local, None))),
                _ => {}
            }
        }
        let mut missing: Vec<(usize, u64)> = cone.clauses.iter().map(|clause| (clause.positive.len(), 1)).collect();
        let mut ready: Vec<usize> = (0..missing.len()).filter(|&clause| missing[clause].0 == 0).collect();
        loop {
            for (clause, cost) in ready.drain(..).map(|at| (&cone.clauses[at], missing[at].1)) {
                for &head in &clause.heads {
                    let is_free = proofs
                        .conditions(clause.id, cone.atoms[head as usize])
                        .all(|worlds| labels.diagram.contains(worlds, world));
                    queue.extend(is_free.then_some(Reverse((cost, head, Some(clause.id)))));
                }
            }
            let Some(Reverse((cost, atom, rule))) = queue.pop() else { return proofs };
            if proofs.best[atom as usize].is_none() {
                proofs.best[atom as usize] = Some((cost, rule));
                for &clause in cone.by_premise.get(atom) {
                    let (count, sum) = &mut missing[clause as usize];
                    (*count, *sum) = (*count - 1, sum.saturating_add(cost));
                    ready.extend((*count == 0).then_some(clause as usize));
                }
            }
        }
    }

    /// The worlds in which something with this label counts as true.
    pub fn side(&self, label: Label) -> Node {
        if self.is_strict { label.sure } else { label.possible }
    }

    /// For each atom that the rule denies when it derives this head, the worlds in which it may.
    pub fn conditions(&self, rule: RuleId, head: AtomId) -> impl Iterator<Item = Node> {
        let rule = self.labels.cone.ground.rule(rule);
        let denied = rule.negative.iter().chain(rule.heads.iter().filter(move |&&other| other != head));
        denied.map(|&atom| self.side(!self.labels.atom(atom)))
    }

    /// The cost of the atom's proof, if it has one.
    pub fn cost(&self, atom: AtomId) -> Option<u64> {
        match self.labels.cone.local(atom) {
            Some(local) => self.best[local as usize].map(|(cost, _)| cost),
            None => (self.labels.cone.ground.status(atom) == Status::Certain).then_some(0),
        }
    }

    /// The last rule of the atom's proof; none for a choice.
    pub fn reason(&self, atom: AtomId) -> Option<RuleId> {
        match self.labels.cone.local(atom) {
            Some(local) => self.best[local as usize]?.1,
            None => self.labels.cone.ground.rules_for(atom).last().copied(),
        }
    }

    /// The atoms in the proofs of the roots, each after its premises.
    pub fn atoms(&self, roots: &[AtomId]) -> Vec<AtomId> {
        let (mut seen, mut atoms) = (rustc_hash::FxHashSet::default(), Vec::new());
        let mut pending: Vec<(AtomId, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((atom, is_done)) = pending.pop() {
            if is_done {
                atoms.push(atom);
            } else if seen.insert(atom) {
                pending.push((atom, true));
                let premises = self.reason(atom).map_or(&[][..], |rule| self.labels.cone.ground.rule(rule).positive);
                pending.extend(premises.iter().rev().map(|&premise| (premise, false)));
            }
        }
        atoms
    }
}
