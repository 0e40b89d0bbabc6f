//! Sets made from one set: with variables fixed or quantified, or with fewer nodes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Diagram, Mass, Node};
use crate::Stop;

/// What becomes of a node when a set is rebuilt.
enum Change {
    /// It keeps its test.
    Descend,
    /// It becomes what this node becomes.
    Follow(Node),
    /// It becomes this node.
    Replace(Node),
    /// It becomes the union of its two sides.
    Unite,
}

impl Diagram {
    /// The nodes below and at this one, without the constants.
    fn descendants(&self, node: Node) -> Vec<Node> {
        let (mut seen, mut found, mut pending) = (FxHashSet::default(), Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            if !node.is_constant() && seen.insert(node) {
                found.push(node);
                pending.extend([self.branch(node).low, self.branch(node).high]);
            }
        }
        found
    }

    /// The variables that the set depends on, sorted.
    pub fn support(&self, node: Node) -> Vec<u32> {
        let mut variables: Vec<u32> =
            self.descendants(node).into_iter().map(|node| self.branch(node).variable).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// The set, given that the variable has this value.
    pub fn given(&mut self, node: Node, variable: u32, value: bool) -> Result<Node, Stop> {
        let change = |node, branch: Branch| match branch.variable.cmp(&variable) {
            std::cmp::Ordering::Less => Change::Descend,
            std::cmp::Ordering::Equal => Change::Follow(if value { branch.high } else { branch.low }),
            std::cmp::Ordering::Greater => Change::Replace(node),
        };
        self.rebuild(node, &change, &mut FxHashMap::default())
    }

    /// The worlds that are in the set for some values of the hidden variables.
    pub fn exists(&mut self, node: Node, is_hidden: impl Fn(u32) -> bool) -> Result<Node, Stop> {
        let change = |_, branch: Branch| if is_hidden(branch.variable) { Change::Unite } else { Change::Descend };
        self.rebuild(node, &change, &mut FxHashMap::default())
    }

    /// A set of at most `width` nodes that is close to this one: a subset if `rest` is false, else a superset.
    ///
    /// The nodes that decide the least probability are replaced by `rest`.
    pub fn trim(&mut self, node: Node, width: usize, rest: Node) -> Result<Node, Stop> {
        let mut nodes = self.descendants(node);
        self.work(nodes.len() / 4)?;
        if nodes.len() <= width {
            return Ok(node);
        }
        nodes.sort_by_key(|&node| self.branch(node).variable);
        let (mut reach, mut losses) = (FxHashMap::from_iter([(node, Mass::ONE)]), Vec::new());
        for node in nodes {
            let (Branch { variable, low, high }, arriving) = (self.branch(node), reach[&node]);
            for (child, weight) in [low, high].into_iter().zip(self.weights[variable as usize]) {
                let mass = reach.entry(child).or_insert(Mass::ZERO);
                *mass = *mass + arriving * weight;
            }
            losses.push((arriving * self.mass(node.signed(rest == Node::FALSE)), node));
        }
        losses.sort_by(|a, b| b.0.log().total_cmp(&a.0.log()));
        let kept: FxHashSet<Node> = losses[..width].iter().map(|&(_, node)| node).collect();
        let change = |node, _| if kept.contains(&node) { Change::Descend } else { Change::Replace(rest) };
        self.rebuild(node, &change, &mut FxHashMap::default())
    }

    fn rebuild(
        &mut self,
        node: Node,
        change: &impl Fn(Node, Branch) -> Change,
        done: &mut FxHashMap<Node, Node>,
    ) -> Result<Node, Stop> {
        if let Some(known) = Some(node).filter(|node| node.is_constant()).or_else(|| done.get(&node).copied()) {
            return Ok(known);
        }
        self.work(1)?;
        let branch = self.branch(node);
        let rebuilt = match change(node, branch) {
            Change::Replace(other) => other,
            Change::Follow(other) => self.rebuild(other, change, done)?,
            kind => {
                let (low, high) = (self.rebuild(branch.low, change, done)?, self.rebuild(branch.high, change, done)?);
                if matches!(kind, Change::Unite) {
                    self.or(low, high)?
                } else {
                    self.node(Branch { low, high, ..branch })?
                }
            }
        };
        done.insert(node, rebuilt);
        Ok(rebuilt)
    }
}
