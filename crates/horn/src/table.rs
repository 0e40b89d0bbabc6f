//! Lists of items by a small number, in one allocation.

use std::ops::Index;

#[derive(Clone, Debug)]
pub struct Table<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Table<T> {
    /// Each row keeps the order in which its items come.
    pub fn new(rows: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; rows + 2];
        entries.clone().for_each(|(row, _)| starts[row + 2] += 1);
        (2..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut items = entries.clone().next().map_or(Vec::new(), |(_, any)| vec![any; starts[rows + 1] as usize]);
        for (row, item) in entries {
            items[starts[row + 1] as usize] = item;
            starts[row + 1] += 1;
        }
        starts.pop();
        Self { starts, items }
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.items[self.starts[row] as usize..self.starts[row + 1] as usize]
    }
}
