//! Inferences, and what a chain of them rests on.

use std::hash::Hash;

use credalign_model::{AxiomId, Switch};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::contexts::{Contexts, OutputId};
use crate::{Concept, Origin};

/// What allows an inference.
#[derive(Clone, Copy, Debug)]
pub enum Cause {
    Clause(Origin),
    /// The concept is in the core of the context.
    Core(Concept),
    /// A context derived it, from the concepts that it was told.
    Context(OutputId),
}

#[derive(Clone, Copy, Debug)]
pub struct Inference<F> {
    pub conclusion: F,
    pub cause: Cause,
    pub premises: [Option<F>; 2],
}

impl<F> Inference<F> {
    pub fn new<const N: usize>(conclusion: F, cause: Cause, premises: [F; N]) -> Self {
        let mut premises = premises.into_iter();
        Self { conclusion, cause, premises: [premises.next(), premises.next()] }
    }

    /// An inference that needs no axiom.
    pub fn plain<const N: usize>(conclusion: F, premises: [F; N]) -> Self {
        Self::new(conclusion, Cause::Clause(Origin::Definition), premises)
    }
}

/// What inferences are about.
pub trait Statement: Copy + Eq + Hash {
    /// The statement that the context which causes `inference` was told `concept`.
    fn told(inference: &Inference<Self>, concept: Concept) -> Self;
}

/// What one proof rests on.
#[derive(Clone, Debug, Default)]
pub struct Reason {
    /// Sorted, with those of the contexts that it used.
    pub switches: SmallVec<[Switch; 4]>,
    /// The concepts of its own core.
    pub core: SmallVec<[Concept; 4]>,
    /// The axioms of its own inferences, if they were asked for.
    axioms: Vec<AxiomId>,
    /// What it took from contexts, if axioms were asked for.
    outputs: Vec<OutputId>,
}

impl Reason {
    /// Follows the first inference of each statement back from `goal`.
    pub fn trace<F: Statement>(goal: F, first: impl Fn(F) -> Inference<F>, contexts: &Contexts, axioms: bool) -> Self {
        let mut reason = Self::default();
        let mut seen = FxHashSet::default();
        let mut pending: SmallVec<[F; 8]> = [goal].into_iter().collect();
        while let Some(statement) = pending.pop() {
            if !seen.insert(statement) {
                continue;
            }
            let inference = first(statement);
            pending.extend(inference.premises.into_iter().flatten());
            match inference.cause {
                Cause::Clause(Origin::Switch(switch)) => reason.switches.push(switch),
                Cause::Clause(Origin::Axiom(id)) if axioms => reason.axioms.push(id),
                Cause::Clause(_) => {}
                Cause::Core(concept) => reason.core.push(concept),
                Cause::Context(output) => {
                    let inner = contexts.reason(output);
                    reason.switches.extend_from_slice(&inner.switches);
                    reason.outputs.extend(axioms.then_some(output));
                    pending.extend(inner.core.iter().map(|&concept| F::told(&inference, concept)));
                }
            }
        }
        reason.switches.sort_unstable();
        reason.switches.dedup();
        reason
    }

    /// All axioms of the proof, sorted.
    pub fn axioms(&self, contexts: &Contexts) -> Vec<AxiomId> {
        let (mut axioms, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![self]);
        while let Some(reason) = pending.pop() {
            axioms.extend(&reason.axioms);
            pending.extend(reason.outputs.iter().filter(|&&id| seen.insert(id)).map(|&id| contexts.reason(id)));
        }
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }
}
