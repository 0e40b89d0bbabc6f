//! Proves conflicts minimal.
//!
//! Shrinking shows that a conflict needs all its switches to break its own subject, but fewer might break another. So
//! each conflict less one switch must be shown coherent. One sweep does that for as many as can be on together.

use credalign_model::Switch;

use crate::family::{Set, keep_minimal, without};
use crate::reasoners::Allowance;
use crate::{Conflict, Finder, Logic};

/// What the proofs may take.
const EFFORT: Allowance = Allowance(40_000_000, 10);

impl Finder<'_> {
    /// For each conflict a minimal one within it, without repeats; or a note, if a limit is passed. `coherent` has
    /// settings of the switches that are known to break nothing.
    pub(crate) fn minimal(&mut self, mut conflicts: Vec<Conflict>, mut coherent: Vec<Vec<bool>>) -> Vec<Conflict> {
        let end = self.reasoners.end_of(EFFORT);
        loop {
            conflicts = conflicts.iter().map(|it| self.known.within(&it.switches).unwrap_or(it).clone()).collect();
            keep_minimal(&mut conflicts, |conflict| &conflict.switches);
            let mut open: Vec<Set> = conflicts.iter().flat_map(|conflict| unproved(conflict, &coherent)).collect();
            if open.is_empty() || self.knows_all == Some(true) {
                return conflicts;
            }
            if self.reasoners.must_stop() || self.reasoners.effort() >= end {
                let rough = conflicts.iter().filter(|conflict| unproved(conflict, &coherent).next().is_some()).count();
                self.notes.push(format!("a limit left {rough} of {} conflicts not proved minimal", conflicts.len()));
                return conflicts;
            }
            self.reasoners.budget.report(format_args!("proving conflicts minimal: {} sets to go", open.len()));
            while !open.is_empty() && !self.reasoners.must_stop() && self.reasoners.effort() < end {
                let on = self.pack(&mut open);
                if self.learn(Logic::Full, &self.classes.clone(), &on).is_empty() && !self.reasoners.must_stop() {
                    coherent.push(on);
                    break;
                }
            }
        }
    }

    /// Keeps the sets that fit together, first come first served, without a known conflict. Gives their union.
    fn pack(&self, sets: &mut Vec<Set>) -> Vec<bool> {
        let mut on = self.reasoners.switches.only(&[]);
        // A switch that completes a conflict with those that are on will always do so.
        let mut is_barred = on.clone();
        sets.retain(|set| {
            let fresh: Set = set.iter().copied().filter(|&switch| !on[switch as usize]).collect();
            if fresh.iter().any(|&switch| is_barred[switch as usize]) {
                return false;
            }
            fresh.iter().for_each(|&switch| on[switch as usize] = true);
            let completes = |&switch: &Switch| self.known.with(switch).any(|conflict| conflict.is_on(&on));
            let fits = !fresh.iter().any(completes);
            fresh.iter().for_each(|&switch| on[switch as usize] = fits);
            if let (false, &[only]) = (fits, &fresh[..]) {
                is_barred[only as usize] = true;
            }
            fits
        });
        on
    }
}

/// The conflict less one switch, in each way that is not known to be coherent.
fn unproved(conflict: &Conflict, coherent: &[Vec<bool>]) -> impl Iterator<Item = Set> {
    let sets = conflict.switches.iter().map(|&spared| without(&conflict.switches, spared));
    sets.filter(|set| !set.is_empty() && !coherent.iter().any(|on| set.iter().all(|&switch| on[switch as usize])))
}
