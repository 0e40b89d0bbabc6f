//! Whether a model is an answer set: it is if no set of its atoms is unfounded.

use batsat::Lit;
use credalign_model::Budget;
use rustc_hash::FxHashMap;

use super::sat::Sat;
use crate::Stop;
use crate::graph::Lists;
use crate::label::Clause;

/// A model, with the rules whose bodies hold in it.
pub(super) struct Founding<'a> {
    pub rules: Vec<&'a Clause>,
    pub holds: &'a [bool],
}

pub(super) enum Verdict {
    /// These rules, by position, suffice to make the model minimal.
    Stable(Vec<usize>),
    /// No rule derives an atom of one of these sets from outside it.
    Unfounded(Vec<Vec<u32>>),
}

impl Founding<'_> {
    pub fn check(&self, budget: &Budget) -> Result<Verdict, Stop> {
        let (doubtful, supports) = self.derive();
        if !doubtful.contains(&true) {
            return Ok(Verdict::Stable(supports));
        }
        let loops = self.unsupported_loops(&doubtful);
        if !loops.is_empty() {
            return Ok(Verdict::Unfounded(loops));
        }
        Ok(match self.search(&doubtful, budget)? {
            Some(set) => Verdict::Unfounded(vec![set]),
            None => Verdict::Stable((0..self.rules.len()).collect()),
        })
    }

    fn true_heads(&self, rule: &Clause) -> impl Iterator<Item = u32> + Clone {
        rule.heads.iter().copied().filter(|&head| self.holds[head as usize])
    }

    /// Applies the rules that have one true head. Gives the true atoms that stay underived, and the rules it used.
    fn derive(&self) -> (Vec<bool>, Vec<usize>) {
        let premises = (0..).zip(&self.rules).flat_map(|(at, rule)| rule.positive.iter().map(move |&atom| (atom, at)));
        let by_premise = Lists::from_pairs(self.holds.len(), premises);
        let mut missing: Vec<usize> = self.rules.iter().map(|rule| rule.positive.len()).collect();
        let mut ready: Vec<usize> = (0..missing.len()).filter(|&rule| missing[rule] == 0).collect();
        let (mut doubtful, mut supports) = (self.holds.to_vec(), Vec::new());
        while let Some(rule) = ready.pop() {
            let mut heads = self.true_heads(self.rules[rule]);
            let (Some(head), None) = (heads.next(), heads.next()) else { continue };
            if std::mem::replace(&mut doubtful[head as usize], false) {
                supports.push(rule);
                for &next in by_premise.get(head) {
                    missing[next as usize] -= 1;
                    ready.extend((missing[next as usize] == 0).then_some(next as usize));
                }
            }
        }
        (doubtful, supports)
    }

    /// The strongly connected sets of doubtful atoms that are unfounded as they are.
    fn unsupported_loops(&self, doubtful: &[bool]) -> Vec<Vec<u32>> {
        let edges = self.rules.iter().flat_map(|rule| {
            self.true_heads(rule).flat_map(|head| rule.positive.iter().map(move |&atom| (head, atom)))
        });
        let edges = edges.filter(|&(head, atom)| doubtful[head as usize] && doubtful[atom as usize]);
        let components = Lists::from_pairs(doubtful.len(), edges).components();
        let (owners, mut supported) = (components.owners(), vec![false; doubtful.len()]);
        for rule in &self.rules {
            let Some(home) = self.true_heads(rule).next().map(|head| owners[head as usize]) else { continue };
            let is_inside = |atom: u32| owners[atom as usize] == home;
            supported[home as usize] |=
                self.true_heads(rule).all(is_inside) && !rule.positive.iter().copied().any(is_inside);
        }
        let loops =
            components.iter().zip(supported).filter(|&(atoms, supported)| doubtful[atoms[0] as usize] && !supported);
        loops.map(|(atoms, _)| atoms.to_vec()).collect()
    }

    /// Any unfounded set of doubtful atoms. Only a loop through two heads of one rule needs this search.
    fn search(&self, doubtful: &[bool], budget: &Budget) -> Result<Option<Vec<u32>>, Stop> {
        let (mut sat, atoms) =
            (Sat::new(budget), || (0..doubtful.len() as u32).filter(|&atom| doubtful[atom as usize]));
        let inside: FxHashMap<u32, Lit> = atoms().map(|atom| (atom, sat.fresh())).collect();
        sat.add(atoms().map(|atom| inside[&atom]));
        for rule in self.rules.iter().filter(|rule| self.true_heads(rule).all(|head| doubtful[head as usize])) {
            let premises = rule.positive.iter().filter_map(|atom| inside.get(atom).copied());
            sat.add(premises.chain(self.true_heads(rule).map(|head| !inside[&head])));
        }
        Ok(sat.solve(&[])?.then(|| atoms().filter(|atom| sat.holds(inside[atom])).collect()))
    }
}
