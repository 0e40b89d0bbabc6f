//! `credalign learn`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use credalign::{Learned, Validation};

use super::Status;
use super::eval::optional;
use crate::args::{FormatArgs, TrackArgs};
use crate::console::{Table, Text, count};
use crate::destination;

/// Learn trust and calibration from a track, for --model
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  \
    credalign learn --ontologies ontologies --references reference --runs runs/2024 --out model.json")]
pub struct Learn {
    /// Where to write the model
    #[arg(long, value_name = "FILE")]
    out: PathBuf,

    #[command(flatten)]
    track: TrackArgs,

    #[command(flatten)]
    format: FormatArgs,
}

impl Learn {
    pub fn run(self) -> Result<Status> {
        let track = self.track.track();
        destination::check([&self.out], &track.files()?)?;
        let learned = self.track.inputs().learn(&track)?;
        learned.write(&self.out)?;
        self.format.print(&learned, &learned.warnings, |text| self.lay_out(&learned, text))?;
        Ok(Status::Done)
    }

    fn lay_out(&self, learned: &Learned, text: &mut Text) {
        let (pairs, examples) = (count(learned.pairs, "pair", "pairs"), learned.examples);
        text.line(format_args!("Learned from {examples} correspondences in {pairs}; wrote {}", self.out.display()));
        text.blank();
        let part = if learned.validation == Validation::Pairs { "one pair" } else { "a fifth of the source entities" };
        text.line(format_args!("Cross-validated, holding out {part} at a time:"));
        let (scores, mut table) = (learned.scores, Table::indented(2));
        let detail = format!("precision {:.3}, recall {:.3}", scores.precision, scores.recall);
        table.row([
            "F1 of the merge".into(),
            scores.f1.into(),
            format!("{detail}; without a model {:.3}", learned.f1_without_model).into(),
        ]);
        table.row([
            "Brier score".into(),
            learned.brier.into(),
            format!("of the raw measures {:.3}", learned.raw_brier).into(),
        ]);
        text.table(&table);
        if !learned.complete {
            text.line("  The search for conflicts left axioms unused or did not finish, and may have missed some.");
        }
        text.blank();
        let mut table = Table::new(["matcher", "trust", "brier", "raw_brier"]);
        for matcher in &learned.matchers {
            table.row([
                matcher.name.as_str().into(),
                matcher.trust.into(),
                optional(matcher.brier),
                optional(matcher.raw_brier),
            ]);
        }
        text.table(&table);
    }
}
