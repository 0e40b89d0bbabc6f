//! Steps that make an instance smaller and keep one of its optima.

use super::effort::Effort;
use super::instance::{Choice, Columns, Fate, Instance};
use crate::family::keep_minimal;

/// What one pass costs for each entry, in steps.
const STEPS_PER_ENTRY: u64 = 12;

/// A pass that decides fewer than one element in this many is the last: along a chain each decides only the ends.
const WORTH_A_PASS: usize = 200;

/// Elements that some optimum takes, and the rows that they leave.
pub fn reduce(mut instance: Instance, effort: &mut Effort<'_>) -> (Choice, Instance) {
    let mut taken = Choice::default();
    loop {
        effort.spend(STEPS_PER_ENTRY * instance.entries());
        keep_minimal(&mut instance.rows, |row| &row.elements);
        let fates = fates(&instance);
        let decided = fates.iter().filter(|&&fate| fate != Fate::Open).count();
        let Some((more, rest)) = instance.decide(&fates) else { return (taken, instance) };
        (taken, instance) = (taken.join(&more), rest);
        if decided * WORTH_A_PASS <= fates.len() {
            return (taken, instance);
        }
    }
}

/// The state of one pass.
struct Pass<'a> {
    instance: &'a Instance,
    columns: Columns,
    fates: Vec<Fate>,
    is_hit: Vec<bool>,
    /// Elements that lost a row since they were last looked at.
    due: Vec<u32>,
    is_due: Vec<bool>,
    /// Scratch space, all false between uses.
    is_stand_in: Vec<bool>,
}

fn fates(instance: &Instance) -> Vec<Fate> {
    let size = instance.names.len();
    let mut pass = Pass {
        instance,
        columns: instance.columns(),
        fates: vec![Fate::Open; size],
        is_hit: vec![false; instance.rows.len()],
        due: instance.elements().rev().collect(),
        is_due: vec![true; size],
        is_stand_in: vec![false; size],
    };
    (0..instance.rows.len()).for_each(|row| pass.take_if_alone(row));
    instance.elements().filter(|&element| instance.weight(element) == 0).for_each(|element| pass.take(element));
    // Taken in waves, so that an element with many rows is not looked at again for each row that it loses.
    while !pass.due.is_empty() {
        for element in std::mem::take(&mut pass.due) {
            pass.is_due[element as usize] = false;
            if pass.fates[element as usize] == Fate::Open && pass.is_dominated(element) {
                pass.bar(element);
            }
        }
    }
    pass.fates
}

impl Pass<'_> {
    fn open_elements(&self, row: usize) -> impl Iterator<Item = u32> + Clone {
        self.instance.rows[row].elements.iter().copied().filter(|&element| self.fates[element as usize] == Fate::Open)
    }

    fn open_rows(&self, element: u32) -> impl Iterator<Item = usize> + Clone {
        self.columns.of(element).iter().map(|&row| row as usize).filter(|&row| !self.is_hit[row])
    }

    /// A row with one element left needs that element.
    fn take_if_alone(&mut self, row: usize) {
        let (first, second) = (self.open_elements(row).next(), self.open_elements(row).nth(1));
        if let (false, Some(element), None) = (self.is_hit[row], first, second) {
            self.take(element);
        }
    }

    fn take(&mut self, element: u32) {
        self.fates[element as usize] = Fate::Taken;
        for &row in self.columns.of(element) {
            if !std::mem::replace(&mut self.is_hit[row as usize], true) {
                let others = self.instance.rows[row as usize].elements.iter();
                self.due.extend(others.filter(|&&other| !std::mem::replace(&mut self.is_due[other as usize], true)));
            }
        }
    }

    fn bar(&mut self, element: u32) {
        self.fates[element as usize] = Fate::Barred;
        for at in 0..self.columns.of(element).len() {
            self.take_if_alone(self.columns.of(element)[at] as usize);
        }
    }

    /// Whether other elements hit all its rows for no more than its weight: one that is in them all, or one from each.
    fn is_dominated(&mut self, element: u32) -> bool {
        self.has_twin(element) || self.has_stand_ins(element)
    }

    fn has_twin(&self, element: u32) -> bool {
        let rows = self.open_rows(element);
        let is_twin = |other: u32| {
            other != element
                && self.instance.weight(other) <= self.instance.weight(element)
                && rows.clone().all(|row| self.instance.rows[row].elements.contains(&other))
        };
        rows.clone().next().is_none_or(|first| self.open_elements(first).any(is_twin))
    }

    fn has_stand_ins(&mut self, element: u32) -> bool {
        let mut is_stand_in = std::mem::take(&mut self.is_stand_in);
        let mut stand_ins = Vec::new();
        let mut spare = self.instance.weight(element);
        let enough = self.open_rows(element).all(|row| {
            let others = self.open_elements(row).filter(|&other| other != element);
            if others.clone().any(|other| is_stand_in[other as usize]) {
                return true;
            }
            others.min_by_key(|&other| self.instance.weight(other)).is_some_and(|other| {
                is_stand_in[other as usize] = true;
                stand_ins.push(other);
                spare -= self.instance.weight(other);
                spare >= 0
            })
        });
        stand_ins.into_iter().for_each(|other| is_stand_in[other as usize] = false);
        self.is_stand_in = is_stand_in;
        enough
    }
}
