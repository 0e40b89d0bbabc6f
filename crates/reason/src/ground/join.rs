//! The bindings under which a rule's body may hold.

use credalign_model::{Budget, Condition, Constant, Rule, Symbols};
use smallvec::SmallVec;

use super::atoms::{AtomId, Atoms, UNBOUND, resolve, substitute, unify};
use crate::{Datalog, Stop};

/// Positions in a rule's body.
pub(super) type Positions = SmallVec<[u32; 8]>;

/// The search for the instances of one rule that use one new atom.
pub(super) struct Join<'a> {
    pub datalog: &'a Datalog,
    pub symbols: &'a Symbols,
    pub budget: &'a Budget,
    pub atoms: &'a Atoms,
    pub rule: &'a Rule,
    /// The new atom and its position. Earlier positions may not use it, so that no instance is found twice.
    pub new: (AtomId, u32),
    /// The bindings, one after the other.
    pub found: &'a mut Vec<Constant>,
    pub count: usize,
    /// The most bindings that may be found.
    pub room: usize,
    pub steps: &'a mut u64,
}

impl Join<'_> {
    /// Tests the conditions that are bound, and goes on with the atom that has the fewest candidates.
    pub fn extend(&mut self, pending: &[u32], binding: &[Constant]) -> Result<(), Stop> {
        *self.steps += 1;
        if self.count > self.room || (self.steps.is_multiple_of(1 << 14) && self.budget.is_spent()) {
            return Err(Stop);
        }
        let (mut open, mut best) = (Positions::new(), None::<(u32, &[AtomId])>);
        // Atoms tend to arrive in the order of the body, so a missing one is found soonest from the end.
        for &position in pending.iter().rev() {
            match self.rule.body[position as usize] {
                Condition::Holds(ref atom) => {
                    let pattern = substitute(atom, binding);
                    if pattern.contains(&UNBOUND) {
                        let candidates = self.atoms.candidates(atom.predicate, &pattern);
                        best = best.filter(|(_, few)| few.len() < candidates.len()).or(Some((position, candidates)));
                        open.push(position);
                    } else if !self.atoms.find(atom.predicate, &pattern).is_some_and(|it| self.may_use(it, position)) {
                        return Ok(());
                    }
                }
                Condition::Compare(left, comparison, right) => match [left, right].map(|term| resolve(term, binding)) {
                    [UNBOUND, _] | [_, UNBOUND] => open.push(position),
                    [a, b] if self.datalog.compare(self.symbols, a, comparison, b) => {}
                    _ => return Ok(()),
                },
                Condition::Not(_) | Condition::Dl(..) => {}
            }
        }
        let Some((position, candidates)) = best else {
            self.found.extend_from_slice(binding);
            self.count += 1;
            return Ok(());
        };
        open.retain(|other| *other != position);
        let terms = self.rule.body[position as usize].terms();
        for &candidate in candidates {
            let extended = unify(&terms, self.atoms.arguments(candidate), binding);
            if let Some(extended) = extended.filter(|_| self.may_use(candidate, position)) {
                self.extend(&open, &extended)?;
            }
        }
        Ok(())
    }

    fn may_use(&self, atom: AtomId, position: u32) -> bool {
        atom != self.new.0 || position > self.new.1
    }
}
