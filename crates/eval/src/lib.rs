//! Metrics and learned trust for ontology matchers, for credalign.
