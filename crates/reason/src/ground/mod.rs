//! A program without variables: the rule instances that some total choice may fire.

mod atoms;
mod grounder;
mod join;
mod twins;

use credalign_model::{Alternative, Origin};

pub use atoms::{AtomId, Atoms, Binding, UNBOUND, substitute, unify};
pub use grounder::{Folding, MAX_RULES, ground};
pub use twins::Twins;

use crate::graph::Lists;

/// The number of a ground rule. A rule comes after those that made its body possible.
pub type RuleId = u32;

/// What grounding learned of an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Nothing derives it.
    Absent,
    /// Rules may derive it.
    Possible,
    /// It holds in every total choice. The last of its rules, if it has any, shows why.
    Certain,
    /// An atomic choice.
    Choice {
        /// Its position in [`Ground::alternatives`].
        alternative: u32,
        /// Its position in that alternative.
        value: u32,
    },
    /// It says that one application of a defeasible cell is selected.
    Pick,
}

/// A ground rule.
#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    /// One of these holds.
    pub heads: &'a [AtomId],
    /// All of these hold.
    pub positive: &'a [AtomId],
    /// None of these can be derived.
    pub negative: &'a [AtomId],
    /// Where it comes from.
    pub origin: Origin,
}

#[derive(Debug)]
struct Stored {
    /// Where its heads, its positive body and its negative body start, and where they end.
    cuts: [u32; 4],
    origin: Origin,
}

/// Ground rules over numbered atoms.
#[derive(Debug, Default)]
pub struct Ground {
    /// The atoms.
    pub atoms: Atoms,
    /// The probabilities of each alternative's values. They sum to 1: the last is that of no choice.
    pub alternatives: Vec<Vec<f64>>,
    /// The rules without a head.
    pub constraints: Vec<RuleId>,
    status: Vec<Status>,
    rules: Vec<Stored>,
    literals: Vec<AtomId>,
    by_head: Lists,
}

impl Ground {
    /// What is known of the atom.
    pub fn status(&self, atom: AtomId) -> Status {
        self.status[atom as usize]
    }

    /// Whether the atom holds in some total choices, or some models, and not in others.
    pub fn is_open(&self, atom: AtomId) -> bool {
        !matches!(self.status(atom), Status::Absent | Status::Certain)
    }

    /// The rule with this number.
    pub fn rule(&self, rule: RuleId) -> Instance<'_> {
        let Stored { cuts, origin } = self.rules[rule as usize];
        let part = |part: usize| &self.literals[cuts[part] as usize..cuts[part + 1] as usize];
        Instance { heads: part(0), positive: part(1), negative: part(2), origin }
    }

    /// All rules.
    pub fn rules(&self) -> impl Iterator<Item = Instance<'_>> {
        (0..self.rules.len() as RuleId).map(|rule| self.rule(rule))
    }

    /// The rules with the atom in their head.
    pub fn rules_for(&self, atom: AtomId) -> &[RuleId] {
        self.by_head.get(atom)
    }

    /// Whether a certain atom blocks the rule, or makes it needless.
    pub fn is_idle(&self, rule: Instance<'_>) -> bool {
        rule.heads.iter().chain(rule.negative).any(|&atom| self.status(atom) == Status::Certain)
    }
}

impl<'a> Instance<'a> {
    /// All its atoms.
    pub fn atoms(self) -> impl Iterator<Item = AtomId> + Clone + 'a {
        self.heads.iter().chain(self.positive).chain(self.negative).copied()
    }
}

/// The probabilities of the choices and then of none. Several that sum to about 1 are scaled to sum to 1.
pub fn distribution(alternative: &Alternative) -> Vec<f64> {
    let probabilities = alternative.choices.iter().map(|&(_, probability)| probability);
    let sum: f64 = probabilities.clone().sum();
    if sum >= 1.0 || (alternative.choices.len() > 1 && sum >= 1.0 - Alternative::TOLERANCE) {
        probabilities.map(|probability| probability / sum).chain([0.0]).collect()
    } else {
        probabilities.chain([1.0 - sum]).collect()
    }
}
