//! Recognises the syntax of a text and reads it into triples.

mod constructs;
mod detect;
mod functional;
mod manchester;
mod obo;
mod owl_xml;
mod prefixes;
mod rdf;
mod rdf_xml;
mod xml;

use std::fmt::Display;
use std::thread;

use credalign_model::{Diagnostic, Place};
use oxrdfio::{JsonLdProfileSet, RdfFormat};

use self::detect::Syntax;
use super::NESTING_LIMIT;
use super::graph::Graph;

/// The most bytes in a namespace or a base IRI. Each is copied into many names.
const NAMESPACE_LIMIT: usize = 4096;
/// Enough stack for the recursive parsers of other crates, up to [`NESTING_LIMIT`].
const DEEP_STACK: usize = 64 << 20;

/// Adds the triples of a text to the graph. Relative IRIs in it are relative to `base`.
pub fn parse(file: &str, text: &str, base: &str, graph: &mut Graph) -> Result<(), Diagnostic> {
    let syntax = detect::detect(text).map_err(|fault| fault.at(Place::file(file)))?;
    let input = &Input { file, text, base, syntax };
    match syntax {
        Syntax::RdfXml => rdf_xml::parse(input, graph),
        Syntax::Turtle => rdf::parse(input, RdfFormat::TriG, graph),
        Syntax::JsonLd => {
            let format = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
            input.guarded(|| rdf::parse(input, format, graph))
        }
        Syntax::OwlXml => owl_xml::parse(input, graph),
        Syntax::Functional => functional::parse(input, graph),
        Syntax::Manchester => input.guarded(|| manchester::parse(input, graph)),
        Syntax::Obo => obo::parse(input, graph),
    }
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

    /// Runs a parser that recurses on brackets and may panic, so that it can neither overflow a stack nor unwind.
    fn guarded(&self, parse: impl FnOnce() -> Result<(), Diagnostic> + Send) -> Result<(), Diagnostic> {
        if let Some(at) = too_deep(self.text) {
            let message = format!("brackets are nested deeper than the limit of {NESTING_LIMIT}");
            return Err(Diagnostic::new(message).at(Place::span(self.file, self.text, at..at + 1)));
        }
        thread::scope(|scope| match thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, parse) {
            Ok(parser) => parser.join().unwrap_or_else(|_| Err(self.malformed("the parser failed on it", None))),
            Err(error) => Err(Diagnostic::new(format!("the parser cannot start: {error}")).at(Place::file(self.file))),
        })
    }
}

/// The first bracket past the limit on nesting. Those in strings, IRIs and comments do not count.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut closer, mut escaped) = (0_usize, None, false);
    let mut bytes = text.bytes().peekable();
    (0..text.len()).find(|_| {
        match (closer, bytes.next().unwrap_or(0)) {
            (Some(b'"'), byte) if escaped || byte == b'\\' => escaped = !escaped,
            (Some(end), byte) => closer = (byte != end).then_some(end),
            (None, b'"') => closer = Some(b'"'),
            (None, b'<') if bytes.peek().is_some_and(u8::is_ascii_alphabetic) => closer = Some(b'>'),
            (None, b'#') => closer = Some(b'\n'),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > NESTING_LIMIT
    })
}

fn check_namespace(text: &str) -> Result<&str, String> {
    let message = || format!("a namespace, base or language is longer than the limit of {NAMESPACE_LIMIT} bytes");
    (text.len() <= NAMESPACE_LIMIT).then_some(text).ok_or_else(message)
}
