//! Tables, aligned for people or as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::style::harmless;

/// A wider field pushes the rest of its own row to the right, and no other row.
const WIDEST_COLUMN: usize = 70;

/// One entry of a table. Numbers are set to the right.
#[derive(Clone, Debug)]
pub enum Field {
    Text(String),
    Count(usize),
    /// A number and the decimal places that people see. CSV has all its digits.
    Number(f64, usize),
}

impl From<String> for Field {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Field {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<usize> for Field {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<f64> for Field {
    fn from(number: f64) -> Self {
        Self::Number(number, 3)
    }
}

impl Field {
    fn for_people(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => harmless(text),
            Self::Count(count) => count.to_string().into(),
            Self::Number(number, places) => format!("{number:.places$}").into(),
        }
    }

    fn for_csv(&self) -> Cow<'_, str> {
        match self {
            // A lone sign, such as the relation `=`, is no formula.
            Self::Text(text) if text.len() > 1 && text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
                format!("'{text}").into()
            }
            Self::Text(text) => text.into(),
            Self::Count(count) => count.to_string().into(),
            Self::Number(number, _) => number.to_string().into(),
        }
    }
}

/// Rows of fields.
#[derive(Clone, Debug, Default)]
pub struct Table {
    rows: Vec<Vec<Field>>,
    has_header: bool,
    indent: usize,
}

impl Table {
    /// A table with this header.
    pub fn new(header: impl IntoIterator<Item: Into<Field>>) -> Self {
        Self { rows: vec![header.into_iter().map(Into::into).collect()], has_header: true, indent: 0 }
    }

    /// A table with no header, set in by `indent` spaces.
    pub fn indented(indent: usize) -> Self {
        Self { indent, ..Self::default() }
    }

    /// Adds a row. The last text of a short row spans the remaining columns.
    pub fn row(&mut self, fields: impl IntoIterator<Item = Field>) {
        self.rows.push(fields.into_iter().collect());
    }

    pub(super) fn has_header(&self) -> bool {
        self.has_header
    }

    pub(super) fn lines(&self) -> Vec<String> {
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let (mut widths, mut numeric) = (vec![0; columns], vec![false; columns]);
        for row in &self.rows {
            for (column, field) in row.iter().enumerate() {
                let (is_text, width) = (matches!(field, Field::Text(_)), field.for_people().width());
                let spans = is_text && column + 1 == row.len() && row.len() < columns;
                if !spans && width <= WIDEST_COLUMN {
                    widths[column] = widths[column].max(width);
                }
                numeric[column] |= !is_text;
            }
        }
        self.rows.iter().map(|row| self.line(row, &widths, &numeric)).collect()
    }

    fn line(&self, row: &[Field], widths: &[usize], numeric: &[bool]) -> String {
        let mut line = " ".repeat(self.indent);
        for ((field, width), &is_numeric) in row.iter().zip(widths).zip(numeric) {
            let text = field.for_people();
            let padding = " ".repeat(width.saturating_sub(text.width()));
            line.extend(if is_numeric { [&padding, &*text, "  "] } else { [&*text, &padding, "  "] });
        }
        line.truncate(line.trim_end().len());
        line
    }

    /// Writes CSV in which no text can run as a formula in a spreadsheet.
    pub(super) fn write_csv(&self, out: impl Write) -> io::Result<()> {
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(out);
        for row in &self.rows {
            writer.write_record(row.iter().map(|field| field.for_csv().into_owned()))?;
        }
        writer.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scores() -> Table {
        let mut table = Table::new(["matcher", "f1", "cells"]);
        table.row(["=漢字".into(), 0.12345.into(), 7.into()]);
        table.row(["a\tb".into(), 1.0.into(), 1200.into()]);
        table
    }

    #[test]
    fn columns_align_by_what_a_terminal_shows() {
        assert_eq!(scores().lines(), ["matcher     f1  cells", "=漢字    0.123      7", r"a\tb     1.000   1200"]);
    }

    #[test]
    fn csv_has_all_digits_and_no_formula() {
        let mut csv = Vec::new();
        scores().write_csv(&mut csv).unwrap();
        assert_eq!(String::from_utf8(csv).unwrap(), "matcher,f1,cells\n'=漢字,0.12345,7\na\tb,1,1200\n");
    }
}
