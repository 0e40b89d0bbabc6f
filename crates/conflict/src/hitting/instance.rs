//! A hitting-set problem whose elements are numbered densely.

use credalign_model::UnionFind;

use super::Weight;
use crate::family::Set;

/// A set that must be hit.
#[derive(Clone, Debug)]
pub struct Row {
    pub elements: Set,
    /// Its multiplier in the best bound so far, from which the next bound starts.
    pub price: f64,
}

/// Rows over the elements `0..names.len()`.
#[derive(Clone, Debug, Default)]
pub struct Instance {
    /// The caller's number for each element, in rising order.
    pub names: Vec<u32>,
    pub weights: Vec<Weight>,
    pub rows: Vec<Row>,
}

/// Some elements, by name, with their summed weights.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice {
    pub cost: Weight,
    pub names: Vec<u32>,
}

impl Choice {
    pub fn join(mut self, other: &Self) -> Self {
        self.cost += other.cost;
        self.names.extend(&other.names);
        self
    }
}

/// What has been decided about an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Open,
    Taken,
    Barred,
}

/// The rows of each element.
pub struct Columns {
    starts: Vec<u32>,
    rows: Vec<u32>,
}

impl Columns {
    /// The rows that hold the element, in rising order.
    pub fn of(&self, element: u32) -> &[u32] {
        &self.rows[self.starts[element as usize] as usize..self.starts[element as usize + 1] as usize]
    }
}

impl Instance {
    /// The instance of these rows; `weights` is indexed by name.
    pub fn new(rows: &[Set], weights: &[Weight]) -> Self {
        let mut names: Vec<u32> = rows.iter().flatten().copied().collect();
        names.sort_unstable();
        names.dedup();
        let weights = names.iter().map(|&name| weights[name as usize]).collect();
        let mut instance = Self { names, weights, rows: Vec::new() };
        let row =
            |names: &Set| Row { elements: names.iter().map(|&name| instance.element(name)).collect(), price: 0.0 };
        instance.rows = rows.iter().map(row).collect();
        instance
    }

    /// The element with this name.
    pub fn element(&self, name: u32) -> u32 {
        self.names.partition_point(|&other| other < name) as u32
    }

    pub fn elements(&self) -> std::ops::Range<u32> {
        0..self.names.len() as u32
    }

    pub fn weight(&self, element: u32) -> Weight {
        self.weights[element as usize]
    }

    /// The summed sizes of the rows.
    pub fn entries(&self) -> u64 {
        self.rows.iter().map(|row| row.elements.len() as u64).sum()
    }

    pub fn choice(&self, elements: impl IntoIterator<Item = u32>) -> Choice {
        let mut choice = Choice::default();
        for element in elements {
            choice.cost += self.weight(element);
            choice.names.push(self.names[element as usize]);
        }
        choice
    }

    pub fn columns(&self) -> Columns {
        let mut starts = vec![0; self.names.len() + 1];
        self.rows.iter().flat_map(|row| &row.elements).for_each(|&element| starts[element as usize] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut rows = vec![0; starts[self.names.len()] as usize];
        for (number, row) in self.rows.iter().enumerate().rev() {
            for &element in &row.elements {
                starts[element as usize] -= 1;
                rows[starts[element as usize] as usize] = number as u32;
            }
        }
        Columns { starts, rows }
    }

    /// The taken elements and what is left to hit; `None` if a row has lost all its elements.
    pub fn decide(&self, fates: &[Fate]) -> Option<(Choice, Self)> {
        let has = |element: u32, fate: Fate| fates[element as usize] == fate;
        let mut rest = Self::default();
        let mut numbers = vec![None; fates.len()];
        for row in self.rows.iter().filter(|row| !row.elements.iter().any(|&element| has(element, Fate::Taken))) {
            let elements: Set = row.elements.iter().copied().filter(|&element| has(element, Fate::Open)).collect();
            elements.first()?;
            elements.iter().for_each(|&element| numbers[element as usize] = Some(0));
            rest.rows.push(Row { elements, price: row.price });
        }
        for (element, number) in numbers.iter_mut().enumerate().filter(|(_, number)| number.is_some()) {
            *number = Some(rest.adopt(self, element));
        }
        let entries = rest.rows.iter_mut().flat_map(|row| &mut row.elements);
        entries.for_each(|element| *element = numbers[*element as usize].unwrap_or_default());
        Some((self.choice(self.elements().filter(|&element| has(element, Fate::Taken))), rest))
    }

    /// The parts that share no element, the smallest first.
    pub fn components(mut self) -> Vec<Self> {
        let mut sets = UnionFind::new(self.names.len());
        for pair in self.rows.iter().flat_map(|row| row.elements.windows(2)) {
            sets.unite(pair[0] as usize, pair[1] as usize);
        }
        let mut components: Vec<Self> = Vec::new();
        let mut places: Vec<(usize, u32)> = Vec::with_capacity(self.names.len());
        for element in 0..self.names.len() {
            let component = places.get(sets.find(element)).map_or(components.len(), |&(component, _)| component);
            if component == components.len() {
                components.push(Self::default());
            }
            places.push((component, components[component].adopt(&self, element)));
        }
        for mut row in self.rows.drain(..) {
            let (component, _) = places[row.elements[0] as usize];
            row.elements.iter_mut().for_each(|element| *element = places[*element as usize].1);
            components[component].rows.push(row);
        }
        components.sort_by_key(|component| component.rows.len());
        components
    }

    /// Adds an element of another instance, and gives its number here.
    fn adopt(&mut self, other: &Self, element: usize) -> u32 {
        self.names.push(other.names[element]);
        self.weights.push(other.weights[element]);
        self.names.len() as u32 - 1
    }
}
