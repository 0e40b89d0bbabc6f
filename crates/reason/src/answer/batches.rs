//! Questions and constraints, grouped by the part of the ground program that they depend on.
//!
//! Atoms without arguments that follow from the choices alone, such as the guard of a cell, connect nothing: each batch
//! labels them anew. So each individual that is related to no other has a batch, and a variable order, of its own.

use credalign_model::UnionFind;

use super::Question;
use super::bounds::Tally;
use crate::Semantics;
use crate::graph::Lists;
use crate::ground::{AtomId, Ground, RuleId, Status};
use crate::label::Cone;

#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// Positions among the questions, each with what is known so far.
    pub questions: Vec<(usize, Tally)>,
    pub constraints: Vec<RuleId>,
    /// Atoms on loops through negation, which may leave no answer set.
    pub suspects: Vec<AtomId>,
}

impl Batch {
    pub fn cone<'a>(&self, ground: &'a Ground, questions: &[Question]) -> Cone<'a> {
        let asked = self.questions.iter().flat_map(|&(question, _)| questions[question].atoms());
        Cone::new(ground, asked.chain(self.suspects.iter().copied()), &self.constraints)
    }
}

pub fn batches(ground: &Ground, questions: &[Question], semantics: Semantics) -> Vec<Batch> {
    let (links, count) = (linking(ground), ground.atoms.count());
    let mut sets = UnionFind::new(count + 1);
    // What has no linking atom goes to one further set.
    let mut unite = |atoms: &mut dyn Iterator<Item = AtomId>| {
        let mut atoms = atoms.map(|atom| atom as usize).filter(|&atom| links[atom]);
        let first = atoms.next().unwrap_or(count);
        atoms.for_each(|atom| sets.unite(first, atom));
        first
    };
    ground.rules().filter(|&rule| !ground.is_idle(rule)).for_each(|rule| _ = unite(&mut rule.atoms()));
    let asked: Vec<usize> = questions.iter().map(|question| unite(&mut question.atoms())).collect();
    let constrained: Vec<usize> =
        ground.constraints.iter().map(|&rule| unite(&mut ground.rule(rule).atoms())).collect();

    let (mut batches, mut positions) = (Vec::<Batch>::new(), vec![u32::MAX; count + 1]);
    let mut position = |batches: &mut Vec<Batch>, atom: usize| {
        let position = &mut positions[sets.find(atom)];
        if *position == u32::MAX {
            *position = batches.len() as u32;
            batches.push(Batch::default());
        }
        *position as usize
    };
    for (question, atom) in asked.into_iter().enumerate() {
        let at = position(&mut batches, atom);
        batches[at].questions.push((question, Tally::UNKNOWN));
    }
    for (&rule, atom) in ground.constraints.iter().zip(constrained) {
        let at = position(&mut batches, atom);
        batches[at].constraints.push(rule);
    }
    for atom in if semantics.has_answer_sets() { suspects(ground) } else { Vec::new() } {
        let at = position(&mut batches, atom as usize);
        batches[at].suspects.push(atom);
    }
    batches
}

/// For each atom, whether it is open and more than a guard.
fn linking(ground: &Ground) -> Vec<bool> {
    let is_ground_fact = |atom: AtomId| !ground.atoms.arguments(atom).is_empty() || ground.status(atom) == Status::Pick;
    let mut links: Vec<bool> =
        (0..ground.atoms.count() as AtomId).map(|atom| ground.is_open(atom) && is_ground_fact(atom)).collect();
    let (mut pending, mut uses) = (Vec::new(), Vec::new());
    for rule in ground.rules().filter(|&rule| !ground.is_idle(rule)) {
        for &head in rule.heads.iter().filter(|&&head| !links[head as usize]) {
            let guesses = rule.heads.len() > 1 || rule.negative.iter().any(|&atom| ground.is_open(atom));
            pending.extend((guesses || rule.positive.iter().any(|&atom| links[atom as usize])).then_some(head));
            uses.extend(rule.positive.iter().map(|&premise| (premise, head)));
        }
    }
    let uses = Lists::from_pairs(links.len(), uses);
    while let Some(atom) = pending.pop() {
        if !std::mem::replace(&mut links[atom as usize], true) {
            pending.extend(uses.get(atom));
        }
    }
    links
}

/// The heads that depend on themselves through negation.
fn suspects(ground: &Ground) -> Vec<AtomId> {
    let denying =
        ground.rules().filter(|&rule| !ground.is_idle(rule) && rule.negative.iter().any(|&atom| ground.is_open(atom)));
    let cone = Cone::new(ground, denying.flat_map(|rule| rule.heads.iter().copied()), &[]);
    let looping = cone.clauses.iter().filter(|clause| cone.loops_through_negation(clause));
    looping.map(|clause| cone.atoms[clause.heads[0] as usize]).collect()
}
