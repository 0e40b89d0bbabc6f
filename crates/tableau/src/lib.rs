//! A complete reasoner for OWL 2 DL that names what each clash used, for credalign.
//!
//! It is a tableau procedure for SROIQ(D) in the style of Motik, Shearer and Horrocks, "Hypertableau Reasoning for
//! Description Logics" (2009). `compile` turns the axioms into `rules` once. For each question, `search` tries to build
//! a `graph` that stands for a model. Every fact in the graph has a `reason`, which leads back to the axioms, switches
//! and guesses that it rests on. [`Tableau`] remembers the answers, and when they stay true.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod compile;
mod graph;
mod ledger;
mod reason;
mod rules;
mod search;
mod tableau;
#[cfg(test)]
mod tests;

pub use tableau::Tableau;
