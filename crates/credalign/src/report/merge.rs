//! The report of `merge`.

use credalign_conflict::Part;
use credalign_model::Mapping;

use super::cells::{Cells, Status};
use super::page::{Summary, Tone};
use super::{count, open_search};
use crate::{Merge, Problem, Rejection, Repair, Result};

impl Merge {
    /// A self-contained web page that lists what became of each cell, and draws the conflicts that cost a cell its
    /// place. Those are sought anew.
    ///
    /// # Panics
    ///
    /// It may, unless this is a result of `problem`.
    pub fn report(&self, problem: &Problem) -> String {
        let mut cells = Cells::new(problem, Status::Kept);
        let rejected = self.rejected.iter().map(|rejected| (&rejected.cell, Some(rejected.reason)));
        for (cell, reason) in self.cells.iter().map(|cell| (cell, None)).chain(rejected) {
            let status = match reason {
                None => Status::Kept,
                Some(Rejection::Improbable) => Status::Improbable,
                Some(Rejection::Rival) => Status::Outranked,
                Some(Rejection::Conflict) => Status::Removed,
            };
            cells.mark(cell, status).cell.measure = cell.measure;
        }
        let mut caveats = open_search(self.complete, &self.ignored);
        match reasons(problem, &cells) {
            Ok(repair) => repair.add_conflicts(&mut cells),
            Err(error) => caveats.push(format!("The conflicts cannot be drawn: {error}")),
        }
        let rejected = |reason| self.rejected.iter().filter(|cell| cell.reason == reason).count() as f64;
        cells.page(Summary {
            command: "merge",
            headline: format!("Kept {} of {}", count(self.kept, "cell", "cells"), count(cells.rows.len(), "proposed", "proposed")),
            tone: if self.complete { Tone::Good } else { Tone::Warning },
            lead: format!(
                "A {} alignment from {}. A cell's measure is now the probability that it is right; below {:.2} it is improbable.",
                if self.one_to_one { "one-to-one" } else { "many-to-many" },
                count(self.matchers.len(), "matcher", "matchers"),
                self.min,
            ),
            caveats,
            figures: vec![
                (self.kept as f64, "Kept"),
                (rejected(Rejection::Improbable), "Improbable"),
                (rejected(Rejection::Rival), "Outranked by a rival"),
                (rejected(Rejection::Conflict), "Removed for a conflict"),
            ],
            warnings: &self.warnings,
            ignored: &self.ignored,
            ..Summary::default()
        })
    }
}

/// The repair of the kept and the removed cells that leaves the kept ones alone. Its conflicts say why the others went.
fn reasons(problem: &Problem, cells: &Cells<'_>) -> Result<Repair> {
    let status = |at: usize| cells.rows[at].status;
    let probable: Vec<usize> =
        (0..cells.rows.len()).filter(|&at| matches!(status(at), Status::Kept | Status::Removed)).collect();
    let correspondences = probable.iter().map(|&at| problem.mapping.correspondences[at].clone()).collect();
    let mapping = Mapping { matchers: problem.mapping.matchers.clone(), correspondences };
    let kept = (0..probable.len()).filter(|&at| matches!(status(probable[at]), Status::Kept));
    let keep: Vec<Part> = kept.map(|correspondence| Part { correspondence, half: None }).collect();
    let mut repair = Problem { mapping, ..problem.clone() }.repair_keeping(&keep, false)?;
    repair.conflicts.iter_mut().flat_map(|conflict| &mut conflict.correspondences).for_each(|at| *at = probable[*at]);
    Ok(repair)
}
