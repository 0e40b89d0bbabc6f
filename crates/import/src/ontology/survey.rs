//! An ontology with an account of what reading it passed over.

use std::path::Path;

use credalign_model::{Diagnostic, KnowledgeBase};

use super::graph::{Graph, Term, Triple};
use super::imports::Closure;
use super::{ontology_of, vocabulary as v};

/// What [`survey_ontology`] found.
#[derive(Clone, Debug)]
pub struct Survey {
    /// The ontology. What could bear on reasoning but gives no axiom is in its `unread`.
    pub kb: KnowledgeBase,
    /// The name of the syntax of each of its sources.
    pub syntaxes: Vec<String>,
    /// The statements that say nothing in OWL, other than declared annotations, each with the reason.
    pub passed_over: Vec<String>,
}

/// As [`load_ontology`](super::load_ontology), and lists what has no bearing on reasoning too.
///
/// # Errors
/// The file or one that it imports cannot be read, is malformed or passes a limit.
pub fn survey_ontology(path: &Path, name: &str, warnings: &mut Vec<String>) -> Result<Survey, Diagnostic> {
    let mut closure = Closure::read(path, warnings)?;
    let missing = closure.follow_imports(&[], warnings)?;
    let (kb, guessed) = ontology_of(&closure, name, missing, warnings)?;
    let graph = &closure.graph;
    let loose = loose_expressions(graph).map(|triple| (triple, "no axiom uses this expression"));
    let guessed = guessed.into_iter().map(|triple| (triple, "taken for an annotation"));
    Ok(Survey {
        kb,
        syntaxes: closure.documents.iter().map(|document| document.syntax.to_string()).collect(),
        passed_over: loose
            .chain(guessed)
            .map(|(triple, why)| format!("{}: {why}", graph.show_triple(triple)))
            .collect(),
    })
}

/// The triple that says what each anonymous expression is, for those that stand in no axiom.
fn loose_expressions(graph: &Graph) -> impl Iterator<Item = Triple> {
    let states_axiom =
        |predicate: Term| matches!(predicate, v::SUB_CLASS_OF | v::EQUIVALENT_CLASS | v::DISJOINT_WITH | v::HAS_KEY);
    let mut is_used = vec![false; graph.nodes().len()];
    for &[subject, predicate, object] in graph.triples() {
        is_used[subject.index()] |= states_axiom(predicate);
        if let Some(is_used) = is_used.get_mut(object.index()) {
            *is_used = true;
        }
    }
    let is_loose = move |&[subject, predicate, _]: &Triple| {
        v::is_constructor(predicate) && graph.is_blank(subject) && !is_used[subject.index()]
    };
    graph.triples().iter().copied().filter(is_loose)
}
