//! The options that become [`Inputs`].

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Args, ValueHint};
use credalign::{Conflicts, Direction, Inputs, Logic, Problem, Semantics};

use super::values::{NamedFile, named_file, namespace, one_of, probability, seconds, trust};
use crate::{console, signals};

/// Inputs with no files, which Ctrl-C interrupts and whose progress shows on a terminal.
pub fn interactive() -> Inputs {
    let inputs = Inputs::new().interrupt(signals::interrupt());
    if console::start_progress() { inputs.progress(console::progress) } else { inputs }
}

/// Loads the files and prints their warnings. The problem is never freed: the process ends sooner that way.
pub fn load(inputs: &Inputs) -> Result<&'static mut Problem> {
    let problem = Box::leak(Box::new(inputs.load()?));
    console::warn(problem.warnings());
    anyhow::ensure!(!signals::interrupt().is_triggered(), "interrupted while the files were read");
    Ok(problem)
}

/// Ontologies, alignments and data, and how conflicts among them are sought.
#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs")]
pub struct MappingArgs {
    /// An ontology; NAME is its prefix [default: the file's stem]
    #[arg(short, long, value_name = "[NAME=]FILE", value_parser = named_file(), value_hint = ValueHint::FilePath)]
    pub ontology: Vec<NamedFile>,

    /// Alignments, up to the next option or `--` [default MATCHER: the file's stem, less -<o1>-<o2>]
    #[arg(short, long, value_name = "[MATCHER=]FILE", num_args = 1.., value_parser = named_file())]
    #[arg(value_hint = ValueHint::FilePath)]
    pub alignment: Vec<NamedFile>,

    /// Facts about individuals, in any ontology syntax or N-Triples
    #[arg(short, long, value_name = "FILE")]
    pub data: Vec<PathBuf>,

    #[command(flatten)]
    pub reading: ReadingArgs,

    /// Trust and calibration that `credalign learn` fitted
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,

    /// Which way rules run; forward is from an earlier -o to a later one
    #[arg(long, help_heading = "Reasoning", default_value = "both")]
    #[arg(value_parser = one_of::<Direction>(&["both", "forward", "backward"]))]
    pub direction: Direction,

    #[command(flatten)]
    pub search: SearchArgs,
}

impl MappingArgs {
    pub fn inputs(&self) -> Inputs {
        let mut inputs = with_files(interactive().direction(self.direction), &self.ontology, &self.alignment);
        inputs = self.data.iter().fold(inputs, Inputs::data);
        inputs = self.model.iter().fold(inputs, Inputs::model);
        self.search.add_to(self.reading.add_to(inputs))
    }
}

/// The inputs with these ontologies and alignments.
pub fn with_files(mut inputs: Inputs, ontologies: &[NamedFile], alignments: &[NamedFile]) -> Inputs {
    for NamedFile { name, path } in ontologies {
        inputs = match name {
            Some(name) => inputs.named_ontology(name, path),
            None => inputs.ontology(path),
        };
    }
    for NamedFile { name, path } in alignments {
        inputs = match name {
            Some(matcher) => inputs.named_alignment(matcher, path),
            None => inputs.alignment(path),
        };
    }
    inputs
}

/// How cells are read.
#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs")]
pub struct ReadingArgs {
    /// Leave out cells whose measure is below P
    #[arg(long, value_name = "P", value_parser = probability)]
    pub threshold: Option<f64>,

    /// In alignments, read the namespace OLD as NEW
    #[arg(long, value_name = "OLD=NEW", value_parser = namespace)]
    pub namespace: Vec<(String, String)>,
}

impl ReadingArgs {
    pub fn add_to(&self, inputs: Inputs) -> Inputs {
        let inputs = inputs.threshold(self.threshold.unwrap_or(0.0));
        self.namespace.iter().fold(inputs, |inputs, (old, new)| inputs.namespace(old, new))
    }
}

/// How conflicts are sought.
#[derive(Args, Debug)]
pub struct SearchArgs {
    /// How deep conflicts are sought [default: horn for queries, rules and SQL under wfs, else full]
    #[arg(long, help_heading = "Reasoning", value_parser = one_of::<Logic>(&["horn", "full"]))]
    pub logic: Option<Logic>,

    /// Stop reasoning after this long, and give what is known
    #[arg(long, help_heading = "Reasoning", value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

impl SearchArgs {
    pub fn add_to(&self, inputs: Inputs) -> Inputs {
        self.timeout.into_iter().fold(self.logic.into_iter().fold(inputs, Inputs::logic), Inputs::timeout)
    }
}

/// How far each matcher is trusted.
#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs")]
pub struct TrustArgs {
    /// Trust in each matcher; those not named share what is left of 1 [default: equal]
    #[arg(long, value_name = "MATCHER=P,...", value_delimiter = ',', value_parser = trust)]
    pub trust: Vec<(String, f64)>,
}

impl TrustArgs {
    pub fn add_to(&self, inputs: Inputs) -> Inputs {
        self.trust.iter().fold(inputs, |inputs, (matcher, probability)| inputs.trust(matcher, *probability))
    }
}

/// All that makes a program.
#[derive(Args, Debug)]
pub struct ProgramArgs {
    #[command(flatten)]
    pub mapping: MappingArgs,

    #[command(flatten)]
    pub trust: TrustArgs,

    /// A rule file
    #[arg(short, long, help_heading = "Inputs", value_name = "FILE")]
    pub rules: Vec<PathBuf>,

    /// What the program means
    #[arg(long, help_heading = "Reasoning", default_value = "wfs")]
    #[arg(value_parser = one_of::<Semantics>(&["wfs", "answer-sets", "tolerant"]))]
    pub semantics: Semantics,

    /// What happens to conflicting cells
    #[arg(long, help_heading = "Reasoning", default_value = "trust")]
    #[arg(value_parser = one_of::<Conflicts>(&["trust", "repair", "defeasible", "keep"]))]
    pub conflicts: Conflicts,

    /// Cells also apply to unnamed individuals, as OWL axioms would
    #[arg(long, help_heading = "Reasoning")]
    pub unnamed: bool,
}

impl ProgramArgs {
    pub fn inputs(&self) -> Inputs {
        let inputs = self.rules.iter().fold(self.trust.add_to(self.mapping.inputs()), Inputs::rules);
        inputs.semantics(self.semantics).conflicts(self.conflicts).unnamed(self.unnamed)
    }
}
