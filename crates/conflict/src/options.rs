//! What a search is asked to do.

use credalign_model::{Budget, Direction};

/// How deep conflicts are sought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Logic {
    /// With the axioms that can be read as Horn rules.
    Horn,
    /// With all of OWL 2 DL.
    #[default]
    Full,
}

/// The options of a [`Finder`](crate::Finder).
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// How deep conflicts are sought.
    pub logic: Logic,
    /// The directions in which correspondences count.
    pub direction: Direction,
    /// When to stop.
    pub budget: Budget,
    /// Whether the halves of an `=` can be removed one by one. It is for repair alone.
    pub weaken: bool,
    /// Whether the data files are left out.
    pub ignore_data: bool,
}
