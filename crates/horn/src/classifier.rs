//! The named superclasses that follow from the Horn part of a theory.

use std::sync::Arc;

use credalign_model::{Budget, Gap, Predicate, Theory};

use crate::Concept;
use crate::program::{Goal, Program};
use crate::saturation::{Engine, Mode};

/// Lists superclasses. Unlike [`Horn`](crate::Horn), it keeps the axioms that cannot lead to a clash.
#[derive(Debug)]
pub struct Classifier {
    engine: Engine,
    predicates: u32,
}

impl Classifier {
    /// Prepares for questions about the theory.
    pub fn new(theory: Theory<'_>) -> Self {
        let program = Arc::new(Program::new(theory, Goal::Subsumers));
        Self { engine: Engine::new(&program, Mode::Classify), predicates: theory.symbols.predicates().len() as u32 }
    }

    /// What it leaves out of the theory.
    pub fn gaps(&self) -> &[Gap] {
        &self.engine.rules.program.gaps
    }

    /// The class's named superclasses, sorted, with itself and `owl:Thing`; only `owl:Nothing` if it is broken.
    ///
    /// The data are not checked. Calls in a row with the same switches share their work.
    pub fn subsumers(&mut self, class: Predicate, on: &[bool], budget: &Budget) -> Result<Vec<Predicate>, Gap> {
        self.engine.prepare(on, budget);
        self.engine.start(&[Concept::THING, class.into()])?;
        if self.engine.root.has(Concept::NOTHING) {
            return Ok(vec![Predicate::NOTHING]);
        }
        let named = self.engine.root.concepts().filter(|concept| concept.0 < self.predicates);
        let mut subsumers: Vec<Predicate> = named.map(|concept| Predicate(concept.0)).collect();
        subsumers.sort_unstable();
        Ok(subsumers)
    }
}
