//! Conflicts in alignments: found, explained, grouped and repaired, for credalign.
//!
//! A [`Finder`] turns each correspondence into a switch and asks reasoners which classes break with some switches on.
//! Every clash that they report is shrunk and remembered. Repair, the list of all conflicts and the trust selection are
//! three ways of choosing which switches to try next.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod causes;
mod conservativity;
mod explain;
mod family;
mod finder;
mod hitting;
mod known;
mod listing;
mod minimal;
mod options;
mod pointers;
mod reasoners;
mod repair;
mod status;
mod survey;
mod switches;
#[cfg(test)]
mod tests;
mod tree;
mod trust;

pub use causes::Cause;
pub use conservativity::{Violation, Violations};
pub use explain::Explanation;
pub use finder::Finder;
pub use known::Conflict;
pub use options::{Logic, Options};
pub use repair::Repair;
pub use survey::Incoherence;
pub use switches::Part;
