//! Searches many sets of switches for unknown conflicts, by splitting them on the known ones.
//!
//! Breaking a class is monotone, so a class that is satisfiable with the union of a region is satisfiable with each of
//! its sets. If it is broken, its clash holds a known conflict, and the region is split by the first switch of that
//! conflict that a set lacks. A class goes only down the splits of its own clashes, so unrelated conflicts add up and
//! do not multiply.

use std::collections::BTreeMap;
use std::rc::Rc;

use credalign_model::{Predicate, Subject, Switch};

use crate::Finder;
use crate::family::Set;
use crate::known::Known;
use crate::survey::{class_of, strike_off};

/// Some sets of switches.
pub trait Region: Sized {
    /// Their union.
    fn on(&self) -> &[bool];

    /// Those that have all of `present` and lack `absent`; `None` if there is none that could show something new.
    fn narrowed(&self, present: &[Switch], absent: Switch, known: &Known) -> Option<Self>;
}

/// The regions that remain of one split.
struct Split<R> {
    region: Rc<R>,
    conflict: Set,
    next: usize,
    classes: Vec<Predicate>,
}

impl Finder<'_> {
    /// Learns conflicts until each set of the region that breaks anything holds a known one. Tells whether it
    /// got there before the effort reached `end`.
    pub(crate) fn search<R: Region>(&mut self, region: R, end: u64) -> bool {
        let mut splits = Vec::new();
        let suspects = self.suspects();
        let mut next = Some((region, suspects));
        while let Some((region, classes)) = next {
            if self.reasoners.effort() >= end || self.reasoners.must_stop() {
                return false;
            }
            self.reasoners.budget.report(format_args!("looking for conflicts: {} so far", self.known.all().len()));
            self.split(Rc::new(region), classes, &mut splits);
            next = self.next_region(&mut splits);
        }
        !self.reasoners.must_stop()
    }

    fn split<R: Region>(&mut self, region: Rc<R>, mut classes: Vec<Predicate>, splits: &mut Vec<Split<R>>) {
        let mut by_conflict: BTreeMap<Set, Vec<Predicate>> = BTreeMap::new();
        let mut last = None;
        while let Some(layer) = self.reasoners.advance(&mut last) {
            let clashes = self.sweep(layer, &classes, region.on());
            strike_off(&mut classes, &clashes);
            for clash in &clashes {
                let affected = by_conflict.entry(self.conflict_in(layer, clash)).or_default();
                affected.extend(class_of(clash).map_or_else(|| std::mem::take(&mut classes), |class| vec![class]));
            }
            if clashes.iter().any(|clash| clash.subject == Subject::Everything) {
                break;
            }
        }
        let split = |(conflict, classes)| Split { region: region.clone(), conflict, next: 0, classes };
        splits.extend(by_conflict.into_iter().map(split));
    }

    fn next_region<R: Region>(&self, splits: &mut Vec<Split<R>>) -> Option<(R, Vec<Predicate>)> {
        loop {
            let split = splits.last_mut()?;
            let Some(&absent) = split.conflict.get(split.next) else {
                splits.pop();
                continue;
            };
            split.next += 1;
            if let Some(region) = split.region.narrowed(&split.conflict[..split.next - 1], absent, &self.known) {
                return Some((region, split.classes.clone()));
            }
        }
    }
}
