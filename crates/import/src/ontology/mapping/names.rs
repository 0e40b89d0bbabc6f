//! From the terms of a graph to the symbols of the knowledge base.

use std::sync::Arc;

use credalign_model::{Constant, Kind, OntologyId, Predicate, Symbols, Value};
use rustc_hash::FxHashMap;

use crate::ontology::graph::{Graph, Term};
use crate::wording::some_of;

/// How many IRIs a warning shows.
const EXAMPLES: usize = 3;

pub struct Names<'a> {
    graph: &'a Graph,
    symbols: &'a mut Symbols,
    ontology: Option<OntologyId>,
    /// A number that no other file has, for the labels of blank nodes.
    source: u32,
    classes: Vec<Option<Predicate>>,
    properties: FxHashMap<(Term, Kind), Predicate>,
    individuals: Vec<Option<Constant>>,
    /// The IRIs of a data file that several ontologies have, and those that none has.
    shared: Vec<Arc<str>>,
    foreign: Vec<Arc<str>>,
}

impl<'a> Names<'a> {
    pub fn new(graph: &'a Graph, symbols: &'a mut Symbols, ontology: Option<OntologyId>, source: u32) -> Self {
        Self {
            graph,
            symbols,
            ontology,
            source,
            classes: vec![None; graph.nodes().len()],
            properties: FxHashMap::default(),
            individuals: vec![None; graph.nodes().len()],
            shared: Vec::new(),
            foreign: Vec::new(),
        }
    }

    /// The class or property that a term names, if it is an IRI.
    pub fn predicate(&mut self, term: Term, kind: Kind) -> Option<Predicate> {
        if let Some(known) = self.known(term, kind) {
            return Some(known);
        }
        let predicate = self.intern(self.graph.iri(term)?, kind);
        match kind {
            Kind::Class => self.classes[term.index()].replace(predicate),
            _ => self.properties.insert((term, kind), predicate),
        };
        Some(predicate)
    }

    /// The class or property that a term has named so far.
    pub fn known(&self, term: Term, kind: Kind) -> Option<Predicate> {
        match kind {
            Kind::Class => *self.classes.get(term.index())?,
            _ => self.properties.get(&(term, kind)).copied(),
        }
    }

    fn intern(&mut self, iri: &Arc<str>, kind: Kind) -> Predicate {
        if self.ontology.is_some() {
            return self.symbols.predicate(self.ontology, iri.clone(), kind);
        }
        let symbols = &*self.symbols;
        let mut owned = symbols.find(iri).iter().filter(|&&p| symbols.kind(p) == kind && symbols.ontology(p).is_some());
        if let Some(&earliest) = owned.next() {
            self.shared.extend(owned.next().map(|_| iri.clone()));
            return earliest;
        }
        let predicate = self.symbols.predicate(None, iri.clone(), kind);
        if !predicate.is_built_in() && !self.symbols.ontologies.is_empty() {
            self.foreign.push(iri.clone());
        }
        predicate
    }

    /// The individual or the literal that a term stands for.
    pub fn constant(&mut self, term: Term) -> Constant {
        if let Some(literal) = self.graph.literal(term) {
            return self.symbols.literal(literal);
        }
        *self.individuals[term.index()].get_or_insert_with(|| {
            self.symbols.constant(match self.graph.iri(term) {
                Some(iri) => Value::Iri(iri.clone()),
                None => Value::Blank(format!("b{}_{}", self.source, term.index()).into()),
            })
        })
    }

    /// What the user should know about the vocabulary of a data file.
    pub fn warnings(&self) -> Vec<String> {
        let lists = [
            (&self.shared, "several ontologies have these IRIs, so each means the entity of the earliest"),
            (&self.foreign, "no ontology has these classes and properties, so only rules and queries can use them"),
        ];
        let describe = |(iris, meaning): (&Vec<Arc<str>>, &str)| format!("{meaning}: {}", some_of(iris, EXAMPLES));
        lists.into_iter().filter(|(iris, _)| !iris.is_empty()).map(describe).collect()
    }
}
