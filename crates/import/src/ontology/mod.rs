//! Ontologies and data: each syntax is read into triples, and one mapping turns those into axioms.

mod graph;
mod imports;
mod kinds;
mod mapping;
mod survey;
mod syntax;
mod triples;
mod vocabulary;

use std::path::Path;

use credalign_model::{Diagnostic, KnowledgeBase, Ontology};

use self::graph::Triple;
use self::imports::Closure;
pub use self::survey::{Survey, survey_ontology};
pub use self::triples::read_triples;

/// How deeply expressions may be nested. Real ontologies stay below 20.
const NESTING_LIMIT: usize = 200;

/// Loads one ontology, with what it imports, under the prefix `name`. Unite several with [`KnowledgeBase::absorb`].
///
/// The content decides the syntax. What could bear on reasoning but gives no axiom is a warning, and is listed in
/// [`KnowledgeBase::unread`].
///
/// # Errors
/// The file or one that it imports cannot be read, is malformed or passes a limit.
pub fn load_ontology(path: &Path, name: &str, warnings: &mut Vec<String>) -> Result<KnowledgeBase, Diagnostic> {
    let mut closure = Closure::read(path, warnings)?;
    let missing = closure.follow_imports(&[], warnings)?;
    Ok(ontology_of(&closure, name, missing, warnings)?.0)
}

/// As [`load_ontology`], from text. It opens no file, so imports are not followed. `file` names it in messages.
///
/// # Errors
/// The text is malformed or passes a limit.
pub fn parse_ontology(
    text: &str,
    file: &str,
    name: &str,
    warnings: &mut Vec<String>,
) -> Result<KnowledgeBase, Diagnostic> {
    Ok(ontology_of(&Closure::parse(text, Path::new(file))?, name, Vec::new(), warnings)?.0)
}

/// The ontology, and the triples that were taken for annotations.
fn ontology_of(
    closure: &Closure,
    name: &str,
    unread: Vec<String>,
    warnings: &mut Vec<String>,
) -> Result<(KnowledgeBase, Vec<Triple>), Diagnostic> {
    let mut kb = KnowledgeBase { unread, ..KnowledgeBase::default() };
    let ontology = kb.symbols.add_ontology(Ontology { name: name.to_owned(), iri: closure.iri() });
    let guessed = mapping::map(&closure.graph, &closure.documents, Some(ontology), &mut kb, warnings)?;
    if kb.axioms.is_empty() && kb.symbols.predicates().all(|predicate| predicate.is_built_in()) {
        warnings.push(format!("{}: the ontology has no class, property or axiom", closure.documents[0].file));
    }
    Ok((kb, guessed))
}

/// Adds the facts of a file, in any syntax that an ontology may have, after all ontologies are loaded.
///
/// An IRI means the class or property of the earliest ontology that has it. If none has, it becomes a predicate of no
/// ontology. An import of a loaded ontology is not followed.
///
/// # Errors
/// As for [`load_ontology`].
pub fn load_data(kb: &mut KnowledgeBase, path: &Path, warnings: &mut Vec<String>) -> Result<(), Diagnostic> {
    let mut closure = Closure::read(path, warnings)?;
    let loaded: Vec<&str> = kb.symbols.ontologies.iter().filter_map(|ontology| ontology.iri.as_deref()).collect();
    kb.unread.extend(closure.follow_imports(&loaded, warnings)?);
    mapping::map(&closure.graph, &closure.documents, None, kb, warnings).map(drop)
}
