//! What SSSOM adds to a table: a YAML header, CURIEs, and the slot `other` for metadata that has no slot.

mod curies;
mod header;
mod read;
mod write;

pub(super) use header::parse_header;
pub(super) use read::interpret;
pub(super) use write::{predicate, write};

/// The metadata key of a prefix. Its value is the prefix, a space and the namespace.
const CURIE_MAP: &str = "curie_map";
/// The justification of a cell that gives none.
const UNSPECIFIED: &str = "semapv:UnspecifiedMatching";
/// In `other`, the namespace of a key that is the name of a column.
const SLOTS: &str = "https://w3id.org/sssom/";
/// In `other`, the keys of the IRIs of the two ontologies.
const ONTOLOGIES: [&str; 2] = [
    "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#onto1",
    "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#onto2",
];
