//! Consequence-based reasoning with the Horn part of OWL 2.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod classifier;
mod conflicts;
mod data;
mod normal;
mod oracle;
mod program;
mod saturation;
mod sweep;
mod table;
#[cfg(test)]
mod tests;

pub use classifier::Classifier;
pub use normal::{Clause, Concept, NormalForm, Origin, normalise};
pub use oracle::Horn;
