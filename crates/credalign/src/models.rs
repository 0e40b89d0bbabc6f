//! The models of a program without choices.

use serde::Serialize;

use crate::{Problem, Result, Semantics};

/// The well-founded model or the answer sets. Atoms are sorted, and spelled as a query would spell them.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Models {
    /// The semantics.
    pub semantics: Semantics,
    /// The true atoms of each model. With defeasible cells, each maximal selection has its own.
    pub models: Vec<Vec<String>>,
    /// Under the well-founded semantics, the atoms that are true in every model.
    #[serde(rename = "true", skip_serializing_if = "Option::is_none")]
    pub true_atoms: Option<Vec<String>>,
    /// Under the well-founded semantics, the other atoms that are not false in every model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undefined: Option<Vec<String>>,
    /// Why there is no model, if there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Whether all models are listed, and every axiom was used.
    pub complete: bool,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd.
    pub warnings: Vec<String>,
}

impl Problem {
    /// At most `limit` models. With no limit, the list ends after 1,000 models or a million atoms.
    ///
    /// # Errors
    ///
    /// If the program has choices, a rule file is wrong, a limit is passed, or the ontologies and the data are
    /// inconsistent on their own.
    pub fn models(&self, limit: Option<usize>) -> Result<Models> {
        let budget = self.budget();
        let mut prepared = self.prepare(&budget, false)?;
        let found = prepared.task(self, &budget).models(limit).map_err(|failure| prepared.error(self, failure))?;
        prepared.add_gaps(self, &found.gaps);
        let count = found.models.len();
        prepared.warnings.extend(
            found.is_cut.then(|| format!("there are more models than the {count} listed; --limit sets the number")),
        );
        let (true_atoms, undefined) = found.well_founded.unzip();
        Ok(Models {
            semantics: self.options.semantics,
            models: found.models,
            true_atoms,
            undefined,
            reason: found.inconsistency.map(|found| prepared.inconsistency(self, &found).to_string()),
            complete: prepared.complete && !found.is_cut,
            ignored: prepared.ignored,
            warnings: prepared.warnings,
        })
    }
}
