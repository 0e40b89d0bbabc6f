//! `credalign repair`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use credalign::{AlignmentFormat, Change, Repair as Outcome, RepairOptions};

use super::{Status, conflicts};
use crate::args::{FormatArgs, MappingArgs, ReportArgs, alignment_format, load};
use crate::console::{Style, Text, count, decimal};
use crate::destination;

/// Without `--all`, text shows the argument for at most so many changes.
const ARGUED: usize = 10;

/// Write the coherent alignment that loses the least confidence
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  credalign repair -o source.owl -o target.owl -a hmatch.rdf falcon.rdf --out repaired.rdf"
)]
pub struct Repair {
    /// The file to write; its name decides the format
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// The format to write [default: by the name of --out]
    #[arg(long, value_name = "FORMAT", value_parser = alignment_format())]
    to: Option<AlignmentFormat>,

    /// An alignment whose cells must stay
    #[arg(long, value_name = "FILE")]
    keep: Vec<PathBuf>,

    /// Let = become < or >, which loses half its confidence
    #[arg(long)]
    weaken: bool,

    /// Show the conflicts behind every change as text, and every unused axiom
    #[arg(long)]
    all: bool,

    #[command(flatten)]
    mapping: MappingArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Repair {
    pub fn run(self) -> Result<Status> {
        conflicts::require_ontologies(&self.mapping)?;
        anyhow::ensure!(!self.mapping.alignment.is_empty(), "there is no alignment to repair\n  add one with -a FILE");
        if self.to.is_none() {
            credalign_import::AlignmentFormat::of_path(&self.out)?;
        }
        let problem = load(&self.mapping.inputs())?;
        destination::check(
            [&self.out].into_iter().chain(&self.report.report),
            &[problem.files(), &self.keep].concat(),
        )?;
        let options = self.keep.iter().fold(RepairOptions::new().weaken(self.weaken), RepairOptions::keep);
        let mut repair = problem.repair(&options)?;
        repair.write(&self.out, self.to)?;
        self.report.write(|| repair.report(problem))?;
        self.format.print(&repair, &repair.warnings, |text| lay_out(text, &repair, &self.out, self.all))?;
        Ok(Status::Done)
    }
}

fn lay_out(text: &mut Text, repair: &Outcome, out: &Path, all: bool) {
    let cells = count(repair.kept + repair.removed.len(), "cell", "cells");
    let weakened = if repair.weakened.is_empty() {
        String::new()
    } else {
        format!(", {} of them weakened", repair.weakened.len())
    };
    text.line(format_args!("kept {} of {cells} in {}{weakened}", repair.kept, out.display()));
    verdict(text, repair);
    let label = |word: &'static str| move |change| (word, change);
    let changes: Vec<(&str, &Change)> =
        repair.removed.iter().map(label("removed")).chain(repair.weakened.iter().map(label("weakened to"))).collect();
    for (number, (word, change)) in changes.iter().enumerate() {
        let is_argued = all || number < ARGUED;
        if is_argued || number == ARGUED {
            text.blank();
        }
        text.styled(Style::Heading, format_args!("{word} {} ({})", change.cell.text(), decimal(change.cell.measure)));
        for conflict in change.settles.iter().take(if all { usize::MAX } else { 1 }).map(|&at| &repair.conflicts[at]) {
            if is_argued {
                conflicts::argument(text, conflict, all);
            } else {
                let is_other = |cell: &&credalign::Cell| {
                    (&cell.entity1, &cell.entity2) != (&change.cell.entity1, &change.cell.entity2)
                };
                let others: Vec<String> = conflict.cells.iter().filter(is_other).map(credalign::Cell::text).collect();
                let with =
                    if others.is_empty() { "on its own".to_owned() } else { format!("with {}", others.join(" and ")) };
                text.line(format_args!("  conflicts {with}"));
            }
        }
    }
    if !all && changes.len() > ARGUED {
        text.blank();
        text.styled(Style::Faint, "--all shows the axioms behind every change");
    }
    conflicts::ignored(text, &repair.ignored, all);
}

fn verdict(text: &mut Text, repair: &Outcome) {
    let (loss, gap) = (decimal(repair.loss), repair.loss - repair.lower_bound);
    let bound = format!("no repair loses less than {}, a gap of {}", decimal(repair.lower_bound), decimal(gap));
    match (repair.complete, gap > 0.0) {
        _ if repair.optimal => text.styled(Style::Good, format_args!("coherent; loss {loss}, which is optimal")),
        (true, _) => text.styled(Style::Warning, format_args!("coherent; loss {loss}; {bound}")),
        (false, true) => text.styled(Style::Warning, format_args!("conflicts may remain; loss {loss}; {bound}")),
        (false, false) => {
            text.styled(Style::Warning, format_args!("conflicts may remain; loss {loss}, the least for those found"))
        }
    }
}
