//! Ontologies and alignments in and out, for credalign.

mod text;

pub use text::read_text;
