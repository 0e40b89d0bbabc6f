//! The completion graph: a forest of nodes with labels, and further edges that end in roots. It can be rolled back.

use std::ops::Index;

use credalign_model::{Constant, Role};

use crate::ledger::{Ledger, Queue, QueueMark};
use crate::reason::{Reason, Reasons};
use crate::rules::{Atom, Tag};

/// A node. Parents have lower numbers than their children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Place {
    /// It stands for one element of the model, and has been a root since there were so many nodes.
    Root(u32),
    /// It has this parent. It can be blocked, and can stand for many elements.
    Child(NodeId),
    /// It turned out to be that node.
    Merged(NodeId, Reason),
    /// An ancestor was merged.
    #[default]
    Pruned,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub role: Role,
    pub to: NodeId,
    pub reason: Reason,
}

#[derive(Debug, Default)]
pub struct Node {
    pub place: Place,
    pub label: Vec<Atom>,
    /// The universal and at-most restrictions in the label that have been applied, and await new edges.
    pub watchers: Vec<(Atom, Reason)>,
    /// Its edges in both directions, those to nodes that are gone included.
    pub edges: Vec<Edge>,
    pub tags: Vec<(Tag, Reason)>,
}

impl Node {
    pub fn is_alive(&self) -> bool {
        matches!(self.place, Place::Root(_) | Place::Child(_))
    }

    pub fn is_root(&self) -> bool {
        matches!(self.place, Place::Root(_))
    }

    pub fn is_data(&self) -> bool {
        self.label.first() == Some(&Atom::LITERAL)
    }
}

#[derive(Debug)]
enum Change {
    Moved(NodeId, Place),
    Tagged(NodeId),
    Watched(NodeId),
}

#[derive(Debug, Default)]
pub struct Graph {
    /// Those past `size` are kept for their memory.
    nodes: Vec<Node>,
    size: usize,
    changes: Vec<Change>,
    facts: Ledger<(NodeId, Atom), Reason>,
    edges: Ledger<(NodeId, Role, NodeId), Reason>,
    facts_done: usize,
    edges_done: usize,
    pub reasons: Reasons,
    /// The atoms that were guessed for a node and led to a clash.
    pub refuted: Ledger<(NodeId, Atom), Reason>,
    pub individuals: Ledger<Constant, NodeId>,
    /// For an at-least restriction, the first of the successors that all its nodes share.
    pub shared: Ledger<Atom, NodeId>,
    /// At-most restrictions to check.
    pub limits: Queue<(NodeId, Atom)>,
    /// At-least restrictions to satisfy.
    pub demands: Queue<(NodeId, Atom)>,
    /// Clauses with several heads whose body holds, each with the reason.
    pub disjunctions: Queue<(NodeId, u32, Reason)>,
}

