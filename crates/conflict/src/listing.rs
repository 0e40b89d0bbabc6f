//! Lists all conflicts.

use credalign_model::Switch;

use crate::known::Known;
use crate::tree::Region;
use crate::{Conflict, Finder};

/// The effort that the search for all conflicts may take: about the number of times that a class is tested.
const EFFORT: u64 = 400_000;

/// The sets between two bounds that hold no known conflict.
#[derive(Clone)]
struct Interval {
    least: Vec<bool>,
    most: Vec<bool>,
}

impl Region for Interval {
    fn on(&self) -> &[bool] {
        &self.most
    }

    fn narrowed(&self, present: &[Switch], absent: Switch, known: &Known) -> Option<Self> {
        if self.least[absent as usize] {
            return None;
        }
        let mut narrowed = self.clone();
        narrowed.most[absent as usize] = false;
        present.iter().for_each(|&switch| narrowed.least[switch as usize] = true);
        for conflict in present.iter().flat_map(|&switch| known.with(switch)) {
            let mut open = conflict.switches.iter().filter(|&&switch| !narrowed.least[switch as usize]);
            if let (&last, None) = (open.next()?, open.next()) {
                narrowed.most[last as usize] = false;
            }
        }
        Some(narrowed)
    }
}

impl Finder<'_> {
    /// All conflicts, the smallest first. If there are too many to list, the search counts as incomplete.
    pub fn conflicts(&mut self) -> Vec<Conflict> {
        if self.list_all() {
            return self.known.tidy().to_vec();
        }
        let known = self.known.tidy().to_vec();
        let conflicts = self.minimal(known);
        self.limit(format!("there may be more conflicts than the {} that are listed", conflicts.len()));
        conflicts
    }

    /// Tries once to learn all conflicts, and tells whether it did.
    pub(crate) fn list_all(&mut self) -> bool {
        let knows_all = self.knows_all.unwrap_or_else(|| {
            let switches = &self.reasoners.switches;
            self.search(Interval { least: switches.only(&[]), most: switches.all_but(&[]) }, &mut { EFFORT })
        });
        *self.knows_all.insert(knows_all)
    }

    pub(crate) fn limit(&mut self, text: String) {
        if !self.limits.contains(&text) {
            self.limits.push(text);
        }
    }
}
