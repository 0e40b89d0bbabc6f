//! Derivations and inconsistencies, in cells, axioms and facts.

use credalign_model::{Axiom, ClassExpression, Diagnostic, Origin};
use credalign_reason::{self as reason, Failure, Inconsistency};
use serde::Serialize;

use crate::program::Prepared;
use crate::{Conflicts, Error, Problem};

/// An error shows at most so many steps, choices or rules.
const SHOWN: usize = 30;

/// Why an answer has its bounds.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The likeliest derivations that a bounded search found, the likeliest first.
    pub derivations: Vec<Derivation>,
    /// The cells and other lone choices that move the answer most, the strongest first.
    pub influences: Vec<Influence>,
}

/// One way in which an answer follows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The probability that all its choices hold and nothing blocks it.
    pub probability: f64,
    /// Each step comes after those that it needs.
    pub steps: Vec<Step>,
}

/// One inference of a [`Derivation`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The atom that follows.
    pub atom: String,
    /// The conclusions of earlier steps that it needs, and the atoms that it needs under `not`.
    pub from: Vec<String>,
    /// The cells, axioms, facts and rules that it uses.
    pub reasons: Vec<String>,
    /// The atomic choices that it needs, each written as `0.62::hmatch_1`.
    pub choices: Vec<String>,
}

/// What an answer would be if one choice were decided.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Influence {
    /// The atomic choice.
    pub choice: String,
    /// Its cell, or its place in a rule file.
    pub source: String,
    /// Its probability.
    pub probability: f64,
    /// The lower and upper bound if it is false.
    pub without: [f64; 2],
    /// The lower and upper bound if it is true.
    pub with: [f64; 2],
}

impl Step {
    /// Its grounds as one line: the premises, the reasons and the choices.
    pub fn grounds(&self) -> String {
        let from = (!self.from.is_empty()).then(|| format!("from {}", self.from.join(", ")));
        let by = (!self.reasons.is_empty()).then(|| format!("by {}", self.reasons.join(" and ")));
        let given = (!self.choices.is_empty()).then(|| format!("if {}", self.choices.join(", ")));
        [from, by, given].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}

impl Prepared {
    pub(crate) fn explanation(&self, problem: &Problem, found: reason::Explanation) -> Explanation {
        let derivation = |found: reason::Derivation| Derivation {
            probability: found.probability,
            steps: found.steps.iter().map(|step| self.step(problem, step)).collect(),
        };
        let influence = |found: reason::Influence| Influence {
            choice: found.choice,
            source: self.source(problem, found.origin),
            probability: found.probability,
            without: [found.without.lower, found.without.upper],
            with: [found.with.lower, found.with.upper],
        };
        Explanation {
            derivations: found.derivations.into_iter().map(derivation).collect(),
            influences: found.influences.into_iter().map(influence).collect(),
        }
    }

    fn step(&self, problem: &Problem, step: &reason::Step) -> Step {
        Step {
            atom: step.conclusion.clone().unwrap_or_else(|| "a clash".to_owned()),
            from: step.premises.clone(),
            reasons: step.origins.iter().map(|&origin| self.source(problem, origin)).collect(),
            choices: step
                .choices
                .iter()
                .map(|(choice, probability)| format!("{}::{choice}", short(*probability)))
                .collect(),
        }
    }

    fn source(&self, problem: &Problem, origin: Origin) -> String {
        match origin {
            Origin::Line { file, line } => format!("{}:{line}", self.program.files[file as usize]),
            Origin::Axiom(id) => match (problem.kb.axiom(id), &problem.kb.source(id).file) {
                (Axiom::PropertyAssertion(..) | Axiom::ClassAssertion(ClassExpression::Named(_), _), file) => {
                    format!("a fact in {file}")
                }
                (axiom, file) => {
                    format!("{} ({file})", axiom.text(&self.symbols, &|predicate| problem.readable(predicate)))
                }
            },
            Origin::Cell { correspondence, vote } => {
                let cell = problem.cell(&problem.mapping.correspondences[correspondence as usize]);
                format!("{} ({})", cell.text(), cell.votes[vote as usize].matcher)
            }
            Origin::Several(_) | Origin::Logic => String::new(),
        }
    }

    /// Whether the clash is a conflict among cells that an unfinished search should have dealt with.
    pub(super) fn has_missed(&self, problem: &Problem, clash: &Inconsistency) -> bool {
        let origins = || clash.steps.iter().flat_map(|step| &step.origins);
        matches!(problem.options.conflicts, Conflicts::Trust | Conflicts::Repair)
            && !self.complete
            && origins().any(|origin| matches!(origin, Origin::Cell { .. }))
            && !origins().any(|origin| matches!(origin, Origin::Line { .. }))
    }

    /// The failure as an error.
    pub(crate) fn error(&self, problem: &Problem, failure: Failure) -> Error {
        match failure {
            Failure::Input(fault) => Error::input(fault),
            Failure::Limit(fault) => Error::limit(fault),
            Failure::Inconsistent(found) => Error::finding(self.inconsistency(problem, &found)),
        }
    }

    /// The total choice, and the argument that it has no model.
    pub(crate) fn inconsistency(&self, problem: &Problem, found: &Inconsistency) -> Diagnostic {
        let fault =
            if found.steps.is_empty() { "the program has no answer set" } else { "the knowledge base is inconsistent" };
        let mut lines = vec![match found.choices.as_slice() {
            [] => fault.to_owned(),
            choices => format!("{fault} in each total choice with: {}", abridged(choices.to_vec()).join(", ")),
        }];
        let steps = found
            .steps
            .iter()
            .map(|step| self.step(problem, step))
            .map(|step| format!("{}: {}", step.atom, step.grounds()));
        let vetoes = found.vetoes.iter().map(|&origin| format!("ruled out by {}", self.source(problem, origin)));
        lines.extend(abridged(steps.chain(vetoes).collect()));
        let fault = Diagnostic::new(lines.join("\n  "));
        let uses_cell =
            found.steps.iter().flat_map(|step| &step.origins).any(|origin| matches!(origin, Origin::Cell { .. }));
        match problem.options.conflicts {
            Conflicts::Keep if uses_cell => {
                fault.hint("--conflicts trust, repair or defeasible would deal with conflicts among cells")
            }
            _ => fault,
        }
    }
}

fn short(probability: f64) -> f64 {
    format!("{probability:.5e}").parse().unwrap_or(probability)
}

/// The first and the last items of a long list.
fn abridged(mut items: Vec<String>) -> Vec<String> {
    if items.len() > SHOWN + 1 {
        let left_out = items.len() - SHOWN;
        items.splice(SHOWN / 2..SHOWN / 2 + left_out, [format!("… {left_out} more …")]);
    }
    items
}
