//! `credalign convert`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use credalign::{AlignmentFormat, Inputs};

use super::Status;
use crate::args::{FormatArgs, NamedFile, alignment_format, named_file, namespace, probability};
use crate::console::count;

/// Write an alignment in another format
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign convert hmatch.rdf hmatch.sssom.tsv")]
pub struct Convert {
    /// The alignment to read; its content shows its format
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The file to write: .rdf or .xml, .sssom.tsv, .tsv (Bio-ML), .txt (LogMap), .csv, .owl (bridge axioms)
    out: PathBuf,

    /// The format to write [default: by the name of OUT]
    #[arg(long, value_name = "FORMAT", value_parser = alignment_format())]
    to: Option<AlignmentFormat>,

    /// An ontology to look the cells up in, which tells classes from properties
    #[arg(short, long, value_name = "[NAME=]FILE", value_parser = named_file())]
    ontology: Vec<NamedFile>,

    /// Leave out cells whose measure is below P
    #[arg(long, value_name = "P", value_parser = probability)]
    threshold: Option<f64>,

    /// Write the namespace OLD as NEW
    #[arg(long, value_name = "OLD=NEW", value_parser = namespace)]
    namespace: Vec<(String, String)>,

    #[command(flatten)]
    format: FormatArgs,
}

impl Convert {
    pub fn run(self) -> Result<Status> {
        let inputs = Inputs::new().alignment(&self.input).threshold(self.threshold.unwrap_or(0.0));
        let inputs = self.namespace.iter().fold(inputs, |inputs, (old, new)| inputs.namespace(old, new));
        let inputs = self.ontology.iter().fold(inputs, |inputs, NamedFile { name, path }| match name {
            Some(name) => inputs.named_ontology(name, path),
            None => inputs.ontology(path),
        });
        let done = inputs.convert(&self.out, self.to)?;
        self.format.print(&done, &done.warnings, |text| {
            let read = count(done.read, "cell", "cells");
            text.line(format_args!("wrote {} of {read} to {}", done.written, self.out.display()));
        })?;
        Ok(Status::Done)
    }
}
