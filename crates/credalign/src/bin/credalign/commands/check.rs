//! `credalign check`

use anyhow::Result;
use clap::Args;
use credalign::Check as Outcome;

use super::{Status, conflicts, conservativity};
use crate::args::{FormatArgs, MappingArgs, ReportArgs, load};
use crate::console::{Style, Text, count};
use crate::destination;

/// Without `--all`, text shows at most so many causes, and names at most so many classes.
const SHOWN: usize = 10;

/// Find unsatisfiable classes and the conflicts behind them
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign check -o source.owl -o target.owl -a hmatch.rdf falcon.rdf")]
pub struct Check {
    /// Show every class, conflict and unused axiom as text, not only the root causes
    #[arg(long)]
    all: bool,

    /// Also list the subsumptions that the cells add inside one ontology; they do not change the exit status
    #[arg(long)]
    conservativity: bool,

    #[command(flatten)]
    mapping: MappingArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Check {
    pub fn run(self) -> Result<Status> {
        conflicts::require_ontologies(&self.mapping)?;
        let problem = load(&self.mapping.inputs())?;
        destination::check(&self.report.report, problem.files())?;
        let check = if self.conservativity { problem.check_with_conservativity() } else { problem.check() }?;
        self.report.write(|| check.report(problem))?;
        self.format.print(&check, &check.warnings, |text| lay_out(text, &check, self.all))?;
        Ok(if check.coherent { Status::Done } else { Status::Finding })
    }
}

fn lay_out(text: &mut Text, check: &Outcome, all: bool) {
    let shown = if all { usize::MAX } else { SHOWN };
    verdict(text, check);
    if !check.unsatisfiable.is_empty() && (all || check.unsatisfiable.len() <= SHOWN) {
        check.unsatisfiable_names.iter().for_each(|name| text.line(format_args!("  {name}")));
    }
    for (number, cause) in (1..).zip(&check.causes).take(shown) {
        let classes = (cause.classes > 0).then(|| count(cause.classes, "class", "classes"));
        let reach: Vec<_> =
            classes.into_iter().chain([count(cause.conflicts.len(), "conflict", "conflicts")]).collect();
        text.blank();
        text.styled(Style::Heading, format_args!("cause {number}: {} ({})", cause.cell.text(), reach.join(", ")));
        for &conflict in cause.conflicts.iter().take(if all { usize::MAX } else { 1 }) {
            conflicts::argument(text, &check.conflicts[conflict], all);
        }
    }
    let hidden = check.conflicts.len() - check.causes.len().min(SHOWN);
    if !all && hidden > 0 {
        text.blank();
        text.styled(Style::Faint, format_args!("--all shows {}", count(hidden, "more conflict", "more conflicts")));
    }
    check.conservativity.iter().for_each(|found| conservativity::lay_out(text, found, (!all).then_some(SHOWN)));
    conflicts::ignored(text, &check.ignored, all);
}

fn verdict(text: &mut Text, check: &Outcome) {
    let at_least = |is_exact: bool| if is_exact { "" } else { "at least " };
    let classes = count(check.unsatisfiable.len(), "unsatisfiable class", "unsatisfiable classes");
    let (conflicts, causes) = (check.conflicts.len(), count(check.causes.len(), "cause", "causes"));
    let conflicts = format!("{}{} with {causes}", at_least(check.complete), count(conflicts, "conflict", "conflicts"));
    let classes = format!("{}{classes}", at_least(check.decided));
    match (check.coherent, check.consistent) {
        (true, _) if check.complete => text.styled(Style::Good, "coherent"),
        (true, _) => text.styled(Style::Warning, "no conflict found, but the search was not complete"),
        (false, true) => text.styled(Style::Bad, format_args!("incoherent: {classes}, {conflicts}")),
        (false, false) if check.unsatisfiable.is_empty() => {
            text.styled(Style::Bad, format_args!("inconsistent: {conflicts}"))
        }
        (false, false) => text.styled(Style::Bad, format_args!("inconsistent: {classes}, {conflicts}")),
    }
}
