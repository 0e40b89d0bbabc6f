//! The rules of [`crate::saturation`], on labels.
//!
//! Each ∃ concept has one context for its successor. What some parent tells it is a hypothesis there: an assumption
//! like a switch, which each parent replaces with its own reasons for telling it.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::inheritance::{ContextId, Source};
use super::label::{Entry, Set, union};
use super::search::{Item, Search, SlotId};
use crate::Concept;
use crate::program::{Meaning, Program};
use crate::saturation::Fact;

#[derive(Debug, Default)]
pub struct Hypotheses {
    /// By ∃ concept.
    successors: FxHashMap<Concept, ContextId>,
    /// By ∃ concept and what its successor is told.
    uses: FxHashMap<(Concept, Concept), Uses>,
}

#[derive(Debug, Default)]
struct Uses {
    /// The slots of the [`Fact::Told`].
    tellers: Vec<SlotId>,
    /// What follows for the parent from sets that have the hypothesis.
    reports: Vec<(Item, Set)>,
}

impl Search<'_> {
    /// The switches and the hypotheses of a set.
    pub fn split<'s>(&self, set: &'s [u32]) -> (&'s [u32], &'s [u32]) {
        set.split_at(set.len() - set.iter().rev().take_while(|&&item| item as usize >= self.on.len()).count())
    }

    fn hypothesis(&self, told: Concept) -> u32 {
        self.on.len() as u32 + told.0
    }

    fn told(&self, hypothesis: u32) -> Concept {
        Concept(hypothesis - self.on.len() as u32)
    }

    pub fn add_successor(&mut self, name: Concept) {
        let context = self.contexts.add(None, Some(name));
        self.hypotheses.successors.insert(name, context);
        self.inherit(context, self.program.existential(name).seed, Set::new());
    }

    /// Draws the conclusions from a new entry, which may be the first of its slot.
    pub fn apply_rules(&mut self, slot: SlotId, fact: Fact, entry: &Entry<Source>, is_first: bool) {
        let context = self.slots[slot as usize].context;
        match fact {
            Fact::Is(concept) => {
                self.apply_joins(context, concept, entry);
                self.report(context, concept, &entry.set);
                let meaning = self.program.meaning(concept);
                if matches!(meaning, Meaning::All(_) | Meaning::AtMostOne(_) | Meaning::ParentCounted) {
                    self.apply_restrictions(context, fact, entry);
                }
            }
            Fact::Shown { .. } | Fact::Sole { .. } => self.apply_restrictions(context, fact, entry),
            Fact::Told { successor, concept } => {
                if is_first {
                    self.add_teller(slot, successor, concept);
                }
                for report in 0..self.hypotheses.uses[&(successor, concept)].reports.len() {
                    let (item, set) = self.hypotheses.uses[&(successor, concept)].reports[report].clone();
                    self.discharge(context, item, &set, (successor, concept), entry);
                }
            }
        }
    }

    /// Offers the item under the entry and the extra set, together with each entry of the slot.
    fn combine(&mut self, entry: &Entry<Source>, extra: &[u32], slot: SlotId, item: Item) {
        let (other, set) = (&self.slots[slot as usize], union(&entry.set, extra));
        self.work += 1 + other.label.entries().len() as u64 / 4;
        let news = other.label.entries().iter().filter(|it| it.note.and(entry.note) == Source::OWN);
        self.offers
            .extend(news.map(|it| (other.context, item, Entry { set: union(&set, &it.set), note: Source::OWN })));
    }

    fn apply_joins(&mut self, context: ContextId, concept: Concept, entry: &Entry<Source>) {
        let (joins, known) = (&self.program.joins[concept.index()], &self.contexts[context].facts);
        let mut partners = SmallVec::<[_; 8]>::new();
        self.work += joins.len().min(known.len()) as u64;
        if joins.len() <= known.len() {
            let slot = |other| self.find(context, Item::Fact(Fact::Is(other)));
            partners.extend(joins.iter().filter_map(|join| Some((join, slot(join.other)?))));
        } else {
            for &(fact, slot) in known {
                let Fact::Is(other) = fact else { continue };
                let from = joins.partition_point(|join| join.other < other);
                partners.extend(joins[from..].iter().take_while(|join| join.other == other).map(|join| (join, slot)));
            }
        }
        for (join, slot) in partners {
            if let Some(extra) = self.assumptions(join.origin) {
                self.combine(entry, &extra, slot, member(join.conclusion));
            }
        }
    }

    fn apply_restrictions(&mut self, context: ContextId, fact: Fact, entry: &Entry<Source>) {
        self.work += self.contexts[context].facts.len() as u64 / 4;
        for position in 0..self.contexts[context].facts.len() {
            let (other, slot) = self.contexts[context].facts[position];
            for item in [conclusion(fact, other, self.program), conclusion(other, fact, self.program)] {
                item.into_iter().for_each(|item| self.combine(entry, &[], slot, item));
            }
        }
    }

    fn add_teller(&mut self, slot: SlotId, successor: Concept, concept: Concept) {
        let tellers = &mut self.hypotheses.uses.entry((successor, concept)).or_default().tellers;
        tellers.push(slot);
        if tellers.len() == 1 {
            self.inherit(self.hypotheses.successors[&successor], concept, smallvec![self.hypothesis(concept)]);
        }
    }

    /// If the context is a successor, passes on what its concept means for its parents.
    fn report(&mut self, context: ContextId, concept: Concept, set: &Set) {
        let Some(successor) = self.contexts[context].name else { return };
        let item = match self.program.meaning(concept) {
            Meaning::Parent(class) => member(class),
            Meaning::Via(_) | Meaning::Counted(_) => Item::Fact(Fact::Shown { successor, concept }),
            _ if concept == Concept::NOTHING => member(concept),
            _ => return,
        };
        let told: SmallVec<[Concept; 4]> = self.split(set).1.iter().map(|&it| self.told(it)).collect();
        let Some(key) = told.first().map(|&concept| (successor, concept)) else {
            let parent = self.context(successor);
            return self.offers.push((parent, item, Entry { set: set.clone(), note: Source::OWN }));
        };
        for concept in told {
            self.hypotheses.uses.entry((successor, concept)).or_default().reports.push((item, set.clone()));
        }
        for teller in 0..self.hypotheses.uses[&key].tellers.len() {
            let slot = self.hypotheses.uses[&key].tellers[teller] as usize;
            for position in 0..self.slots[slot].label.entries().len() {
                let entry = self.slots[slot].label.entries()[position].clone();
                self.discharge(self.slots[slot].context, item, set, key, &entry);
            }
        }
    }

    /// Offers a successor's report to a parent. `entry` replaces one hypothesis, and the parent's labels the others.
    fn discharge(
        &mut self,
        parent: ContextId,
        item: Item,
        set: &[u32],
        key: (Concept, Concept),
        entry: &Entry<Source>,
    ) {
        let ((successor, replaced), (switches, hypotheses)) = (key, self.split(set));
        self.work += hypotheses.len() as u64;
        let others = hypotheses.iter().map(|&it| self.told(it)).filter(|&concept| concept != replaced);
        let slots = others.map(|concept| self.find(parent, Item::Fact(Fact::Told { successor, concept })));
        let Some(slots) = slots.collect::<Option<SmallVec<[SlotId; 4]>>>() else { return };
        let mut pending: SmallVec<[_; 4]> = smallvec![(0, union(switches, &entry.set), entry.note)];
        while let Some((done, set, source)) = pending.pop().filter(|_| !self.is_exhausted()) {
            self.work += 1;
            match slots.get(done) {
                None if source == Source::OWN => self.offers.push((parent, item, Entry { set, note: source })),
                Some(&slot) if !self.conflicts.covers(&set, &mut self.work) => {
                    let entries = self.slots[slot as usize].label.entries().iter();
                    pending.extend(entries.map(|it| (done + 1, union(&set, &it.set), source.and(it.note))));
                }
                _ => {}
            }
        }
    }
}

