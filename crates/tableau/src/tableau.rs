//! The reasoner as conflict search sees it.

use std::sync::Arc;

use credalign_model::{AxiomId, Budget, Clash, Findings, Gap, Oracle, Predicate, Subject, Switch, Theory, Verdict};

use crate::compile::compile;
use crate::reason::{Premise, Reason};
use crate::rules::{Atom, Rules};
use crate::search::{Goal, Memory, Outcome, Search};

/// The steps that all questions may take if there is no deadline: so many, and so many more for each axiom.
const MOST_STEPS: (u64, u64) = (100_000_000, 1000);

/// A sound and complete reasoner for OWL 2 DL, built once for a [`Theory`] and asked with any switches on.
///
/// It keeps each answer with the switches that it depends on, so a question costs little if the switches that changed
/// have no bearing on it.
#[derive(Debug)]
pub struct Tableau {
    rules: Rules,
    memory: Memory,
    /// By predicate: the last model in which the class had a member.
    class_models: Vec<Option<Model>>,
    /// The last model of each island of assertions.
    island_models: Vec<Option<Model>>,
    /// By predicate: whether another class is said to be its subclass.
    is_general: Vec<bool>,
}

/// What is left of a model: the switches that must be off for it to be one.
#[derive(Clone, Debug)]
struct Model(Arc<[Switch]>);

impl Model {
    fn fits(known: &Option<Self>, on: &[bool]) -> bool {
        known.as_ref().is_some_and(|model| model.0.iter().all(|&switch| !on[switch as usize]))
    }
}

/// Why there is no model to show.
enum Failure {
    /// The axioms and switches that leave none.
    Clash(Vec<Reason>),
    Unknown(Gap),
}

impl Tableau {
    /// Compiles the theory, in time about linear in its size.
    pub fn new(theory: Theory<'_>) -> Self {
        let (rules, predicates) = (compile(theory), theory.symbols.predicates().len());
        let mut is_general = vec![false; rules.atoms.len()];
        let superclasses = rules.atoms[..predicates].iter().flat_map(|class| &class.implies);
        superclasses
            .filter(|(_, origin)| origin.switch().is_none())
            .for_each(|(sup, _)| is_general[sup.index()] = true);
        let mut memory = Memory::default();
        memory.most_steps = MOST_STEPS.0 + MOST_STEPS.1 * theory.fixed.len() as u64;
        memory.lemmas.resize(predicates, None);
        let (class_models, island_models) = (vec![None; predicates], vec![None; rules.islands.len()]);
        Self { rules, memory, class_models, island_models, is_general }
    }

    /// The steps that it has taken for all questions.
    pub fn steps(&self) -> u64 {
        self.memory.steps
    }

    /// Makes every model a forest, so that tests exercise blocking.
    #[cfg(test)]
    pub(crate) fn forbid_sharing(&mut self) {
        self.memory.unshared.extend((0..self.rules.atoms.len() as u32).map(Atom));
    }

