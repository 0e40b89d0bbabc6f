//! The total choices of a selection, as a region to search for conflicts.

use std::collections::BTreeMap;
use std::rc::Rc;

use credalign_model::{Selection, Switch};

use crate::Part;
use crate::known::Known;
use crate::switches::Switches;
use crate::tree::Region;

/// What is the same for all regions of one selection.
struct Layout {
    /// For each switch, its group.
    group_of: Vec<Option<usize>>,
    /// For each group, the sorted switches of each subset of each matcher.
    subsets: Vec<Vec<Vec<Switch>>>,
}

/// The total choices in which each group takes one of some subsets, with all cells true.
#[derive(Clone)]
pub struct Turns {
    layout: Rc<Layout>,
    /// The subsets that are left of the groups that have lost any.
    left: BTreeMap<usize, Vec<usize>>,
    on: Vec<bool>,
}

impl Turns {
    pub fn new(selection: &Selection, switches: &Switches) -> Self {
        let of = |correspondences: &[usize]| -> Vec<Switch> {
            correspondences
                .iter()
                .flat_map(|&correspondence| switches.of(Part { correspondence, half: None }))
                .collect()
        };
        let mut layout = Layout { group_of: vec![None; switches.len()], subsets: Vec::new() };
        let mut on = switches.all_but(&of(&selection.dropped));
        for (number, group) in selection.groups.iter().enumerate() {
            for switch in of(&group.correspondences) {
                (layout.group_of[switch as usize], on[switch as usize]) = (Some(number), false);
            }
            let subsets = group.members.iter().flat_map(|member| &member.subsets);
            let subsets: Vec<_> = subsets.map(|subset| of(&subset.correspondences)).collect();
            subsets.iter().flatten().for_each(|&switch| on[switch as usize] = true);
            layout.subsets.push(subsets);
        }
        Self { layout: Rc::new(layout), left: BTreeMap::new(), on }
    }

    /// Whether the switches are on together in some total choice.
    pub fn allows(&self, switches: &[Switch]) -> bool {
        switches.iter().all(|&switch| self.on[switch as usize])
            && self.restricted(switches.iter().map(|&switch| (switch, true))).is_some()
    }

    /// For the groups of these switches, the subsets that have or lack each as wanted; `None` if a group has none.
    fn restricted(&self, wishes: impl Iterator<Item = (Switch, bool)>) -> Option<BTreeMap<usize, Vec<usize>>> {
        let mut left = BTreeMap::new();
        for (switch, is_wanted) in wishes {
            let Some(group) = self.layout.group_of[switch as usize] else {
                if is_wanted { continue } else { return None }
            };
            let subsets = &self.layout.subsets[group];
            let before = || self.left.get(&group).cloned().unwrap_or_else(|| (0..subsets.len()).collect());
            let left: &mut Vec<usize> = left.entry(group).or_insert_with(before);
            left.retain(|&subset| subsets[subset].binary_search(&switch).is_ok() == is_wanted);
            left.first()?;
        }
        Some(left)
    }
}

impl Region for Turns {
    fn on(&self) -> &[bool] {
        &self.on
    }

    fn narrowed(&self, present: &[Switch], absent: Switch, _: &Known) -> Option<Self> {
        let changed = self.restricted(present.iter().map(|&switch| (switch, true)).chain([(absent, false)]))?;
        let mut narrowed = self.clone();
        for (group, left) in changed {
            let subsets = &self.layout.subsets[group];
            subsets.iter().flatten().for_each(|&switch| narrowed.on[switch as usize] = false);
            left.iter().flat_map(|&subset| &subsets[subset]).for_each(|&switch| narrowed.on[switch as usize] = true);
            narrowed.left.insert(group, left);
        }
        Some(narrowed)
    }
}
