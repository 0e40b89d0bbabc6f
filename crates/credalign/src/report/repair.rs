//! The report of `repair`.

use super::cells::{Cells, Status};
use super::page::{Summary, Tone};
use super::{count, open_search};
use crate::{Cell, Problem, Repair};

impl Repair {
    /// A self-contained web page that draws the conflict behind each change, and lists the cells.
    ///
    /// # Panics
    ///
    /// It may, unless this is a result of `problem`.
    pub fn report(&self, problem: &Problem) -> String {
        let mut cells = Cells::new(problem, Status::Kept);
        for change in &self.removed {
            cells.mark(&change.cell, Status::Removed);
        }
        for change in &self.weakened {
            let whole = Cell { relation: "=".to_owned(), ..change.cell.clone() };
            cells.mark(&whole, Status::Weakened).note = Some(format!("to {}", change.cell.relation));
        }
        self.add_conflicts(&mut cells);
        let mut figures = vec![(self.kept as f64, "Cells kept"), (self.removed.len() as f64, "Removed")];
        figures.extend((!self.weakened.is_empty()).then_some((self.weakened.len() as f64, "Weakened")));
        figures.push((self.loss, "Confidence lost"));
        cells.page(Summary {
            command: "repair",
            headline: self.headline(),
            tone: if self.optimal { Tone::Good } else { Tone::Warning },
            lead: self.lead(),
            caveats: open_search(self.complete, &self.ignored),
            figures,
            warnings: &self.warnings,
            ignored: &self.ignored,
            ..Summary::default()
        })
    }

    /// Adds the first conflict of each change as a root conflict, and then the others.
    pub(super) fn add_conflicts(&self, cells: &mut Cells<'_>) {
        let mut is_added = vec![false; self.conflicts.len()];
        for (changes, verb) in [(&self.removed, "is removed"), (&self.weakened, "is all that stays")] {
            for change in changes {
                if let Some(&at) = change.settles.first().filter(|&&at| !is_added[at]) {
                    is_added[at] = true;
                    cells.add(&self.conflicts[at], Some(format!("That is why {} {verb}.", change.cell.text())));
                }
            }
        }
        let others = self.conflicts.iter().zip(is_added).filter(|&(_, is_added)| !is_added);
        others.for_each(|(conflict, _)| cells.add(conflict, None));
    }

    fn headline(&self) -> String {
        let all = count(self.kept + self.removed.len(), "cell", "cells");
        match (self.removed.len(), self.weakened.len()) {
            (0, 0) => format!("No change to the {all}"),
            (removed, 0) => format!("Removed {removed} of {all}"),
            (0, weakened) => format!("Weakened {weakened} of {all}"),
            (removed, weakened) => format!("Removed {removed} and weakened {weakened} of {all}"),
        }
    }

    fn lead(&self) -> String {
        let state = if self.complete { "The result is coherent" } else { "The conflicts that were found are settled" };
        if self.optimal {
            format!("{state}, and no repair loses less confidence.")
        } else {
            format!("{state}. No repair loses less than {:.3}.", (self.lower_bound * 1e3 + 1e-6).floor() / 1e3)
        }
    }
}
