//! `merge`: one coherent alignment from many matchers.

mod choice;

use std::path::{Path, PathBuf};

use credalign_eval::{Candidates, Model, Policy};
use credalign_import::{refuse_to_overwrite, write_alignment};
use credalign_model::{Alignment, Diagnostic};
use serde::Serialize;

use crate::options::words;
use crate::weighing::Weighing;
use crate::{AlignmentFormat, Cell, Error, Problem, Result};

/// What [`Problem::merge`] otherwise decides from the model or the data.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct MergeOptions {
    min: Option<f64>,
    one_to_one: Option<bool>,
}

impl MergeOptions {
    /// Leaves everything to the model or the data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes only the cells with at least this probability.
    pub fn min(mut self, probability: f64) -> Self {
        self.min = Some(probability);
        self
    }

    /// Sets whether an entity may be equivalent to at most one other.
    pub fn one_to_one(mut self, one_to_one: bool) -> Self {
        self.one_to_one = Some(one_to_one);
        self
    }
}

/// The result of [`Problem::merge`]. The measure of each cell is the probability that it is right.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Merge {
    /// The number of cells in the merged alignment.
    pub kept: usize,
    /// The least probability that a cell needed.
    pub min: f64,
    /// Whether each entity is equivalent to at most one other by design.
    pub one_to_one: bool,
    /// Whether no conflict was missed, so that the alignment is certainly coherent.
    pub complete: bool,
    /// The axioms that the search for conflicts did not use.
    pub ignored: Vec<String>,
    /// Each matcher's part in the result.
    pub matchers: Vec<Contribution>,
    /// The merged alignment.
    pub cells: Vec<Cell>,
    /// The other cells that some matcher proposed.
    pub rejected: Vec<Rejected>,
    /// What was odd about the inputs.
    pub warnings: Vec<String>,
    #[serde(skip)]
    alignment: Alignment,
    #[serde(skip)]
    inputs: Vec<PathBuf>,
}

/// One matcher's part in a [`Merge`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Contribution {
    /// Its name.
    pub name: String,
    /// Its trust: as given, as learned, or as estimated from its agreement with the others.
    pub trust: f64,
    /// The number of its usable cells.
    pub proposed: usize,
    /// How many of them were kept.
    pub kept: usize,
}

words! {
    /// Why a cell is not in the merged alignment.
    Rejection {
        /// Its probability is too low.
        Improbable = "improbable",
        /// A more probable cell relates the same entities or, in a one-to-one alignment, one of them.
        Rival = "rival",
        /// It is in a conflict with other probable cells.
        Conflict = "conflict",
    }
}

/// A cell that is not in the merged alignment.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Rejected {
    /// The cell.
    #[serde(flatten)]
    pub cell: Cell,
    /// Why.
    pub reason: Rejection,
}

impl Merge {
    /// Writes the merged alignment, in `format` or else the one that the file's name calls for. What the format
    /// cannot hold is added to the warnings.
    ///
    /// # Errors
    ///
    /// If there is no format, or the file is an input or cannot be written. An old file is then left as it was.
    pub fn write(&mut self, file: impl AsRef<Path>, format: Option<AlignmentFormat>) -> Result<()> {
        let (file, format) = (file.as_ref(), format.map(AlignmentFormat::to_import));
        refuse_to_overwrite(file, &self.inputs).map_err(Error::input)?;
        write_alignment(&self.alignment, file, format, &mut self.warnings).map(drop).map_err(Error::input)
    }
}

impl Problem {
    /// Gives each correspondence a probability, takes the probable ones, and repairs their conflicts.
    ///
    /// # Errors
    ///
    /// Unless there are two ontologies and an alignment; or if the ontologies and data are inconsistent on their own.
    pub fn merge(&self, options: MergeOptions) -> Result<Merge> {
        self.check_mergeable(options).map_err(Error::input)?;
        let (budget, default) = (self.budget(), Model::default());
        budget.report(format_args!("weighing the cells"));
        let Weighing { learned, trust_is_given } = &self.weighing;
        let (model, mapping) = learned.as_ref().map_or((&default, &self.mapping), |(model, raw)| (model, raw));
        let candidates = Candidates::new(&self.kb, mapping, trust_is_given.then_some(&self.trust));
        let (probabilities, usual) = (model.probabilities(&candidates), model.policy(&candidates));
        let policy = Policy {
            min: options.min.unwrap_or(usual.min),
            one_to_one: options.one_to_one.unwrap_or(usual.one_to_one),
        };
        let choice = self.choose(&candidates, &probabilities, policy, &budget)?;
        let trust = if learned.is_some() { &self.trust } else { candidates.trust() };
        let mut merge = Merge {
            kept: choice.kept().count(),
            min: policy.min,
            one_to_one: policy.one_to_one,
            complete: choice.complete,
            matchers: self.contributions(trust, &choice.rejections),
            ignored: choice.ignored,
            cells: Vec::new(),
            rejected: Vec::new(),
            warnings: [&self.warnings[..], &choice.warnings].concat(),
            alignment: self.empty_alignment(),
            inputs: self.files.clone(),
        };
        for ((correspondence, measure), rejection) in
            mapping.correspondences.iter().zip(probabilities).zip(choice.rejections)
        {
            let cell = Cell { measure, ..self.cell(correspondence) };
            if let Some(reason) = rejection {
                merge.rejected.push(Rejected { cell, reason });
            } else {
                merge.cells.push(cell);
                merge.alignment.cells.push(credalign_model::Cell { measure, ..correspondence.cell.clone() });
            }
        }
        Ok(merge)
    }

    fn check_mergeable(&self, options: MergeOptions) -> Result<(), Diagnostic> {
        let ontologies = self.kb.symbols.ontologies.len();
        if ontologies != 2 {
            let fault = Diagnostic::new(format!("merging needs two ontologies, not {ontologies}"));
            return Err(fault.hint("give the two that the alignments relate, each with -o"));
        }
        if self.mapping.matchers.is_empty() {
            return Err(Diagnostic::new("there is no alignment to merge").hint("give the matchers' files with -a"));
        }
        match options.min.filter(|min| !(0.0..=1.0).contains(min)) {
            Some(min) => Err(Diagnostic::new(format!("the least probability is {min}, not between 0 and 1"))),
            None => Ok(()),
        }
    }

    fn contributions(&self, trust: &[f64], rejections: &[Option<Rejection>]) -> Vec<Contribution> {
        let whole = trust.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut all: Vec<Contribution> = (self.mapping.matchers.iter().zip(trust))
            .map(|(name, trust)| Contribution { name: name.clone(), trust: trust / whole, proposed: 0, kept: 0 })
            .collect();
        for (correspondence, rejection) in self.mapping.correspondences.iter().zip(rejections) {
            for vote in &correspondence.votes {
                all[vote.matcher].proposed += 1;
                all[vote.matcher].kept += usize::from(rejection.is_none());
            }
        }
        all
    }

    fn empty_alignment(&self) -> Alignment {
        let ontologies = [0, 1].map(|side| self.kb.symbols.ontologies[side].iri.clone());
        Alignment { matcher: "credalign".to_owned(), ontologies, ..Alignment::default() }
    }
}
