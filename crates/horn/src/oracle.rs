//! The Horn reasoner as an [`Oracle`].

use std::sync::Arc;

use credalign_model::{AxiomId, Budget, Clash, Findings, Gap, Oracle, Predicate, Subject, Theory, Verdict};

use crate::Concept;
use crate::data::{Claim, Network};
use crate::program::{Goal, Program};
use crate::saturation::{Engine, Mode, Reason};
use crate::sweep::{self, Explanations};

/// Finds the clashes that follow from the Horn part of a theory.
#[derive(Debug)]
pub struct Horn {
    pub(crate) program: Arc<Program>,
    decider: Engine,
    explainer: Engine,
    /// Made when axioms are first asked for.
    supporter: Option<Engine>,
    /// Switches with which the theory has a model.
    consistent: Option<Vec<bool>>,
    /// Switches, and for each concept whether it is known to be satisfiable with them.
    satisfiable: (Vec<bool>, Vec<bool>),
}

impl Horn {
    /// Prepares for questions about the theory, in time that grows linearly with its size.
    pub fn new(theory: Theory<'_>) -> Self {
        let program = Arc::new(Program::new(theory, Goal::Clashes));
        Self {
            decider: Engine::new(&program, Mode::Decide),
            explainer: Engine::new(&program, Mode::Explain),
            supporter: None,
            consistent: None,
            satisfiable: (vec![false; theory.switches.len()], vec![false; program.size()]),
            program,
        }
    }

    /// The number of facts that it has drawn conclusions from, in all sweeps and tests.
    pub fn steps(&self) -> u64 {
        self.decider.rules.work + self.explainer.rules.work
    }

    /// Whether the theory has a model.
    pub(crate) fn is_consistent(&mut self, on: &[bool], budget: &Budget) -> Result<bool, Gap> {
        if self.consistent.as_ref().is_some_and(|known| is_subset(on, known)) {
            return Ok(true);
        }
        self.decider.prepare(on, budget);
        let is_consistent = !Network::saturate(&mut self.decider)?.has(Claim::Clash);
        if is_consistent {
            self.consistent = Some(on.to_vec());
        }
        Ok(is_consistent)
    }

    /// Why the theory has no model, if it has none.
    fn inconsistency(&mut self, on: &[bool], budget: &Budget) -> Result<Option<Clash>, Gap> {
        if self.is_consistent(on, budget)? {
            return Ok(None);
        }
        self.explainer.prepare(on, budget);
        let reason = refute(&mut self.explainer, Subject::Everything)?;
        Ok(reason.map(|reason| Clash { subject: Subject::Everything, switches: reason.switches.into_vec() }))
    }

    /// The classes that are broken whatever the data say, superclasses first.
    pub(crate) fn broken(&mut self, classes: &[Predicate], on: &[bool], budget: &Budget) -> Result<Vec<Concept>, Gap> {
        let (known_with, known) = &mut self.satisfiable;
        if !is_subset(on, known_with) {
            on.clone_into(known_with);
            known.fill(false);
        }
        let open: Vec<Concept> =
            classes.iter().map(|&class| class.into()).filter(|it: &Concept| !known[it.index()]).collect();
        self.decider.prepare(on, budget);
        let broken = sweep::broken(&mut self.decider, &open)?;
        if on == known_with {
            open.iter().for_each(|class| known[class.index()] = true);
            broken.iter().for_each(|class| known[class.index()] = false);
        }
        Ok(broken)
    }

    fn clash(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Result<Option<Clash>, Gap> {
        if subject != Subject::Everything {
            self.explainer.prepare(on, budget);
            if let Some(reason) = refute(&mut self.explainer, subject)? {
                return Ok(Some(Clash { subject, switches: reason.switches.into_vec() }));
            }
        }
        Ok(self.inconsistency(on, budget)?.map(|clash| Clash { subject, ..clash }))
    }
}

impl Oracle for Horn {
    fn gaps(&self) -> &[Gap] {
        &self.program.gaps
    }

    fn test(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Verdict {
        match self.clash(subject, on, budget) {
            Ok(clash) => clash.map_or(Verdict::Satisfiable, Verdict::Clash),
            Err(gap) => Verdict::Unknown(gap),
        }
    }

    fn sweep(&mut self, classes: &[Predicate], on: &[bool], budget: &Budget) -> Findings {
        let mut gaps = match self.inconsistency(on, budget) {
            Ok(Some(clash)) => return Findings { clashes: vec![clash], gaps: Vec::new() },
            other => Vec::from_iter(other.err()),
        };
        let mut explanations = Explanations::default();
        let outcome = self.broken(classes, on, budget).and_then(|broken| {
            self.explainer.prepare(on, budget);
            explanations.extend(&mut self.explainer, &broken)
        });
        gaps.extend(outcome.err());
        gaps.dedup();
        let clash = |&class: &Predicate| {
            Some(Clash { subject: Subject::Class(class), switches: explanations.0.remove(&class.into())? })
        };
        Findings { clashes: classes.iter().filter_map(clash).collect(), gaps }
    }

    fn support(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Option<Vec<AxiomId>> {
        let program = &self.program;
        let engine = self.supporter.get_or_insert_with(|| Engine::new(program, Mode::Support));
        engine.prepare(on, budget);
        let reason = refute(engine, subject).ok()?.or_else(|| refute(engine, Subject::Everything).ok()?)?;
        Some(reason.axioms(&engine.contexts))
    }
}

/// Why the data clash, or why a class is broken whatever the data say.
fn refute(engine: &mut Engine, subject: Subject) -> Result<Option<Reason>, Gap> {
    match subject {
        Subject::Everything => Ok(Network::saturate(engine)?.clash(engine)),
        Subject::Class(class) => engine.start(&[Concept::THING, class.into()]).map(|()| engine.clash()),
    }
}

fn is_subset(some: &[bool], all: &[bool]) -> bool {
    // Without an early exit, this compiles to vector instructions.
    some.iter().zip(all).fold(true, |within, (&some, &all)| within & (all | !some))
}
