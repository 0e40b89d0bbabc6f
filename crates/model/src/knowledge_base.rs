//! Ontologies and data under one table of symbols.

use std::sync::Arc;

use crate::{Axiom, Constant, OntologyId, Predicate, Symbols, Value};

/// The position of an axiom in [`KnowledgeBase::axioms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AxiomId(pub u32);

/// A file that axioms came from.
#[derive(Clone, Debug)]
pub struct Source {
    /// Its path, as the user gave it.
    pub file: String,
    /// The ontology that it is or is imported by; none for a data file.
    pub ontology: Option<OntologyId>,
}

/// An axiom, and where it stands.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The axiom.
    pub axiom: Axiom,
    /// Its file, as a position in [`KnowledgeBase::sources`].
    pub source: u32,
}

/// Any number of ontologies, renamed apart, and facts about individuals.
#[derive(Clone, Debug, Default)]
pub struct KnowledgeBase {
    /// All names.
    pub symbols: Symbols,
    /// The logical axioms and facts.
    pub axioms: Vec<Statement>,
    /// The files.
    pub sources: Vec<Source>,
    /// Labels and synonyms, each entity's preferred label first.
    pub labels: Vec<(Predicate, Arc<str>)>,
    /// Logical content that a reader could not turn into an axiom, such as a SWRL rule, each with its file.
    pub unread: Vec<String>,
}

impl KnowledgeBase {
    /// The axiom with this id.
    pub fn axiom(&self, id: AxiomId) -> &Axiom {
        &self.axioms[id.0 as usize].axiom
    }

    /// The file that holds the axiom.
    pub fn source(&self, id: AxiomId) -> &Source {
        &self.sources[self.axioms[id.0 as usize].source as usize]
    }

    /// All axioms with their ids.
    pub fn numbered(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> {
        (0..).map(AxiomId).zip(self.axioms.iter().map(|statement| &statement.axiom))
    }

    /// Adds the ontologies of `other` after this one's, renamed apart.
    pub fn absorb(&mut self, other: Self) {
        let (ontologies, sources) = (self.symbols.ontologies.len() as u16, self.sources.len() as u32);
        let shift = |ontology: Option<OntologyId>| ontology.map(|id| OntologyId(id.0 + ontologies));
        let (ours, theirs) = (&mut self.symbols, &other.symbols);
        ours.ontologies.extend(theirs.ontologies.iter().cloned());
        let predicates: Vec<Predicate> = theirs
            .predicates()
            .map(|p| ours.predicate(shift(theirs.ontology(p)), theirs.iri(p).clone(), theirs.kind(p)))
            .collect();
        let constants: Vec<Constant> = theirs
            .constants()
            .map(|constant| match theirs.value(constant) {
                Value::Blank(label) if sources > 0 => ours.constant(Value::Blank(format!("f{sources}_{label}").into())),
                value => ours.constant(value.clone()),
            })
            .collect();
        self.axioms.extend(other.axioms.into_iter().map(|Statement { mut axiom, source }| {
            axiom.rename(&mut |p| *p = predicates[p.index()], &mut |c| *c = constants[c.index()]);
            Statement { axiom, source: source + sources }
        }));
        self.sources.extend(other.sources.into_iter().map(|s| Source { ontology: shift(s.ontology), file: s.file }));
        self.labels.extend(other.labels.into_iter().map(|(p, label)| (predicates[p.index()], label)));
        self.unread.extend(other.unread);
    }
}
