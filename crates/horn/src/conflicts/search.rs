//! The labels, and the agenda of sets that wait to enter them.

use std::collections::VecDeque;

use credalign_model::{Budget, Gap, Subject};
use rustc_hash::FxHashMap;

use super::ground::GroundRule;
use super::inheritance::{Context, ContextId, Contexts, Source};
use super::label::{Entry, Label, Set};
use super::rules::Hypotheses;
use crate::program::Program;
use crate::saturation::Fact;
use crate::{Concept, Origin};

/// The most steps: so many, and so many more for each concept and assertion.
const MOST_WORK: (u64, u64) = (50_000_000, 30);
/// Likewise, the most sets in labels and on the agenda.
const MOST_SETS: (u64, u64) = (2_000_000, 3);
/// The clock is read after this many steps.
const WORK_BETWEEN_CHECKS: u64 = 100_000;
/// The agenda tells so many numbers of hypotheses apart.
const RANKS_PER_SWITCH: usize = 4;

/// What has a label, in some context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Fact(Fact),
    /// The context was found to be in the concept, and so inherits from it.
    Link(Concept),
    /// A claim about the data that is about no one place, by its number.
    Claim(u32),
}

/// A position in [`Search::slots`].
pub type SlotId = u32;

#[derive(Debug)]
pub struct Slot {
    pub context: ContextId,
    pub item: Item,
    pub label: Label<Source>,
}

/// The item holds in the context under the entry's set.
pub type Offer = (ContextId, Item, Entry<Source>);

