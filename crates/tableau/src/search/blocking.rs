//! Blocking, which keeps the graph finite.
//!
//! In the model, a blocked child is replaced by a copy of an earlier child, anywhere in the graph, and of all below it.
//! The copy keeps the blocked child's edges to its parent. That is sound if the two have the same label, and their
//! parents count towards the same at-least and at-most restrictions in it; the rest of the parents' labels is of no
//! concern. The child of a root is never blocked, since the copy might have an edge to that root already.

use rustc_hash::FxHashSet;

use super::{Search, Step};
use crate::graph::{NodeId, Place};
use crate::rules::{Atom, Meaning};

impl Search<'_> {
    /// Finds the blocked nodes, and makes the unmet demands of the other children due. Tells whether there were any.
    pub(super) fn review_children(&mut self) -> Step<bool> {
        self.memory.blocked.clear();
        self.memory.blocked.resize(self.graph.nodes().len(), false);
        let mut seen = FxHashSet::default();
        for node in self.graph.nodes() {
            let (Place::Child(parent), false) = (self.graph[node].place, self.graph[node].is_data()) else { continue };
            self.spend(self.graph[node].label.len())?;
            if self.memory.blocked[parent.index()]
                || (!seen.insert(self.signature(node, parent)) && !self.graph[parent].is_root())
            {
                self.memory.blocked[node.index()] = true;
                continue;
            }
            for position in 0..self.graph[node].label.len() {
                let atom = self.graph[node].label[position];
                if !self.is_satisfied(node, atom) {
                    self.graph.demands.push((node, atom));
                }
            }
        }
        self.spend(self.graph.nodes().len() / 8)?;
        Ok(self.graph.demands.front().is_some())
    }

    /// The sorted label, each atom with whether it counts the parent.
    fn signature(&self, node: NodeId, parent: NodeId) -> Vec<(Atom, bool)> {
        let counts_parent = |atom| match self.rules.meaning(atom) {
            Meaning::AtLeast(_, role, filler) | Meaning::AtMost(_, role, filler) => {
                self.graph.edge(node, role, parent).is_some() && self.graph.has(parent, filler)
            }
            _ => false,
        };
        let mut signature: Vec<_> = self.graph[node].label.iter().map(|&atom| (atom, counts_parent(atom))).collect();
        signature.sort_unstable();
        signature
    }
}
