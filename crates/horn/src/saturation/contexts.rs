//! What follows for any individual that starts with a certain set of concepts, its core.

use std::collections::BinaryHeap;
use std::ops::Index;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::node::Fact;
use super::proof::Reason;
use crate::Concept;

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
}

#[derive(Debug, Default)]
pub struct Contexts {
    list: Vec<Context>,
    by_core: FxHashMap<Core, ContextId>,
    /// The youngest comes first, so that successors tend to be done before their parents are taken up again.
    pending: BinaryHeap<ContextId>,
}

impl Contexts {
    pub fn clear(&mut self) {
        if !self.list.is_empty() {
            *self = Self::default();
        }
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The context that starts with `first` and was told the others. A new one is pending.
    pub fn find(&mut self, first: Concept, told: &[Concept]) -> ContextId {
        let mut core: Core = [first].iter().chain(told).copied().collect();
        core[1..].sort_unstable();
        *self.by_core.entry(core).or_insert_with_key(|core| {
            let id = ContextId(self.list.len() as u32);
            self.list.push(Context { core: core.clone(), is_pending: true, ..Context::default() });
            self.pending.push(id);
            id
        })
    }

    pub fn next_pending(&mut self) -> Option<ContextId> {
        let id = self.pending.pop()?;
        self.list[id.0 as usize].is_pending = false;
        Some(id)
    }

    pub fn subscribe(&mut self, reader: ContextId, context: ContextId) {
        let readers = &mut self.list[context.0 as usize].readers;
        if readers.last() != Some(&reader) {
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
