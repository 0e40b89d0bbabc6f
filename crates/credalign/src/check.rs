//! Unsatisfiable classes, and the conflicts behind them.

use serde::Serialize;

use crate::{Cell, Conflict, Conservativity, Logic, Problem, Result};

/// What [`Problem::check`] found.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// Whether no conflict was found.
    pub coherent: bool,
    /// Whether the ontologies, the data and all cells together have a model, as far as was found.
    pub consistent: bool,
    /// Whether no conflict was missed.
    pub complete: bool,
    /// Whether no unsatisfiable class was missed. It stays true if there are merely too many conflicts to list.
    pub decided: bool,
    /// The IRIs of the classes that the cells make unsatisfiable. If there is no model even without the data, they are
    /// all that an axiom or a cell mentions.
    pub unsatisfiable: Vec<String>,
    /// Their short names, with labels where the names are codes.
    #[serde(skip)]
    pub unsatisfiable_names: Vec<String>,
    /// A few cells whose removal would settle all the conflicts. The one that breaks the most classes comes first.
    pub causes: Vec<Cause>,
    /// The conflicts: first the plainest one of each cause, in the order of the causes, and then the others.
    pub conflicts: Vec<Conflict>,
    /// The conservativity violations, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conservativity: Option<Conservativity>,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd about the inputs, and which limits were met.
    pub warnings: Vec<String>,
}

/// A cell that conflicts go through. Each conflict and each unsatisfiable class is put down to one cause.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Cause {
    /// The cell.
    pub cell: Cell,
    /// Its conflicts, as positions in [`Check::conflicts`]. The plainest comes first.
    pub conflicts: Vec<usize>,
    /// The number of its unsatisfiable classes.
    pub classes: usize,
}

impl Problem {
    /// Finds the classes that the united alignments make unsatisfiable, and the conflicts behind them.
    ///
    /// # Errors
    ///
    /// If the ontologies and the data are inconsistent without any alignment.
    pub fn check(&self) -> Result<Check> {
        self.examine(false)
    }

    /// As [`Self::check`], and also lists the conservativity violations.
    ///
    /// # Errors
    ///
    /// If the ontologies and the data are inconsistent without any alignment.
    pub fn check_with_conservativity(&self) -> Result<Check> {
        self.examine(true)
    }

    fn examine(&self, with_conservativity: bool) -> Result<Check> {
        let mut finder = self.finder(Logic::Full, &self.budget())?;
        let found = finder.incoherence();
        let decided = finder.has_decided_all();
        let mut warnings = self.warnings.clone();
        let conservativity = with_conservativity.then(|| self.conservativity(&mut finder, &mut warnings));
        let conflicts = finder.conflicts();
        let causes = finder.causes(&conflicts);
        let roots = causes.iter().flat_map(|cause| cause.conflicts.first());
        let order: Vec<usize> =
            roots.chain(causes.iter().flat_map(|it| it.conflicts.iter().skip(1))).copied().collect();
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &at)| places[at] = place);
        let conflicts = self.explained(&mut finder, &order.iter().map(|&at| conflicts[at].clone()).collect::<Vec<_>>());
        let cause = |cause: &credalign_conflict::Cause| Cause {
            cell: self.part(cause.part),
            conflicts: cause.conflicts.iter().map(|&at| places[at]).collect(),
            classes: cause.classes,
        };
        Ok(Check {
            coherent: found.consistent && found.unsatisfiable.is_empty() && conflicts.is_empty(),
            consistent: found.consistent,
            complete: finder.is_complete(),
            decided,
            unsatisfiable: found.unsatisfiable.iter().map(|&class| self.kb.symbols.iri(class).to_string()).collect(),
            unsatisfiable_names: found.unsatisfiable.iter().map(|&class| self.readable(class)).collect(),
            causes: causes.iter().map(cause).collect(),
            conflicts,
            conservativity,
            ignored: finder.ignored(),
            warnings: [warnings, finder.warnings()].concat(),
        })
    }
}
