//! Concepts with one member.
//!
//! An unnamed individual that is a nominal knows what is asserted of it, and that it is no other nominal. It does not
//! learn what others derive for it, which is why nominals are reported as gaps.

use credalign_model::{Constant, Namesakes, Role};
use rustc_hash::FxHashMap;

use super::Meaning;
use super::compile::Compiler;
use crate::data::Identities;
use crate::{Clause, Concept, Origin};

#[derive(Default)]
pub struct Nominals {
    /// Each constant with its concept, in the order in which they occur.
    pub list: Vec<(Constant, Concept)>,
    concepts: FxHashMap<Constant, Concept>,
    /// The concept of the literals that are no nominals, if it can clash.
    pub other_literal: Option<Concept>,
}

impl Compiler<'_> {
    pub(super) fn nominal(&mut self, constant: Constant) -> Concept {
        if let Some(&known) = self.nominals.concepts.get(&constant) {
            return known;
        }
        let is_individual = self.symbols.as_literal(constant).is_none();
        let concept = self.fresh(if is_individual { Meaning::Nominal(constant) } else { Meaning::Local });
        if is_individual {
            self.needs.push((Concept::NOTHING, concept));
        }
        self.nominals.list.push((constant, concept));
        self.nominals.concepts.insert(constant, concept);
        concept
    }

    pub(super) fn describe_nominals(&mut self, clauses: &[(Clause, Origin)], namesakes: &Namesakes) {
        if self.nominals.list.is_empty() {
            return;
        }
        for &(ref clause, origin) in clauses {
            match *clause {
                Clause::Member(class, member) => self.describe(member, origin, |_| class),
                Clause::Related(property, subject, object) if self.symbols.as_literal(object).is_none() => {
                    self.describe(subject, origin, |this| this.arrival(Role::from(property).inverted()).target);
                    self.describe(object, origin, |this| this.arrival(property.into()).target);
                }
                _ => {}
            }
        }
        if self.roles.has_merges {
            self.tell_apart(namesakes);
        }
    }

    fn describe(&mut self, constant: Constant, origin: Origin, class: impl FnOnce(&mut Self) -> Concept) {
        if let Some(&nominal) = self.nominals.concepts.get(&constant) {
            let class = class(self);
            self.link(nominal, class, origin);
        }
    }

    /// Numbers the different nominals, and gives each binary digit two disjoint concepts.
    fn tell_apart(&mut self, namesakes: &Namesakes) {
        let other = self.fresh(Meaning::Local);
        self.nominals.other_literal = Some(other);
        let mut identities = Identities::new(self.symbols, namesakes);
        let mut numbers = FxHashMap::default();
        let mut numbered = vec![(other, 0)];
        for &(constant, concept) in &self.nominals.list {
            let next = numbers.len() + 1;
            numbered
                .extend(identities.of(constant).map(|identity| (concept, *numbers.entry(identity).or_insert(next))));
        }
        for digit in 0..usize::BITS - numbers.len().leading_zeros() {
            let values = [self.fresh(Meaning::Local), self.fresh(Meaning::Local)];
            self.join(values[0], values[1], Concept::NOTHING, Origin::Definition);
            numbered.iter().for_each(|&(concept, number)| self.define(concept, values[number >> digit & 1]));
        }
    }
}
