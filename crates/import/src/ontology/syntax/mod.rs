//! Recognises the syntax of a text and reads it into triples.

mod components;
mod detect;
mod owl;
mod rdf;

use std::fmt::Display;

use credalign_model::{Diagnostic, Place};
use oxrdfio::{JsonLdProfileSet, RdfFormat};

use self::detect::Syntax;
use super::graph::Graph;

/// A text to be read.
pub struct Input<'a> {
    /// Its path, for messages.
    pub file: &'a str,
    pub text: &'a str,
    /// What relative IRIs in it are relative to.
    pub base: &'a str,
}

impl Input<'_> {
    /// A syntax error, at a byte of the text if that is known.
    fn malformed(&self, syntax: Syntax, cause: impl Display, at: Option<usize>) -> Diagnostic {
        let place = at.map_or_else(|| Place::file(self.file), |at| Place::span(self.file, self.text, at..at + 1));
        Diagnostic::new(format!("this is not valid {syntax}: {cause}")).at(place)
    }
}

/// Adds the triples of a text to the graph.
pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let syntax = detect::detect(input.text).map_err(|fault| fault.at(Place::file(input.file)))?;
    match syntax {
        Syntax::RdfXml => rdf::parse(input, syntax, RdfFormat::RdfXml, graph),
        Syntax::Turtle => rdf::parse(input, syntax, RdfFormat::TriG, graph),
        Syntax::JsonLd => rdf::parse(input, syntax, RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }, graph),
        Syntax::OwlXml | Syntax::Functional | Syntax::Manchester | Syntax::Obo => owl::parse(input, syntax, graph),
    }
}
