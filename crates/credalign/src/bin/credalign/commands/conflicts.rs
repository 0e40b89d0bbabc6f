//! What `check` and `repair` share.

use std::path::Path;

use anyhow::{Result, ensure};
use credalign::Conflict;

use crate::args::MappingArgs;
use crate::console::{Style, Table, Text, count, decimal};

/// Without `--all`, so many axioms of one conflict are shown, and so many that were not used.
const SHOWN_AXIOMS: usize = 30;
const SHOWN_IGNORED: usize = 5;

pub fn require_ontologies(args: &MappingArgs) -> Result<()> {
    ensure!(!args.ontology.is_empty(), "conflicts are found in ontologies, and none is given\n  add each with -o FILE");
    Ok(())
}

/// The conflict as an argument: what breaks, the cells with their matchers, and the axioms with their files.
pub fn argument(text: &mut Text, conflict: &Conflict, all: bool) {
    match &conflict.class_name {
        Some(class) => text.line(format_args!("  {class} can have no members")),
        None => text.line("  these cannot all be true"),
    }
    let mut table = Table::indented(4);
    for cell in &conflict.cells {
        let votes: Vec<_> =
            cell.votes.iter().map(|vote| format!("{} {}", vote.matcher, decimal(vote.measure))).collect();
        table.row([cell.text().into(), votes.join(", ").into()]);
    }
    let shown = if all { usize::MAX } else { SHOWN_AXIOMS };
    for (axiom, file) in conflict.axioms.iter().zip(&conflict.files).take(shown) {
        let name = Path::new(file).file_name().map_or_else(|| file.clone(), |name| name.display().to_string());
        table.row([axiom.clone().into(), name.into()]);
    }
    text.table(&table);
    if conflict.axioms.len() > shown {
        text.line(format_args!("    and {}", count(conflict.axioms.len() - shown, "more axiom", "more axioms")));
    }
}

/// The axioms and cells that the search did not use.
pub fn ignored(text: &mut Text, ignored: &[String], all: bool) {
    if ignored.is_empty() {
        return;
    }
    let shown = if all { usize::MAX } else { SHOWN_IGNORED };
    text.blank();
    text.styled(Style::Warning, format_args!("not used, or only in part: {}", count(ignored.len(), "axiom", "axioms")));
    ignored.iter().take(shown).for_each(|axiom| text.line(format_args!("  {axiom}")));
    if ignored.len() > shown {
        text.line(format_args!("  and {} more, which --all shows", ignored.len() - shown));
    }
}

/// Says on stderr that axioms or cells were not used.
pub fn warn_of_ignored(ignored: &[String]) {
    let warning = ignored.first().map(|first| {
        let number = count(ignored.len(), "axiom or cell was", "axioms or cells were");
        format!("{number} not used in full, such as: {first}; --format json lists them under `ignored`")
    });
    crate::console::warn(warning.as_slice());
}
