//! Recognises the syntax of a text and reads it into triples.

mod constructs;
mod detect;
mod functional;
mod guard;
mod manchester;
mod obo;
mod owl_xml;
mod prefixes;
mod rdf;
mod rdf_xml;
mod xml;

use std::fmt::Display;

use credalign_model::{Diagnostic, Place};
use oxrdfio::{JsonLdProfileSet, RdfFormat};

pub use self::detect::Syntax;
use super::graph::Graph;

/// The most bytes in a namespace or a base IRI. Each is copied into many names.
const NAMESPACE_LIMIT: usize = 4096;

/// Adds the triples of a text to the graph. Relative IRIs in it are relative to `base`.
pub fn parse(file: &str, text: &str, base: &str, graph: &mut Graph) -> Result<Syntax, Diagnostic> {
    let syntax = detect::detect(text).map_err(|fault| fault.at(Place::file(file)))?;
    let input = &Input { file, text, base, syntax };
    match syntax {
        Syntax::RdfXml => rdf_xml::parse(input, graph),
        Syntax::Turtle => rdf::parse(input, rdf::flavour(text), graph),
        Syntax::JsonLd => {
            let format = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
            guard::run(input, || rdf::parse(input, format, graph))
        }
        Syntax::OwlXml => owl_xml::parse(input, graph),
        Syntax::Functional => functional::parse(input, graph),
        Syntax::Manchester => guard::run(input, || manchester::parse(input, graph)),
        Syntax::Obo => obo::parse(input, graph),
    }?;
    Ok(syntax)
}

/// The format of a text that starts like this, if it can be read piece by piece.
pub fn streaming_format(head: &str) -> Option<RdfFormat> {
    match detect::detect(head).ok()? {
        Syntax::RdfXml => Some(RdfFormat::RdfXml),
        Syntax::Turtle => Some(RdfFormat::TriG),
        _ => None,
    }
}

/// A text that is being read.
struct Input<'a> {
    file: &'a str,
    text: &'a str,
    base: &'a str,
    syntax: Syntax,
}

impl Input<'_> {
    /// A syntax error, at a byte of the text if that is known.
    fn malformed(&self, cause: impl Display, at: Option<usize>) -> Diagnostic {
        let place = at.map_or_else(|| Place::file(self.file), |at| Place::span(self.file, self.text, at..at + 1));
        Diagnostic::new(format!("this is not valid {}: {cause}", self.syntax)).at(place)
    }

    fn cut_off(&self) -> Diagnostic {
        let fault = self.malformed("the file ends too early", Some(self.text.trim_end().len()));
        fault.hint("it seems to be cut off: copy or download it again")
    }
}

fn check_namespace(text: &str) -> Result<&str, String> {
    let message = || format!("a namespace, base or language is longer than the limit of {NAMESPACE_LIMIT} bytes");
    (text.len() <= NAMESPACE_LIMIT).then_some(text).ok_or_else(message)
}
