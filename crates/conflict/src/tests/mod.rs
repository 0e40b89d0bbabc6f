//! The finder against trying every subset, on small random inputs.

mod brute;
mod conflicts;
mod generator;
mod repair;
mod trust;
