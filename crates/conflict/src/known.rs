//! The conflicts that have been found so far.

use credalign_model::{Subject, Switch};

use crate::family::{Family, Set, keep_minimal};
use crate::reasoners::Layer;

/// Correspondences that cannot hold together. [`Finder::parts`](crate::Finder::parts) lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// One thing that they break.
    pub subject: Subject,
    pub(crate) switches: Set,
    /// The reasoner that sees it.
    pub(crate) layer: Layer,
}

/// Each conflict holds no earlier one, but may turn out to hold a later one.
#[derive(Debug)]
pub struct Known {
    conflicts: Vec<Conflict>,
    family: Family,
    /// For each switch, the conflicts that it is in.
    occurrences: Vec<Vec<u32>>,
    /// Whether none holds another.
    is_tidy: bool,
}

impl Known {
    pub fn new(switches: usize) -> Self {
        let occurrences = vec![Vec::new(); switches];
        Self { conflicts: Vec::new(), family: Family::default(), occurrences, is_tidy: true }
    }

    pub fn all(&self) -> &[Conflict] {
        &self.conflicts
    }

    pub fn add(&mut self, conflict: Conflict) {
        if !self.family.has_subset(&conflict.switches) {
            self.insert(conflict);
            self.is_tidy = false;
        }
    }

    fn insert(&mut self, conflict: Conflict) {
        let number = self.conflicts.len();
        self.family.insert(&conflict.switches, number);
        conflict.switches.iter().for_each(|&switch| self.occurrences[switch as usize].push(number as u32));
        self.conflicts.push(conflict);
    }

    /// Forgets the conflicts that hold others, and sorts the rest by size and then by their switches.
    pub fn tidy(&mut self) -> &[Conflict] {
        if !std::mem::replace(&mut self.is_tidy, true) {
            let mut conflicts = std::mem::take(&mut self.conflicts);
            conflicts.iter().flat_map(|it| &it.switches).for_each(|&switch| self.occurrences[switch as usize].clear());
            self.family = Family::default();
            keep_minimal(&mut conflicts, |conflict| &conflict.switches);
            conflicts.into_iter().for_each(|conflict| self.insert(conflict));
        }
        &self.conflicts
    }

    /// A smallest conflict among the switches.
    pub fn within(&self, switches: &[Switch]) -> Option<&Conflict> {
        self.family.subsets(switches).map(|at| &self.conflicts[at]).min_by_key(|conflict| conflict.switches.len())
    }

    /// The number of conflicts that the switch is in.
    pub fn count(&self, switch: Switch) -> usize {
        self.occurrences[switch as usize].len()
    }

    /// The conflicts that the switch is in.
    pub fn with(&self, switch: Switch) -> impl Iterator<Item = &Conflict> {
        self.occurrences[switch as usize].iter().map(|&at| &self.conflicts[at as usize])
    }
}

impl Conflict {
    pub(crate) fn is_on(&self, on: &[bool]) -> bool {
        self.switches.iter().all(|&switch| on[switch as usize])
    }
}
