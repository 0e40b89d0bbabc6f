//! The answer sets of a residual program: models of its completion, with a loop formula for each unfounded set that
//! turns up (Lin and Zhao; Lee and Lifschitz).

use batsat::Lit;
use credalign_model::{Budget, Event};
use rustc_hash::{FxHashMap, FxHashSet};

use super::residual::Residual;
use super::sat::Sat;
use super::unfounded::{Founding, Verdict};
use crate::Stop;
use crate::diagram::{Node, World};
use crate::graph::Lists;
use crate::ground::AtomId;
use crate::label::{Clause, Label, Labels};

/// An answer set, and worlds that have it.
pub(super) struct AnswerSet {
    /// For each atom of the residual program, whether it holds.
    pub holds: Vec<bool>,
    pub worlds: Node,
}

/// What was learned from one world.
pub(super) enum Outcome {
    Found(AnswerSet),
    /// These worlds have no answer set in which the goal holds.
    Refuted(Node),
}

pub(super) struct Solver {
    pub residual: Residual,
    sat: Sat,
    atoms: Vec<Lit>,
    bodies: Vec<Lit>,
    /// Sets of worlds, each with the literal that says that the world at hand is in it.
    switches: Vec<(Node, Lit)>,
    known_switches: FxHashMap<Node, Lit>,
    by_head: Lists,
    budget: Budget,
}

impl Solver {
    pub fn new(residual: Residual, budget: &Budget) -> Self {
        let (mut sat, count) = (Sat::new(budget), residual.numbers.len());
        let heads =
            (0..).zip(&residual.rules).flat_map(|(at, (rule, _))| rule.heads.iter().map(move |&head| (head, at)));
        let mut solver = Self {
            atoms: (0..count).map(|_| sat.fresh()).collect(),
            by_head: Lists::from_pairs(count, heads),
            residual,
            sat,
            bodies: Vec::new(),
            switches: Vec::new(),
            known_switches: FxHashMap::default(),
            budget: budget.clone(),
        };
        for index in 0..solver.residual.rules.len() {
            let switch =
                Some(solver.residual.rules[index].1).filter(|&on| on != Node::TRUE).map(|on| solver.switch(on));
            let (rule, atom) = (&solver.residual.rules[index].0, |atom: &u32| solver.atoms[*atom as usize]);
            let body = solver
                .sat
                .all(rule.positive.iter().map(atom).chain(rule.negative.iter().map(|a| !atom(a))).chain(switch));
            solver.sat.add(rule.heads.iter().map(atom).chain([!body]));
            solver.bodies.push(body);
        }
        (0..count as u32).for_each(|atom| solver.require_support(&[atom]));
        solver
    }

    fn switch(&mut self, worlds: Node) -> Lit {
        if let Some(&opposite) = self.known_switches.get(&!worlds) {
            return !opposite;
        }
        *self.known_switches.entry(worlds).or_insert_with(|| {
            let literal = self.sat.fresh();
            self.switches.push((worlds, literal));
            literal
        })
    }

    /// An atom of the set holds only if some rule derives one without using any.
    fn require_support(&mut self, set: &[u32]) {
        let inside: FxHashSet<u32> = set.iter().copied().collect();
        let mut supports = Vec::new();
        for &index in set.iter().flat_map(|&atom| self.by_head.get(atom)) {
            let rule = &self.residual.rules[index as usize].0;
            if !rule.positive.iter().any(|atom| inside.contains(atom)) {
                let others =
                    rule.heads.iter().filter(|head| !inside.contains(head)).map(|&head| !self.atoms[head as usize]);
                supports.push(!self.sat.all(others.chain([self.bodies[index as usize]])));
            }
        }
        let unsupported = self.sat.all(supports);
        set.iter().for_each(|&atom| self.sat.add([!self.atoms[atom as usize], !unsupported]));
    }

