//! Saturates the named individuals. Each of them, and each edge between them, reads the context for what it was told.

use std::collections::VecDeque;
use std::sync::Arc;

use credalign_model::{Gap, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Assertion, IndividualId};
use crate::Concept;
use crate::program::{Meaning, Program};
use crate::saturation::{Cause, Engine, Fact, Inference, Mode, Reason, Statement};

/// What has concepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Individual(IndividualId),
    /// The concepts of an edge are its roles.
    Edge(IndividualId, IndividualId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    Clash,
    /// The place is in the concept, for reasons outside its context.
    Told(Place, Concept),
    /// The place's context has found the fact.
    Shown(Place, Fact),
    Related(IndividualId, Role, IndividualId),
    Same(IndividualId, IndividualId),
    /// The ≤1 concept, if it holds for the first individual, counts the second.
    Counted(IndividualId, Concept, IndividualId),
    /// The second is the one neighbour that the ≤1 concept allows the first.
    Sole(IndividualId, Concept, IndividualId),
    /// The first two are in the class of the key with this number, and agree on so many of its roles.
    Agree(IndividualId, IndividualId, u32, u32),
    /// So many steps of the chain with this number lead from the first to the second.
    Path(IndividualId, IndividualId, u32, u32),
    /// The first two have the third as a neighbour by the role that the concept stands for.
    Share(IndividualId, IndividualId, IndividualId, Concept),
}

impl Statement for Claim {
    fn told(inference: &Inference<Self>, concept: Concept) -> Self {
        let Self::Shown(place, _) = inference.conclusion else { unreachable!("contexts only show facts") };
        Self::Told(place, concept)
    }
}

/// The claims about one individual.
#[derive(Clone, Debug, Default)]
pub(super) struct Known {
    pub told: SmallVec<[Concept; 4]>,
    pub related: Vec<(Role, IndividualId)>,
    /// The ends of the edges that start here.
    pub neighbours: Vec<IndividualId>,
    pub same: Vec<IndividualId>,
    /// The [`Claim::Path`]s that end here, each as its start, its chain and its steps.
    pub paths: Vec<(IndividualId, u32, u32)>,
    is_pending: bool,
}

pub struct Network {
    pub(super) program: Arc<Program>,
    pub(super) known: Vec<Known>,
    /// What each edge was told.
    pub(super) edges: FxHashMap<(IndividualId, IndividualId), SmallVec<[Concept; 2]>>,
    /// Each claim with the position of its first inference.
    claims: FxHashMap<Claim, u32>,
    inferences: Vec<Inference<Claim>>,
    pending: VecDeque<IndividualId>,
}

impl Network {
    /// Draws all conclusions from the data, or those up to the first clash.
    pub fn saturate(engine: &mut Engine) -> Result<Self, Gap> {
        let program = engine.rules.program.clone();
        let count = program.data.individuals.len();
        let mut network = Self {
            program,
            known: vec![Known { is_pending: true, ..Known::default() }; count],
            edges: FxHashMap::default(),
            claims: FxHashMap::default(),
            inferences: Vec::new(),
            pending: (0..count as IndividualId).collect(),
        };
        let mut found = network.asserted(&engine.rules.on);
        loop {
            engine.rules.work += found.len() as u64;
            found.drain(..).for_each(|inference| network.add(inference));
            let is_finished = engine.rules.mode.stops_at_clash() && network.has(Claim::Clash);
            let Some(individual) = network.pending.pop_front().filter(|_| !is_finished) else { return Ok(network) };
            network.known[individual as usize].is_pending = false;
            network.infer_at(individual, engine, &mut found)?;
        }
    }

    pub fn has(&self, claim: Claim) -> bool {
        self.claims.contains_key(&claim)
    }

    /// Why the data clash, if they do. Proofs must be kept.
    pub fn clash(&self, engine: &Engine) -> Option<Reason> {
        let first = |claim| self.inferences[self.claims[&claim] as usize];
        let axioms = engine.rules.mode == Mode::Support;
        self.has(Claim::Clash).then(|| Reason::trace(Claim::Clash, first, &engine.contexts, axioms))
    }

    /// Every inference whose premises hold.
    pub fn all_inferences(&self, engine: &mut Engine) -> Result<Vec<Inference<Claim>>, Gap> {
        let mut found = self.asserted(&engine.rules.on);
        (0..self.known.len() as IndividualId)
            .try_for_each(|individual| self.infer_at(individual, engine, &mut found))?;
        Ok(found)
    }

    fn asserted(&self, on: &[bool]) -> Vec<Inference<Claim>> {
        let claim = |assertion| match assertion {
            Assertion::Member(individual, class) => Claim::Told(Place::Individual(individual), class),
            Assertion::Related(subject, role, object) => Claim::Related(subject, role, object),
            Assertion::Same(a, b) => Claim::Same(a, b),
        };
        let holding = self.program.data.assertions.iter().filter(|(_, origin)| origin.holds(on));
        holding.map(|&(assertion, origin)| Inference::new(claim(assertion), Cause::Clause(origin), [])).collect()
    }

    fn add(&mut self, inference: Inference<Claim>) {
        let next = self.inferences.len() as u32;
        if *self.claims.entry(inference.conclusion).or_insert(next) != next {
            return;
        }
        self.inferences.push(inference);
        match inference.conclusion {
            Claim::Told(Place::Individual(individual), concept) => self.touch(individual).told.push(concept),
            Claim::Told(Place::Edge(from, to), concept) => {
                let roles = self.edges.entry((from, to)).or_default();
                roles.push(concept);
                let is_new = roles.len() == 1;
                self.touch(from).neighbours.extend(is_new.then_some(to));
                self.touch(to);
            }
            Claim::Related(subject, role, object) => self.touch(subject).related.push((role, object)),
            Claim::Same(a, b) => self.touch(a).same.push(b),
            Claim::Path(a, b, chain, steps) => self.touch(b).paths.push((a, chain, steps)),
            Claim::Shown(Place::Individual(individual), Fact::Is(concept))
                if self.program.meaning(concept) == Meaning::Qualified =>
            {
                self.touch(individual);
                for neighbour in self.known[individual as usize].neighbours.clone() {
                    self.touch(neighbour);
                }
            }
            Claim::Shown(Place::Edge(_, to), _) if !self.program.data.keys.is_empty() => {
                self.touch(to);
            }
            _ => {}
        }
    }

    fn touch(&mut self, individual: IndividualId) -> &mut Known {
        let known = &mut self.known[individual as usize];
        if !std::mem::replace(&mut known.is_pending, true) {
            self.pending.push_back(individual);
        }
        known
    }
}
