//! The repair that loses the least confidence, by implicit hitting sets.
//!
//! Every repair removes a switch of each known conflict, so the cheapest hitting set is a lower bound. If what it leaves
//! is coherent, it is optimal. If not, the reasoners name new conflicts, and the search goes round again.

use std::collections::BTreeMap;

use credalign_model::{Diagnostic, Gap, Half, Switch};

use crate::family::Set;
use crate::hitting::{self, Limit, Solution, Weight};
use crate::switches::UNIT;
use crate::{Conflict, Finder, Part};

/// After this many rounds, each goes on removing switches until the rest is coherent.
const PLAIN_ROUNDS: usize = 12;

/// The summed numbers of conflicts over all rounds, after which the search settles for the best repair that it has.
const EFFORT: usize = 6_000_000;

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

    pub(crate) fn repair_with(&mut self, keep: &[Part], effort: usize) -> Result<Repair, Diagnostic> {
        let switches = &self.reasoners.switches;
        let is_kept = switches.only(&keep.iter().flat_map(|&part| switches.of(part)).collect::<Vec<_>>());
        let (mut best, is_settled) = self.cheapest(&is_kept, effort)?;
        if !is_settled && !self.reasoners.must_stop() {
            // What was removed in haste may be needless. Choosing among those switches alone is a small problem.
            let (within, _) = self.cheapest(&self.reasoners.switches.all_but(&best.elements), usize::MAX)?;
            if within.cost <= best.cost && !self.reasoners.must_stop() {
                best = Solution { lower_bound: best.lower_bound, ..within };
            }
        }
        Ok(self.spell(best))
    }

    /// The cheapest switches to remove, and whether the search ended by itself.
    fn cheapest(&mut self, is_kept: &[bool], mut effort: usize) -> Result<(Solution, bool), Diagnostic> {
        let (mut best, mut lower_bound, mut limit) = (None::<Solution>, 0, Limit::QUICK);
        for round in 1.. {
            let rows = self.rows(is_kept)?;
            effort = effort.saturating_sub(rows.len());
            self.reasoners.budget.report(format_args!("repairing: round {round}, {} conflicts", rows.len()));
            let mut attempt = hitting::cheapest(&rows, &self.reasoners.switches.weights, limit, &self.reasoners.budget);
            lower_bound = lower_bound.max(attempt.lower_bound);
            let is_stopped = self.reasoners.must_stop();
            let is_news = best.as_ref().is_none_or(|best| attempt.cost < best.cost);
            if is_stopped {
                return Ok((Solution { lower_bound, ..best.unwrap_or(attempt) }, false));
            }
            let mut on = self.reasoners.switches.all_but(&attempt.elements);
            if !is_news || self.is_coherent(&on) {
                let best = if is_news { best.insert(attempt) } else { best.get_or_insert(attempt) };
                if best.cost == lower_bound || limit == Limit::THOROUGH {
                    return Ok((Solution { lower_bound, ..best.clone() }, true));
                }
                limit = Limit::THOROUGH;
                continue;
            }
            if limit == Limit::THOROUGH {
                effort = effort.saturating_sub(EFFORT / 4);
                limit = Limit::QUICK;
            }
            if round >= PLAIN_ROUNDS || effort == 0 {
                let is_finished = self.finish(&mut attempt, &mut on, is_kept)?;
                if is_finished && best.as_ref().is_none_or(|best| attempt.cost < best.cost) {
                    best = Some(attempt);
                }
            }
            if effort == 0 && best.is_some() {
                break;
            }
        }
        Ok((Solution { lower_bound, ..best.unwrap_or_default() }, false))
    }

    /// Whether the switches break nothing. If the budget ends first, the answer is no.
    fn is_coherent(&mut self, on: &[bool]) -> bool {
        self.knows_all == Some(true) || (self.learn(&self.classes.clone(), on).is_empty() && !self.reasoners.open.contains(&Gap::Stopped))
    }

    /// Removes more switches until the rest is coherent, and tells whether it got there.
    fn finish(&mut self, attempt: &mut Solution, on: &mut [bool], is_kept: &[bool]) -> Result<bool, Diagnostic> {
        while !self.reasoners.must_stop() {
            let open = self.known.all().iter().filter(|conflict| conflict.is_on(on));
            let rows: Vec<Set> = open.map(|conflict| removable(conflict, is_kept)).collect();
            if rows.iter().any(Set::is_empty) {
                self.rows(is_kept)?;
            }
            let more = hitting::cheapest(&rows, &self.reasoners.switches.weights, Limit::QUICK, &self.reasoners.budget);
            more.elements.iter().for_each(|&switch| on[switch as usize] = false);
            attempt.cost += more.cost;
            attempt.elements.extend(more.elements);
            if self.is_coherent(on) {
                attempt.elements.sort_unstable();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For each known conflict, the switches that may be removed.
    fn rows(&mut self, is_kept: &[bool]) -> Result<Vec<Set>, Diagnostic> {
        if let Some(conflict) = self.known.all().iter().find(|conflict| conflict.is_on(is_kept)).cloned() {
            let conflict = self.minimal(vec![conflict.clone()]).pop().unwrap_or(conflict);
            let refusal = self.refusal("the cells to keep conflict with each other", conflict);
            return Err(refusal.hint("take one of these cells out of those to keep"));
        }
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
        self.minimal(reasons)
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
