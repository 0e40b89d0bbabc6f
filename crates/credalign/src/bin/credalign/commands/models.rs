//! `credalign models`

use std::num::NonZero;

use anyhow::Result;
use clap::Args;

use super::{Status, conflicts};
use crate::args::{FormatArgs, ProgramArgs, load};
use crate::console::{Style, Text};

/// List the well-founded model or the answer sets of a program without choices
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign models -o source.owl -d data.owl")]
pub struct Models {
    /// List at most N models, or with 0 all [default: 1000, or fewer if they are large]
    #[arg(long, value_name = "N")]
    limit: Option<usize>,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    format: FormatArgs,
}

impl Models {
    pub fn run(self) -> Result<Status> {
        let limit = self.limit.map(|limit| NonZero::new(limit).map_or(usize::MAX, NonZero::get));
        let found = load(&self.program.inputs())?.models(limit)?;
        self.format.print(&found, &found.warnings, |text| lay_out(text, &found))?;
        conflicts::warn_of_ignored(&found.ignored);
        Ok(if found.models.is_empty() { Status::Finding } else { Status::Done })
    }
}

fn lay_out(text: &mut Text, found: &credalign::Models) {
    let mut list = |heading: &str, atoms: &[String]| {
        text.styled(Style::Heading, format_args!("{heading}:{}", if atoms.is_empty() { " no atom" } else { "" }));
        atoms.iter().for_each(|atom| text.line(format_args!("  {atom}")));
    };
    match (&found.true_atoms, &found.undefined) {
        (Some(true_atoms), Some(undefined)) if found.models.len() == 1 => {
            list("true", true_atoms);
            list("undefined", undefined);
        }
        (kind, _) => {
            let kind = if kind.is_some() { "selection" } else { "answer set" };
            (1..).zip(&found.models).for_each(|(number, atoms)| list(&format!("{kind} {number}"), atoms));
        }
    }
    found.reason.iter().flat_map(|reason| reason.lines()).for_each(|line| text.line(line));
}
