//! The axioms behind a conflict.

mod excerpt;
mod order;
mod text;

use std::time::Duration;

use credalign_model::{AxiomId, Budget, Predicate, Subject};
use rayon::prelude::*;

use self::excerpt::Excerpt;
use crate::{Conflict, Finder};

/// The time that explanations get after the budget has ended.
const GRACE: Duration = Duration::from_secs(1);

/// When the explanations have used this many axioms, the remaining conflicts get none.
const MOST_AXIOMS: usize = 300_000;

/// Why some correspondences cannot hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    /// What they break. Of several classes, it is one with a short argument.
    pub subject: Subject,
    /// The axioms that it takes, in an order in which they can be read as an argument.
    pub axioms: Vec<AxiomId>,
    /// Whether the axioms suffice and none can be spared. A limit may leave too many, or none at all.
    pub is_minimal: bool,
}

impl Finder<'_> {
    /// An explanation of each conflict. If a limit is passed, the earlier ones are served first.
    pub fn explain(&mut self, conflicts: &[Conflict]) -> Vec<Explanation> {
        let is_late = self.reasoners.budget.is_spent();
        let budget = if is_late { Budget::default().within(GRACE) } else { self.reasoners.budget.clone() };
        let mut used = 0;
        let mut supports = Vec::new();
        for (done, conflict) in conflicts.iter().enumerate() {
            budget.report(format_args!("explaining conflict {done} of {}", conflicts.len()));
            let on = self.reasoners.switches.only(&conflict.switches);
            let oracle = Some(self.reasoners.oracle(conflict.layer)).filter(|_| used < MOST_AXIOMS);
            supports.push(oracle.and_then(|oracle| oracle.support(conflict.subject, &on, &budget)));
            used += supports[done].as_ref().map_or(0, Vec::len);
        }
        let (kb, logic) = (self.reasoners.kb, self.reasoners.last().logic);
        let (switches, namesakes, was_satisfiable) =
            (&self.reasoners.switches, &self.reasoners.namesakes, &self.was_satisfiable);
        let explain = |(conflict, support): (&Conflict, Option<Vec<AxiomId>>)| {
            let unexplained = Explanation { subject: conflict.subject, axioms: Vec::new(), is_minimal: false };
            let Some(support) = support else { return unexplained };
            let cells: Vec<_> = conflict.switches.iter().flat_map(|&it| &switches.axioms[it as usize]).collect();
            let is_eligible = |class: Predicate| was_satisfiable[class.index()] == Some(true);
            let excerpt = Excerpt::new(kb, namesakes, &cells, support, conflict.subject);
            let mut explanation = excerpt.minimise(logic, is_eligible, &budget);
            order::as_argument(&mut explanation, kb, &cells);
            explanation
        };
        let explanations: Vec<_> = conflicts.par_iter().zip(supports).map(explain).collect();
        let rough = explanations.iter().filter(|explanation| !explanation.is_minimal).count();
        if rough > 0 {
            let all = explanations.len();
            self.notes.push(format!("a limit left {rough} of {all} conflicts without a minimal set of axioms"));
        }
        explanations
    }
}
