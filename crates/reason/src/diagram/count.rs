//! Probabilities of sets of worlds.

use std::ops::{Add, Mul};

use super::{Branch, Diagram, Node};

/// A probability, kept as its logarithm so that no product of many underflows to 0.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Mass(f64);

impl Mass {
    /// Impossible.
    pub const ZERO: Self = Self(f64::NEG_INFINITY);
    /// Certain.
    pub const ONE: Self = Self(0.0);

    /// This probability.
    pub fn of(probability: f64) -> Self {
        Self(probability.ln())
    }

    /// The probability.
    pub fn probability(self) -> f64 {
        self.0.exp()
    }

    /// Its logarithm.
    pub fn log(self) -> f64 {
        self.0
    }

    /// `self / (self + other)`, of which one is not 0.
    pub fn share(self, other: Self) -> f64 {
        1.0 / (1.0 + (other.0 - self.0).exp())
    }
}

impl Add for Mass {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (small, large) = (self.0.min(other.0), self.0.max(other.0));
        Self(if small == f64::NEG_INFINITY { large } else { large + (small - large).exp().ln_1p() })
    }
}

impl Mul for Mass {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "logarithms add")]
    fn mul(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

/// A value for each variable.
#[derive(Clone, Debug)]
pub struct World {
    values: Vec<bool>,
    /// The variables whose values put the world in the set that it was taken from.
    pub decisive: Vec<u32>,
}

impl Diagram {
    /// The probability of the set.
    pub fn mass(&mut self, node: Node) -> Mass {
        self.masses.resize(self.branches.len(), None);
        self.count(node)[1]
    }

    /// The probabilities that a variable is false, and that it is true.
    pub fn weights(&self, variable: u32) -> [Mass; 2] {
        self.weights[variable as usize]
    }

    fn count(&mut self, node: Node) -> [Mass; 2] {
        let [outside, inside] = self.masses[node.index()].unwrap_or_else(|| {
            let Branch { variable, low, high } = self.branches[node.index()];
            let (weights, low, high) = (self.weights[variable as usize], self.count(low), self.count(high));
            *self.masses[node.index()].insert([0, 1].map(|side| weights[0] * low[side] + weights[1] * high[side]))
        });
        if node.sign() { [outside, inside] } else { [inside, outside] }
    }

    /// A likely world of the set, found by taking the heavier side of each test; none if the set is empty.
    pub fn likely_world(&mut self, mut node: Node) -> Option<World> {
        let mut world =
            World { values: self.weights.iter().map(|[low, high]| high >= low).collect(), decisive: Vec::new() };
        while !node.is_constant() {
            let Branch { variable, low, high } = self.branch(node);
            let weights = self.weights[variable as usize];
            let value = high != Node::FALSE && weights[1] * self.mass(high) >= weights[0] * self.mass(low);
            world.values[variable as usize] = value;
            world.decisive.push(variable);
            node = if value { high } else { low };
        }
        (node == Node::TRUE).then_some(world)
    }

    /// Whether the world is in the set.
    pub fn contains(&self, mut node: Node, world: &World) -> bool {
        while !node.is_constant() {
            let branch = self.branch(node);
            node = if world.values[branch.variable as usize] { branch.high } else { branch.low };
        }
        node == Node::TRUE
    }
}
