//! The maximal selections of defeasible cells (Sengupta and Hitzler), as sets of worlds in which picks are variables.

use std::collections::{BTreeMap, BTreeSet};

use credalign_model::UnionFind;
use rustc_hash::FxHashMap;

use crate::Stop;
use crate::diagram::Node;
use crate::label::{Label, Labels, Owner};

/// Picks that clashes connect form a cluster. Clusters are selected independently.
#[derive(Default)]
pub(super) struct Selections {
    /// For each cluster, the worlds in which its picks are a maximal selection.
    pub maximal: Vec<Node>,
    cluster_of: FxHashMap<u32, usize>,
}

#[derive(Default)]
struct Cluster {
    /// Each pick's variable, its label, and the worlds in which its cell could apply.
    picks: Vec<(u32, Node, Node)>,
    clashes: Vec<Node>,
}

impl Selections {
    /// Gives the selections, and the worlds that clash whatever is selected.
    pub fn new(labels: &mut Labels<'_>, clashes: impl Iterator<Item = Node>) -> Result<(Self, Node), Stop> {
        let (cone, mut sets) = (labels.cone, UnionFind::new(labels.owners.len()));
        let mut link = |labels: &Labels<'_>, node: Node, first: Option<u32>| {
            let picks = picks_in(labels, node);
            let first = first.or(picks.first().copied())?;
            picks.iter().for_each(|&pick| sets.unite(first as usize, pick as usize));
            Some(first)
        };
        let (mut picks, mut linked) = (Vec::new(), Vec::new());
        for variable in 0..labels.owners.len() as u32 {
            let Owner::Pick(pick) = labels.owners[variable as usize] else { continue };
            let premises =
                cone.by_premise.get(pick).iter().flat_map(|&clause| cone.clauses[clause as usize].positive.iter());
            let premises: Vec<Node> =
                premises.filter(|&&atom| atom != pick).map(|&atom| labels.labels[atom as usize].possible).collect();
            let candidate = labels.diagram.all(premises)?;
            link(labels, candidate, Some(variable));
            picks.push((variable, labels.labels[pick as usize].sure, candidate));
        }
        for clash in clashes {
            match link(labels, clash, None) {
                Some(first) => linked.push((first, clash)),
                None => return Ok((Self::default(), clash)),
            }
        }
        let mut clusters: BTreeMap<usize, Cluster> = BTreeMap::new();
        picks.into_iter().for_each(|pick| clusters.entry(sets.find(pick.0 as usize)).or_default().picks.push(pick));
        linked
            .into_iter()
            .for_each(|(pick, clash)| clusters.entry(sets.find(pick as usize)).or_default().clashes.push(clash));
        let mut selections = Self::default();
        for cluster in clusters.into_values() {
            let maximal = cluster.maximal(labels)?;
            let selectable = hide_picks(labels, maximal)?;
            if selectable != Node::TRUE {
                return Ok((Self::default(), !selectable));
            }
            selections.cluster_of.extend(cluster.picks.iter().map(|&(pick, ..)| (pick, selections.maximal.len())));
            selections.maximal.push(maximal);
        }
        Ok((selections, Node::FALSE))
    }

    /// Sure in every maximal selection, and possible in some.
    pub fn across(&self, labels: &mut Labels<'_>, label: Label) -> Result<Label, Stop> {
        if self.maximal.is_empty() {
            return Ok(label);
        }
        Ok(Label { sure: !self.in_some(labels, !label.sure)?, possible: self.in_some(labels, label.possible)? })
    }

    fn in_some(&self, labels: &mut Labels<'_>, mut worlds: Node) -> Result<Node, Stop> {
        let clusters: BTreeSet<usize> = picks_in(labels, worlds).iter().map(|pick| self.cluster_of[pick]).collect();
        for cluster in clusters {
            let selected = labels.diagram.and(worlds, self.maximal[cluster])?;
            worlds = labels.diagram.exists(selected, |variable| self.cluster_of.get(&variable) == Some(&cluster))?;
        }
        Ok(worlds)
    }
}

impl Cluster {
    /// Nothing clashes, only what can apply is picked, and each further pick would clash.
    fn maximal(&self, labels: &mut Labels<'_>) -> Result<Node, Stop> {
        let diagram = &mut labels.diagram;
        let consistent = diagram.all(self.clashes.iter().map(|&clash| !clash))?;
        let mut maximal = consistent;
        for &(variable, picked, candidate) in self.picks.iter().rev() {
            let harmless = diagram.given(consistent, variable, true)?;
            let (idle, missed) = (diagram.and(picked, !candidate)?, diagram.all([!picked, candidate, harmless])?);
            maximal = diagram.all([maximal, !idle, !missed])?;
        }
        Ok(maximal)
    }
}

fn picks_in(labels: &Labels<'_>, node: Node) -> Vec<u32> {
    let mut variables = labels.diagram.support(node);
    variables.retain(|&variable| matches!(labels.owners[variable as usize], Owner::Pick(_)));
    variables
}

fn hide_picks(labels: &mut Labels<'_>, node: Node) -> Result<Node, Stop> {
    labels.diagram.exists(node, |variable| matches!(labels.owners[variable as usize], Owner::Pick(_)))
}
