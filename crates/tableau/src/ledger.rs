//! Containers that can be rolled back.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

const END: u32 = u32::MAX;

/// A hash map that keeps its entries in the order of insertion, and forgets the latest first.
#[derive(Debug)]
pub struct Ledger<K, V> {
    /// Each entry, with the previous one of its bucket.
    entries: Vec<(K, V, u32)>,
    buckets: Vec<u32>,
}

impl<K, V> Default for Ledger<K, V> {
    fn default() -> Self {
        Self { entries: Vec::new(), buckets: vec![END; 256] }
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Ledger<K, V> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: K) -> Option<V> {
        let mut position = self.buckets[self.bucket(key)];
        while let Some(&(found, value, previous)) = self.entries.get(position as usize) {
            if found == key {
                return Some(value);
            }
            position = previous;
        }
        None
    }

    /// The entry that was inserted at this position.
    pub fn at(&self, position: usize) -> Option<(K, V)> {
        self.entries.get(position).map(|&(key, value, _)| (key, value))
    }

    /// Adds an entry whose key is new.
    pub fn push(&mut self, key: K, value: V) {
        if self.entries.len() * 4 >= self.buckets.len() {
            self.grow();
        }
        let bucket = self.bucket(key);
        self.entries.push((key, value, self.buckets[bucket]));
        self.buckets[bucket] = self.entries.len() as u32 - 1;
    }

    /// Forgets all but the first `len` entries, and shows their keys to `forget`, latest first.
    pub fn roll_back(&mut self, len: usize, mut forget: impl FnMut(K)) {
        for &(key, _, previous) in self.entries[len..].iter().rev() {
            let bucket = self.bucket(key);
            self.buckets[bucket] = previous;
            forget(key);
        }
        self.entries.truncate(len);
    }

    fn bucket(&self, key: K) -> usize {
        FxBuildHasher.hash_one(key) as usize & (self.buckets.len() - 1)
    }

    #[cold]
    fn grow(&mut self) {
        self.buckets = vec![END; self.buckets.len() * 2];
        for position in 0..self.entries.len() {
            let bucket = self.bucket(self.entries[position].0);
            self.entries[position].2 = std::mem::replace(&mut self.buckets[bucket], position as u32);
        }
    }
}

/// A queue that keeps the items that are done, so that they can become due again.
#[derive(Debug)]
pub struct Queue<T> {
    items: Vec<T>,
    done: usize,
}

/// A state of a [`Queue`].
#[derive(Clone, Copy, Debug, Default)]
pub struct QueueMark {
    len: usize,
    done: usize,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { items: Vec::new(), done: 0 }
    }
}

impl<T: Copy> Queue<T> {
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// The first item that is not done.
    pub fn front(&self) -> Option<T> {
        self.items.get(self.done).copied()
    }

    pub fn finish_front(&mut self) {
        self.done += 1;
    }

    pub fn mark(&self) -> QueueMark {
        QueueMark { len: self.items.len(), done: self.done }
    }

    pub fn roll_back(&mut self, mark: QueueMark) {
        self.items.truncate(mark.len);
        self.done = mark.done;
    }
}
