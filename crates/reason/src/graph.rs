//! Adjacency lists and their strongly connected components.

/// For each key from 0 on, a list of numbers.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// Where each list ends.
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// The lists for the keys below `count`. Each keeps the order of the pairs.
    pub fn from_pairs(count: usize, pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let (mut ends, mut items, mut start) = (vec![0; count], vec![0; pairs.len()], 0);
        pairs.iter().for_each(|&(key, _)| ends[key as usize] += 1);
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        for (key, item) in pairs {
            items[ends[key as usize] as usize] = item;
            ends[key as usize] += 1;
        }
        Self { ends, items }
    }

    /// The list of a key.
    pub fn get(&self, key: u32) -> &[u32] {
        let start = key.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.items[start as usize..self.ends[key as usize] as usize]
    }

    /// All lists, by key.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        (0..self.ends.len() as u32).map(|key| self.get(key))
    }

    /// For lists that partition `0..count`, the key of the list that holds each number.
    pub fn owners(&self) -> Vec<u32> {
        let mut owners = vec![0; self.items.len()];
        for (key, list) in self.iter().enumerate() {
            list.iter().for_each(|&item| owners[item as usize] = key as u32);
        }
        owners
    }

    /// The strongly connected components of the graph with these successors, each after all that it reaches (Tarjan).
    pub fn components(&self) -> Self {
        const DONE: u32 = u32::MAX;
        let (mut low, mut visits) = (vec![0; self.ends.len()], 0);
        let (mut components, mut open, mut path) = (Self::default(), Vec::new(), Vec::new());
        for root in 0..self.ends.len() as u32 {
            let mut next = Some(root).filter(|&root| low[root as usize] == 0);
            loop {
                if let Some(node) = next.take() {
                    visits += 1;
                    low[node as usize] = visits;
                    path.push((node, visits, open.len(), self.get(node)));
                    open.push(node);
                }
                let Some((node, visit, height, successors)) = path.last_mut() else { break };
                match successors.split_first() {
                    Some((&successor, _)) if low[successor as usize] == 0 => next = Some(successor),
                    Some((&successor, rest)) => {
                        low[*node as usize] = low[*node as usize].min(low[successor as usize]);
                        *successors = rest;
                    }
                    None => {
                        if low[*node as usize] == *visit {
                            components.items.extend(open.drain(*height..).inspect(|&done| low[done as usize] = DONE));
                            components.ends.push(components.items.len() as u32);
                        }
                        path.pop();
                    }
                }
            }
        }
        components
    }
}
