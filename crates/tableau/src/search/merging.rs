//! At-most restrictions, and the merging of nodes.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use super::{Guess, Halt, Search, Step};
use crate::graph::{NodeId, Place};
use crate::reason::Reason;
use crate::rules::{Atom, Meaning};

impl Search<'_> {
    /// ```text
    ///  ≤n r.A(x)    r(x, yᵢ)    A(yᵢ)    for i ≤ n + 1
    /// ─────────────────────────────────────────────────
    ///              yᵢ = yⱼ for some i < j
    /// ```
    /// The restriction stays due until it holds.
    pub(super) fn enforce_limit(&mut self, node: NodeId, atom: Atom) -> Step {
        let (Meaning::AtMost(most, role, filler), true) = (self.rules.meaning(atom), self.graph[node].is_alive())
        else {
            self.graph.limits.finish_front();
            return Ok(());
        };
        self.spend(self.graph[node].edges.len() / 8)?;
        let neighbours = self.graph.neighbours(node, role).map(|edge| edge.to);
        let mut counted: SmallVec<[NodeId; 8]> = neighbours.filter(|&other| self.graph.has(other, filler)).collect();
        if let Some(&stranger) = counted.iter().find(|&&other| self.is_stranger(node, other)) {
            counted.retain(|other| self.graph[*other].is_root());
            if counted.len() < most as usize {
                return self.settle(stranger, &counted);
            }
            counted.insert(0, stranger);
        }
        if counted.len() <= most as usize {
            self.graph.limits.finish_front();
            return Ok(());
        }
        if most > 1 {
            let different = self.most_different(counted.iter().copied());
            counted.sort_by_cached_key(|other| !different.contains(other));
        }
        counted.truncate(most as usize + 1);
        let mut reason = self.join_facts(node, &[atom], Reason::NONE);
        for &other in &counted {
            let edge = self.graph.edge(node, role, other).unwrap_or(Reason::NONE);
            let neighbour = self.join_facts(other, &[filler], edge);
            reason = self.graph.reasons.join(reason, neighbour);
        }
        match counted[..] {
            [first, second] => self.merge(first, second, reason),
            _ => self.merge_some_pair(&counted, reason),
        }
    }

    fn merge_some_pair(&mut self, nodes: &[NodeId], reason: Reason) -> Step {
        let mut reasons = BTreeSet::from([reason]);
        for (position, &second) in nodes.iter().enumerate() {
            self.spend(position)?;
            for &first in &nodes[..position] {
                match self.graph.difference(first, second) {
                    Some(tags) => reasons.extend(tags),
                    None => return self.guess(Guess::Same(first, second)),
                }
            }
        }
        Err(Halt::Clash(self.graph.reasons.join_all(reasons)))
    }

    /// A child that a root counts must stand for exactly one element. It is one of the counted roots, or it differs from
    /// them all and becomes a root too. So one restriction makes no more roots than it allows neighbours.
    fn settle(&mut self, stranger: NodeId, roots: &[NodeId]) -> Step {
        self.spend(roots.len())?;
        match roots.iter().find(|&&root| self.graph.difference(root, stranger).is_none()) {
            Some(&root) => return self.guess(Guess::Same(root, stranger)),
            None => self.make_root(stranger),
        }
        Ok(())
    }

    fn make_root(&mut self, node: NodeId) {
        self.graph.move_to(node, Place::Root(self.graph.nodes().len() as u32));
        for position in 0..self.graph[node].label.len() {
            let atom = self.graph[node].label[position];
            match self.rules.meaning(atom) {
                Meaning::AtLeast(..) => self.graph.demands.push((node, atom)),
                Meaning::AtMost(..) => self.graph.limits.push((node, atom)),
                _ => {}
            }
        }
    }

    /// Makes two nodes one. Roots outlive children and the old outlive the young, which keeps the graph a forest.
    pub(super) fn merge(&mut self, first: NodeId, second: NodeId, reason: Reason) -> Step {
        let ((first, first_merged), (second, second_merged)) = (self.graph.resolve(first), self.graph.resolve(second));
        if first == second {
            return Ok(());
        }
        let reason = self.graph.reasons.join_all([reason, first_merged, second_merged]);
        let seniority = |node: NodeId| match self.graph[node].place {
            Place::Root(since) => (since, node),
            _ => (u32::MAX, node),
        };
        let (from, into) = if seniority(first) < seniority(second) { (second, first) } else { (first, second) };
        self.spend(self.graph[from].label.len() + self.graph[from].edges.len())?;
        for position in 0..self.graph[from].tags.len() {
            let (tag, tagged) = self.graph[from].tags[position];
            let tagged = self.graph.reasons.join(tagged, reason);
            self.graph.tag(into, tag, tagged).map_err(Halt::Clash)?;
        }
        self.graph.move_to(from, Place::Merged(into, reason));
        self.prune_below(from);
        for position in 0..self.graph[from].label.len() {
            let atom = self.graph[from].label[position];
            self.graph.add(into, atom, self.graph.fact(from, atom).unwrap_or(Reason::NONE), reason);
        }
        for position in 0..self.graph[from].edges.len() {
            let edge = self.graph[from].edges[position];
            let to = if edge.to == from { into } else { edge.to };
            if self.graph[to].is_alive() {
                self.graph.connect(into, edge.role, to, edge.reason, reason);
            }
        }
        Ok(())
    }

    /// Removes the descendants of a node. What made them moves to the surviving node, which makes them anew.
    fn prune_below(&mut self, node: NodeId) {
        let mut open = vec![node];
        while let Some(parent) = open.pop() {
            for position in 0..self.graph[parent].edges.len() {
                let child = self.graph[parent].edges[position].to;
                if self.graph[child].place == Place::Child(parent) {
                    self.graph.move_to(child, Place::Pruned);
                    open.push(child);
                }
            }
        }
    }
}
