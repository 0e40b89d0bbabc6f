//! Alignments in and out.

mod bridge;
mod fields;
mod format;
mod sssom;
mod table;
mod xml;

use std::path::Path;

use credalign_model::{Alignment, Diagnostic, Place};

pub use format::{AlignmentFormat, render_alignment, write_alignment};
pub use table::defused;

use crate::read_text;

/// The whole of LogMap's text for an alignment without cells, as an empty file is taken for a mistake.
const NO_CELLS: &str = "# no cells";

/// Reads an alignment in the format that its content shows. The cells stay as the file has them, duplicates too.
pub fn read_alignment(path: &Path, matcher: &str, warnings: &mut Vec<String>) -> Result<Alignment, Diagnostic> {
    let text = read_text(path, warnings)?;
    parse(&text, &path.display().to_string(), matcher, |warnings| header_beside(path, warnings), warnings)
}

/// As [`read_alignment`], from text. `file` names it in messages.
pub fn parse_alignment(
    text: &str,
    file: &str,
    matcher: &str,
    warnings: &mut Vec<String>,
) -> Result<Alignment, Diagnostic> {
    parse(text, file, matcher, |_| Ok(None), warnings)
}

fn parse(
    text: &str,
    file: &str,
    matcher: &str,
    header_beside: impl FnOnce(&mut Vec<String>) -> Result<Option<(String, String)>, Diagnostic>,
    warnings: &mut Vec<String>,
) -> Result<Alignment, Diagnostic> {
    let text = text.trim_start_matches('\u{feff}');
    let alignment = if is_xml(text) {
        xml::read(text, file, warnings)?
    } else if text.trim() == NO_CELLS {
        Alignment::default()
    } else if text.lines().take(40).any(starts_ontology) {
        return Err(not_an_alignment(text, file));
    } else {
        table::read(text, file, header_beside, warnings)?
    };
    Ok(Alignment { matcher: matcher.to_owned(), file: file.to_owned(), ..alignment })
}

/// Whether the line is one of an ontology. A row of a table may start with a CURIE such as `Ontology:Book`.
fn starts_ontology(line: &str) -> bool {
    let starts = |all: &[&str]| all.iter().any(|start| line.starts_with(start));
    starts(&["@prefix", "PREFIX "]) && line.trim_end().ends_with(['.', '>'])
        || starts(&["Prefix(", "Prefix:", "Ontology(", "Ontology:", "[Term]"]) && !line.contains(['\t', '|', ';', ','])
}

/// Whether the text starts with a tag, and not with an IRI in angle brackets.
fn is_xml(text: &str) -> bool {
    let name = text.trim_start().strip_prefix('<').and_then(|tag| tag.split([' ', '\t', '\r', '\n', '>']).next());
    name.is_some_and(|name| name.starts_with(['?', '!']) || !name.contains("://") && !name.starts_with("urn:"))
}

/// The name and text of `x.sssom.yml` or `x.yml` beside `x.sssom.tsv`.
fn header_beside(table: &Path, warnings: &mut Vec<String>) -> Result<Option<(String, String)>, Diagnostic> {
    let shorter = |path: &Path| Some(path.with_extension("")).filter(|shorter| shorter != path);
    let stems = std::iter::successors(Some(table.to_owned()), |path| shorter(path));
    let mut names = stems.flat_map(|stem| ["yml", "yaml"].map(|extension| stem.with_extension(extension)));
    let found = names.find(|name| name != table && name.is_file());
    found.map(|path| Ok((path.display().to_string(), read_text(&path, warnings)?))).transpose()
}

/// Says what the file seems to be instead.
fn not_an_alignment(text: &str, file: &str) -> Diagnostic {
    const FORMATS: &str =
        "the formats are Alignment XML, SSSOM TSV, Bio-ML, LogMap's text, and CSV with the columns entity1 and entity2";
    let head = text.chars().take(4096).collect::<String>().to_lowercase();
    let has = |marks: &[&str]| marks.iter().any(|mark| head.contains(mark));
    let fault = if !is_xml(text) && has(&["heterogeneity/alignment"]) && has(&["entity1"]) {
        Diagnostic::new("this alignment is in an RDF syntax other than XML").hint("save it as RDF/XML")
    } else if !has(&["curie_map"]) && has(&["ontology(", "ontology:", "/07/owl#", "/rdf-schema#", "format-version:"]) {
        Diagnostic::new("this is an ontology, not an alignment").hint("give ontologies with -o and alignments with -a")
    } else {
        Diagnostic::new("this is not an alignment in a known format").hint(FORMATS)
    };
    fault.at(Place::file(file))
}
