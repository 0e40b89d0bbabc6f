//! Questions about subsumption, put as questions about satisfiability.

use credalign_model::{Axiom, AxiomId, Kind, KnowledgeBase, Namesakes, Predicate, Symbols, Theory};

/// Fresh classes. One that is below A and disjoint from each B is unsatisfiable just if A is below the union of the Bs.
#[derive(Debug)]
pub struct Probes<'a> {
    /// One for each question.
    pub classes: Vec<Predicate>,
    kb: &'a KnowledgeBase,
    symbols: Symbols,
    axioms: Vec<Axiom>,
}

impl<'a> Probes<'a> {
    /// Each question is an A with its Bs.
    pub fn new<'q>(kb: &'a KnowledgeBase, questions: impl Iterator<Item = (Predicate, &'q [Predicate])>) -> Self {
        let mut probes = Self { classes: Vec::new(), kb, symbols: kb.symbols.clone(), axioms: Vec::new() };
        for (number, (below, above)) in questions.enumerate() {
            // No IRI and no bare name has a space.
            let probe = probes.symbols.predicate(None, format!("probe {number}"), Kind::Class);
            probes.classes.push(probe);
            probes.axioms.push(Axiom::SubClassOf(probe.into(), below.into()));
            probes.axioms.extend(above.iter().map(|&it| Axiom::DisjointClasses([probe.into(), it.into()].into())));
        }
        probes
    }

    /// A reasoner for the ontologies, these switches and the probes.
    pub fn reasoner<T>(&self, switches: &[Vec<Axiom>], namesakes: &Namesakes, new: impl FnOnce(Theory<'_>) -> T) -> T {
        let own = self.kb.numbered().filter(|&(id, _)| self.kb.source(id).ontology.is_some());
        let fixed: Vec<_> = own.chain((self.kb.axioms.len() as u32..).map(AxiomId).zip(&self.axioms)).collect();
        new(Theory { symbols: &self.symbols, fixed: &fixed, switches, namesakes })
    }
}