/// A state in which all facts and edges had been dealt with. The default is the empty graph.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark {
    size: usize,
    changes: usize,
    facts: usize,
    edges: usize,
    reasons: usize,
    refuted: usize,
    individuals: usize,
    shared: usize,
    queues: [QueueMark; 3],
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl Graph {
    /// All nodes in the order of their creation, those that are gone included.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.size as u32).map(NodeId)
    }

    /// About how many bytes it takes.
    pub fn bytes(&self) -> usize {
        self.size * 300 + self.facts.len() * 50 + self.edges.len() * 70 + self.reasons.len() * 10
    }

    /// Adds a node whose label starts with [`Atom::THING`] or [`Atom::LITERAL`].
    pub fn add_node(&mut self, parent: Option<NodeId>, top: Atom) -> NodeId {
        let node = NodeId(self.size as u32);
        self.size += 1;
        self.nodes.resize_with(self.nodes.len().max(self.size), Node::default);
        self.nodes[node.index()].place = parent.map_or(Place::Root(node.0), Place::Child);
        self.add(node, top, Reason::NONE, Reason::NONE);
        node
    }

    /// Why the node has the atom, if it has.
    pub fn fact(&self, node: NodeId, atom: Atom) -> Option<Reason> {
        self.facts.get((node, atom))
    }

    pub fn has(&self, node: NodeId, atom: Atom) -> bool {
        self.fact(node, atom).is_some()
    }

    /// Adds the atom for two reasons, unless it is there.
    pub fn add(&mut self, node: NodeId, atom: Atom, first: Reason, second: Reason) {
        if !self.has(node, atom) {
            self.facts.push((node, atom), self.reasons.join(first, second));
            self.nodes[node.index()].label.push(atom);
        }
    }

    /// Why the edge is there, if it is.
    pub fn edge(&self, from: NodeId, role: Role, to: NodeId) -> Option<Reason> {
        self.edges.get((from, role, to))
    }

    /// Adds the edge and its inverse for two reasons, unless they are there.
    pub fn connect(&mut self, from: NodeId, role: Role, to: NodeId, first: Reason, second: Reason) {
        if self.edge(from, role, to).is_none() {
            let reason = self.reasons.join(first, second);
            for (from, role, to) in [(from, role, to), (to, role.inverted(), from)] {
                self.edges.push((from, role, to), reason);
                self.nodes[from.index()].edges.push(Edge { role, to, reason });
            }
        }
    }

    /// The edges with this role to nodes that are alive.
    pub fn neighbours(&self, node: NodeId, role: Role) -> impl Iterator<Item = Edge> {
        self[node].edges.iter().copied().filter(move |edge| edge.role == role && self[edge.to].is_alive())
    }

    /// Adds a tag. If the node has another of its family, it differs from itself, and this fails with the reason.
    pub fn tag(&mut self, node: NodeId, tag: Tag, reason: Reason) -> Result<(), Reason> {
        match self[node].tags.iter().find(|(known, _)| known.family == tag.family) {
            Some(&(known, other)) if known != tag => return Err(self.reasons.join(reason, other)),
            Some(_) => {}
            None => {
                self.nodes[node.index()].tags.push((tag, reason));
                self.changes.push(Change::Tagged(node));
            }
        }
        Ok(())
    }

    /// A number that has not been handed out before, provided that a tag is added after each call.
    pub fn serial(&self) -> u32 {
        self.changes.len() as u32
    }

    /// The reasons of two tags that make the nodes differ.
    pub fn difference(&self, first: NodeId, second: NodeId) -> Option<[Reason; 2]> {
        self[first].tags.iter().find_map(|&(tag, reason)| {
            let other = self[second].tags.iter().find(|(other, _)| other.family == tag.family && *other != tag)?;
            Some([reason, other.1])
        })
    }

    pub fn watch(&mut self, node: NodeId, atom: Atom, reason: Reason) {
        self.nodes[node.index()].watchers.push((atom, reason));
        self.changes.push(Change::Watched(node));
    }

    pub fn move_to(&mut self, node: NodeId, place: Place) {
        let former = std::mem::replace(&mut self.nodes[node.index()].place, place);
        self.changes.push(Change::Moved(node, former));
    }

    /// The node into which a root has been merged, or the root itself, and why.
    pub fn resolve(&mut self, mut node: NodeId) -> (NodeId, Reason) {
        let mut reason = Reason::NONE;
        while let Place::Merged(into, merge) = self[node].place {
            (node, reason) = (into, self.reasons.join(reason, merge));
        }
        (node, reason)
    }

    /// The oldest fact that has not been dealt with.
    pub fn next_fact(&mut self) -> Option<((NodeId, Atom), Reason)> {
        self.facts.at(self.facts_done).inspect(|_| self.facts_done += 1)
    }

    /// The oldest edge that has not been dealt with.
    pub fn next_edge(&mut self) -> Option<((NodeId, Role, NodeId), Reason)> {
        self.edges.at(self.edges_done).inspect(|_| self.edges_done += 1)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            size: self.size,
            changes: self.changes.len(),
            facts: self.facts.len(),
            edges: self.edges.len(),
            reasons: self.reasons.len(),
            refuted: self.refuted.len(),
            individuals: self.individuals.len(),
            shared: self.shared.len(),
            queues: [self.limits.mark(), self.demands.mark(), self.disjunctions.mark()],
        }
    }

    pub fn roll_back(&mut self, mark: Mark) {
        let nodes = &mut self.nodes;
        for change in self.changes.drain(mark.changes..).rev() {
            match change {
                Change::Moved(node, former) => nodes[node.index()].place = former,
                Change::Tagged(node) => _ = nodes[node.index()].tags.pop(),
                Change::Watched(node) => _ = nodes[node.index()].watchers.pop(),
            }
        }
        self.facts.roll_back(mark.facts, |(node, _)| _ = nodes[node.index()].label.pop());
        self.edges.roll_back(mark.edges, |(node, ..)| _ = nodes[node.index()].edges.pop());
        (self.size, self.facts_done, self.edges_done) = (mark.size, mark.facts, mark.edges);
        self.reasons.truncate(mark.reasons);
        self.refuted.roll_back(mark.refuted, drop);
        self.individuals.roll_back(mark.individuals, drop);
        self.shared.roll_back(mark.shared, drop);
        self.limits.roll_back(mark.queues[0]);
        self.demands.roll_back(mark.queues[1]);
        self.disjunctions.roll_back(mark.queues[2]);
    }
}
