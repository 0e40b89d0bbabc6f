//! The repair that loses the least confidence, by implicit hitting sets.
//!
//! Every repair removes a switch of each known conflict, so the cheapest hitting set is a lower bound. If what it leaves
//! is coherent, it is optimal. If not, the reasoners name new conflicts, and the search goes round again.

use std::collections::BTreeMap;

use credalign_model::{Diagnostic, Gap, Half, Switch};

use crate::family::Set;
use crate::hitting::{self, Limit, Solution, Weight};
use crate::reasoners::Allowance;
use crate::survey::class_of;
use crate::switches::UNIT;
use crate::{Conflict, Finder, Logic, Part};

/// After this, the search settles for the best repair that it has.
const EFFORT: Allowance = Allowance(150_000_000, 30);

/// The same, where the repair serves only to find conflicts.
const SAMPLE: Allowance = Allowance(20_000_000, 5);

/// What solving the hitting sets thoroughly counts for, in steps.
const EFFORT_PER_PROOF: u64 = 40_000_000;

/// What each known conflict adds to a round, in steps.
const EFFORT_PER_ROW: u64 = 200;

/// Besides one conflict for each removed part, others are given as reasons up to this number.
const REASONS: usize = 50;

/// A coherent subset of the correspondences. They are given as positions in the mapping, in rising order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Repair {
    /// The correspondences that are removed.
    pub removed: Vec<usize>,
    /// The equivalences that lose one direction, each with the direction that stays.
    pub weakened: Vec<(usize, Half)>,
    /// The confidence that is lost. A weakened correspondence loses half of its own.
    pub loss: f64,
    /// No repair loses less than this.
    pub lower_bound: f64,
    /// Whether the loss is proved to equal that bound.
    pub is_least: bool,
    off: Vec<Switch>,
}

