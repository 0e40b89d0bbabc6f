//! The minimal sets of assumptions under which something holds.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Assumptions, sorted.
pub type Set = SmallVec<[u32; 4]>;

/// A label with more entries than this gets a trie.
const MOST_SCANNED: usize = 24;

pub fn union(mut a: &[u32], mut b: &[u32]) -> Set {
    let mut both = Set::new();
    while let ([x, a_rest @ ..], [y, b_rest @ ..]) = (a, b) {
        both.push(*x.min(y));
        (a, b) = (if x <= y { a_rest } else { a }, if y <= x { b_rest } else { b });
    }
    both.extend_from_slice(if a.is_empty() { b } else { a });
    both
}

fn is_subset(some: &[u32], all: &[u32]) -> bool {
    let mut all = all.iter();
    some.len() <= all.len() && some.iter().all(|item| all.find(|&other| other >= item) == Some(item))
}

#[derive(Clone, Debug)]
pub struct Entry<T> {
    pub set: Set,
    pub note: T,
}

/// Sets with a note each. No set contains an earlier one.
#[derive(Debug)]
pub struct Label<T> {
    entries: SmallVec<[Entry<T>; 1]>,
    trie: Option<Box<Trie>>,
}

impl<T> Default for Label<T> {
    fn default() -> Self {
        Self { entries: SmallVec::new(), trie: None }
    }
}

impl<T> Label<T> {
    pub fn entries(&self) -> &[Entry<T>] {
        &self.entries
    }

    /// Whether `set` contains one of the sets. The steps that this takes are added to `work`.
    pub fn covers(&self, set: &[u32], work: &mut u64) -> bool {
        match &self.trie {
            Some(trie) => trie.has_empty_set || trie.has_subset(set, work),
            None => {
                *work += self.entries.len() as u64 / 4;
                self.entries.iter().any(|entry| is_subset(&entry.set, set))
            }
        }
    }

    /// Adds an entry whose set is not covered.
    pub fn push(&mut self, entry: Entry<T>) {
        self.entries.push(entry);
        if self.entries.len() > MOST_SCANNED {
            let first_new = if self.trie.is_some() { self.entries.len() - 1 } else { 0 };
            let trie = self.trie.get_or_insert_default();
            self.entries[first_new..].iter().for_each(|entry| trie.insert(&entry.set));
        }
    }

    /// The entries whose sets contain no other, by size and then by their items.
    pub fn into_minimal(mut self) -> Vec<Entry<T>> {
        self.entries.sort_unstable_by(|a, b| (a.set.len(), &a.set).cmp(&(b.set.len(), &b.set)));
        let mut minimal = Self::default();
        for entry in self.entries {
            if !minimal.covers(&entry.set, &mut 0) {
                minimal.push(entry);
            }
        }
        minimal.entries.into_vec()
    }
}

/// Each set is a path from node 0 to [`Trie::END`].
#[derive(Debug, Default)]
struct Trie {
    edges: FxHashMap<(u32, u32), u32>,
    has_empty_set: bool,
}

impl Trie {
    const END: u32 = u32::MAX;

    fn insert(&mut self, set: &[u32]) {
        let Some((&last, others)) = set.split_last() else { return self.has_empty_set = true };
        let node = others.iter().fold(0, |node, &item| {
            let fresh = self.edges.len() as u32 + 1;
            *self.edges.entry((node, item)).or_insert(fresh)
        });
        self.edges.insert((node, last), Self::END);
    }

    fn has_subset(&self, set: &[u32], work: &mut u64) -> bool {
        let mut pending: SmallVec<[(u32, &[u32]); 8]> = SmallVec::new();
        let mut next = Some((0, set));
        while let Some((node, items)) = next {
            *work += items.len() as u64;
            for (position, &item) in items.iter().enumerate() {
                match self.edges.get(&(node, item)) {
                    Some(&Self::END) => return true,
                    Some(&child) => pending.push((child, &items[position + 1..])),
                    None => {}
                }
            }
            next = pending.pop();
        }
        false
    }
}
