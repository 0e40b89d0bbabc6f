//! The formats that alignments are written in, and what each can hold.

use std::path::Path;

use credalign_model::{Alignment, Diagnostic};

use super::xml;
use crate::write_atomically;

/// A format that alignments are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlignmentFormat {
    /// Alignment XML, with EDOAL for complex cells.
    Xml,
}

/// Writes the file whole or not at all. Without a format, its name decides.
pub fn write_alignment(
    alignment: &Alignment,
    path: &Path,
    format: Option<AlignmentFormat>,
    warnings: &mut Vec<String>,
) -> Result<usize, Diagnostic> {
    let (text, cells) = render_alignment(alignment, format.unwrap_or(AlignmentFormat::Xml), warnings);
    write_atomically(path, text.as_bytes()).map(|()| cells)
}

/// The alignment as text, and how many cells that holds.
pub fn render_alignment(alignment: &Alignment, format: AlignmentFormat, _: &mut Vec<String>) -> (String, usize) {
    let cells: Vec<_> = alignment.cells.iter().collect();
    match format {
        AlignmentFormat::Xml => (xml::write(alignment, &cells), cells.len()),
    }
}
