//! From triples to axioms, after "OWL 2 Mapping to RDF Graphs", but tolerant of what real files leave out.

mod axioms;
mod expressions;
mod labels;
mod names;

use credalign_model::{Axiom, Diagnostic, KnowledgeBase, OntologyId, Place, Source, Statement};
use rustc_hash::FxHashSet;

use self::names::Names;
use super::graph::{Graph, Term, Triple};
use super::imports::Document;
use super::kinds::Kinds;

/// How many parts the expressions may have in all, beyond ten for each triple. Only shared blank nodes get near it.
const FREE_PARTS: usize = 2_000_000;

/// Why a triple gives no axiom.
enum Fault {
    /// It is left out and reported.
    Unread(String),
    /// The file is refused.
    Limit(String),
}

type Mapped<T> = Result<T, Fault>;

fn unread<T>(reason: impl Into<String>) -> Mapped<T> {
    Err(Fault::Unread(reason.into()))
}

struct Mapper<'a> {
    graph: &'a Graph,
    kinds: &'a Kinds,
    names: Names<'a>,
    axioms: &'a mut Vec<Statement>,
    source: u32,
    /// The expressions that are being read, from the outermost.
    open: Vec<Term>,
    parts_left: usize,
    /// What the current triple says beyond its axioms.
    remarks: Vec<String>,
    guessed: Vec<Triple>,
}

/// Adds the axioms and labels of a graph. With no `ontology`, the graph is data in the vocabulary of those loaded.
///
/// Returns the triples that were taken for annotations although no declaration says so.
pub fn map(
    graph: &Graph,
    documents: &[Document],
    ontology: Option<OntologyId>,
    kb: &mut KnowledgeBase,
    warnings: &mut Vec<String>,
) -> Result<Vec<Triple>, Diagnostic> {
    let kinds = Kinds::of(graph, ontology.is_none().then_some(&kb.symbols));
    let (first_axiom, source) = (kb.axioms.len(), kb.sources.len() as u32);
    let mut mapper = Mapper {
        graph,
        kinds: &kinds,
        names: Names::new(graph, &mut kb.symbols, ontology, source),
        axioms: &mut kb.axioms,
        source,
        open: Vec::new(),
        parts_left: FREE_PARTS + 10 * graph.triples().len(),
        remarks: Vec::new(),
        guessed: Vec::new(),
    };
    for document in documents {
        let unread = mapper.document(document)?;
        warnings.extend(summary(&document.file, &unread));
        kb.unread.extend(unread.iter().map(|item| format!("{}: {item}", document.file)));
        kb.sources.push(Source { file: document.file.clone(), ontology });
        mapper.source += 1;
    }
    kb.labels.extend(labels::collect(graph, &mapper.names));
    warnings.extend(mapper.names.warnings().iter().map(|warning| format!("{}: {warning}", documents[0].file)));
    let guessed = mapper.guessed;
    drop_repeats(&mut kb.axioms, first_axiom);
    Ok(guessed)
}

impl Mapper<'_> {
    /// Maps the triples of one file, and returns what was left unread.
    fn document(&mut self, document: &Document) -> Result<Vec<String>, Diagnostic> {
        let mut unread = Vec::new();
        for &triple in &self.graph.triples()[document.triples.clone()] {
            match self.triple(triple) {
                Ok(()) => {}
                Err(Fault::Unread(reason)) => self.remarks.push(reason),
                Err(Fault::Limit(limit)) => {
                    let message = format!("{limit}, in {}", self.graph.show_triple(triple));
                    return Err(Diagnostic::new(message).at(Place::file(&document.file)));
                }
            }
            while let Some(reason) = self.remarks.pop() {
                unread.push(format!("{}: {reason}", self.graph.show_triple(triple)));
            }
        }
        Ok(unread)
    }

    fn state(&mut self, axiom: Axiom) -> Mapped<()> {
        self.axioms.push(Statement { axiom, source: self.source });
        Ok(())
    }
}

fn summary(file: &str, unread: &[String]) -> Option<String> {
    Some(match unread {
        [] => return None,
        [only] => format!("{file}: 1 statement is not used: {only}"),
        [first, ..] => {
            format!(
                "{file}: {} statements are not used (`credalign inspect` lists them), such as {first}",
                unread.len()
            )
        }
    })
}

/// Files often state a disjointness from both sides. Facts may be millions and do no harm twice, so they stay.
fn drop_repeats(axioms: &mut Vec<Statement>, from: usize) {
    let mut seen = FxHashSet::default();
    let keep: Vec<bool> =
        axioms[from..].iter().map(|new| new.axiom.is_assertion() || seen.insert(&new.axiom)).collect();
    let mut keep = std::iter::repeat_n(true, from).chain(keep);
    axioms.retain(|_| keep.next().unwrap_or(true));
}