impl Finder<'_> {
    /// The repair that loses the least, among those that leave `keep` alone.
    ///
    /// # Errors
    ///
    /// If the parts to keep conflict with each other.
    pub fn repair(&mut self, keep: &[Part]) -> Result<Repair, Diagnostic> {
        self.repair_with(keep, EFFORT)
    }

    pub(crate) fn repair_with(&mut self, keep: &[Part], effort: Allowance) -> Result<Repair, Diagnostic> {
        let switches = &self.reasoners.switches;
        let is_kept = switches.only(&keep.iter().flat_map(|&part| switches.of(part)).collect::<Vec<_>>());
        let mut best = self.cheapest(Logic::Horn, &is_kept, effort)?;
        // The tableau is slow, so it is first asked when the Horn conflicts are settled.
        if self.reasoners.last().logic == Logic::Full && !self.reasoners.must_stop() {
            let full = self.cheapest(Logic::Full, &is_kept, effort)?;
            best = Solution { lower_bound: full.lower_bound.max(best.lower_bound), ..full };
        }
        self.restore(&mut best)?;
        Ok(self.spell(best))
    }

    /// Learns conflicts until the cheapest way to settle the known ones is coherent, or nearly. Where there are too many
    /// to list, these are the ones that matter most.
    pub(crate) fn learn_for_repair(&mut self) {
        // With nothing to keep, there is nothing to refuse.
        let _ = self.cheapest(Logic::Horn, &self.reasoners.switches.only(&[]), SAMPLE);
    }

    /// The cheapest switches to remove that the effort finds.
    fn cheapest(&mut self, logic: Logic, is_kept: &[bool], effort: Allowance) -> Result<Solution, Diagnostic> {
        let (mut best, mut lower_bound, mut limit) = (None::<Solution>, 0, Limit::QUICK);
        let end = self.reasoners.end_of(effort);
        loop {
            let rows = self.rows(is_kept)?;
            self.reasoners.budget.report(format_args!("repairing: {} conflicts so far", rows.len()));
            let attempt = hitting::cheapest(&rows, &self.reasoners.switches.weights, limit, &self.reasoners.budget);
            lower_bound = lower_bound.max(attempt.lower_bound);
            if best.as_ref().is_none_or(|best| attempt.cost < best.cost) {
                let mut on = self.reasoners.switches.all_but(&attempt.elements);
                let is_coherent = self.make_coherent(logic, &mut on, is_kept)?;
                let found = self.removal(&on);
                if best.as_ref().is_none_or(|best| is_coherent && found.cost < best.cost) {
                    best = Some(found);
                }
            }
            let least = best.as_ref().map_or(0, |best| best.cost);
            let (is_stuck, was_thorough) = (least <= attempt.cost, limit == Limit::THOROUGH);
            self.reasoners.overhead += EFFORT_PER_ROW * rows.len() as u64 + u64::from(was_thorough) * EFFORT_PER_PROOF;
            let is_settled = least == lower_bound || (is_stuck && was_thorough);
            if is_settled || self.reasoners.effort() >= end || self.reasoners.must_stop() {
                if !is_settled && self.known.all().len() > rows.len() {
                    // The conflicts that this round has found raise the bound.
                    let (rows, reasoners) = (self.rows(is_kept)?, &self.reasoners);
                    let last = hitting::cheapest(&rows, &reasoners.switches.weights, Limit::QUICK, &reasoners.budget);
                    lower_bound = lower_bound.max(last.lower_bound);
                }
                return Ok(Solution { lower_bound, ..best.unwrap_or_default() });
            }
            limit = if is_stuck { Limit::THOROUGH } else { Limit::QUICK };
        }
    }

    /// Gives back what was removed in haste, until a known conflict needs each of the other removals.
    fn restore(&mut self, best: &mut Solution) -> Result<(), Diagnostic> {
        loop {
            let is_kept = self.reasoners.switches.all_but(&best.elements);
            if self.reasoners.budget.is_spent() {
                return Ok(());
            }
            let rows = self.rows(&is_kept)?;
            let needed =
                hitting::cheapest(&rows, &self.reasoners.switches.weights, Limit::QUICK, &self.reasoners.budget);
            let mut on = self.reasoners.switches.all_but(&needed.elements);
            if on == is_kept || !self.make_coherent(Logic::Full, &mut on, &is_kept)? {
                return Ok(());
            }
            *best = Solution { lower_bound: best.lower_bound, ..self.removal(&on) };
        }
    }

    /// Turns switches off until the rest is coherent, and tells whether it got there before the budget ended.
    fn make_coherent(&mut self, logic: Logic, on: &mut [bool], is_kept: &[bool]) -> Result<bool, Diagnostic> {
        let mut suspects = None;
        while !self.reasoners.must_stop() {
            let (before, is_all) = (self.known.all().len(), suspects.is_none());
            let classes = suspects.unwrap_or_else(|| self.classes.clone());
            let clashes = self.learn(logic, &classes, on);
            if clashes.is_empty() && is_all {
                return Ok(!self.reasoners.open.contains(&Gap::Stopped));
            }
            suspects = Some(clashes.iter().filter_map(class_of).collect()).filter(|it: &Vec<_>| !it.is_empty());
            let fresh = self.known.all()[before..].to_vec();
            self.refuse_if_kept(&fresh, is_kept)?;
            let rows: Vec<Set> = fresh.iter().map(|conflict| removable(conflict, is_kept)).collect();
            let more = hitting::cheapest(&rows, &self.reasoners.switches.weights, Limit::QUICK, &self.reasoners.budget);
            more.elements.iter().for_each(|&switch| on[switch as usize] = false);
            fresh.iter().try_for_each(|conflict| self.rescue(conflict, on, is_kept))?;
        }
        Ok(false)
    }

    /// Turns switches off until the subject of the conflict is whole. A sweep finds one conflict for each class, and
    /// those that lie behind it are far cheaper to find by asking about that class alone.
    fn rescue(&mut self, conflict: &Conflict, on: &mut [bool], is_kept: &[bool]) -> Result<(), Diagnostic> {
        while let Some(clash) = self.reasoners.test(conflict.layer, conflict.subject, on) {
            let next = Conflict { switches: self.conflict_in(conflict.layer, &clash), ..conflict.clone() };
            self.refuse_if_kept(std::slice::from_ref(&next), is_kept)?;
            let price = |&it: &Switch| self.reasoners.switches.weights[it as usize] / self.known.count(it) as Weight;
            removable(&next, is_kept).into_iter().min_by_key(price).into_iter().for_each(|it| on[it as usize] = false);
        }
        Ok(())
    }

    fn removal(&self, on: &[bool]) -> Solution {
        let elements: Vec<Switch> = (0..).zip(on).filter(|(_, on)| !**on).map(|(switch, _)| switch).collect();
        let cost = elements.iter().map(|&switch| self.reasoners.switches.weights[switch as usize]).sum();
        Solution { elements, cost, lower_bound: 0 }
    }

    fn refuse_if_kept(&mut self, conflicts: &[Conflict], is_kept: &[bool]) -> Result<(), Diagnostic> {
        let Some(conflict) = conflicts.iter().find(|conflict| conflict.is_on(is_kept)) else { return Ok(()) };
        let conflict = self.minimal(vec![conflict.clone()], Vec::new()).pop().unwrap_or_else(|| conflict.clone());
        let refusal = self.refusal("the cells to keep conflict with each other", conflict);
        Err(refusal.hint("take one of these cells out of those to keep"))
    }

    /// For each known conflict, the switches that may be removed.
    fn rows(&mut self, is_kept: &[bool]) -> Result<Vec<Set>, Diagnostic> {
        let kept = self.known.all().iter().find(|conflict| conflict.is_on(is_kept)).cloned();
        self.refuse_if_kept(kept.as_slice(), is_kept)?;
        Ok(self.known.all().iter().map(|conflict| removable(conflict, is_kept)).collect())
    }

    fn spell(&self, solution: Solution) -> Repair {
        let parts: Vec<Part> = solution.elements.iter().map(|&it| self.reasoners.switches.parts[it as usize]).collect();
        let mut repair = Repair { is_least: solution.cost == solution.lower_bound, ..Repair::default() };
        for parts in parts.chunk_by(|a, b| a.correspondence == b.correspondence) {
            let (at, measure) =
                (parts[0].correspondence, self.mapping.correspondences[parts[0].correspondence].measure());
            if let [Part { half: Some(lost), .. }] = parts {
                repair.weakened.push((at, if *lost == Half::Forward { Half::Backward } else { Half::Forward }));
                repair.loss += measure / 2.0;
            } else {
                repair.removed.push(at);
                repair.loss += measure;
            }
        }
        let gap: Weight = solution.cost - solution.lower_bound;
        Repair { lower_bound: (repair.loss - gap as f64 / UNIT).max(0.0), off: solution.elements, ..repair }
    }

    /// Minimal conflicts that the repair settles, the smallest first. For each part that it removes, there is one that
    /// no other removal settles.
    pub fn reasons(&mut self, repair: &Repair) -> Vec<Conflict> {
        let on = self.reasoners.switches.all_but(&repair.off);
        let mut is_wanted = self.reasoners.switches.only(&repair.off);
        let (mut reasons, mut others) = (Vec::new(), Vec::new());
        for conflict in self.known.tidy() {
            let mut lost = conflict.switches.iter().filter(|&&switch| !on[switch as usize]);
            match (lost.next(), lost.next()) {
                (Some(&only), None) if std::mem::take(&mut is_wanted[only as usize]) => reasons.push(conflict.clone()),
                (Some(_), _) if others.len() < REASONS => others.push(conflict.clone()),
                _ => {}
            }
        }
        others.truncate(REASONS.saturating_sub(reasons.len()));
        reasons.append(&mut others);
        let coherent = Vec::from_iter((!self.reasoners.open.contains(&Gap::Stopped)).then_some(on));
        self.minimal(reasons, coherent)
    }

    /// For each correspondence that the repair changes, the positions of the conflicts that this settles. Those that no
    /// other change settles come first.
    pub fn settled(&self, repair: &Repair, conflicts: &[Conflict]) -> BTreeMap<usize, Vec<usize>> {
        let switches = &self.reasoners.switches;
        let changed = |conflict: &Conflict| {
            let lost = conflict.switches.iter().filter(|switch| repair.off.binary_search(switch).is_ok());
            let mut changed: Vec<usize> = lost.map(|&switch| switches.correspondence(switch)).collect();
            changed.dedup();
            changed
        };
        let mut changes: Vec<(usize, Vec<usize>)> = conflicts.iter().map(changed).enumerate().collect();
        changes.sort_by_key(|(_, changed)| changed.len());
        let mut settled: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (at, changed) in changes {
            changed.into_iter().for_each(|correspondence| settled.entry(correspondence).or_default().push(at));
        }
        settled
    }
}

fn removable(conflict: &Conflict, is_kept: &[bool]) -> Set {
    conflict.switches.iter().copied().filter(|&switch| !is_kept[switch as usize]).collect()
}
