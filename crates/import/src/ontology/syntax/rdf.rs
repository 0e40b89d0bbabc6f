//! The syntaxes of RDF that oxrdfio reads.

use credalign_model::Diagnostic;
use oxrdf::{NamedOrBlankNode, Quad};
use oxrdfio::{RdfFormat, RdfParser};

use super::Input;
use crate::ontology::graph::Graph;

/// TriG includes Turtle and N-Triples. N-Quads shows by a fourth term in its first statement.
pub fn flavour(text: &str) -> RdfFormat {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or("");
    match RdfParser::from_format(RdfFormat::NQuads).lenient().for_slice(first).next() {
        Some(Ok(quad)) if !quad.graph_name.is_default_graph() => RdfFormat::NQuads,
        _ => RdfFormat::TriG,
    }
}

/// Reads the triples of all graphs in the text.
pub fn parse(input: &Input, format: RdfFormat, graph: &mut Graph) -> Result<(), Diagnostic> {
    let parser = RdfParser::from_format(format).lenient().with_base_iri(input.base);
    for quad in parser.map_err(|error| input.malformed(error, None))?.for_slice(input.text) {
        let quad = quad.map_err(|error| {
            let (at, message) = (error.location().map(|span| span.start.offset as usize), error.to_string());
            let cause = message.strip_prefix("Parser error").and_then(|rest| rest.split_once(": "));
            input.malformed(cause.map_or(message.as_str(), |(_, cause)| cause), at)
        })?;
        add(&quad, graph);
    }
    Ok(())
}

fn add(quad: &Quad, graph: &mut Graph) {
    let subject = match &quad.subject {
        NamedOrBlankNode::NamedNode(node) => graph.named(node.as_str()),
        NamedOrBlankNode::BlankNode(node) => graph.labelled(node.as_str()),
    };
    let predicate = graph.named(quad.predicate.as_str());
    let object = match &quad.object {
        oxrdf::Term::NamedNode(node) => graph.named(node.as_str()),
        oxrdf::Term::BlankNode(node) => graph.labelled(node.as_str()),
        oxrdf::Term::Literal(literal) => match literal.language() {
            Some(language) => graph.tagged(literal.value(), language),
            None => {
                let datatype = graph.named(literal.datatype().as_str());
                graph.typed(literal.value(), datatype)
            }
        },
    };
    graph.add(subject, predicate, object);
}
