//! The exchange between an individual and its unnamed successors.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::contexts::{ContextId, Contexts};
use super::node::{Fact, Node};
use super::proof::{Cause, Inference};
use crate::Concept;
use crate::program::{Existential, Meaning, Program, Universal};

#[derive(Debug)]
struct Successor {
    /// The ∃ concept that calls for it.
    name: Concept,
    existential: Existential,
    told: SmallVec<[Concept; 4]>,
    /// The context for what it was told, once that has been looked up.
    context: Option<ContextId>,
    is_stale: bool,
}

/// The facts of a node that bear on its successors.
#[derive(Debug, Default)]
pub struct Successors {
    list: Vec<Successor>,
    positions: FxHashMap<Concept, usize>,
    universals: Vec<(Concept, Universal)>,
    /// The successors have been checked against the universals before this position.
    universals_seen: usize,
    /// Each [`Fact::Sole`], as its successor and its bound.
    soles: Vec<(Concept, Concept)>,
    /// The successors from which something new may follow.
    stale: Vec<usize>,
}

impl Successors {
    #[inline]
    pub fn note(&mut self, fact: Fact, program: &Program) {
        match fact {
            Fact::Is(concept) => match program.meaning(concept) {
                Meaning::Some(existential) => self.push(concept, program.existentials[existential as usize]),
                Meaning::All(universal) => self.universals.push((concept, program.universals[universal as usize])),
                Meaning::AtMostOne(_) | Meaning::ParentCounted => (0..self.list.len()).for_each(|it| self.touch(it)),
                _ => {}
            },
            Fact::Told { successor, concept } => {
                let position = self.positions[&successor];
                self.list[position].told.push(concept);
                self.list[position].context = None;
                self.touch(position);
            }
            Fact::Sole { successor, bound } => {
                self.soles.push((successor, bound));
                self.touch(self.positions[&successor]);
            }
            Fact::Shown { .. } => {}
        }
    }

    /// Takes back the latest fact.
    #[inline]
    pub fn forget(&mut self, fact: Fact, program: &Program) {
        match fact {
            Fact::Is(concept) => match program.meaning(concept) {
                Meaning::Some(_) => drop((self.list.pop(), self.positions.remove(&concept))),
                Meaning::All(_) => drop(self.universals.pop()),
                _ => {}
            },
            Fact::Told { successor, .. } => {
                let successor = &mut self.list[self.positions[&successor]];
                successor.told.pop();
                successor.context = None;
            }
            Fact::Sole { .. } => drop(self.soles.pop()),
            Fact::Shown { .. } => {}
        }
    }

    /// Notes that nothing new follows from any successor.
    pub fn mark_fresh(&mut self) {
        self.universals_seen = self.universals.len();
        for position in self.stale.drain(..) {
            self.list.get_mut(position).into_iter().for_each(|successor| successor.is_stale = false);
        }
    }

    fn push(&mut self, name: Concept, existential: Existential) {
        self.positions.insert(name, self.list.len());
        self.list.push(Successor { name, existential, told: SmallVec::new(), context: None, is_stale: false });
        self.touch(self.list.len() - 1);
    }

    fn touch(&mut self, position: usize) {
        if !std::mem::replace(&mut self.list[position].is_stale, true) {
            self.stale.push(position);
        }
    }

    /// The successors from which something new may follow, each with its context.
    pub fn take_stale(&mut self, contexts: &mut Contexts) -> Vec<(usize, ContextId)> {
        if self.universals_seen < self.universals.len() {
            for position in 0..self.list.len() {
                let mut new = self.universals[self.universals_seen..].iter().map(|(_, all)| Fact::Is(all.via));
                if self.list[position].context.is_none_or(|it| new.any(|via| contexts[it].outputs.contains(&via))) {
                    self.touch(position);
                }
            }
        }
        let stale = self.stale.clone();
        self.mark_fresh();
        stale.into_iter().map(|position| (position, self.context(position, contexts))).collect()
    }

    pub fn context(&mut self, position: usize, contexts: &mut Contexts) -> ContextId {
        let successor = &mut self.list[position];
        *successor.context.get_or_insert_with(|| contexts.find(successor.existential.seed, &successor.told))
    }
}

impl Node {
    /// All inferences that involve one successor y of this individual x.
    ///
    /// ```text
    ///  ⊥(y)      Parent B(y)      ∀r.B(x)    r(x, y)      ≤1 r.B(x)    r(x, y)    B(y)
    /// ──────    ─────────────    ────────────────────    ──────────────────────────────
    ///  ⊥(x)         B(x)                 B(y)              y is the sole r.B of x
    /// ```
    pub fn infer_from_successor(
        &self,
        (position, context): (usize, ContextId),
        program: &Program,
        contexts: &Contexts,
        found: &mut Vec<Inference<Fact>>,
    ) {
        let successor = self.successors.list[position].name;
        for (output, fact) in contexts.outputs(context) {
            let Fact::Is(concept) = fact else { continue };
            let report = |conclusion| Inference::new(conclusion, Cause::Context(output), [Fact::Is(successor)]);
            let shown = Fact::Shown { successor, concept };
            match program.meaning(concept) {
                Meaning::Parent(class) => found.push(report(Fact::Is(class))),
                Meaning::Via(_) => {
                    let mut universals =
                        self.successors.universals.iter().filter(|(_, all)| all.via == concept).peekable();
                    found.extend(universals.peek().map(|_| report(shown)));
                    found.extend(universals.map(|&(name, all)| {
                        Inference::plain(Fact::Told { successor, concept: all.filler }, [Fact::Is(name), shown])
                    }));
                }
                Meaning::Counted(bound) if self.has(bound) => {
                    found.extend([
                        report(shown),
                        Inference::plain(Fact::Sole { successor, bound }, [Fact::Is(bound), shown]),
                    ]);
                }
                _ if fact == Fact::CLASH => found.push(report(Fact::CLASH)),
                _ => {}
            }
        }
        self.infer_merges(position, program, found);
    }

    /// ```text
    ///  y and z are the sole r.B of x      y is the sole r.B of x    r(x, parent)    B(parent)
    /// ───────────────────────────────    ─────────────────────────────────────────────────────
    ///   each has the other's seed               the parent has the seed of y
    /// ```
    fn infer_merges(&self, position: usize, program: &Program, found: &mut Vec<Inference<Fact>>) {
        let Successors { list, positions, soles, .. } = &self.successors;
        let this = &list[position];
        for &(_, bound) in soles.iter().filter(|(successor, _)| *successor == this.name) {
            let sole = |successor: &Successor| Fact::Sole { successor: successor.name, bound };
            for (other, _) in soles.iter().filter(|&&(other, its)| its == bound && other != this.name) {
                let other = &list[positions[other]];
                found.extend([(this, other), (other, this)].map(|(a, b)| {
                    Inference::plain(Fact::Told { successor: a.name, concept: b.existential.seed }, [sole(a), sole(b)])
                }));
            }
            let parent_counted = program.bound(bound).parent_counted;
            if self.has(parent_counted) {
                found.push(Inference::plain(Fact::Is(this.existential.fold), [sole(this), Fact::Is(parent_counted)]));
            }
        }
    }
}
