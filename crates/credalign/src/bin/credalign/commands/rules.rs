//! `credalign rules`

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::{Status, conflicts};
use crate::args::{FormatArgs, ProgramArgs, load};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Language {
    /// The rules that the cells become, for -r
    Native,
    /// The whole program with the ontologies, the data and the queries
    Problog,
}

/// Print the probabilistic rules that the cells become
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign rules -o source.owl -o target.owl -a hmatch.rdf falcon.rdf")]
pub struct Rules {
    /// The language to print
    #[arg(long, value_name = "LANGUAGE", default_value = "native")]
    to: Language,

    /// A query to include, with --to problog
    #[arg(long)]
    query: Vec<String>,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    format: FormatArgs,
}

impl Rules {
    pub fn run(self) -> Result<Status> {
        ensure!(
            self.query.is_empty() || self.to == Language::Problog,
            "a rule file holds no queries\n  --query needs --to problog"
        );
        let problem = load(&self.program.inputs())?;
        let rules = match self.to {
            Language::Native => problem.rules(),
            Language::Problog => problem.problog(&self.query),
        }?;
        self.format.print(&rules, &rules.warnings, |text| text.verbatim(&rules.text))?;
        conflicts::warn_of_ignored(&rules.ignored);
        Ok(Status::Done)
    }
}
