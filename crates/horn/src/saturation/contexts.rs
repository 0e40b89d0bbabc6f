//! What follows for any individual that starts with a certain set of concepts, its core.

use std::collections::BinaryHeap;
use std::ops::Index;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::epochs::{Epoch, Epochs};
use super::node::Fact;
use super::proof::Reason;
use crate::Concept;

/// Contexts are not carried over to other switches once there are so many.
const MOST_CARRIED: usize = 1_000_000;

/// The first concept says what the context is for: the seed of a successor, ⊤ for a named individual or literal, and
/// the blank concept for an edge between those. The others, which it was told, are sorted.
pub type Core = SmallVec<[Concept; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OutputId {
    pub context: ContextId,
    position: u32,
}

#[derive(Debug, Default)]
pub struct Context {
    pub core: Core,
    /// The facts that matter to neighbours. The list only grows.
    pub outputs: SmallVec<[Fact; 2]>,
    /// One for each output, if proofs are kept.
    pub reasons: Vec<Reason>,
    /// The contexts that have read the outputs since they last grew.
    readers: SmallVec<[ContextId; 4]>,
    is_pending: bool,
    /// When it was worked out.
    epoch: Epoch,
}

#[derive(Debug, Default)]
pub struct Contexts {
    list: Vec<Context>,
    by_core: FxHashMap<Core, ContextId>,
    /// The youngest comes first, so that successors tend to be done before their parents are taken up again.
    pending: BinaryHeap<ContextId>,
    epochs: Epochs,
}

impl Contexts {
    pub fn clear(&mut self) {
        if !self.list.is_empty() {
            *self = Self::default();
        }
    }

    /// Changes the switches, and keeps the contexts for as long as they stay right. Proofs must be kept.
    pub fn carry_over(&mut self, on: &[bool]) {
        if !self.pending.is_empty() || self.list.len() > MOST_CARRIED.min(8 * self.by_core.len()) {
            self.clear();
        }
        self.epochs.begin(on);
    }

    /// A context of an earlier epoch is right if its proofs still hold, and nothing new can follow or matter.
    fn is_right(&self, context: &Context) -> bool {
        let mut switches = context.reasons.iter().flat_map(|reason| &reason.switches);
        context.epoch == self.epochs.now
            || ((self.epochs.covers_now(context.epoch) || context.outputs.contains(&Fact::CLASH))
                && switches.all(|&switch| self.epochs.is_on(switch)))
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The context that starts with `first` and was told the others. A new one is pending.
    pub fn find(&mut self, first: Concept, told: &[Concept]) -> ContextId {
        let mut core: Core = [first].iter().chain(told).copied().collect();
        core[1..].sort_unstable();
        if let Some(&known) = self.by_core.get(&core).filter(|&&known| self.is_right(&self[known])) {
            return known;
        }
        let id = ContextId(self.list.len() as u32);
        self.list.push(Context { core: core.clone(), is_pending: true, epoch: self.epochs.now, ..Context::default() });
        self.by_core.insert(core, id);
        self.pending.push(id);
        id
    }

    pub fn next_pending(&mut self) -> Option<ContextId> {
        let id = self.pending.pop()?;
        self.list[id.0 as usize].is_pending = false;
        Some(id)
    }

    pub fn subscribe(&mut self, reader: ContextId, context: ContextId) {
        let Context { readers, epoch, .. } = &mut self.list[context.0 as usize];
        if *epoch == self.epochs.now && readers.last() != Some(&reader) {
            readers.push(reader);
        }
    }

    /// Adds an output, and makes those pending that have read the earlier ones.
    pub fn publish(&mut self, id: ContextId, fact: Fact, reason: Option<Reason>) {
        let context = &mut self.list[id.0 as usize];
        context.outputs.push(fact);
        context.reasons.extend(reason);
        for reader in std::mem::take(&mut context.readers) {
            if !std::mem::replace(&mut self.list[reader.0 as usize].is_pending, true) {
                self.pending.push(reader);
            }
        }
    }

    pub fn outputs(&self, context: ContextId) -> impl Iterator<Item = (OutputId, Fact)> + Clone {
        (0..).zip(&self[context].outputs).map(move |(position, &fact)| (OutputId { context, position }, fact))
    }

    pub fn reason(&self, id: OutputId) -> &Reason {
        &self[id.context].reasons[id.position as usize]
    }
}

impl Index<ContextId> for Contexts {
    type Output = Context;

    fn index(&self, id: ContextId) -> &Context {
        &self.list[id.0 as usize]
    }
}
