//! The coherent alignment that loses the least confidence.

mod keep;

use std::path::{Path, PathBuf};

use credalign_conflict::{self as search, Options, Part};
use credalign_import::{refuse_to_overwrite, write_alignment};
use credalign_model::{self as model, Alignment, Half, Relation};
use serde::Serialize;

use crate::{AlignmentFormat, Cell, Conflict, Error, Logic, Problem, Result};

/// What a repair may do. Each method has the meaning of the command-line option of the same name.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct RepairOptions {
    keep: Vec<PathBuf>,
    weaken: bool,
}

impl RepairOptions {
    /// Any cell may be removed, and none is weakened.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an alignment file whose cells must stay.
    pub fn keep(mut self, file: impl Into<PathBuf>) -> Self {
        self.keep.push(file.into());
        self
    }

    /// Whether `=` may become `<` or `>`, which loses half its confidence.
    pub fn weaken(self, weaken: bool) -> Self {
        Self { weaken, ..self }
    }
}

/// What [`Problem::repair`] did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Repair {
    /// The number of cells that stay, weakened ones included.
    pub kept: usize,
    /// The cells that go.
    pub removed: Vec<Change>,
    /// The equivalences that lose one direction, each with its new relation.
    pub weakened: Vec<Change>,
    /// The confidence that is lost. A weakened cell counts half.
    pub loss: f64,
    /// No repair loses less than this.
    pub lower_bound: f64,
    /// Whether the search was complete and no repair loses less.
    pub optimal: bool,
    /// Whether the result is proved coherent.
    pub complete: bool,
    /// Conflicts that the repair settles. For each changed cell there is one that no other change settles.
    pub conflicts: Vec<Conflict>,
    /// The axioms and cells that were not used, or only in part.
    pub ignored: Vec<String>,
    /// What was odd about the inputs, and which limits were met.
    pub warnings: Vec<String>,
    #[serde(skip)]
    alignment: Alignment,
    #[serde(skip)]
    inputs: Vec<PathBuf>,
}

/// A cell that a repair removes or weakens.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The cell.
    #[serde(flatten)]
    pub cell: Cell,
    /// The conflicts that it settles, as positions in [`Repair::conflicts`]. Those that no other change settles come first.
    pub settles: Vec<usize>,
}

impl Problem {
    /// Finds the coherent part of the united alignments that loses the least confidence.
    ///
    /// # Errors
    ///
    /// If a file of cells to keep cannot be read, those cells conflict, or the ontologies and the data are inconsistent
    /// without any alignment.
    pub fn repair(&self, options: &RepairOptions) -> Result<Repair> {
        let mut warnings = self.warnings.clone();
        let keep = self.parts_to_keep(&options.keep, &mut warnings).map_err(Error::input)?;
        let mut repair = self.repair_keeping(&keep, options.weaken)?;
        repair.warnings.splice(..0, warnings);
        repair.inputs.extend_from_slice(&options.keep);
        Ok(repair)
    }

    /// The repair that leaves these parts alone, with the warnings of the search only.
    pub(crate) fn repair_keeping(&self, keep: &[Part], weaken: bool) -> Result<Repair> {
        let search = Options { weaken, ..self.search_options(Logic::Full, &self.budget()) };
        let mut finder = self.finder_for(&self.mapping, search)?;
        let repair = finder.repair(keep).map_err(Error::finding)?;
        let complete = finder.is_complete();
        let reasons = finder.reasons(&repair);
        let settled = finder.settled(&repair, &reasons);
        let change = |correspondence, half| Change {
            cell: self.part(Part { correspondence, half }),
            settles: settled.get(&correspondence).cloned().unwrap_or_default(),
        };
        Ok(Repair {
            kept: self.mapping.correspondences.len() - repair.removed.len(),
            removed: repair.removed.iter().map(|&at| change(at, None)).collect(),
            weakened: repair.weakened.iter().map(|&(at, half)| change(at, Some(half))).collect(),
            loss: repair.loss,
            lower_bound: repair.lower_bound,
            optimal: complete && repair.is_least,
            complete,
            conflicts: self.explained(&mut finder, &reasons),
            ignored: finder.ignored(),
            warnings: finder.warnings(),
            alignment: Alignment { cells: self.repaired_cells(&repair), ..self.heading.clone() },
            inputs: self.files.clone(),
        })
    }

    fn repaired_cells(&self, repair: &search::Repair) -> Vec<model::Cell> {
        let mut cells: Vec<_> = self.mapping.correspondences.iter().map(|found| Some(found.cell.clone())).collect();
        repair.removed.iter().for_each(|&at| cells[at] = None);
        for &(at, half) in &repair.weakened {
            let relation = if half == Half::Forward { Relation::Below } else { Relation::Above };
            cells[at].iter_mut().for_each(|cell| cell.relation = relation.clone());
        }
        cells.into_iter().flatten().collect()
    }
}

impl Repair {
    /// Writes the repaired alignment. Without a format, the file's name decides. What the format cannot hold is added to
    /// the warnings.
    ///
    /// # Errors
    ///
    /// If the file cannot be written, its name gives no format, or it is one of the inputs.
    pub fn write(&mut self, out: impl AsRef<Path>, format: Option<AlignmentFormat>) -> Result<()> {
        let (out, format) = (out.as_ref(), format.map(AlignmentFormat::to_import));
        refuse_to_overwrite(out, &self.inputs).map_err(Error::input)?;
        write_alignment(&self.alignment, out, format, &mut self.warnings).map(drop).map_err(Error::input)
    }
}
