//! The reasoner against known answers, a search for small models, and HermiT.

mod finite;
mod generator;
mod known;
mod random;

use std::io::Write;

use credalign_model::{Axiom, AxiomId, KnowledgeBase, Namesakes, Theory};

use crate::Tableau;

/// An ontology in functional syntax, with the prefix `:` for its own names.
fn document(axioms: &str) -> String {
    format!(
        "Prefix(:=<http://example.org/t#>)\nPrefix(owl:=<http://www.w3.org/2002/07/owl#>)\n\
         Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)\nPrefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)\n\
         Ontology(<http://example.org/t>\n{axioms}\n)\n"
    )
}

fn load(axioms: &str) -> KnowledgeBase {
    let mut file = tempfile::Builder::new().suffix(".ofn").tempfile().unwrap();
    file.write_all(document(axioms).as_bytes()).unwrap();
    let kb = credalign_import::load_ontology(file.path(), "t", &mut Vec::new()).unwrap();
    assert_eq!(kb.unread, Vec::<String>::new());
    kb
}

fn reasoner(
    kb: &KnowledgeBase,
    fixed: &[(AxiomId, &Axiom)],
    switches: &[Vec<Axiom>],
    namesakes: &Namesakes,
) -> Tableau {
    Tableau::new(Theory { symbols: &kb.symbols, fixed, switches, namesakes })
}
