//! Consequence-based reasoning with the Horn part of OWL 2, for credalign.
