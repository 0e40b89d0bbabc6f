//! The text of `credalign check --conservativity`.

use credalign::Conservativity;

use crate::console::{Style, Text, count};

/// Says how many violations there are, and shows at most `shown` with their cells.
pub fn lay_out(text: &mut Text, conservativity: &Conservativity, shown: Option<usize>) {
    let Conservativity { complete, violations, .. } = conservativity;
    let roots = violations.iter().filter(|violation| !violation.inherited).count();
    let total = count(violations.len(), "conservativity violation", "conservativity violations");
    let at_least = if *complete { "" } else { "at least " };
    text.blank();
    match (violations.len(), violations.len() - roots) {
        (0, _) if *complete => text.styled(Style::Good, "no conservativity violation"),
        (0, _) => text.styled(Style::Warning, "no conservativity violation found, but that search was not complete"),
        (_, 0) => text.styled(Style::Heading, format_args!("{at_least}{total}")),
        (_, inherited) => text.styled(Style::Heading, format_args!("{at_least}{total}, {inherited} of them inherited")),
    }
    let shown = shown.map_or(violations.len(), |shown| shown.min(roots));
    for violation in &violations[..shown] {
        let note = if violation.inherited { " (inherited)" } else { "" };
        text.line(format_args!(
            "  {} becomes a subclass of {}{note}",
            violation.subclass_name, violation.superclass_name
        ));
        violation.cells.iter().for_each(|cell| text.line(format_args!("    {}", cell.text())));
    }
    if shown < violations.len() {
        let more = count(violations.len() - shown, "more violation", "more violations");
        text.styled(Style::Faint, format_args!("--all shows {more}"));
    }
}
