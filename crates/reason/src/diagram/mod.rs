//! Binary decision diagrams with complement edges, over variables that have probabilities.
//!
//! A query makes thousands of small diagrams, each with its own order of variables, so a new one costs next to nothing.
//! Nodes are never freed: a diagram that passes its limit is dropped whole.

mod count;
mod transform;

use std::hash::BuildHasher;
use std::ops::Not;

use credalign_model::Budget;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

pub use count::{Mass, World};

use crate::Stop;

/// The most variables. Operations recurse once for each.
const MAX_VARIABLES: usize = 500_000;
/// How many steps are allowed for each node that is.
const STEPS_PER_NODE: usize = 12;

/// A set of worlds. Equal sets are equal nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(u32);

impl Node {
    /// All worlds.
    pub const TRUE: Self = Self(0);
    /// No world.
    pub const FALSE: Self = Self(1);

    /// The node itself, or with `false` its complement.
    pub fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }

    /// Whether it is [`Self::TRUE`] or [`Self::FALSE`].
    pub fn is_constant(self) -> bool {
        self.index() == 0
    }

    fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn sign(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Node {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

/// A test of one variable. Lower variables are nearer to the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Branch {
    /// The variable.
    pub variable: u32,
    /// What holds if it is false.
    pub low: Node,
    /// What holds if it is true.
    pub high: Node,
}

/// Nodes over one order of variables. Each operation fails once the limit is passed or the budget is spent.
#[derive(Debug)]
pub struct Diagram {
    branches: Vec<Branch>,
    unique: HashTable<u32>,
    /// Recent conjunctions, with their results.
    cache: Vec<[Node; 3]>,
    /// For each variable, the masses of false and true.
    weights: Vec<[Mass; 2]>,
    /// For each node that was counted, the masses of its complement and itself.
    masses: Vec<Option<[Mass; 2]>>,
    limit: usize,
    steps: usize,
    /// The step at which the clock is next read.
    checkpoint: usize,
    budget: Budget,
}

impl Diagram {
    /// A diagram without variables that may grow to `limit` nodes.
    pub fn new(limit: usize, budget: &Budget) -> Self {
        Self {
            branches: vec![Branch { variable: u32::MAX, low: Node::TRUE, high: Node::TRUE }],
            unique: HashTable::new(),
            cache: vec![[Node::TRUE; 3]; 64],
            weights: Vec::new(),
            masses: vec![Some([Mass::ZERO, Mass::ONE])],
            limit,
            steps: 0,
            checkpoint: 0,
            budget: budget.clone(),
        }
    }

    /// A new variable below all others, which is true in the share `high / (low + high)` of the worlds.
    pub fn variable(&mut self, low: f64, high: f64) -> Result<Node, Stop> {
        if self.weights.len() >= MAX_VARIABLES {
            return Err(Stop);
        }
        self.weights.push([low, high].map(|weight| Mass::of(weight / (low + high))));
        self.node(Branch { variable: self.weights.len() as u32 - 1, low: Node::FALSE, high: Node::TRUE })
    }

    /// The node's first test. A constant tests no variable that exists.
    pub fn branch(&self, node: Node) -> Branch {
        let Branch { variable, low, high } = self.branches[node.index()];
        Branch { variable, low: low.signed(node.sign()), high: high.signed(node.sign()) }
    }

    fn node(&mut self, Branch { variable, low, high }: Branch) -> Result<Node, Stop> {
        if low == high {
            return Ok(low);
        }
        let (sign, branches) = (high.sign(), &mut self.branches);
        let branch = Branch { variable, low: low.signed(sign), high: high.signed(sign) };
        let hash = FxBuildHasher.hash_one(branch);
        if let Some(&index) = self.unique.find(hash, |&index| branches[index as usize] == branch) {
            return Ok(Node(index << 1).signed(sign));
        }
        if branches.len() >= self.limit {
            return Err(Stop);
        }
        let index = branches.len() as u32;
        branches.push(branch);
        self.unique.insert_unique(hash, index, |&index| FxBuildHasher.hash_one(branches[index as usize]));
        if branches.len() > self.cache.len() && self.cache.len() < 1 << 22 {
            self.cache = vec![[Node::TRUE; 3]; self.cache.len() * 4];
        }
        Ok(Node(index << 1).signed(sign))
    }

    /// Counts steps of work against the limit and the budget.
    pub fn work(&mut self, steps: usize) -> Result<(), Stop> {
        self.steps += steps;
        if self.steps >= self.checkpoint {
            if self.steps / STEPS_PER_NODE > self.limit || self.budget.is_spent() {
                return Err(Stop);
            }
            self.checkpoint = self.steps + (1 << 12);
        }
        Ok(())
    }

    /// The worlds that are in both.
    pub fn and(&mut self, a: Node, b: Node) -> Result<Node, Stop> {
        let (a, b) = (a.min(b), a.max(b));
        if a == Node::TRUE || a == b {
            return Ok(b);
        } else if a == Node::FALSE || a == !b {
            return Ok(Node::FALSE);
        }
        let hash = FxBuildHasher.hash_one((a, b)) as usize;
        let [cached_a, cached_b, result] = self.cache[hash & (self.cache.len() - 1)];
        if (cached_a, cached_b) == (a, b) {
            return Ok(result);
        }
        self.work(1)?;
        let (left, right) = (self.branch(a), self.branch(b));
        let variable = left.variable.min(right.variable);
        let sides =
            |node, branch: Branch| if branch.variable == variable { (branch.low, branch.high) } else { (node, node) };
        let (left, right) = (sides(a, left), sides(b, right));
        let branch = Branch { variable, low: self.and(left.0, right.0)?, high: self.and(left.1, right.1)? };
        let (result, slot) = (self.node(branch)?, hash & (self.cache.len() - 1));
        self.cache[slot] = [a, b, result];
        Ok(result)
    }

    /// The worlds that are in either.
    pub fn or(&mut self, a: Node, b: Node) -> Result<Node, Stop> {
        Ok(!self.and(!a, !b)?)
    }

    /// The worlds that are in all.
    pub fn all(&mut self, nodes: impl IntoIterator<Item = Node>) -> Result<Node, Stop> {
        let mut nodes: smallvec::SmallVec<[Node; 8]> = nodes.into_iter().collect();
        // From the bottom up, each step only adds nodes on top.
        nodes.sort_by_key(|&node| std::cmp::Reverse(self.branch(node).variable));
        nodes.into_iter().try_fold(Node::TRUE, |all, node| self.and(all, node))
    }
}
