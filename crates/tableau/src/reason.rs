//! Why a fact holds. Reasons are joined in constant time, and unfolded only when there is a clash.

use credalign_model::{AxiomId, Switch};

use crate::rules::Atom;

/// What a fact rests on in the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Premise {
    Axiom(AxiomId),
    Switch(Switch),
    /// The hope that the same successors can serve all nodes with this existential restriction.
    Sharing(Atom),
    /// The guess at this depth of the search.
    Guess(u32),
}

/// A set of premises: none, one, or the union of two reasons. Single premises sort in the order of their variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Reason(u32);

const INDEX_BITS: u32 = 29;
const UNION: u32 = 5;

impl Reason {
    /// The reason for what holds by definition.
    pub const NONE: Self = Self(0);

    /// The premise, if it is a single one.
    pub fn premise(self) -> Option<Premise> {
        match self.parts() {
            (1, index) => Some(Premise::Axiom(AxiomId(index))),
            (2, index) => Some(Premise::Switch(index)),
            (3, index) => Some(Premise::Sharing(Atom(index))),
            (4, index) => Some(Premise::Guess(index)),
            _ => None,
        }
    }

    /// The switch, if it is a single one.
    pub fn switch(self) -> Option<Switch> {
        if let Some(Premise::Switch(switch)) = self.premise() { Some(switch) } else { None }
    }

    fn new(kind: u32, index: u32) -> Self {
        Self(kind << INDEX_BITS | index)
    }

    fn parts(self) -> (u32, u32) {
        (self.0 >> INDEX_BITS, self.0 & ((1 << INDEX_BITS) - 1))
    }
}

impl From<Premise> for Reason {
    fn from(premise: Premise) -> Self {
        match premise {
            Premise::Axiom(id) => Self::new(1, id.0),
            Premise::Switch(switch) => Self::new(2, switch),
            Premise::Sharing(atom) => Self::new(3, atom.0),
            Premise::Guess(depth) => Self::new(4, depth),
        }
    }
}

/// The unions of reasons that have been formed.
#[derive(Debug, Default)]
pub struct Reasons {
    unions: Vec<[Reason; 2]>,
    visited: Vec<bool>,
}

impl Reasons {
    pub fn join(&mut self, first: Reason, second: Reason) -> Reason {
        if first == Reason::NONE || first == second {
            return second;
        }
        if second == Reason::NONE {
            return first;
        }
        self.unions.push([first, second]);
        Reason::new(UNION, self.unions.len() as u32 - 1)
    }

    pub fn join_all(&mut self, reasons: impl IntoIterator<Item = Reason>) -> Reason {
        reasons.into_iter().fold(Reason::NONE, |all, next| self.join(all, next))
    }

    /// The single premises of a reason, sorted, so that the latest guess comes last.
    pub fn unfold(&mut self, reason: Reason) -> Vec<Reason> {
        self.visited.resize(self.visited.len().max(self.unions.len()), false);
        let (mut premises, mut open, mut seen) = (Vec::new(), vec![reason], Vec::new());
        while let Some(reason) = open.pop() {
            match reason.parts() {
                (UNION, index) if !std::mem::replace(&mut self.visited[index as usize], true) => {
                    seen.push(index);
                    open.extend(self.unions[index as usize]);
                }
                (UNION | 0, _) => {}
                _ => premises.push(reason),
            }
        }
        seen.into_iter().for_each(|index| self.visited[index as usize] = false);
        premises.sort_unstable();
        premises.dedup();
        premises
    }

    pub fn len(&self) -> usize {
        self.unions.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.unions.truncate(len);
    }
}
