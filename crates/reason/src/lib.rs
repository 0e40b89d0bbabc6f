//! Tight probability bounds from rules, choices and ontologies, for credalign.
