//! Alignments in and out.

mod fields;
mod format;
mod xml;

use std::path::Path;

use credalign_model::{Alignment, Diagnostic, Place};

pub use format::{AlignmentFormat, render_alignment, write_alignment};

use crate::read_text;

/// Reads an alignment in the format that its content shows. The cells stay as the file has them, duplicates too.
pub fn read_alignment(path: &Path, matcher: &str, warnings: &mut Vec<String>) -> Result<Alignment, Diagnostic> {
    parse_alignment(&read_text(path, warnings)?, &path.display().to_string(), matcher, warnings)
}

/// As [`read_alignment`], from text. `file` names it in messages.
pub fn parse_alignment(
    text: &str,
    file: &str,
    matcher: &str,
    warnings: &mut Vec<String>,
) -> Result<Alignment, Diagnostic> {
    let alignment = xml::read(text, file, warnings)?;
    Ok(Alignment { matcher: matcher.to_owned(), file: file.to_owned(), ..alignment })
}

/// Says what the file seems to be instead.
fn not_an_alignment(text: &str, file: &str) -> Diagnostic {
    let head = text.chars().take(4096).collect::<String>().to_lowercase();
    let has = |marks: &[&str]| marks.iter().any(|mark| head.contains(mark));
    let fault = if text.trim().is_empty() {
        Diagnostic::new("the file is empty").hint("check that the matcher finished")
    } else if has(&["<!doctype html", "<html"]) {
        Diagnostic::new("this is an HTML page, not an alignment").hint("download the raw file, not the page about it")
    } else if has(&["ontology(", "ontology:", "/2002/07/owl#", "/2000/01/rdf-schema#", "format-version:", "[term]"]) {
        Diagnostic::new("this is an ontology, not an alignment").hint("give ontologies with -o and alignments with -a")
    } else {
        Diagnostic::new("this is not an alignment in a known format").hint(
            "the formats are Alignment XML, SSSOM, Bio-ML, LogMap's text, and CSV with the columns entity1 and entity2",
        )
    };
    fault.at(Place::file(file))
}
