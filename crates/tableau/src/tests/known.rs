//! Ontologies whose answers are known.
