//! Contexts, which inherit each other's facts.
//!
//! A context lists only those of its concepts that some rule other than subsumption asks for. So a label tells how a
//! class reaches, say, one side of a disjointness axiom, and the many ways to the classes in between cost nothing.

use std::ops::{Index, IndexMut};

use credalign_model::{Predicate, Subject};

use super::label::{Entry, Set, union};
use super::search::{Item, Search, SlotId};
use crate::program::Meaning;
use crate::saturation::Fact;
use crate::{Concept, Origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ContextId(u32);

/// The link by which an entry was inherited, if any.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source(u32);

impl Source {
    pub const OWN: Self = Self(0);

    /// The source of two premises together. Unless it is [`Self::OWN`], their conclusions are inherited too.
    pub fn and(self, other: Self) -> Self {
        if self == other { self } else { Self::OWN }
    }
}

/// Any member of a concept, an unnamed successor, or a place in the data.
#[derive(Debug, Default)]
pub struct Context {
    /// What must not be broken, and is if this context is.
    pub subject: Option<Subject>,
    /// The ∃ concept that calls for it, if it is a successor.
    pub name: Option<Concept>,
    /// The facts that have entries.
    pub facts: Vec<(Fact, SlotId)>,
    /// The slot of ⊥, if it has entries.
    pub clash: Option<SlotId>,
    /// The contexts that inherit from it, each under some assumptions.
    heirs: Vec<(ContextId, Entry<Source>)>,
}

#[derive(Debug)]
pub struct Contexts {
    list: Vec<Context>,
    by_concept: Vec<Option<ContextId>>,
    is_watched: Vec<bool>,
    /// The concepts whose contexts do not inherit from their superclasses yet.
    unopened: Vec<(Concept, ContextId)>,
    links: u32,
}

impl Contexts {
    pub fn new(concepts: usize) -> Self {
        let (by_concept, is_watched) = (vec![None; concepts], vec![false; concepts]);
        Self { list: Vec::new(), by_concept, is_watched, unopened: Vec::new(), links: 0 }
    }

    pub fn add(&mut self, subject: Option<Subject>, name: Option<Concept>) -> ContextId {
        self.list.push(Context { subject, name, ..Context::default() });
        ContextId(self.list.len() as u32 - 1)
    }
}

impl Index<ContextId> for Contexts {
    type Output = Context;

    fn index(&self, id: ContextId) -> &Context {
        &self.list[id.0 as usize]
    }
}

impl IndexMut<ContextId> for Contexts {
    fn index_mut(&mut self, id: ContextId) -> &mut Context {
        &mut self.list[id.0 as usize]
    }
}

impl Search<'_> {
    /// Makes these classes the subjects of conflicts.
    pub fn watch(&mut self, classes: &[Concept]) {
        classes.iter().for_each(|class| self.contexts.is_watched[class.index()] = true);
        for &class in classes {
            self.context(class);
        }
    }

    /// The context of the concept. One that adds nothing to its only superclass shares that one's.
    pub fn context(&mut self, concept: Concept) -> ContextId {
        let (fresh, mut top) = (ContextId(self.contexts.list.len() as u32), concept);
        let mut path = Vec::new();
        let found = loop {
            if let Some(known) = self.contexts.by_concept[top.index()] {
                break known;
            }
            self.contexts.by_concept[top.index()] = Some(fresh);
            path.push(top);
            let Some(parent) = self.only_parent(top) else { break fresh };
            top = parent;
        };
        if found == fresh {
            let subject = self.contexts.is_watched[top.index()].then_some(Subject::Class(Predicate(top.0)));
            self.contexts.add(subject, None);
            self.contexts.unopened.push((top, fresh));
        }
        path.iter().for_each(|concept| self.contexts.by_concept[concept.index()] = Some(found));
        found
    }

    fn only_parent(&self, concept: Concept) -> Option<Concept> {
        let mut links = self.program.parents[concept.index()].iter().filter(|link| link.origin.holds(self.on));
        let link = links.next().filter(|link| links.next().is_none() && !matches!(link.origin, Origin::Switch(_)))?;
        let is_watched = |concept: Concept| self.contexts.is_watched[concept.index()];
        (!self.program.is_trigger(concept) && is_watched(concept) <= is_watched(link.concept)).then_some(link.concept)
    }

    /// Gives each new context its own concept, its superclasses and its successor.
    pub fn open_contexts(&mut self) {
        let program = self.program;
        while let Some((concept, context)) = self.contexts.unopened.pop() {
            let is_listed = match program.meaning(concept) {
                Meaning::Some(_) => {
                    self.add_successor(concept);
                    program.existential(concept).value.is_some()
                }
                _ => program.is_trigger(concept),
            };
            if is_listed {
                self.offers.push((
                    context,
                    Item::Fact(Fact::Is(concept)),
                    Entry { set: Set::new(), note: Source::OWN },
                ));
            }
            for link in &program.parents[concept.index()] {
                if let Some(set) = self.assumptions(link.origin) {
                    self.inherit(context, link.concept, set);
                }
            }
            if self.contexts[context].subject.is_some() {
                self.inherit(context, Concept::THING, Set::new());
            }
        }
    }

    /// Lets the heir have all facts of the concept, now and later, under the set.
    pub fn inherit(&mut self, heir: ContextId, concept: Concept, set: Set) {
        let context = self.context(concept);
        if context == heir {
            return;
        }
        self.contexts.links += 1;
        let note = Source(self.contexts.links);
        for &(fact, slot) in &self.contexts[context].facts {
            let entries = self.slots[slot as usize].label.entries().iter();
            self.offers.extend(entries.map(|it| (heir, Item::Fact(fact), Entry { set: union(&it.set, &set), note })));
        }
        self.contexts[context].heirs.push((heir, Entry { set, note }));
    }

    pub fn hand_down(&mut self, context: ContextId, fact: Fact, set: &[u32]) {
        let heirs = self.contexts[context].heirs.iter();
        let entry = |link: &Entry<Source>| Entry { set: union(set, &link.set), note: link.note };
        self.offers.extend(heirs.map(|(heir, link)| (*heir, Item::Fact(fact), entry(link))));
    }
}
