//! Tests of scoring, merging and learning, on pairs of ontologies that are made up on the spot.

mod learning;
mod merging;
mod pair;
mod scoring;