    /// The atom's number in the residual program, unless it is settled.
    pub fn number(&self, labels: &Labels<'_>, atom: AtomId) -> Option<usize> {
        Some(*self.residual.numbers.get(&labels.cone.local(atom)?)? as usize)
    }

    /// The atom's label, given that the answer set is the model at hand.
    pub fn label_in(&self, labels: &Labels<'_>, answer_set: &AnswerSet, atom: AtomId) -> Label {
        self.number(labels, atom)
            .map_or_else(|| labels.atom(atom), |at| Label::exactly(Node::TRUE.signed(answer_set.holds[at])))
    }

    /// A literal that holds with the event.
    pub fn goal(&mut self, labels: &Labels<'_>, event: &Event<AtomId>) -> Lit {
        let mut each = |parts: &[Event<AtomId>]| parts.iter().map(|part| self.goal(labels, part)).collect::<Vec<_>>();
        match event {
            Event::And(parts) => {
                let parts = each(parts);
                self.sat.all(parts)
            }
            Event::Or(parts) => {
                let parts = each(parts);
                !self.sat.all(parts.into_iter().map(|part| !part))
            }
            Event::Not(inner) => !self.goal(labels, inner),
            Event::Atom(atom) => match self.number(labels, *atom) {
                Some(number) => self.atoms[number],
                None => self.switch(labels.atom(*atom).sure),
            },
        }
    }

    /// Rules the answer set out for good.
    pub fn exclude(&mut self, answer_set: &AnswerSet) {
        self.sat.add(self.atoms.iter().zip(&answer_set.holds).filter(|&(_, &holds)| holds).map(|(&atom, _)| !atom));
    }

    /// Looks for an answer set of the world in which the goal holds, and widens the result to like worlds.
    pub fn solve(&mut self, labels: &mut Labels<'_>, world: &World, goal: Option<Lit>) -> Result<Outcome, Stop> {
        let side = |&(worlds, literal): &(Node, Lit)| {
            if labels.diagram.contains(worlds, world) { (worlds, literal) } else { (!worlds, !literal) }
        };
        let facts: Vec<(Node, Lit)> = self.switches.iter().map(side).collect();
        let assumptions: Vec<Lit> = goal.into_iter().chain(facts.iter().map(|&(_, literal)| literal)).collect();
        loop {
            labels.diagram.work(4 + self.bodies.len() / 8)?;
            if !self.sat.solve(&assumptions)? {
                let core = facts.iter().filter(|&&(_, literal)| self.sat.needed(literal)).map(|&(worlds, _)| worlds);
                return labels.diagram.all(core).map(Outcome::Refuted);
            }
            let holds: Vec<bool> = self.atoms.iter().map(|&atom| self.sat.holds(atom)).collect();
            let rules = self.residual.rules.iter().zip(&self.bodies);
            let (active, idle): (Vec<_>, Vec<_>) = rules.partition(|&(_, &body)| self.sat.holds(body));
            let founding = Founding { rules: active.iter().map(|((rule, _), _)| rule).collect(), holds: &holds };
            match founding.check(&self.budget)? {
                Verdict::Unfounded(sets) => sets.iter().for_each(|set| self.require_support(set)),
                Verdict::Stable(supports) => {
                    // It stays an answer set while its supports apply and no rule that it would break does.
                    let on = supports.into_iter().map(|support| active[support].0.1);
                    let off =
                        idle.iter().filter(|((rule, _), _)| is_broken(rule, &holds)).map(|((_, switch), _)| !*switch);
                    return Ok(Outcome::Found(AnswerSet { worlds: labels.diagram.all(on.chain(off))?, holds }));
                }
            }
        }
    }
}

fn is_broken(rule: &Clause, holds: &[bool]) -> bool {
    let holds = |atom: &u32| holds[*atom as usize];
    rule.positive.iter().all(holds) && !rule.negative.iter().chain(&rule.heads).any(holds)
}
