//! The report of `batch`.

use super::count;
use super::page::{Summary, page};

use crate::{Batch, CaseStatus};

const SCRIPTS: [&str; 2] = [include_str!("assets/plot.js"), include_str!("assets/track.js")];

impl Batch {
    /// A self-contained web page with the ranking, precision against recall, each matcher on each pair, and how well
    /// each matcher's measures are calibrated.
    pub fn report(&self) -> String {
        let pairs = self.cases.len() / self.matchers.len().max(1);
        let incoherent: usize = self.matchers.iter().map(|matcher| matcher.incoherent).sum();
        let runs = self.cases.iter().filter(|case| case.status != CaseStatus::Missing).count();
        let summary = Summary {
            command: "batch",
            headline: self.headline(),
            lead: format!(
                "{} on {}, scored against the references and checked against the ontologies.",
                count(self.matchers.len(), "matcher", "matchers"),
                count(pairs, "pair of ontologies", "pairs of ontologies"),
            ),
            caveats: self.caveats(),
            figures: vec![
                (self.matchers.len() as f64, "Matchers"),
                (pairs as f64, "Pairs"),
                (runs as f64, "Alignments"),
                (incoherent as f64, "Incoherent alignments"),
            ],
            warnings: &self.warnings,
            ..Summary::default()
        };
        page(&summary, self, &SCRIPTS)
    }

    fn headline(&self) -> String {
        let best = self.matchers.first().map_or(0.0, |matcher| matcher.scores.f1);
        let leaders = self.matchers.iter().filter(|matcher| matcher.scores.f1 == best);
        match leaders.map(|matcher| matcher.name.as_str()).collect::<Vec<_>>()[..] {
            [name] if self.matchers.len() == 1 => format!("{name} has an F1 of {best:.3}"),
            [name] => format!("{name} has the best F1, {best:.3}"),
            ref tied => format!("{} matchers share the best F1, {best:.3}", tied.len()),
        }
    }

    fn caveats(&self) -> Vec<String> {
        let marked = self.cases.iter().filter(|case| case.status != CaseStatus::Ok).count();
        let open = self.cases.iter().flat_map(|case| &case.coherence).filter(|found| !found.complete).count();
        let caveats = [
            (marked, "a file is missing or cannot be used; see Marked cases."),
            (open, "the search for conflicts left axioms unused or did not finish, and may have missed some."),
        ];
        let caveats = caveats.into_iter().filter(|&(cases, _)| cases > 0);
        caveats.map(|(cases, what)| format!("In {} {what}", count(cases, "case", "cases"))).collect()
    }
}