    fn decide(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Result<(), Failure> {
        match (self.find_model(on, budget), subject) {
            (whole, Subject::Everything) | (whole @ Err(Failure::Clash(_)), _) => whole,
            (whole, Subject::Class(class)) => self.find_member(class, on, budget).and(whole),
        }
    }

    /// Looks for a model of the whole theory.
    fn find_model(&mut self, on: &[bool], budget: &Budget) -> Result<(), Failure> {
        let mut result = self.find_member(Predicate::THING, on, budget);
        for island in 0..self.island_models.len() {
            if matches!(result, Err(Failure::Clash(_) | Failure::Unknown(Gap::Stopped))) {
                break;
            }
            if !Model::fits(&self.island_models[island], on) {
                match self.search(None, Some(island), on, budget) {
                    Ok(model) => self.island_models[island] = Some(model),
                    Err(failure) => result = Err(failure),
                }
            }
        }
        result
    }

    /// Looks for a member of the class, given that the theory has a model. Unless a nominal comes up, the assertions can
    /// be left out: the two models can stand side by side.
    fn find_member(&mut self, class: Predicate, on: &[bool], budget: &Budget) -> Result<(), Failure> {
        if self.class_models.get(class.index()).is_none_or(|known| Model::fits(known, on)) {
            return Ok(());
        }
        let result = self.search(Some(Atom(class.0)), None, on, budget);
        if let Err(Failure::Clash(premises)) = &result {
            self.memory.lemmas[class.index()] = Some(premises[..].into());
        }
        result.map(drop)
    }

    fn search(
        &mut self,
        member: Option<Atom>,
        island: Option<usize>,
        on: &[bool],
        budget: &Budget,
    ) -> Result<Model, Failure> {
        let assertions = island.map_or(&[][..], |island| &self.rules.islands[island]);
        match Search::run(&self.rules, &mut self.memory, Goal { member, assertions }, on, budget) {
            Outcome::Model(skipped) => {
                let model = Model(skipped.into());
                self.credit(&model, on);
                Ok(model)
            }
            Outcome::Clash(premises) => Err(Failure::Clash(premises)),
            Outcome::NeedsIndividuals => self.search(member, Some(0), on, budget),
            Outcome::Unknown(gap) => Err(Failure::Unknown(gap)),
        }
    }

    /// Notes the model for every class that has a member in it and lacks a model that fits.
    fn credit(&mut self, model: &Model, on: &[bool]) {
        for atom in self.memory.inhabited_atoms() {
            if let Some(known) = self.class_models.get_mut(atom.index())
                && !known.as_ref().is_some_and(|known| Arc::ptr_eq(&known.0, &model.0))
                && !Model::fits(known, on)
            {
                *known = Some(model.clone());
            }
        }
    }
}

fn clash(subject: Subject, premises: &[Reason]) -> Clash {
    Clash { subject, switches: premises.iter().filter_map(|premise| premise.switch()).collect() }
}

impl Oracle for Tableau {
    fn gaps(&self) -> &[Gap] {
        &self.rules.gaps
    }

    fn test(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Verdict {
        match self.decide(subject, on, budget) {
            Ok(()) => Verdict::Satisfiable,
            Err(Failure::Clash(premises)) => Verdict::Clash(clash(subject, &premises)),
            Err(Failure::Unknown(gap)) => Verdict::Unknown(gap),
        }
    }

    fn sweep(&mut self, classes: &[Predicate], on: &[bool], budget: &Budget) -> Findings {
        let mut findings = Findings::default();
        match self.find_model(on, budget) {
            Ok(()) => {}
            Err(Failure::Clash(premises)) => {
                return Findings { clashes: vec![clash(Subject::Everything, &premises)], gaps: Vec::new() };
            }
            Err(Failure::Unknown(gap)) => findings.gaps.push(gap),
        }
        // A model for a specific class is one for its superclasses too.
        let mut order: Vec<(usize, Predicate)> = classes.iter().copied().enumerate().collect();
        order.sort_by_key(|(_, class)| self.is_general.get(class.index()).copied());
        let mut clashes = Vec::new();
        for (position, class) in order {
            if findings.gaps.contains(&Gap::Stopped) {
                break;
            }
            match self.find_member(class, on, budget) {
                Err(Failure::Clash(premises)) => clashes.push((position, clash(Subject::Class(class), &premises))),
                Err(Failure::Unknown(gap)) if !findings.gaps.contains(&gap) => findings.gaps.push(gap),
                _ => {}
            }
        }
        clashes.sort_unstable_by_key(|&(position, _)| position);
        findings.clashes = clashes.into_iter().map(|(_, clash)| clash).collect();
        findings
    }

    fn support(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Option<Vec<AxiomId>> {
        let Err(Failure::Clash(premises)) = self.decide(subject, on, budget) else { return None };
        let axioms = premises.into_iter().filter_map(|reason| match reason.premise() {
            Some(Premise::Axiom(id)) => Some(id),
            _ => None,
        });
        Some(axioms.collect())
    }
}