/// The item that says that a context is in the concept.
pub fn member(concept: Concept) -> Item {
    if concept == Concept::NOTHING { Item::Fact(Fact::CLASH) } else { Item::Link(concept) }
}

/// What follows for the successor y that the first fact is about, or by it for the parent of this individual x.
///
/// ```text
///  r(x, y)    ∀r.B(x)      r(x, y)    B(y)    ≤1 r.B(x)      y and z are sole r.B      y and the parent are sole r.B
/// ────────────────────    ──────────────────────────────    ──────────────────────    ───────────────────────────────
///         B(y)                y is the sole r.B of x          y has the seed of z        the parent has the seed of y
/// ```
fn conclusion(first: Fact, second: Fact, program: &Program) -> Option<Item> {
    let fact = match (first, second) {
        (Fact::Shown { successor, concept: shown }, Fact::Is(concept)) => match program.meaning(concept) {
            Meaning::All(universal) => {
                let universal = program.universals[universal as usize];
                (universal.via == shown).then_some(Fact::Told { successor, concept: universal.filler })?
            }
            _ if program.meaning(shown) == Meaning::Counted(concept) => Fact::Sole { successor, bound: concept },
            _ => return None,
        },
        (Fact::Sole { successor, bound }, Fact::Sole { successor: other, bound: its }) => (bound == its
            && successor != other)
            .then(|| Fact::Told { successor, concept: program.existential(other).seed })?,
        (Fact::Sole { successor, bound }, Fact::Is(concept)) if program.bound(bound).parent_counted == concept => {
            return Some(member(program.existential(successor).fold));
        }
        _ => return None,
    };
    Some(Item::Fact(fact))
}
