//! The order in which a statement evaluates the joins, and the recursion that has no such order.

use std::collections::BTreeSet;

use credalign_model::{Atom, Condition, Predicate};
use credalign_reason::Stop;
use credalign_reason::diagram::{Diagram, Node};
use credalign_reason::graph::Lists;
use rustc_hash::FxHashMap;

use super::Obstacle;
use super::joins::Join;
use super::paths::{OTHER, Path, Paths, Unifier, pattern};
use super::sources::Sources;

/// How often a statement goes round a cycle of joins at most.
const MAX_ROUNDS: usize = 4;

/// A way in which a pattern's instances come about.
#[derive(Clone, Debug)]
pub struct Feed {
    /// It starts at a source or at the rows of a join.
    pub path: Path,
    pub label: Node,
    /// The join, as a position in [`Layers::joins`].
    pub join: Option<usize>,
    /// The worlds in which no other feed gives as much.
    needed: Node,
}

/// The joins that some roots need, in layers. A join reads only sources and earlier layers.
pub struct Layers {
    pub joins: Vec<Join>,
    /// For each pattern in a join or a root, and for each join's rows, its feeds.
    pub feeds: FxHashMap<Atom, Vec<Feed>>,
    /// Positions in `joins`. One in a cycle stands in several layers, and the last has all its rows.
    pub layers: Vec<Vec<usize>>,
    /// The joins of the cycles that the layers do not follow to their end.
    pub cut: Vec<usize>,
}

/// The rows of one join flow into a condition of another.
struct Edge {
    from: usize,
    into: usize,
    needed: Node,
    is_negative: bool,
    /// Whether both joins then speak of the same tuple.
    is_local: bool,
}

impl Layers {
    /// A cycle whose depth depends on the data gets `depth` rounds.
    ///
    /// # Errors
    /// If negation is in a cycle.
    pub fn new(
        joins: Vec<Join>,
        roots: &[Atom],
        depth: usize,
        sources: &Sources,
        paths: &mut Paths,
        diagram: &mut Diagram,
    ) -> Result<Self, Obstacle> {
        let mut this = Self { joins, feeds: FxHashMap::default(), layers: Vec::new(), cut: Vec::new() };
        let used = this.trace(roots, sources, paths, diagram)?;
        let edges = this.edges(&used);
        let needs = Lists::from_pairs(this.joins.len(), edges.iter().map(|edge| (edge.into as u32, edge.from as u32)));
        let mut done = vec![0; this.joins.len()];
        for component in needs.components().iter().filter(|component| used[component[0] as usize]) {
            let has = |join: usize| component.contains(&(join as u32));
            let inner: Vec<&Edge> = edges.iter().filter(|edge| has(edge.into) && has(edge.from)).collect();
            if let Some(edge) = inner.iter().find(|edge| edge.is_negative) {
                return Err(Obstacle::Negation(this.joins[edge.into].rule.clone()));
            }
            let first =
                component.iter().flat_map(|&join| needs.get(join)).map(|&join| done[join as usize]).max().unwrap_or(0);
            let rounds = rounds(component, &inner, diagram)?;
            this.cut.extend(inner.iter().filter(|_| rounds.is_none()).map(|edge| edge.into));
            let end = first + rounds.unwrap_or(depth);
            this.layers.resize(end.max(this.layers.len()), Vec::new());
            for &join in component {
                this.layers[first..end].iter_mut().for_each(|layer| layer.push(join as usize));
                done[join as usize] = end;
            }
        }
        this.cut.sort_unstable();
        this.cut.dedup();
        Ok(this)
    }

