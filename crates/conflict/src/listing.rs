//! Lists all conflicts.

use credalign_model::{Clash, Findings, Switch};

use crate::known::Known;
use crate::reasoners::{Allowance, Layer};
use crate::tree::Region;
use crate::{Conflict, Finder, Logic};

/// What the search for all conflicts may take, beyond the Horn reasoner's list.
const EFFORT: Allowance = Allowance(60_000_000, 10);

/// If the Horn reasoner could not list its conflicts and more than these are known, no other way is tried.
const FEW: usize = 100;

/// If not all conflicts are known, at most so many are proved minimal and listed.
const MOST_LISTED: usize = 5000;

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
        for (layer, clash) in self.survey().clashes.clone() {
            self.conflict_in(layer, &clash);
        }
        let mut known = self.known.tidy().to_vec();
        known.truncate(MOST_LISTED);
        let conflicts = self.minimal(known, Vec::new());
        self.limit(format!("there may be more conflicts than the {} that are listed", conflicts.len()));
        conflicts
    }

    /// Tries once to learn all conflicts, and tells whether it did.
    pub(crate) fn list_all(&mut self) -> bool {
        let knows_all = self.knows_all.unwrap_or_else(|| {
            let switches = &self.reasoners.switches;
            let all = Interval { least: switches.only(&[]), most: switches.all_but(&[]) };
            if self.list_horn(&all.most) {
                return self.reasoners.last().logic == Logic::Horn || self.search(all, self.reasoners.end_of(EFFORT));
            }
            self.learn_for_repair();
            self.known.all().len() <= FEW && self.search(all, self.reasoners.end_of(EFFORT))
        });
        *self.knows_all.insert(knows_all)
    }

    /// Learns the conflicts that the Horn reasoner sees, and tells whether it listed them all.
    fn list_horn(&mut self, on: &[bool]) -> bool {
        let (suspects, budget) = (self.suspects(), self.reasoners.budget.clone());
        budget.report(format_args!("listing the conflicts"));
        let layer = Layer { logic: Logic::Horn, ..self.reasoners.last() };
        let Findings { clashes, gaps } = self.reasoners.horn(layer.has_data).minimal_conflicts(&suspects, on, &budget);
        for Clash { subject, switches } in clashes.into_iter().filter(|clash| !clash.switches.is_empty()) {
            self.known.add(Conflict { subject, switches: switches.into(), layer });
        }
        !self.reasoners.must_stop() && gaps.is_empty()
    }
}
