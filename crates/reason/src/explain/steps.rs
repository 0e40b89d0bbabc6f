//! Proofs in the user's own terms. What the compiler added is folded into the step that uses it.

use credalign_model::{Constant, Origin, Predicate, Symbols};
use rustc_hash::FxHashSet;

use super::proof::Proofs;
use crate::Datalog;
use crate::diagram::World;
use crate::ground::{AtomId, Ground, RuleId, Status};
use crate::label::{Labels, Owner};
use crate::models::Cause;

/// One inference.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Step {
    /// The atom that follows; none for a clash.
    pub conclusion: Option<String>,
    /// The atoms that it follows from, and those under `not`.
    pub premises: Vec<String>,
    /// The atomic choices that it needs, with their probabilities.
    pub choices: Vec<(String, f64)>,
    /// The lines, axioms and cells that it uses.
    pub origins: Vec<Origin>,
}

/// A total choice that has no model.
#[derive(Clone, Debug)]
pub struct Inconsistency {
    /// The part of the total choice that matters, such as `rain` and `not wind`.
    pub choices: Vec<String>,
    /// The proof of a clash; empty if the fault is that no answer set is left.
    pub steps: Vec<Step>,
    /// The lines, axioms and cells that leave no answer set.
    pub vetoes: Vec<Origin>,
}

/// Spells ground atoms and proofs.
pub struct Speller<'a> {
    pub datalog: &'a Datalog,
    pub symbols: &'a Symbols,
}

impl Speller<'_> {
    /// The predicate's name, unless it is an auxiliary.
    pub fn predicate(&self, predicate: Predicate) -> Option<String> {
        let is_named = predicate.index() < self.symbols.predicates().len() && !self.symbols.is_hidden(predicate);
        is_named.then(|| self.symbols.spell(predicate)).or_else(|| self.datalog.spellings.get(&predicate).cloned())
    }

    /// The atom as a query would spell it, unless it is an auxiliary.
    pub fn atom(&self, ground: &Ground, atom: AtomId) -> Option<String> {
        let name =
            self.predicate(Some(ground.atoms.predicate(atom)).filter(|&predicate| predicate != Predicate::THING)?)?;
        let named = self.symbols.constants().len();
        let spell = |&c: &Constant| {
            if c.index() < named {
                self.symbols.spell_constant(c)
            } else {
                format!("_:unnamed{}", c.index() - named + 1)
            }
        };
        let arguments: Vec<String> = ground.atoms.arguments(atom).iter().map(spell).collect();
        Some(if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) })
    }

    /// The steps that prove the roots.
    pub(super) fn steps(&self, proofs: &Proofs<'_>, roots: &[AtomId]) -> Vec<Step> {
        let ground = proofs.labels.cone.ground;
        let step = |atom: AtomId| {
            let conclusion =
                self.atom(ground, atom).filter(|_| roots.contains(&atom) || !self.is_folded(proofs, atom))?;
            let step = match proofs.reason(atom) {
                Some(rule) => self.step(proofs, rule),
                None => Step { choices: self.choice(ground, atom).into_iter().collect(), ..Step::default() },
            };
            Some(Step { conclusion: Some(conclusion), ..step })
        };
        proofs.atoms(roots).into_iter().filter_map(step).collect()
    }

    /// Whether the atom is a choice, or a generated name for several, and so needs no step of its own.
    fn is_folded(&self, proofs: &Proofs<'_>, atom: AtomId) -> bool {
        let ground = proofs.labels.cone.ground;
        let is_generated = ground.atoms.arguments(atom).is_empty()
            && !self.datalog.spellings.contains_key(&ground.atoms.predicate(atom));
        proofs.reason(atom).is_none_or(|rule| is_generated && ground.rule(rule).origin == Origin::Logic)
    }

    fn choice(&self, ground: &Ground, atom: AtomId) -> Option<(String, f64)> {
        let probability = match ground.status(atom) {
            Status::Choice { alternative, value } => ground.alternatives[alternative as usize][value as usize],
            _ => 1.0,
        };
        Some((self.atom(ground, atom)?, probability))
    }

    /// The rule as a step, with the rules behind its auxiliary premises.
    fn step(&self, proofs: &Proofs<'_>, rule: RuleId) -> Step {
        let ground = proofs.labels.cone.ground;
        let (mut step, mut seen, mut pending) = (Step::default(), FxHashSet::default(), vec![rule]);
        while let Some(rule) = pending.pop().map(|rule| ground.rule(rule)) {
            step.origins.extend(self.datalog.sources(rule.origin));
            for &atom in rule.positive.iter().filter(|&&atom| seen.insert(atom)) {
                match (proofs.reason(atom), self.atom(ground, atom).filter(|_| !self.is_folded(proofs, atom))) {
                    (None, _) => step.choices.extend(self.choice(ground, atom)),
                    (_, Some(premise)) => step.premises.push(premise),
                    (Some(rule), None) => pending.push(rule),
                }
            }
            step.premises.extend(
                rule.negative.iter().filter_map(|&atom| self.atom(ground, atom)).map(|atom| format!("not {atom}")),
            );
        }
        step.origins.sort_unstable();
        step.origins.dedup();
        step
    }

    /// Why the world has no model.
    pub fn inconsistency(&self, labels: &Labels<'_>, world: &World, cause: &Cause) -> Inconsistency {
        let (ground, choices) = (labels.cone.ground, self.total_choice(labels, world));
        match cause {
            Cause::Constraint(rule) => {
                let proofs = Proofs::new(labels, world, true);
                let mut steps = self.steps(&proofs, ground.rule(*rule).positive);
                steps.retain(|step| !step.origins.is_empty() || !step.premises.is_empty());
                steps.push(self.step(&proofs, *rule));
                Inconsistency { choices, steps, vetoes: Vec::new() }
            }
            Cause::NoAnswerSet(rules) => {
                let mut vetoes: Vec<Origin> =
                    rules.iter().flat_map(|&rule| self.datalog.sources(ground.rule(rule).origin)).collect();
                vetoes.sort_unstable();
                vetoes.dedup();
                Inconsistency { choices, steps: Vec::new(), vetoes }
            }
        }
    }

    /// For each alternative that decides the world: its true choice, or else its false ones under `not`.
    fn total_choice(&self, labels: &Labels<'_>, world: &World) -> Vec<String> {
        let (ground, decisive) =
            (labels.cone.ground, FxHashSet::from_iter(world.decisive.iter().map(|&at| labels.owners[at as usize])));
        let decided = |&atom: &AtomId| match ground.status(atom) {
            Status::Choice { alternative, .. } if decisive.contains(&Owner::Alternative(alternative)) => {
                Some((alternative, !labels.diagram.contains(labels.atom(atom).sure, world), self.atom(ground, atom)?))
            }
            _ => None,
        };
        let mut choices: Vec<(u32, bool, String)> = labels.cone.atoms.iter().filter_map(decided).collect();
        choices.sort_unstable();
        choices.dedup_by(|later, earlier| later.0 == earlier.0 && !earlier.1);
        choices.into_iter().map(|(_, is_false, name)| if is_false { format!("not {name}") } else { name }).collect()
    }
}
