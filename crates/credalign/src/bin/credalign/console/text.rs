//! A result, laid out for people.

use std::fmt::Display;

use super::style::harmless;
use super::{Style, Table};

/// Lines on their way to stdout. Control characters in them are spelled out.
#[derive(Debug, Default)]
pub struct Text {
    pub(super) buffer: String,
    pub(super) colour: bool,
    pub(super) terminal: bool,
}

impl Text {
    /// Adds one line.
    pub fn line(&mut self, line: impl Display) {
        self.buffer.push_str(&harmless(&line.to_string()));
        self.buffer.push('\n');
    }

    /// Adds one line in a style.
    pub fn styled(&mut self, style: Style, line: impl Display) {
        self.buffer.push_str(&style.paint(&harmless(&line.to_string()), self.colour));
        self.buffer.push('\n');
    }

    /// Adds an empty line.
    pub fn blank(&mut self) {
        self.buffer.push('\n');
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
        if self.terminal { source.lines().for_each(|line| self.line(line)) } else { self.buffer.push_str(source) }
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
