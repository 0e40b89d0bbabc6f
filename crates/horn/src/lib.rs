//! Consequence-based reasoning with the Horn part of OWL 2.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod normal;

pub use normal::{Clause, Concept, NormalForm, Origin, normalise};
