//! Small sorted sets, and a family of them that finds its members inside any set.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// Numbers in rising order.
pub type Set = SmallVec<[u32; 4]>;

/// A trie of sorted sets. Each has the number that it was inserted with.
#[derive(Debug)]
pub struct Family {
    edges: FxHashMap<(u32, u32), u32>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    /// The number of the set that ends here.
    set: Option<u32>,
    has_children: bool,
}

impl Default for Family {
    fn default() -> Self {
        Self { edges: FxHashMap::default(), nodes: vec![Node::default()] }
    }
}

impl Family {
    /// The family of these sets, numbered from 0.
    pub fn of<'a>(sets: impl IntoIterator<Item = &'a Set>) -> Self {
        let mut family = Self::default();
        sets.into_iter().enumerate().for_each(|(number, set)| family.insert(set, number));
        family
    }

    pub fn insert(&mut self, set: &[u32], number: usize) {
        let mut node = 0;
        for &element in set {
            self.nodes[node as usize].has_children = true;
            node = *self.edges.entry((node, element)).or_insert_with(|| {
                self.nodes.push(Node::default());
                self.nodes.len() as u32 - 1
            });
        }
        self.nodes[node as usize].set = Some(number as u32);
    }

    /// The numbers of the members that are subsets of `set`.
    pub fn subsets<'a>(&'a self, set: &'a [u32]) -> impl Iterator<Item = usize> + 'a {
        let mut open: SmallVec<[(u32, usize); 16]> = smallvec::smallvec![(0, 0)];
        let nodes = std::iter::from_fn(move || {
            let (node, start) = open.pop()?;
            if self.nodes[node as usize].has_children {
                let child = |at: usize| Some((*self.edges.get(&(node, set[at]))?, at + 1));
                open.extend((start..set.len()).rev().filter_map(child));
            }
            Some(self.nodes[node as usize])
        });
        nodes.filter_map(|node| Some(node.set? as usize))
    }

    pub fn has_subset(&self, set: &[u32]) -> bool {
        self.subsets(set).next().is_some()
    }
}

/// Keeps the items whose sets are minimal, once each, and orders them by size and then by their elements.
pub fn keep_minimal<T>(items: &mut Vec<T>, set: impl Fn(&T) -> &Set) {
    items.sort_by(|a, b| (set(a).len(), set(a)).cmp(&(set(b).len(), set(b))));
    items.dedup_by(|a, b| set(a) == set(b));
    let longest = items.last().map_or(0, |item| set(item).len());
    let mut shorter = Family::default();
    items.retain(|item| {
        let is_minimal = !shorter.has_subset(set(item));
        if is_minimal && set(item).len() < longest {
            shorter.insert(set(item), 0);
        }
        is_minimal
    });
}

/// The set, less one element.
pub fn without(set: &[u32], element: u32) -> Set {
    set.iter().copied().filter(|&other| other != element).collect()
}