    /// The conditions of all joins in the layers.
    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.layers.iter().flatten().flat_map(|&join| &self.joins[join].body)
    }

    /// The rows of the joins before the layer at this position that a later one or a root needs, and that it lacks.
    pub fn kept<'a>(&'a self, layer: usize, roots: impl Iterator<Item = &'a Atom>) -> impl Iterator<Item = &'a Atom> {
        let later = self.layers[layer + 1..].iter().flatten().flat_map(|&join| &self.joins[join].body);
        let feeds = later.filter_map(Condition::atom).chain(roots).flat_map(|atom| &self.feeds[&pattern(atom).0]);
        let needed: BTreeSet<usize> = feeds.filter_map(|feed| feed.join).collect();
        let is_kept = move |join: &usize| {
            !self.layers[layer].contains(join) && self.layers[..layer].iter().any(|earlier| earlier.contains(join))
        };
        needed.into_iter().filter(is_kept).map(|join| &self.joins[join].rows)
    }

    /// Finds the feeds of the roots, and of the joins that those need. Returns whether each join is needed.
    fn trace(
        &mut self,
        roots: &[Atom],
        sources: &Sources,
        paths: &mut Paths,
        diagram: &mut Diagram,
    ) -> Result<Vec<bool>, Stop> {
        let by_rows: FxHashMap<Predicate, usize> =
            self.joins.iter().enumerate().map(|(at, join)| (join.rows.predicate, at)).collect();
        let (mut used, mut pending) = (vec![false; self.joins.len()], roots.to_vec());
        while let Some((target, _)) = pending.pop().as_ref().map(pattern) {
            if self.feeds.contains_key(&target) {
                continue;
            }
            let (closure, mut feeds) = (paths.to(&target, diagram)?, Vec::new());
            let is_start = |predicate| sources.by_predicate.contains_key(predicate) || by_rows.contains_key(predicate);
            let mut starts: Vec<_> = closure.iter().filter(|(path, _)| is_start(&path.from.predicate)).collect();
            starts.sort_unstable();
            for (path, &label) in starts {
                let (join, mut needed) = (by_rows.get(&path.from.predicate).copied(), label);
                // What already follows from one atom of a join's body need not wait for the join.
                for premise in join.into_iter().flat_map(|join| premises(&self.joins[join], path)) {
                    needed = diagram.and(needed, !closure.get(&premise).copied().unwrap_or(Node::FALSE))?;
                }
                if needed != Node::FALSE {
                    feeds.push(Feed { path: path.clone(), label, join, needed });
                    if let Some(join) = join.filter(|&join| !std::mem::replace(&mut used[join], true)) {
                        pending.extend(self.joins[join].body.iter().filter_map(Condition::atom).cloned());
                        pending.push(self.joins[join].rows.clone());
                    }
                }
            }
            self.feeds.insert(target, feeds);
        }
        Ok(used)
    }

    fn edges(&self, used: &[bool]) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (into, join) in self.joins.iter().enumerate().filter(|&(at, _)| used[at]) {
            for (part, (target, variables)) in join.body.iter().filter_map(|part| Some((part, pattern(part.atom()?)))) {
                for feed in &self.feeds[&target] {
                    let Some(from) = feed.join else { continue };
                    let is_negative = part.positive().is_none();
                    let is_local = variables[..] == join.rows.terms[..] && feed.path.from.terms == feed.path.to.terms;
                    // A row is never needed to derive itself.
                    if from != into || is_negative || !is_local {
                        edges.push(Edge { from, into, needed: feed.needed, is_negative, is_local });
                    }
                }
            }
        }
        edges
    }
}

/// The paths with the same end that start at an atom of the join's body, and not at its rows.
fn premises(join: &Join, path: &Path) -> Vec<Path> {
    let Some(unifier) = Unifier::new(&path.from, &join.rows) else { return Vec::new() };
    let premise = |atom| Path::new(unifier.apply(atom, OTHER), unifier.apply(&path.to, 0));
    join.body.iter().filter_map(Condition::positive).filter_map(premise).collect()
}

/// How many rounds give all rows of a strongly connected component; none if that may depend on the data.
fn rounds(component: &[u32], edges: &[&Edge], diagram: &mut Diagram) -> Result<Option<usize>, Stop> {
    // For each join, the worlds in which a chain of joins as long as the rounds so far ends in it.
    let mut chains: FxHashMap<usize, Node> = component.iter().map(|&join| (join as usize, Node::TRUE)).collect();
    let is_local = edges.iter().all(|edge| edge.is_local);
    for round in 1..=MAX_ROUNDS {
        let mut longer = FxHashMap::default();
        for edge in edges {
            let both = diagram.and(edge.needed, chains.get(&edge.from).copied().unwrap_or(Node::FALSE))?;
            let known = longer.entry(edge.into).or_insert(Node::FALSE);
            *known = diagram.or(*known, both)?;
        }
        // A chain on one tuple needs no join twice.
        if longer.values().all(|&worlds| worlds == Node::FALSE) || (is_local && round == component.len()) {
            return Ok(Some(round));
        }
        chains = longer;
    }
    Ok(None)
}
