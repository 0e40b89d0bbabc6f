//! Decides what the two entities of a cell mean, and which way round the cell stands.

use credalign_model::{
    Alignment, Axiom, Constant, Entity, Kind, KnowledgeBase, OntologyId, Predicate, PropertyExpression, Relation, Side,
    Sort, Symbols,
};
use rustc_hash::FxHashMap;

use super::complex::Translator;
use super::{Entry, Reason};
use crate::spelling::Spelling;

/// One thing that an entity can mean. Shared IRIs and punning give it several.
struct Reading {
    side: Side,
    sort: Sort,
    /// None for what all ontologies share.
    home: Option<OntologyId>,
}

pub(super) struct Lookup<'a> {
    symbols: &'a mut Symbols,
    spelling: &'a Spelling<'a>,
    /// For each individual that a cell names, the first ontology that states a fact about it.
    homes: FxHashMap<Constant, Option<OntologyId>>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(knowledge: &'a mut KnowledgeBase, spelling: &'a Spelling<'a>, entries: &[Entry<'_>]) -> Self {
        let iris = entries.iter().flat_map(|entry| [entry.cell.entity1.iri(), entry.cell.entity2.iri()]).flatten();
        let mut homes: FxHashMap<_, _> =
            iris.filter_map(|iri| Some((knowledge.symbols.find_individual(iri)?, None))).collect();
        if !homes.is_empty() {
            for (id, axiom) in knowledge.numbered() {
                if let Axiom::ClassAssertion(_, subject) | Axiom::PropertyAssertion(_, subject, _) = axiom {
                    homes.entry(*subject).and_modify(|home| *home = home.or(knowledge.source(id).ontology));
                }
            }
        }
        Self { symbols: &mut knowledge.symbols, spelling, homes }
    }

    /// Gives the entry its sides and direction, or the reason why it has none.
    pub(super) fn find(&mut self, entry: &mut Entry<'_>, alignment: &Alignment) {
        entry.skipped = self.find_sides(entry, alignment).and_then(|()| check_relation(entry)).err();
    }

    fn find_sides(&mut self, entry: &mut Entry<'_>, alignment: &Alignment) -> Result<(), Reason> {
        let cell = &mut entry.cell;
        let (firsts, seconds) = match (self.readings(&cell.entity1), self.readings(&cell.entity2)) {
            (Ok(firsts), Ok(seconds)) => (firsts, seconds),
            (Err(Reason::UnknownEntity), _) | (_, Err(Reason::UnknownEntity)) => {
                let foreign = |entity: &Entity| entity.iris().iter().all(|iri| self.is_foreign(iri));
                let other = foreign(&cell.entity1) || foreign(&cell.entity2);
                return Err(if other { Reason::OtherOntology } else { Reason::UnknownEntity });
            }
            (Err(reason), _) | (_, Err(reason)) => return Err(reason),
        };
        let stated = cell.sorts()[0];
        let pairs = firsts.iter().flat_map(|first| seconds.iter().map(move |second| (first, second)));
        let best = pairs.filter(|(first, second)| first.sort == second.sort).min_by_key(|(first, second)| {
            let unnamed = (0..).zip([first, second]).filter(|(side, it)| !self.is_named(it, alignment, *side)).count();
            (Some(first.sort) != stated, first.sort, self.order(first, second), unnamed, first.home, second.home)
        });
        let (mut left, mut right) = best.ok_or_else(|| mismatch(firsts[0].sort, seconds[0].sort))?;
        let order = self.order(left, right);
        if order == Order::Backward {
            cell.turn();
            std::mem::swap(&mut left, &mut right);
        }
        cell.set_sorts([Some(left.sort); 2]);
        entry.oriented = order != Order::Open;
        entry.sides = Some((left.side.clone(), right.side.clone()));
        Ok(())
    }

    /// All that the entity can mean: at least one thing.
    fn readings(&mut self, entity: &Entity) -> Result<Vec<Reading>, Reason> {
        let readings = match entity {
            Entity::Iri(iri) => {
                let named = self.symbols.find(iri).iter().filter_map(|&found| named(self.symbols, found));
                named.chain(self.individual(iri)).collect()
            }
            Entity::Complex(expression) => {
                let first = entity.iris().into_iter().find_map(|iri| {
                    let homes = self.symbols.find(iri).iter().map(|&found| self.symbols.ontology(found));
                    Some(homes.filter(Option::is_some).collect::<Vec<_>>()).filter(|homes| !homes.is_empty())
                });
                let reading = |home| {
                    let (side, sort) = Translator { symbols: self.symbols, home }.side(expression)?;
                    Ok(Reading { side, sort, home })
                };
                first.unwrap_or(vec![None]).into_iter().map(reading).collect::<Result<Vec<_>, _>>()?
            }
        };
        if readings.is_empty() { Err(Reason::UnknownEntity) } else { Ok(readings) }
    }

    fn individual(&self, iri: &str) -> Option<Reading> {
        let individual = self.symbols.find_individual(iri)?;
        let home = (*self.homes.get(&individual)?).or_else(|| self.spelling.owners(iri).first().copied());
        Some(Reading { side: Side::Individual(individual), sort: Sort::Instance, home })
    }

    fn is_foreign(&self, iri: &str) -> bool {
        !crate::spelling::is_known(self.symbols, iri) && self.spelling.owners(iri).is_empty()
    }

    /// Whether the file's header names the reading's ontology for this side.
    fn is_named(&self, reading: &Reading, alignment: &Alignment, side: usize) -> bool {
        let own = reading.home.and_then(|home| self.symbols.ontologies[usize::from(home.0)].iri.as_deref());
        own.is_some() && own == alignment.ontologies[side].as_deref()
    }

    fn order(&self, first: &Reading, second: &Reading) -> Order {
        let last = self.symbols.ontologies.len().saturating_sub(1) as u16;
        let span = |reading: &Reading| reading.home.map_or((0, last), |home| (home.0, home.0));
        let (first, second) = (span(first), span(second));
        match (first.0 < second.1, first.1 > second.0) {
            (true, false) => Order::Forward,
            (false, true) => Order::Backward,
            _ => Order::Open,
        }
    }
}

