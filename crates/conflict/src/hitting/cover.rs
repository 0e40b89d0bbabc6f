//! A set of elements that knows which rows it hits, and which of its elements it could spare.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::Weight;
use super::instance::{Choice, Columns, Instance};

pub struct Cover<'a> {
    pub instance: &'a Instance,
    pub columns: Columns,
    is_chosen: Vec<bool>,
    /// For each row, how many chosen elements it has, and their exclusive or: the element itself, if there is one.
    hits: Vec<(u32, u32)>,
    /// For each element, the number of rows that it alone hits.
    own_rows: Vec<u32>,
    spare: usize,
}

/// An element that would hit `gain` more rows. The greatest has the most gain for its cost.
#[derive(PartialEq, Eq)]
struct Offer {
    gain: u32,
    cost: Weight,
    element: u32,
}

impl Ord for Offer {
    fn cmp(&self, other: &Self) -> Ordering {
        let worth = |a: &Self, b: &Self| i128::from(a.gain) * i128::from(b.cost + 1);
        worth(self, other).cmp(&worth(other, self)).then(other.element.cmp(&self.element))
    }
}

impl PartialOrd for Offer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<'a> Cover<'a> {
    /// The empty set.
    pub fn new(instance: &'a Instance) -> Self {
        let (size, hits) = (instance.names.len(), vec![(0, 0); instance.rows.len()]);
        Self {
            instance,
            columns: instance.columns(),
            is_chosen: vec![false; size],
            hits,
            own_rows: vec![0; size],
            spare: 0,
        }
    }

    pub fn is_chosen(&self, element: u32) -> bool {
        self.is_chosen[element as usize]
    }

    pub fn is_hit(&self, row: usize) -> bool {
        self.hits[row].0 > 0
    }

    /// Whether each chosen element is the only one in some row.
    pub fn is_minimal(&self) -> bool {
        self.spare == 0
    }

    pub fn chosen(&self) -> impl Iterator<Item = u32> {
        self.instance.elements().filter(|&element| self.is_chosen(element))
    }

    pub fn choice(&self) -> Choice {
        self.instance.choice(self.chosen())
    }

    pub fn add(&mut self, element: u32) {
        self.is_chosen[element as usize] = true;
        for &row in self.columns.of(element) {
            let (count, owner) = self.hits[row as usize];
            if count == 0 {
                self.own_rows[element as usize] += 1;
            } else if count == 1 {
                self.own_rows[owner as usize] -= 1;
                self.spare += usize::from(self.own_rows[owner as usize] == 0);
            }
            self.hits[row as usize] = (count + 1, owner ^ element);
        }
        self.spare += usize::from(self.own_rows[element as usize] == 0);
    }

    pub fn remove(&mut self, element: u32) {
        self.is_chosen[element as usize] = false;
        self.spare -= usize::from(std::mem::take(&mut self.own_rows[element as usize]) == 0);
        for &row in self.columns.of(element) {
            let (count, owner) = &mut self.hits[row as usize];
            (*count, *owner) = (*count - 1, *owner ^ element);
            if *count == 1 {
                self.spare -= usize::from(self.own_rows[*owner as usize] == 0);
                self.own_rows[*owner as usize] += 1;
            }
        }
    }

    /// Makes this the set of the choice's elements.
    pub fn set_to(&mut self, choice: &Choice) {
        let mut is_wanted = vec![false; self.is_chosen.len()];
        choice.names.iter().for_each(|&name| is_wanted[self.instance.element(name) as usize] = true);
        for (element, is_wanted) in (0..).zip(is_wanted) {
            match (self.is_chosen(element), is_wanted) {
                (false, true) => self.add(element),
                (true, false) => self.remove(element),
                _ => {}
            }
        }
    }

    /// Hits the remaining rows greedily with the candidates, each of which comes with the cost to judge it by.
    pub fn complete(&mut self, candidates: impl IntoIterator<Item = (u32, Weight)>) {
        let offer = |(element, cost)| Offer { gain: self.gain(element), cost, element };
        let mut offers: BinaryHeap<Offer> = candidates.into_iter().map(offer).filter(|offer| offer.gain > 0).collect();
        while let Some(offer) = offers.pop() {
            match self.gain(offer.element) {
                0 => {}
                gain if gain == offer.gain => self.add(offer.element),
                gain => offers.push(Offer { gain, ..offer }),
            }
        }
    }

    /// Removes elements that can be spared, the dearest first.
    pub fn prune(&mut self) {
        let mut spare: Vec<u32> = self.chosen().filter(|&element| self.own_rows[element as usize] == 0).collect();
        spare.sort_by_key(|&element| self.instance.weight(element));
        for element in spare.into_iter().rev() {
            if self.own_rows[element as usize] == 0 {
                self.remove(element);
            }
        }
    }

    fn gain(&self, element: u32) -> u32 {
        self.columns.of(element).iter().filter(|&&row| !self.is_hit(row as usize)).count() as u32
    }
}
