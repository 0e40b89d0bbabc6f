//! Sums many conflicts up as a few causes.

use std::cmp::Reverse;

use credalign_model::{Budget, Subject};
use rustc_hash::FxHashMap;

use crate::family::{Family, Set};
use crate::hitting::{self, Limit};
use crate::{Conflict, Finder, Part};

/// A correspondence that many conflicts go through. Removing all causes settles all the conflicts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cause {
    /// The correspondence.
    pub part: Part,
    /// The conflicts that are put down to it, as positions among those given. The plainest comes first.
    pub conflicts: Vec<usize>,
    /// The number of unsatisfiable classes that are put down to it. Each class counts for one cause.
    pub classes: usize,
}

impl Finder<'_> {
    /// Puts each conflict down to one cause. The cause that breaks the most classes comes first.
    pub fn causes(&mut self, conflicts: &[Conflict]) -> Vec<Cause> {
        let rows: Vec<Set> = conflicts.iter().map(|conflict| conflict.switches.clone()).collect();
        let (family, mut classes) = (Family::of(&rows), vec![0; rows.len()]);
        for (_, clash) in self.damage().clashes.iter().filter(|(_, clash)| clash.subject != Subject::Everything) {
            family.subsets(&clash.switches).min().into_iter().for_each(|row| classes[row] += 1);
        }
        let switches = &self.reasoners.switches;
        let culprits = hitting::cheapest(&rows, &switches.weights, Limit::QUICK, &Budget::default()).elements;
        let mut reach: FxHashMap<u32, (usize, usize)> = culprits.iter().map(|&switch| (switch, (0, 0))).collect();
        for (row, &classes) in rows.iter().zip(&classes) {
            for &switch in row {
                reach.entry(switch).and_modify(|reach| *reach = (reach.0 + classes, reach.1 + 1));
            }
        }
        let cause = |&switch: &u32| Cause { part: switches.parts[switch as usize], conflicts: Vec::new(), classes: 0 };
        let mut causes: Vec<Cause> = culprits.iter().map(cause).collect();
        for (at, row) in rows.iter().enumerate() {
            let culprit = row.iter().max_by_key(|&switch| reach.get(switch));
            if let Some(Ok(place)) = culprit.map(|switch| culprits.binary_search(switch)) {
                causes[place].conflicts.push(at);
                causes[place].classes += classes[at];
            }
        }
        for cause in &mut causes {
            cause.conflicts.sort_by_key(|&at| (rows[at].len(), Reverse(classes[at])));
        }
        causes.sort_by_key(|cause| Reverse((cause.classes, cause.conflicts.len())));
        causes
    }
}
