//! A result, laid out for people.

use std::fmt::Display;

use super::stdout::Stdout;
use super::style::harmless;
use super::{Style, Table};

/// Lines on their way to stdout. Control characters in them are spelled out.
#[derive(Debug)]
pub struct Text {
    pub(super) out: Stdout,
    pub(super) colour: bool,
    pub(super) terminal: bool,
}

impl Text {
    /// Adds one line.
    pub fn line(&mut self, line: impl Display) {
        self.out.put(harmless(&line.to_string()).as_bytes());
        self.blank();
    }

    /// Adds one line in a style.
    pub fn styled(&mut self, style: Style, line: impl Display) {
        self.out.put(style.paint(&harmless(&line.to_string()), self.colour).as_bytes());
        self.blank();
    }

    /// Adds an empty line.
    pub fn blank(&mut self) {
        self.out.put(b"\n");
    }

    /// Whether nothing more can be written.
    pub fn is_closed(&self) -> bool {
        self.out.is_closed()
    }

    /// Adds a table with aligned columns.
    pub fn table(&mut self, table: &Table) {
        let mut lines = table.lines().into_iter();
        if table.has_header() {
            self.styled(Style::Heading, lines.next().unwrap_or_default());
        }
        lines.for_each(|line| self.line(line));
    }

    /// Adds the source of a program. A pipe or a file gets it unchanged.
    pub fn verbatim(&mut self, source: &str) {
        if self.terminal { source.lines().for_each(|line| self.line(line)) } else { self.out.put(source.as_bytes()) }
    }
}

/// A number with its noun: `1 class`, `3 classes`.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// A probability or a measure to six places, without trailing zeros. Only 0 and 1 are shown as `0` and `1`.
pub fn decimal(number: f64) -> String {
    let rounded = format!("{number:.6}");
    match rounded.trim_end_matches('0').trim_end_matches('.') {
        "0" | "-0" if number != 0.0 => format!("{number:.1e}"),
        "1" if number < 1.0 - 1e-12 => ">0.999999".to_owned(),
        short => short.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_feigns_certainty() {
        let shown = [0.0, 0.55 * 0.62, 1.0, 10.0, 2e-9, 1.0 - 2e-9].map(decimal);
        assert_eq!(shown, ["0", "0.341", "1", "10", "2.0e-9", ">0.999999"]);
    }
}
