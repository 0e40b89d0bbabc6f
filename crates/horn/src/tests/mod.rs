//! The reasoner against known answers, the tableau and trying all sets of switches.

mod deep;
mod generator;
mod paths;
mod random;

use std::io::Write;

use credalign_model::{Axiom, AxiomId, KnowledgeBase, Namesakes, Predicate, Theory};

/// An ontology, some of whose axioms are switches.
struct Case {
    kb: KnowledgeBase,
    fixed: Vec<AxiomId>,
    switches: Vec<Vec<Axiom>>,
    namesakes: Namesakes,
}

impl Case {
    /// Reads axioms in functional syntax, with the prefix `:` for its own names. `is_switch` is asked of each.
    fn new(axioms: &str, mut is_switch: impl FnMut(&Axiom) -> bool) -> Self {
        let mut file = tempfile::Builder::new().suffix(".ofn").tempfile().unwrap();
        let prefixes = "Prefix(:=<http://example.org/t#>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)
            Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>) Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)";
        write!(file, "{prefixes} Ontology(<http://example.org/t>\n{axioms}\n)").unwrap();
        let kb = credalign_import::load_ontology(file.path(), "t", &mut Vec::new()).unwrap();
        assert_eq!(kb.unread, Vec::<String>::new());
        let (switched, fixed): (Vec<_>, Vec<_>) = kb.numbered().partition(|(_, axiom)| is_switch(axiom));
        Self {
            fixed: fixed.into_iter().map(|(id, _)| id).collect(),
            switches: switched.into_iter().map(|(_, axiom)| vec![axiom.clone()]).collect(),
            namesakes: Namesakes::of(kb.numbered().map(|(_, axiom)| axiom)),
            kb,
        }
    }

    fn reasoner<T>(&self, new: impl FnOnce(Theory<'_>) -> T) -> T {
        self.reasoner_with(&self.fixed, new)
    }

    fn reasoner_with<T>(&self, fixed: &[AxiomId], new: impl FnOnce(Theory<'_>) -> T) -> T {
        let fixed: Vec<_> = fixed.iter().map(|&id| (id, self.kb.axiom(id))).collect();
        new(Theory { symbols: &self.kb.symbols, fixed: &fixed, switches: &self.switches, namesakes: &self.namesakes })
    }

    fn classes(&self) -> Vec<Predicate> {
        self.kb.symbols.classes().collect()
    }

    /// One flag for each switch, set for these alone.
    fn only(&self, some: &[u32]) -> Vec<bool> {
        (0..self.switches.len() as u32).map(|switch| some.contains(&switch)).collect()
    }
}
