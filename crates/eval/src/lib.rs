//! Metrics and learned trust for ontology matchers, for credalign. No I/O.
//!
//! A [`Reference`] judges alignments. [`Candidates`] hold the evidence about the correspondences that several
//! matchers propose, and a [`Model`] turns it into probabilities.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod merge;
mod score;

pub use merge::{Candidates, Example, Fold, Model, Policy, Profile, calibrate};
pub use score::{
    Bin, Category, Comparison, Counts, Coverage, Judged, Judgement, Outcome, Reference, Scope, bins, brier, holm,
};
