//! `credalign merge`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use credalign::{AlignmentFormat, MergeOptions, Rejection};

use super::Status;
use crate::args::{self, FormatArgs, MappingArgs, ReportArgs, TrustArgs, alignment_format, probability};
use crate::console::{Style, Table, Text, count, decimal};
use crate::destination;

/// Merge the alignments of many matchers into one coherent alignment
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  credalign merge -o source.owl -o target.owl -a hmatch.rdf falcon.rdf --out merged.rdf"
)]
pub struct Merge {
    /// Where to write the merged alignment; the name decides the format
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    /// The format to write [default: by the name of --out]
    #[arg(long, value_name = "FORMAT", value_parser = alignment_format())]
    to: Option<AlignmentFormat>,

    /// Give each entity at most one equivalent [default: as the model or the matchers suggest]
    #[arg(long, overrides_with = "many_to_many")]
    one_to_one: bool,

    /// Let an entity have several equivalents
    #[arg(long)]
    many_to_many: bool,

    /// Take only cells with at least this probability [default: the model's, else 0.4]
    #[arg(long, value_name = "P", value_parser = probability)]
    min: Option<f64>,

    #[command(flatten)]
    mapping: MappingArgs,

    #[command(flatten)]
    trust: TrustArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Merge {
    pub fn run(self) -> Result<Status> {
        if self.to.is_none() {
            credalign_import::AlignmentFormat::of_path(&self.out)?;
        }
        let problem = args::load(&self.trust.add_to(self.mapping.inputs()))?;
        destination::check([&self.out].into_iter().chain(&self.report.report), problem.files())?;
        let mut options = self.min.into_iter().fold(MergeOptions::new(), MergeOptions::min);
        if self.one_to_one || self.many_to_many {
            options = options.one_to_one(self.one_to_one);
        }
        let mut merge = problem.merge(options)?;
        merge.write(&self.out, self.to)?;
        self.report.write(|| merge.report(problem))?;
        self.format.print(&merge, &merge.warnings, |text| self.lay_out(&merge, text))?;
        Ok(Status::Done)
    }

    fn lay_out(&self, merge: &credalign::Merge, text: &mut Text) {
        let proposed = count(merge.kept + merge.rejected.len(), "correspondence", "correspondences");
        let shape = if merge.one_to_one { "one-to-one" } else { "many-to-many" };
        text.styled(
            Style::Good,
            format_args!("Kept {} of {proposed}, {shape}; wrote {}", merge.kept, self.out.display()),
        );
        let reasons = [
            (Rejection::Improbable, format!("had a probability below {}", decimal(merge.min))),
            (Rejection::Rival, "lost to a more probable rival".to_owned()),
            (Rejection::Conflict, "had to go to settle conflicts".to_owned()),
        ];
        let mut table = Table::indented(2);
        for (reason, phrase) in reasons {
            table.row([merge.rejected.iter().filter(|cell| cell.reason == reason).count().into(), phrase.into()]);
        }
        text.table(&table);
        text.blank();
        let mut table = Table::new(["matcher", "trust", "proposed", "kept"]);
        for part in &merge.matchers {
            table.row([part.name.as_str().into(), part.trust.into(), part.proposed.into(), part.kept.into()]);
        }
        text.table(&table);
        text.blank();
        match (merge.complete, merge.ignored.len()) {
            (true, _) => text.line("The alignment is coherent."),
            (false, 0) => text.styled(Style::Warning, "The search for conflicts did not finish: some may remain."),
            (false, unused) => {
                let unused = count(unused, "axiom", "axioms");
                text.styled(
                    Style::Warning,
                    format_args!("The search for conflicts did not use {unused}: some may remain."),
                );
            }
        }
    }
}
