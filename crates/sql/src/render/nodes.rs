//! The decision diagram, as constants in which SQL looks up a node in constant time.

use credalign_reason::diagram::{Diagram, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Dialect;

/// No probability counts as smaller, so that no product of two underflows, which PostgreSQL would refuse.
pub const LEAST: f64 = 1e-150;

/// The nodes that some labels need, numbered from 1 in the order of their variables.
pub struct Nodes {
    numbers: FxHashMap<Node, usize>,
    /// What is added to a node's number, which may be negative, to find its entries.
    pub offset: usize,
    /// For each node from 0 on, its variable.
    pub variables: Vec<String>,
    /// For each variable, its last node.
    pub lasts: Vec<String>,
    /// For each variable, the probabilities of false and true.
    pub weights: Vec<String>,
    /// For each node, what it becomes if its variable is false, and if it is true.
    pub children: Vec<String>,
    /// For each node, its probability.
    pub masses: Vec<String>,
    /// The most variables on a path.
    pub depth: usize,
}

impl Nodes {
    pub fn new(diagram: &mut Diagram, labels: impl Iterator<Item = Node>, with_negation: bool) -> Self {
        let (mut seen, mut nodes, mut pending) = (FxHashSet::default(), Vec::new(), Vec::from_iter(labels));
        while let Some(node) = pending.pop() {
            if !node.is_constant() && seen.insert(node) {
                nodes.push(node);
                pending.extend([diagram.branch(node).low, diagram.branch(node).high]);
            }
        }
        nodes.sort_unstable_by_key(|&node| (diagram.branch(node).variable, node));
        let mut this = Self {
            numbers: nodes.iter().copied().zip(1..).collect(),
            offset: if with_negation { nodes.len() } else { 0 },
            variables: vec![String::new()],
            lasts: Vec::new(),
            weights: Vec::new(),
            children: Vec::new(),
            masses: Vec::new(),
            depth: 0,
        };
        let spell = |probability: f64| format!("{:.14e}", probability.max(LEAST));
        for run in nodes.chunk_by(|&a, &b| diagram.branch(a).variable == diagram.branch(b).variable) {
            this.variables.extend(run.iter().map(|_| this.lasts.len().to_string()));
            this.lasts.push((this.variables.len() - 1).to_string());
            this.weights.extend(diagram.weights(diagram.branch(run[0]).variable).map(|mass| spell(mass.probability())));
        }
        let negated = nodes.iter().rev().take(this.offset).map(|&node| (node, false));
        for (node, sign) in negated.chain([(Node::TRUE, true)]).chain(nodes.iter().map(|&node| (node, true))) {
            let branch = diagram.branch(node);
            let child = |child: Node| {
                if sign || child.is_constant() {
                    this.spell(child.signed(sign))
                } else {
                    format!("-{}", this.spell(child))
                }
            };
            let children = [branch.low, branch.high].map(child);
            this.children.extend(children);
            this.masses.push(spell(diagram.mass(node.signed(sign)).probability()));
        }
        let mut depths: FxHashMap<Node, usize> = FxHashMap::default();
        for &node in nodes.iter().rev() {
            let below = [diagram.branch(node).low, diagram.branch(node).high]
                .map(|child| depths.get(&child).copied().unwrap_or(0));
            this.depth = this.depth.max(*depths.entry(node).or_insert(below[0].max(below[1]) + 1));
        }
        this
    }

    /// A label as a formula.
    pub fn spell(&self, label: Node) -> String {
        match label {
            Node::TRUE => "T".into(),
            Node::FALSE => "F".into(),
            _ => self.numbers[&label].to_string(),
        }
    }

    /// Whether every label is a constant.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }
}

/// The entry at a position from 0. The entries have one width, and bytes are found without counting characters.
pub fn lookup(dialect: Dialect, entries: &[String], position: &str) -> String {
    let width = entries.iter().map(String::len).max().unwrap_or(1);
    let packed: String = entries.iter().map(|entry| format!("{entry:width$}")).collect();
    let cut = |bytes: &str| format!("substr(CAST('{packed}' AS {bytes}), ({position}) * {width} + 1, {width})");
    match dialect {
        Dialect::Sqlite => format!("rtrim(CAST({} AS TEXT))", cut("BLOB")),
        Dialect::Postgres => format!("rtrim(encode({}, 'escape'))", cut("bytea")),
        Dialect::Spark => format!("rtrim(CAST({} AS STRING))", cut("BINARY")),
    }
}
