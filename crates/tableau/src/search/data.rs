//! Data values. Each is a child without children, whose label holds the ranges that it lies in.

use credalign_model::{DataRange, DataValue, Extent};

use super::{Halt, Search, Step};
use crate::graph::{Edge, NodeId};
use crate::reason::Reason;
use crate::rules::Meaning;

/// A data node that has fewer values to choose from than there are nodes that it must differ from.
struct Scarce {
    node: NodeId,
    values: Vec<DataValue>,
}

impl Search<'_> {
    /// Clashes if no value lies in all the ranges of the node.
    pub(super) fn check_ranges(&mut self, node: NodeId) -> Step {
        let mut ranges: Vec<u32> = self.ranges(node).collect();
        ranges.sort_unstable();
        let inhabited = match self.memory.inhabited.get(&ranges) {
            Some(&known) => known,
            None => {
                let inhabited = self.scarce_values(node, 1)?.is_none();
                *self.memory.inhabited.entry(ranges).or_insert(inhabited)
            }
        };
        if inhabited { Ok(()) } else { Err(Halt::Clash(self.join_label(node, Reason::NONE))) }
    }

    /// The values that the node can have, if there are fewer than `wanted`.
    pub(super) fn scarce_values(&mut self, node: NodeId, wanted: usize) -> Step<Option<Vec<DataValue>>> {
        self.spend(100)?;
        let ranges = self.ranges(node).map(|range| self.rules.ranges[range as usize].clone());
        match DataRange::intersection(ranges).extent(wanted) {
            Extent::Enough => Ok(None),
            Extent::Only(values) => Ok(Some(values)),
            Extent::Unknown => Err(Halt::Undecided),
        }
    }

    /// Joins the reasons for the whole label to another.
    pub(super) fn join_label(&mut self, node: NodeId, other: Reason) -> Reason {
        self.join_facts(node, &self.graph[node].label.clone(), other)
    }

    fn ranges(&self, node: NodeId) -> impl Iterator<Item = u32> {
        self.graph[node].label.iter().filter_map(|&atom| match self.rules.meaning(atom) {
            Meaning::Range(range) => Some(range),
            _ => None,
        })
    }

    /// Clashes if the data values of some node cannot be chosen so that those differ that must.
    pub(super) fn check_data_values(&mut self) -> Step {
        for owner in self.graph.nodes() {
            let (graph, rules) = (&self.graph, self.rules);
            if !graph[owner].is_alive() || self.memory.blocked[owner.index()] {
                continue;
            }
            let is_constrained = |edge: &Edge| {
                let value = &graph[edge.to];
                rules.role(edge.role).is_data
                    && !edge.role.inverse
                    && value.is_alive()
                    && !(value.tags.is_empty() && rules.role(edge.role).excludes.is_empty())
            };
            let mut values: Vec<NodeId> =
                graph[owner].edges.iter().filter(|edge| is_constrained(edge)).map(|edge| edge.to).collect();
            values.sort_unstable();
            values.dedup();
            let mut scarce = Vec::new();
            for &node in values.iter().filter(|_| values.len() > 1) {
                scarce.extend(self.scarce_values(node, values.len())?.map(|values| Scarce { node, values }));
            }
            self.check_scarce_values(owner, &scarce)?;
        }
        Ok(())
    }

    fn check_scarce_values(&mut self, owner: NodeId, scarce: &[Scarce]) -> Step {
        let (mut rivals, mut reason) = (Vec::new(), Reason::NONE);
        for (position, second) in scarce.iter().enumerate() {
            self.spend(position)?;
            reason = self.join_label(second.node, reason);
            let mut earlier = Vec::new();
            for (rival, first) in scarce[..position].iter().enumerate() {
                if let Some(differ) = self.must_differ(owner, first.node, second.node) {
                    reason = self.graph.reasons.join(reason, differ);
                    earlier.push(rival);
                }
            }
            rivals.push(earlier);
        }
        if self.has_pigeonholes(scarce) && self.can_assign(scarce, &rivals)? {
            Ok(())
        } else {
            Err(Halt::Clash(reason))
        }
    }

    fn must_differ(&mut self, owner: NodeId, first: NodeId, second: NodeId) -> Option<Reason> {
        if let Some(tags) = self.graph.difference(first, second) {
            return Some(self.graph.reasons.join_all(tags));
        }
        for position in 0..self.graph[first].edges.len() {
            let back = self.graph[first].edges[position];
            for &(other, origin) in &self.rules.role(back.role.inverted()).excludes {
                if let Some(edge) = self.graph.edge(owner, other, second)
                    && self.is_on(origin)
                {
                    return Some(self.graph.reasons.join_all([back.reason, edge, origin]));
                }
            }
        }
        None
    }

    /// Whether the largest set of pairwise different nodes has enough values between them.
    fn has_pigeonholes(&self, scarce: &[Scarce]) -> bool {
        let pigeons = self.most_different(scarce.iter().map(|each| each.node));
        let holes = scarce.iter().filter(|each| pigeons.contains(&each.node)).flat_map(|each| &each.values);
        holes.collect::<rustc_hash::FxHashSet<_>>().len() >= pigeons.len()
    }

    /// Tries all ways to give each node a value that none of its earlier rivals has.
    fn can_assign(&mut self, scarce: &[Scarce], rivals: &[Vec<usize>]) -> Step<bool> {
        let (mut chosen, mut next) = (Vec::<usize>::new(), 0);
        while let Some(current) = scarce.get(chosen.len()) {
            let rivals = &rivals[chosen.len()];
            self.spend(1 + rivals.len())?;
            let is_taken = |value| rivals.iter().any(|&rival| &scarce[rival].values[chosen[rival]] == value);
            match current.values.get(next).map(is_taken) {
                Some(true) => next += 1,
                Some(false) => chosen.push(std::mem::take(&mut next)),
                None => match chosen.pop() {
                    Some(previous) => next = previous + 1,
                    None => return Ok(false),
                },
            }
        }
        Ok(true)
    }
}