/// How a cell stands to the order of the ontologies. The best reading comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Order {
    Forward,
    Backward,
    Open,
}

fn named(symbols: &Symbols, predicate: Predicate) -> Option<Reading> {
    let role = || Side::Property(PropertyExpression::Role(predicate.into()));
    let (side, sort) = match symbols.kind(predicate) {
        Kind::Class => (Side::Class(predicate.into()), Sort::Class),
        Kind::ObjectProperty if predicate != Predicate::SAME_AS => (role(), Sort::Relation),
        Kind::DataProperty => (role(), Sort::Property),
        _ => return None,
    };
    Some(Reading { side, sort, home: symbols.ontology(predicate) })
}

fn mismatch(first: Sort, second: Sort) -> Reason {
    match (first.min(second), first.max(second)) {
        (_, Sort::Instance) => Reason::IndividualWithOther,
        (Sort::Class, _) => Reason::ClassWithProperty,
        _ => Reason::ObjectWithDataProperty,
    }
}

fn check_relation(entry: &Entry<'_>) -> Result<(), Reason> {
    match (&entry.cell.relation, &entry.sides) {
        (relation, _) if relation.denied().is_some() => Err(Reason::Denial),
        (Relation::Other(_), _) => Err(Reason::UnknownRelation),
        (Relation::Neutral, _) => Err(Reason::Neutral),
        (Relation::Below | Relation::Above, Some((Side::Individual(_), _))) => Err(Reason::OrderedIndividuals),
        (_, Some((left, right))) if left == right => Err(Reason::SameEntity),
        _ => Ok(()),
    }
}
