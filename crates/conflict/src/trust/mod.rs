//! Groups of conflicts, and the alternatives that let their matchers take turns.

mod turns;

use std::collections::BTreeMap;

use credalign_model::{Group, Member, Selection, Subset, Switch, UnionFind};
use rayon::prelude::*;

use self::turns::Turns;
use crate::family::Set;
use crate::hitting::cheapest_few;
use crate::reasoners::Allowance;
use crate::status::some_of;
use crate::switches::weight;
use crate::{Conflict, Finder, Part};

/// The most subsets of one matcher in one group.
const SUBSETS: usize = 32;

/// The effort that checking the total choices may take, if not all conflicts are known.
const EFFORT: Allowance = Allowance(40_000_000, 10);

impl Finder<'_> {
    /// How the correspondences take turns so that no total choice has a conflict. `trust` has one probability for each
    /// matcher. The finder must not weaken.
    pub fn selection(&mut self, trust: &[f64]) -> Selection {
        let (selection, cut) = if self.list_all() { self.select(trust) } else { self.select_and_check(trust) };
        let dropped =
            some_of(&selection.dropped, |&correspondence| self.cell_text(Part { correspondence, half: None }));
        self.notes.extend(dropped.map(|cells| format!("dropped, since each conflicts on its own: {cells}")));
        for (matcher, groups) in cut {
            let (matcher, plural) = (&self.mapping.matchers[matcher], if groups == 1 { "" } else { "s" });
            self.notes.push(format!(
                "{matcher} has more than {SUBSETS} maximal conflict-free subsets in {groups} group{plural} of conflicts; \
                 the best {SUBSETS} that were found stand for all"
            ));
        }
        selection
    }

    /// Selects by the known conflicts, and again while some total choice turns out to have one.
    fn select_and_check(&mut self, trust: &[f64]) -> (Selection, BTreeMap<usize, usize>) {
        let end = self.reasoners.end_of(EFFORT);
        loop {
            let (selection, cut) = self.select(trust);
            let turns = Turns::new(&selection, &self.reasoners.switches);
            let is_proved = self.search(turns.clone(), end);
            let is_refuted = self.known.all().iter().any(|conflict| turns.allows(&conflict.switches));
            if is_proved && !is_refuted {
                self.limit(
                    "there are too many conflicts to list, so their groups may lack cells; no total choice has one"
                        .into(),
                );
                return (selection, cut);
            }
            if !is_proved {
                self.limit("there are too many conflicts to list, so some total choices may still have one".into());
                return if is_refuted { self.select(trust) } else { (selection, cut) };
            }
        }
    }

    /// The selection for the known conflicts, and for each matcher the number of groups with too many subsets.
    fn select(&mut self, trust: &[f64]) -> (Selection, BTreeMap<usize, usize>) {
        self.reasoners.budget.report(format_args!("grouping {} conflicts", self.known.all().len()));
        self.known.tidy();
        let (conflicts, switches) = (self.known.all(), &self.reasoners.switches);
        let (alone, shared) = conflicts.split_at(conflicts.partition_point(|conflict| conflict.switches.len() == 1));
        let mut sets = UnionFind::new(switches.len());
        for pair in shared.iter().flat_map(|conflict| conflict.switches.windows(2)) {
            sets.unite(pair[0] as usize, pair[1] as usize);
        }
        let mut by_group: BTreeMap<usize, Vec<&Conflict>> = BTreeMap::new();
        shared.iter().for_each(|it| by_group.entry(sets.find(it.switches[0] as usize)).or_default().push(it));
        let (mapping, by_group): (_, Vec<_>) = (self.mapping, by_group.into_values().collect());
        let votes = |switch: Switch| &mapping.correspondences[switches.correspondence(switch)].votes;
        let group = |conflicts: &Vec<&Conflict>| {
            let mut all: Vec<Switch> = conflicts.iter().flat_map(|conflict| &conflict.switches).copied().collect();
            all.sort_unstable();
            all.dedup();
            let mut cells: BTreeMap<usize, Vec<(Switch, f64)>> = BTreeMap::new();
            for &switch in &all {
                votes(switch)
                    .iter()
                    .for_each(|vote| cells.entry(vote.matcher).or_default().push((switch, vote.measure)));
            }
            let shares = shares(cells.keys().map(|&matcher| trust[matcher]).collect());
            let member = |((matcher, cells), probability): ((usize, Vec<_>), f64)| {
                let (subsets, are_all) = subsets(&cells, conflicts, |switch| switches.correspondence(switch));
                (Member { matcher, probability, subsets }, (!are_all).then_some(matcher))
            };
            let members: Vec<_> = cells.into_iter().zip(shares).collect();
            let (members, cut): (Vec<_>, Vec<_>) = members.into_par_iter().map(member).unzip();
            (Group { correspondences: all.iter().map(|&it| switches.correspondence(it)).collect(), members }, cut)
        };
        let (groups, cuts): (Vec<_>, Vec<_>) = by_group.par_iter().map(group).unzip();
        let mut cut = BTreeMap::new();
        cuts.into_iter().flatten().flatten().for_each(|matcher| *cut.entry(matcher).or_default() += 1);
        let dropped = alone.iter().map(|conflict| switches.correspondence(conflict.switches[0])).collect();
        (Selection { dropped, groups }, cut)
    }
}

/// The best maximal conflict-free subsets of one matcher's cells in a group, and whether they are all.
fn subsets(
    cells: &[(Switch, f64)],
    conflicts: &[&Conflict],
    correspondence: impl Fn(Switch) -> usize,
) -> (Vec<Subset>, bool) {
    let place = |switch: &Switch| cells.binary_search_by_key(switch, |&(own, _)| own).ok().map(|at| at as u32);
    let rows: Vec<Set> =
        conflicts.iter().filter_map(|conflict| conflict.switches.iter().map(place).collect()).collect();
    let weights: Vec<_> = cells.iter().map(|&(_, measure)| weight(measure)).collect();
    let (removals, are_all) = cheapest_few(&rows, &weights, SUBSETS);
    let rest = |removed: &Vec<u32>| -> Vec<(Switch, f64)> {
        (0..).zip(cells).filter(|(at, _)| removed.binary_search(at).is_err()).map(|(_, &cell)| cell).collect()
    };
    let kept: Vec<_> = removals.iter().map(rest).collect();
    let shares = shares(kept.iter().map(|cells| cells.iter().map(|(_, measure)| measure).sum()).collect());
    let subset = |(cells, probability): (Vec<(Switch, f64)>, f64)| Subset {
        correspondences: cells.into_iter().map(|(switch, _)| correspondence(switch)).collect(),
        probability,
    };
    (kept.into_iter().zip(shares).map(subset).collect(), are_all)
}

/// The numbers scaled to sum to 1; equal shares if all are 0.
fn shares(numbers: Vec<f64>) -> Vec<f64> {
    let total: f64 = numbers.iter().sum();
    numbers.iter().map(|number| if total > 0.0 { number / total } else { 1.0 / numbers.len() as f64 }).collect()
}