pub struct Search<'a> {
    pub program: &'a Program,
    pub on: &'a [bool],
    pub conflicts: Label<Subject>,
    pub contexts: Contexts,
    pub slots: Vec<Slot>,
    pub hypotheses: Hypotheses,
    /// The inferences about the data, by each of their premises.
    pub ground_rules: FxHashMap<SlotId, Vec<GroundRule>>,
    /// What the rules have just concluded.
    pub offers: Vec<Offer>,
    pub work: u64,
    by_item: FxHashMap<(ContextId, Item), SlotId>,
    /// By rank.
    agenda: Vec<VecDeque<(SlotId, Entry<Source>)>>,
    /// Nothing of a lower rank is on the agenda.
    rank: usize,
    sets: u64,
    work_limit: u64,
    set_limit: u64,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, on: &'a [bool]) -> Self {
        let limit = |(base, each)| base + each * (program.size() + program.data.assertions.len()) as u64;
        Self {
            program,
            on,
            conflicts: Label::default(),
            contexts: Contexts::new(program.size()),
            slots: Vec::new(),
            hypotheses: Hypotheses::default(),
            ground_rules: FxHashMap::default(),
            offers: Vec::new(),
            work: 0,
            by_item: FxHashMap::default(),
            agenda: Vec::new(),
            rank: 0,
            sets: 0,
            work_limit: limit(MOST_WORK),
            set_limit: limit(MOST_SETS),
        }
    }

    /// Takes up all sets with no more than so many switches.
    pub fn run(&mut self, switches: usize, budget: &Budget) -> Result<(), Gap> {
        let mut next_check = 0;
        loop {
            self.open_contexts();
            self.schedule_offers();
            if self.is_exhausted() {
                return Err(Gap::Limit(
                    "there are too many conflicts, or too many ways to them, to list them all".into(),
                ));
            }
            if self.work >= next_check {
                if budget.is_spent() {
                    return Err(Gap::Stopped);
                }
                budget.report(format_args!("looking for conflicts: {} so far", self.conflicts.entries().len()));
                next_check = self.work + WORK_BETWEEN_CHECKS;
            }
            let Some((slot, entry)) = self.next_on_agenda(switches) else { return Ok(()) };
            self.accept(slot, entry);
        }
    }

    /// Whether a limit is passed. If so, that stays so, and rules may leave out conclusions.
    pub fn is_exhausted(&mut self) -> bool {
        if self.sets + self.offers.len() as u64 > self.set_limit {
            self.work_limit = 0;
        }
        self.work > self.work_limit
    }

    /// What a clause with this origin assumes, unless it is switched off.
    pub fn assumptions(&self, origin: Origin) -> Option<Set> {
        let switch = if let Origin::Switch(switch) = origin { Some(switch) } else { None };
        origin.holds(self.on).then(|| switch.into_iter().collect())
    }

    pub fn find(&self, context: ContextId, item: Item) -> Option<SlotId> {
        self.by_item.get(&(context, item)).copied()
    }

    pub fn slot(&mut self, context: ContextId, item: Item) -> SlotId {
        *self.by_item.entry((context, item)).or_insert_with(|| {
            self.slots.push(Slot { context, item, label: Label::default() });
            self.slots.len() as SlotId - 1
        })
    }

    /// Sets with fewer switches come first, and then those with fewer hypotheses.
    fn rank_of(&self, set: &[u32]) -> usize {
        let (switches, hypotheses) = self.split(set);
        switches.len() * RANKS_PER_SWITCH + hypotheses.len().min(RANKS_PER_SWITCH - 1)
    }

    fn next_on_agenda(&mut self, switches: usize) -> Option<(SlotId, Entry<Source>)> {
        while self.rank / RANKS_PER_SWITCH <= switches {
            if let Some(next) = self.agenda.get_mut(self.rank)?.pop_front() {
                self.sets -= 1;
                return Some(next);
            }
            self.rank += 1;
        }
        None
    }

    /// Puts the offers on the agenda. A clash that is due goes first, since it may make the others needless.
    fn schedule_offers(&mut self) {
        let mut offers = std::mem::take(&mut self.offers);
        for (context, item, entry) in offers.drain(..) {
            self.work += 4;
            let slot = self.slot(context, item);
            if self.is_needless(slot, &entry.set) {
                continue;
            }
            let rank = self.rank_of(&entry.set);
            if rank >= self.agenda.len() {
                self.agenda.resize_with(rank + 1, VecDeque::new);
            }
            if item == Item::Fact(Fact::CLASH) {
                self.agenda[rank].push_front((slot, entry));
            } else {
                self.agenda[rank].push_back((slot, entry));
            }
            self.rank = self.rank.min(rank);
            self.sets += 1;
        }
        self.offers = offers;
    }

    /// Whether a part of the set is known to imply the item, to break its context, or to be a conflict.
    fn is_needless(&mut self, slot: SlotId, set: &[u32]) -> bool {
        let Slot { context, label, .. } = &self.slots[slot as usize];
        let work = &mut self.work;
        label.covers(set, work)
            || self.conflicts.covers(set, work)
            || self.contexts[*context].clash.is_some_and(|clash| self.slots[clash as usize].label.covers(set, work))
    }

    fn accept(&mut self, slot: SlotId, entry: Entry<Source>) {
        if self.is_needless(slot, &entry.set) {
            return;
        }
        self.sets += 1;
        let Slot { context, item, ref mut label } = self.slots[slot as usize];
        let Context { subject, clash, facts, .. } = &mut self.contexts[context];
        if item == Item::Fact(Fact::CLASH) {
            match *subject {
                Some(subject) if subject == Subject::Everything || !entry.set.is_empty() => {
                    return self.conflicts.push(Entry { set: entry.set, note: subject });
                }
                _ => *clash = Some(slot),
            }
        }
        let is_first = label.entries().is_empty();
        label.push(entry.clone());
        match item {
            Item::Fact(fact) => {
                facts.extend(is_first.then_some((fact, slot)));
                self.apply_rules(slot, fact, &entry, is_first);
                self.hand_down(context, fact, &entry.set);
            }
            Item::Link(concept) => self.inherit(context, concept, entry.set.clone()),
            Item::Claim(_) => {}
        }
        self.apply_ground_rules(slot, &entry.set);
    }
}
