//! From many matchers' cells to probabilities, and from probabilities to one alignment.

mod calibrate;
mod candidates;
mod features;
mod file;
mod hierarchy;
mod learn;
mod lexicon;
mod logistic;
mod model;
mod panel;

pub use calibrate::calibrate;
pub use candidates::{Candidates, Policy};
pub use learn::{Example, Fold};
pub use model::{Model, Profile};
