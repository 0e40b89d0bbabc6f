//! Local search for cheap hitting sets, which learns which rows are hard to hit.
//!
//! It keeps a set that is cheaper than the best hitting set, and so misses some rows. Each move takes in an element of a
//! missed row and gives up the least useful ones. Rows that stay missed grow more urgent.

use super::Weight;
use super::effort::Effort;
use super::instance::{Choice, Columns, Instance};

/// The search ends after this many moves for each element without a better set.
const PATIENCE: u64 = 60;

/// The least useful element is sought among this many.
const SAMPLE: usize = 40;

/// A hitting set that costs no more than `start`. The search ends if it reaches `bound`, or has used half the effort.
pub fn improve(instance: &Instance, start: Choice, bound: Weight, effort: &mut Effort<'_>) -> Choice {
    let mut walk = Walk::new(instance);
    start.names.iter().for_each(|&name| walk.flip(instance.element(name)));
    let (reserve, patience) = (effort.left() / 2, PATIENCE * instance.names.len() as u64);
    let (mut best, mut improved_at) = (start, 0);
    while best.cost > bound && effort.left() > reserve && walk.moves - improved_at < patience {
        let taken = walk.take_one();
        while walk.cost >= best.cost && walk.give_up_one(taken) {}
        if walk.missed.items.is_empty() && walk.cost < best.cost {
            (best, improved_at) = (instance.choice(walk.chosen.items.iter().copied()), walk.moves);
            walk.steps += best.names.len() as u64;
        }
        walk.urge();
        effort.spend(std::mem::take(&mut walk.steps));
    }
    best
}

/// A set of small numbers from which one can be drawn.
struct Bag {
    items: Vec<u32>,
    places: Vec<Option<u32>>,
}

impl Bag {
    fn new(size: usize) -> Self {
        Self { items: Vec::new(), places: vec![None; size] }
    }

    /// Adds the item if it is absent and removes it if not. Tells whether it is now present.
    fn toggle(&mut self, item: u32) -> bool {
        let Some(place) = self.places[item as usize].take() else {
            self.places[item as usize] = Some(self.items.len() as u32);
            self.items.push(item);
            return true;
        };
        self.items.swap_remove(place as usize);
        if let Some(&moved) = self.items.get(place as usize) {
            self.places[moved as usize] = Some(place);
        }
        false
    }
}

struct Walk<'a> {
    instance: &'a Instance,
    columns: Columns,
    chosen: Bag,
    cost: Weight,
    missed: Bag,
    /// For each row, how many chosen elements it has, and their exclusive or.
    hits: Vec<(u32, u32)>,
    urgency: Vec<u64>,
    /// The summed urgency of the rows that flipping each element would hit or miss.
    stakes: Vec<u64>,
    flipped_at: Vec<u64>,
    moves: u64,
    steps: u64,
    random: u64,
}

impl<'a> Walk<'a> {
    fn new(instance: &'a Instance) -> Self {
        let (size, rows, columns) = (instance.names.len(), instance.rows.len(), instance.columns());
        let mut missed = Bag::new(rows);
        (0..rows as u32).for_each(|row| _ = missed.toggle(row));
        Self {
            instance,
            stakes: instance.elements().map(|element| columns.of(element).len() as u64).collect(),
            columns,
            chosen: Bag::new(size),
            cost: 0,
            missed,
            hits: vec![(0, 0); rows],
            urgency: vec![1; rows],
            flipped_at: vec![0; size],
            moves: 0,
            steps: 0,
            random: 0x9E37_79B9_7F4A_7C15,
        }
    }

    /// A number below `end`, from a xorshift generator with a fixed seed.
    fn draw(&mut self, end: usize) -> usize {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        (((self.random >> 32) * end as u64) >> 32) as usize
    }

    fn worth(&self, element: u32) -> f64 {
        self.stakes[element as usize] as f64 / (self.instance.weight(element) + 1) as f64
    }

    fn flip(&mut self, element: u32) {
        let is_taken = self.chosen.toggle(element);
        self.cost += if is_taken { self.instance.weight(element) } else { -self.instance.weight(element) };
        self.flipped_at[element as usize] = self.moves;
        self.steps += 2 * self.columns.of(element).len() as u64;
        for &row in self.columns.of(element) {
            let (count, owner) = self.hits[row as usize];
            let (others, other) = if is_taken { (count, owner) } else { (count - 1, owner ^ element) };
            self.hits[row as usize] = (others + u32::from(is_taken), owner ^ element);
            let urgency = self.urgency[row as usize];
            let mut shift = |element: u32| {
                let stake = &mut self.stakes[element as usize];
                *stake = if is_taken { *stake - urgency } else { *stake + urgency };
            };
            if others == 0 {
                let elements = self.instance.rows[row as usize].elements.iter().copied();
                elements.filter(|&other| other != element).for_each(shift);
                self.missed.toggle(row);
            } else if others == 1 {
                shift(other);
            }
        }
    }

    /// Takes the most useful element of some missed row, but not one that was given up just now if there is another.
    fn take_one(&mut self) -> Option<u32> {
        self.moves += 1;
        let place = self.draw(self.missed.items.len());
        let row = &self.instance.rows[*self.missed.items.get(place)? as usize];
        let rank = |&element: &u32| {
            let age = self.moves - self.flipped_at[element as usize];
            (age > 2, self.worth(element).to_bits(), age)
        };
        let element = row.elements.iter().copied().max_by_key(rank)?;
        self.flip(element);
        Some(element)
    }

    /// Gives up a chosen element of little use, and not `spared` if there is another.
    fn give_up_one(&mut self, spared: Option<u32>) -> bool {
        let size = self.chosen.items.len();
        self.steps += 3 * SAMPLE.min(size) as u64;
        let ranked = (0..SAMPLE.min(size)).map(|at| {
            let place = if size <= SAMPLE { at } else { self.draw(size) };
            let element = self.chosen.items[place];
            (Some(element) == spared, self.worth(element).to_bits(), self.flipped_at[element as usize], element)
        });
        ranked.min().map(|(.., element)| self.flip(element)).is_some()
    }

    fn urge(&mut self) {
        self.steps += 1 + 2 * self.missed.items.len() as u64;
        for &row in &self.missed.items {
            self.urgency[row as usize] += 1;
            self.instance.rows[row as usize].elements.iter().for_each(|&element| self.stakes[element as usize] += 1);
        }
    }
}
