//! The facts about one individual, closed under the propositional rules. Later facts can be taken back.

use rustc_hash::FxHashMap;

use super::Rules;
use super::proof::{Cause, Inference, Statement};
use super::successors::Successors;
use crate::program::{Join, Program};
use crate::{Concept, Origin};

/// A successor is named by the ∃ concept that calls for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    /// The individual is in the concept.
    Is(Concept),
    /// The successor is in the concept, for reasons outside it.
    Told { successor: Concept, concept: Concept },
    /// The successor has found that it is in the concept.
    Shown { successor: Concept, concept: Concept },
    /// The successor is the one neighbour that the ≤1 concept allows.
    Sole { successor: Concept, bound: Concept },
}

impl Fact {
    pub const CLASH: Self = Self::Is(Concept::NOTHING);
}

impl Statement for Fact {
    fn told(inference: &Inference<Self>, concept: Concept) -> Self {
        let Some(Self::Is(successor)) = inference.premises[0] else {
            unreachable!("the first premise of an inference from a context is the ∃ concept")
        };
        Self::Told { successor, concept }
    }
}

#[derive(Debug)]
pub struct Node {
    /// In the order in which they were found.
    facts: Vec<Fact>,
    /// The inference that found each, if proofs are kept.
    inferences: Option<Vec<Inference<Fact>>>,
    /// For each concept, its position in `facts` counted from 1, or 0.
    concepts: Vec<u32>,
    /// Likewise for the other facts.
    others: FxHashMap<Fact, u32>,
    /// The rules have been applied to the facts before this position.
    done: usize,
    /// Inferences that use a switch wait until no other is left, which keeps the switches of a proof few.
    deferred: Vec<Inference<Fact>>,
    pub successors: Successors,
}

impl Node {
    pub fn new(concepts: usize, keeps_proofs: bool) -> Self {
        Self {
            facts: Vec::new(),
            inferences: keeps_proofs.then(Vec::new),
            concepts: vec![0; concepts],
            others: FxHashMap::default(),
            done: 0,
            deferred: Vec::new(),
            successors: Successors::default(),
        }
    }

    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    pub fn concepts(&self) -> impl Iterator<Item = Concept> + Clone {
        self.facts.iter().filter_map(|fact| if let Fact::Is(concept) = *fact { Some(concept) } else { None })
    }

    pub fn has(&self, concept: Concept) -> bool {
        self.concepts[concept.index()] != 0
    }

    pub fn position(&self, fact: Fact) -> Option<usize> {
        let from_one = match fact {
            Fact::Is(concept) => self.concepts[concept.index()],
            _ => self.others.get(&fact).copied().unwrap_or(0),
        };
        (from_one as usize).checked_sub(1)
    }

    /// The inference that found the fact, if proofs are kept.
    pub fn inference(&self, fact: Fact) -> Option<Inference<Fact>> {
        Some(self.inferences.as_ref()?[self.position(fact)?])
    }

    /// Keeps the first `length` facts, which must have been closed under all rules.
    pub fn truncate(&mut self, length: usize, program: &Program) {
        for fact in self.facts.drain(length..).rev() {
            match fact {
                Fact::Is(concept) => self.concepts[concept.index()] = 0,
                _ => drop(self.others.remove(&fact)),
            }
            self.successors.forget(fact, program);
        }
        self.inferences.iter_mut().for_each(|inferences| inferences.truncate(length));
        self.deferred.clear();
        self.successors.mark_fresh();
        self.done = length;
    }

    /// Starts again with these concepts, of which the first needs no reason.
    pub fn restart(&mut self, core: &[Concept], program: &Program) {
        self.truncate(0, program);
        self.add(Inference::plain(Fact::Is(core[0]), []), program);
        core[1..].iter().for_each(|&concept| self.assume(concept, program));
    }

    pub fn assume(&mut self, concept: Concept, program: &Program) {
        self.add(Inference::new(Fact::Is(concept), Cause::Core(concept), []), program);
    }

    #[inline]
    pub fn add(&mut self, inference: Inference<Fact>, program: &Program) {
        let fact = inference.conclusion;
        let position = match fact {
            Fact::Is(concept) => &mut self.concepts[concept.index()],
            _ => self.others.entry(fact).or_default(),
        };
        if *position == 0 {
            self.facts.push(fact);
            *position = self.facts.len() as u32;
            self.inferences.iter_mut().for_each(|inferences| inferences.push(inference));
            self.successors.note(fact, program);
        }
    }

    pub fn is_finished(&self, rules: &Rules) -> bool {
        rules.mode.stops_at_clash() && self.has(Concept::NOTHING)
    }

    /// Applies the propositional rules until nothing new follows.
    pub fn saturate(&mut self, rules: &mut Rules) {
        while !self.is_finished(rules) {
            if let Some(&fact) = self.facts.get(self.done) {
                self.done += 1;
                rules.work += 1;
                if let Fact::Is(concept) = fact {
                    self.apply_joins(concept, rules);
                    self.apply_links(concept, rules);
                }
            } else if self.deferred.is_empty() {
                return;
            } else {
                let mut deferred = std::mem::take(&mut self.deferred);
                deferred.drain(..).for_each(|inference| self.add(inference, &rules.program));
                self.deferred = deferred;
            }
        }
    }

    /// ```text
    ///  A(x)    A ⊑ B
    /// ───────────────
    ///      B(x)
    /// ```
    fn apply_links(&mut self, concept: Concept, rules: &mut Rules) {
        if let Some(hierarchy) = &mut rules.hierarchy {
            for &parent in hierarchy.parents(concept, &rules.program, &rules.on) {
                self.add(Inference::plain(Fact::Is(parent), []), &rules.program);
            }
        } else {
            for link in &rules.program.parents[concept.index()] {
                self.conclude(link.concept, link.origin, [Fact::Is(concept)], rules);
            }
        }
    }

    /// ```text
    ///  A(x)    B(x)    A ⊓ B ⊑ C
    /// ───────────────────────────
    ///            C(x)
    /// ```
    fn apply_joins(&mut self, concept: Concept, rules: &Rules) {
        let joins = &rules.program.joins[concept.index()];
        let apply = |node: &mut Self, join: &Join| {
            if node.has(join.other) {
                node.conclude(join.conclusion, join.origin, [concept, join.other].map(Fact::Is), rules);
            }
        };
        if joins.len() <= 16 * self.done {
            return joins.iter().for_each(|join| apply(self, join));
        }
        // Looking up the few earlier facts is quicker; the later ones will find this concept in their turn.
        for position in 0..self.done {
            if let Fact::Is(other) = self.facts[position] {
                let from = joins.partition_point(|join| join.other < other);
                joins[from..].iter().take_while(|join| join.other == other).for_each(|join| apply(self, join));
            }
        }
    }

    #[inline]
    fn conclude<const N: usize>(&mut self, concept: Concept, origin: Origin, premises: [Fact; N], rules: &Rules) {
        if self.has(concept) || !origin.holds(&rules.on) {
            return;
        }
        let inference = Inference::new(Fact::Is(concept), Cause::Clause(origin), premises);
        if matches!(origin, Origin::Switch(_)) && self.inferences.is_some() && concept != Concept::NOTHING {
            self.deferred.push(inference);
        } else {
            self.add(inference, &rules.program);
        }
    }
}
