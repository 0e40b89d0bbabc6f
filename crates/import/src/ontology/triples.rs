//! The triples of a file, one at a time, for data that does not fit in memory.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use credalign_model::{Diagnostic, Literal, Place, Value};
use flate2::bufread::MultiGzDecoder;
use oxrdf::Term;
use oxrdfio::{RdfFormat, RdfParseError, RdfParser};

use super::imports::{Closure, canonical, file_iri};
use super::syntax::streaming_format;

/// A file up to this size is read whole, by the readers that know every syntax and encoding.
const SMALL: u64 = 4 << 20;

type Each<'a> = &'a mut dyn FnMut([Value; 3]) -> Result<(), Diagnostic>;

/// Shows each triple of a file to `each`. Imports are not followed, and the labels of blank nodes are the file's own.
///
/// Turtle, N-Triples and RDF/XML of any size take constant memory. A large file in these must be UTF-8.
///
/// # Errors
/// The file cannot be read or is malformed, or `each` fails.
pub fn read_triples(path: &Path, warnings: &mut Vec<String>, each: Each<'_>) -> Result<(), Diagnostic> {
    let mut head = Vec::new();
    let source = open(path).and_then(|mut source| source.by_ref().take(SMALL).read_to_end(&mut head).map(|_| source));
    // A pipe cannot be read a second time.
    let must_stream = head.len() as u64 == SMALL || !path.is_file();
    let head = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&head);
    match (source, streaming_format(&String::from_utf8_lossy(head))) {
        (Ok(rest), Some(format)) if must_stream => stream(path, head.chain(rest), format, each),
        _ => read_whole(path, warnings, each),
    }
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let mut file = BufReader::new(File::open(path)?);
    Ok(if file.fill_buf()?.starts_with(&[0x1f, 0x8b]) { Box::new(MultiGzDecoder::new(file)) } else { Box::new(file) })
}

fn read_whole(path: &Path, warnings: &mut Vec<String>, each: Each<'_>) -> Result<(), Diagnostic> {
    let graph = Closure::read(path, warnings)?.graph;
    let value = |term| match (graph.iri(term), graph.literal(term)) {
        (Some(iri), _) => Value::Iri(iri.clone()),
        (_, Some(literal)) => Value::Literal(literal.into()),
        _ => Value::Blank(term.index().to_string().into()),
    };
    graph.triples().iter().try_for_each(|triple| each(triple.map(value)))
}

fn stream(path: &Path, source: impl Read, format: RdfFormat, each: Each<'_>) -> Result<(), Diagnostic> {
    let file = path.display().to_string();
    let parser = RdfParser::from_format(format).lenient().with_base_iri(file_iri(&canonical(path)));
    for quad in parser.map_err(|error| Diagnostic::new(error.to_string()).at(Place::file(&file)))?.for_reader(source) {
        let quad = quad.map_err(|error| match error {
            RdfParseError::Io(error) => {
                Diagnostic::new(format!("the file cannot be read: {error}")).at(Place::file(&file))
            }
            RdfParseError::Syntax(error) => {
                let line = error.location().map(|span| span.start.line as usize + 1);
                Diagnostic::new(format!("this is not valid RDF in UTF-8: {error}"))
                    .at(Place { line, ..Place::file(&file) })
            }
        })?;
        each([quad.subject.into(), quad.predicate.into(), quad.object].map(value))?;
    }
    Ok(())
}

fn value(term: Term) -> Value {
    match term {
        Term::NamedNode(node) => Value::Iri(node.as_str().into()),
        Term::BlankNode(node) => Value::Blank(node.as_str().into()),
        Term::Literal(literal) => Value::Literal(match literal.language() {
            Some(language) => Literal::tagged(literal.value(), language).into(),
            None => Literal::typed(literal.value(), literal.datatype().as_str()).into(),
        }),
    }
}
