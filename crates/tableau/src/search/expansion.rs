//! At-least restrictions, which make new nodes.
//!
//! A tree with fresh successors everywhere can be huge. So the first successors made for a restriction are roots, and
//! every other node with that restriction gets edges to them. Such an edge is a hope, not a consequence: it has
//! [`Premise::Sharing`] as a premise. If a clash rests on it, the search starts again and gives each node with that
//! restriction children of its own.

use super::{Halt, Search, Step};
use crate::graph::{NodeId, Place};
use crate::reason::{Premise, Reason};
use crate::rules::{Atom, Meaning};

impl Search<'_> {
    /// ```text
    ///                  ≥n r.A(x)
    /// ────────────────────────────────────────────
    ///  r(x, yᵢ)    A(yᵢ)    yᵢ ≠ yⱼ    for i < j ≤ n
    /// ```
    pub(super) fn expand(&mut self, node: NodeId, atom: Atom) -> Step {
        let (Meaning::AtLeast(count, role, filler), Some(reason)) =
            (self.rules.meaning(atom), self.graph.fact(node, atom))
        else {
            return Ok(());
        };
        self.spend(self.graph[node].edges.len() / 8)?;
        if !self.graph[node].is_alive() || self.is_satisfied(node, atom) {
            return Ok(());
        }
        if let (1, Meaning::Nominal(individual)) = (count, self.rules.meaning(filler)) {
            let owner = self.graph.individuals.get(individual).ok_or(Halt::NeedsIndividuals)?;
            let (owner, merged) = self.graph.resolve(owner);
            self.graph.connect(node, role, owner, reason, merged);
            return Ok(());
        }
        if let Some(NodeId(first)) = self.graph.shared.get(atom) {
            for successor in (first..first + count).map(NodeId) {
                let (successor, _) = self.graph.resolve(successor);
                self.graph.connect(node, role, successor, reason, Premise::Sharing(atom).into());
            }
            return Ok(());
        }
        let is_data = self.rules.role(role).is_data;
        let parent = (is_data || self.memory.unshared.contains(&atom)).then_some(node);
        let mut successors = smallvec::SmallVec::<[NodeId; 4]>::new();
        for _ in 0..count {
            self.spend(1)?;
            let successor = self.graph.add_node(parent, if is_data { Atom::LITERAL } else { Atom::THING });
            self.graph.add(successor, filler, reason, Reason::NONE);
            self.graph.connect(node, role, successor, reason, Reason::NONE);
            successors.push(successor);
        }
        if parent.is_none() {
            self.graph.shared.push(atom, successors[0]);
        }
        if count > 1 { self.distinguish(&successors, reason) } else { Ok(()) }
    }

    /// Whether the node has the neighbours that the atom demands, if it demands any.
    pub(super) fn is_satisfied(&self, node: NodeId, atom: Atom) -> bool {
        let Meaning::AtLeast(count, role, filler) = self.rules.meaning(atom) else { return true };
        let graph = &self.graph;
        let neighbours = graph.neighbours(node, role).map(|edge| edge.to);
        let mut witnesses = neighbours.filter(|&other| graph.has(other, filler) && !self.is_stranger(node, other));
        if count == 1 { witnesses.next().is_some() } else { self.most_different(witnesses).len() >= count as usize }
    }

    /// Whether a root's neighbour is a child of another node. It may then stand for any number of elements, or none.
    pub(super) fn is_stranger(&self, node: NodeId, neighbour: NodeId) -> bool {
        self.graph[node].is_root() && matches!(self.graph[neighbour].place, Place::Child(parent) if parent != node)
    }

    /// The most nodes that one family of tags makes pairwise different.
    pub(super) fn most_different(&self, nodes: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
        let mut tags: Vec<_> =
            nodes.flat_map(|node| self.graph[node].tags.iter().map(move |&(tag, _)| (tag, node))).collect();
        tags.sort_unstable();
        tags.dedup_by_key(|(tag, _)| *tag);
        let largest =
            tags.chunk_by(|(first, _), (second, _)| first.family == second.family).max_by_key(|family| family.len());
        largest.into_iter().flatten().map(|&(_, node)| node).collect()
    }
}
