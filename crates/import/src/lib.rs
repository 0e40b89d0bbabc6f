//! Ontologies and alignments in and out, for credalign.

mod alignment;
mod entities;
mod normalise;
mod ontology;
mod output;
mod resolve;
mod spelling;
mod text;
mod wording;

pub use alignment::{AlignmentFormat, defused, parse_alignment, read_alignment, render_alignment, write_alignment};
pub use normalise::{normalise, symbols_of};
pub use ontology::{Survey, load_data, load_ontology, parse_ontology, read_triples, survey_ontology};
pub use output::{refuse_to_overwrite, write_atomically};
pub use resolve::{Reason, ResolveOptions, Resolved, Tally, resolve};
pub use spelling::{percent_decoded, replace_namespace};
pub use text::read_text;
