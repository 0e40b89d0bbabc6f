//! What is read from one ontology, and what is not.

use std::path::Path;

use credalign_import::{Survey, survey_ontology};
use credalign_model::{Kind, Predicate, local_name};
use serde::Serialize;

use crate::{Error, Result};

/// A file of an ontology.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Document {
    /// Its path.
    pub file: String,
    /// The syntax that its content shows.
    pub syntax: String,
}

/// What [`inspect`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Inspection {
    /// The IRI of the ontology.
    pub iri: Option<String>,
    /// The file, followed by those that it imports.
    pub documents: Vec<Document>,
    /// The number of named classes.
    pub classes: usize,
    /// The number of object properties.
    pub object_properties: usize,
    /// The number of data properties.
    pub data_properties: usize,
    /// The number of named individuals.
    pub individuals: usize,
    /// The number of labels and synonyms.
    pub labels: usize,
    /// The axioms and facts, as sentences with local names, sorted.
    pub axioms: Vec<String>,
    /// The statements that could bear on reasoning but give no axiom, and the missing imports, each with the reason.
    pub unused: Vec<String>,
    /// The statements that say nothing in OWL, other than declared annotations, each with the reason.
    pub passed_over: Vec<String>,
    /// What was odd about the files.
    pub warnings: Vec<String>,
}

/// Reads an ontology with its imports, as every other operation would, and gives an account of it.
///
/// # Errors
///
/// If a file is missing or malformed, or passes a limit.
pub fn inspect(ontology: impl AsRef<Path>) -> Result<Inspection> {
    let mut warnings = Vec::new();
    let Survey { kb, syntaxes, passed_over } =
        survey_ontology(ontology.as_ref(), "", &mut warnings).map_err(Error::input)?;
    let symbols = &kb.symbols;
    let count = |kind| symbols.predicates().filter(|&p| symbols.kind(p) == kind && !p.is_built_in()).count();
    let name = |p: Predicate| if p.is_built_in() { symbols.prefixed(p) } else { local_name(symbols.iri(p)).to_owned() };
    let mut axioms: Vec<String> = kb.numbered().map(|(_, axiom)| axiom.text(symbols, &name)).collect();
    axioms.sort_unstable();
    let documents =
        kb.sources.iter().zip(syntaxes).map(|(source, syntax)| Document { file: source.file.clone(), syntax });
    Ok(Inspection {
        iri: symbols.ontologies.first().and_then(|ontology| ontology.iri.clone()),
        documents: documents.collect(),
        classes: count(Kind::Class),
        object_properties: count(Kind::ObjectProperty),
        data_properties: count(Kind::DataProperty),
        individuals: symbols.constants().filter(|&constant| symbols.value(constant).iri().is_some()).count(),
        labels: kb.labels.len(),
        axioms,
        unused: kb.unread,
        passed_over,
        warnings,
    })
}
