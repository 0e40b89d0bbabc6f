//! Keys, which make named individuals the same if they agree on some properties.

use credalign_model::{DataValue, Role};
use rustc_hash::FxHashMap;

use super::{Halt, Search, Step};
use crate::graph::{Edge, NodeId};
use crate::reason::Reason;
use crate::rules::{Atom, Key};

#[derive(Clone, PartialEq, Eq, Hash)]
enum KeyValue {
    Individual(NodeId),
    Data(DataValue),
}

/// A value that a key's property may have.
struct Candidate {
    value: KeyValue,
    edge: Edge,
    /// Whether the node at the end of the edge has no other value to choose from.
    is_certain: bool,
}

impl Search<'_> {
    /// Merges two nodes that a key makes the same, and tells whether there were any.
    pub(super) fn apply_keys(&mut self) -> Step<bool> {
        let mut is_undecided = false;
        for key in &self.rules.keys {
            if self.is_on(key.origin) && self.apply_key(key, &mut is_undecided)? {
                return Ok(true);
            }
        }
        if is_undecided { self.check_data_values().and(Err(Halt::Undecided)) } else { Ok(false) }
    }

    fn apply_key(&mut self, key: &Key, is_undecided: &mut bool) -> Step<bool> {
        let mut members: Vec<(NodeId, Vec<Vec<Candidate>>)> = Vec::new();
        // The members by their values for the first property.
        let mut index: FxHashMap<Option<KeyValue>, Vec<usize>> = FxHashMap::default();
        for node in self.graph.nodes() {
            if !self.graph[node].is_alive() || !self.graph.has(node, key.class) {
                continue;
            }
            let values = key.roles.iter().map(|&role| self.candidates(node, role)).collect::<Step<Vec<_>>>()?;
            let entries: Vec<_> = match values.first() {
                Some(first) => first.iter().map(|candidate| Some(candidate.value.clone())).collect(),
                None => vec![None],
            };
            for &position in entries.iter().filter_map(|entry| index.get(entry)).flatten() {
                self.spend(1)?;
                let (other, others) = &members[position];
                if let Some(edges) = agreement(&values, others, |candidate| candidate.is_certain) {
                    let reason = self.key_reason(key, [node, *other], &edges);
                    return self.merge(node, *other, reason).map(|()| true);
                }
                *is_undecided |= agreement(&values, others, |_| true).is_some();
            }
            entries.into_iter().for_each(|entry| index.entry(entry).or_default().push(members.len()));
            members.push((node, values));
        }
        Ok(false)
    }

    /// The named neighbours, or the possible values of the data nodes that cannot simply be given a value of their own.
    fn candidates(&mut self, node: NodeId, role: Role) -> Step<Vec<Candidate>> {
        let mut candidates = Vec::new();
        for edge in self.graph.neighbours(node, role).collect::<Vec<_>>() {
            if self.graph[edge.to].is_data() {
                let values = self.scarce_values(edge.to, self.graph.nodes().len())?.unwrap_or_default();
                let is_certain = values.len() == 1;
                candidates.extend(values.into_iter().map(|value| Candidate {
                    value: KeyValue::Data(value),
                    edge,
                    is_certain,
                }));
            } else if self.graph.has(edge.to, Atom::NAMED) {
                candidates.push(Candidate { value: KeyValue::Individual(edge.to), edge, is_certain: true });
            }
        }
        Ok(candidates)
    }

    fn key_reason(&mut self, key: &Key, members: [NodeId; 2], edges: &[Edge]) -> Reason {
        let mut reason = members.into_iter().fold(key.origin, |all, member| self.join_facts(member, &[key.class], all));
        for edge in edges {
            reason = self.graph.reasons.join(reason, edge.reason);
            reason = match self.graph[edge.to].is_data() {
                true => self.join_label(edge.to, reason),
                false => self.join_facts(edge.to, &[Atom::NAMED], reason),
            };
        }
        reason
    }
}

/// For each property, two edges to the same value, if all properties have them among the candidates that count.
fn agreement(first: &[Vec<Candidate>], second: &[Vec<Candidate>], counts: fn(&Candidate) -> bool) -> Option<Vec<Edge>> {
    let pairs = first.iter().zip(second).map(|(ours, theirs)| {
        ours.iter().filter(|our| counts(our)).find_map(|our| {
            let their = theirs.iter().find(|their| counts(their) && their.value == our.value)?;
            Some([our.edge, their.edge])
        })
    });
    Some(pairs.collect::<Option<Vec<_>>>()?.concat())
}
