//! `credalign inspect`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use credalign::Inspection;

use super::Status;
use crate::args::FormatArgs;
use crate::console::{Style, Text, count};

/// Show what is read from an ontology, and list what is not
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign inspect source.owl --all")]
pub struct Inspect {
    /// The ontology; its content shows its syntax
    file: PathBuf,

    /// Also list the axioms, and the statements that say nothing in OWL
    #[arg(long, help_heading = "Output")]
    all: bool,

    #[command(flatten)]
    format: FormatArgs,
}

impl Inspect {
    pub fn run(self) -> Result<Status> {
        let found = credalign::inspect(&self.file)?;
        self.format.print(&found, &found.warnings, |text| self.lay_out(&found, text))?;
        Ok(Status::Done)
    }

    fn lay_out(&self, found: &Inspection, text: &mut Text) {
        found.iri.iter().for_each(|iri| text.styled(Style::Heading, iri));
        found.documents.iter().for_each(|document| text.line(format_args!("{}: {}", document.file, document.syntax)));
        let sizes = [
            count(found.classes, "class", "classes"),
            count(found.object_properties, "object property", "object properties"),
            count(found.data_properties, "data property", "data properties"),
            count(found.individuals, "individual", "individuals"),
            count(found.labels, "label", "labels"),
        ];
        text.line(sizes.join(", "));
        let statements = |list: &[String]| count(list.len(), "statement", "statements");
        let sections = [
            (count(found.axioms.len(), "axiom", "axioms"), &found.axioms, self.all),
            (statements(&found.passed_over) + " passed over", &found.passed_over, self.all),
            (statements(&found.unused) + " not used", &found.unused, true),
        ];
        for (heading, items, listed) in sections {
            text.styled(Style::Heading, heading);
            items.iter().filter(|_| listed).for_each(|item| text.line(format_args!("  {item}")));
        }
    }
}
