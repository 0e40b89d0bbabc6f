//! Ontologies and alignments in and out, for credalign.
