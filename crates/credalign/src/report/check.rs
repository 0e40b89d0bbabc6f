//! The report of `check`.

use super::cells::{Cells, Class, Status};
use super::page::{Summary, Tone};
use super::{count, open_search};
use crate::{Cause, Check, Problem};

impl Check {
    /// A self-contained web page that draws each root conflict, and lists the cells and the unsatisfiable classes.
    ///
    /// # Panics
    ///
    /// It may, unless this is a result of `problem`.
    pub fn report(&self, problem: &Problem) -> String {
        let mut cells = Cells::new(problem, Status::Clear);
        for (at, conflict) in self.conflicts.iter().enumerate() {
            cells.add(conflict, self.causes.get(at).map(reach));
        }
        cells.rows.iter_mut().filter(|row| row.conflicts > 0).for_each(|row| row.status = Status::Conflicting);
        for cause in &self.causes {
            cells.mark(&cause.cell, Status::Cause);
        }
        let classes = self.unsatisfiable.iter().zip(&self.unsatisfiable_names);
        cells.unsatisfiable = classes.map(|(iri, name)| Class { iri, name }).collect();
        let (headline, tone, lead) = self.verdict();
        cells.page(Summary {
            command: "check",
            headline,
            tone,
            lead,
            caveats: open_search(self.complete, &self.ignored),
            figures: vec![
                (cells.rows.len() as f64, "Cells"),
                (self.unsatisfiable.len() as f64, "Unsatisfiable classes"),
                (self.conflicts.len() as f64, "Conflicts"),
                (self.causes.len() as f64, "Causes"),
            ],
            warnings: &self.warnings,
            ignored: &self.ignored,
            ..Summary::default()
        })
    }

    fn verdict(&self) -> (String, Tone, String) {
        let at_least = if self.decided { "" } else { "at least " };
        let classes = count(self.unsatisfiable.len(), "class", "classes");
        let causes = count(self.causes.len(), "cell", "cells");
        let remedy = format!("Removing the {causes} marked as cause would settle every conflict that was found.");
        let sound = "With all cells, each class that could have members still can.".to_owned();
        match (self.coherent, self.consistent) {
            (true, _) if self.complete => ("Coherent".to_owned(), Tone::Good, sound),
            (true, _) => ("No conflict was found".to_owned(), Tone::Warning, String::new()),
            (false, true) => (format!("Incoherent: {at_least}{classes} can have no members"), Tone::Bad, remedy),
            (false, false) => ("Inconsistent: with all cells there is no model".to_owned(), Tone::Bad, remedy),
        }
    }
}

fn reach(cause: &Cause) -> String {
    let conflicts = count(cause.conflicts.len(), "conflict", "conflicts");
    let classes = count(cause.classes, "unsatisfiable class", "unsatisfiable classes");
    let reach = if cause.classes > 0 { format!("{conflicts} and {classes}") } else { conflicts };
    format!("The cause {} accounts for {reach}.", cause.cell.text())
}
