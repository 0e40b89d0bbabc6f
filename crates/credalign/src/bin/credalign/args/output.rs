//! The options that say where a result goes, and in what form.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use serde::Serialize;

use crate::console::{self, Table, Text};
use crate::destination;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// `--format text|json`
#[derive(Args, Debug)]
pub struct FormatArgs {
    /// The form of the result
    #[arg(long, help_heading = "Output", default_value = "text")]
    format: Format,
}

impl FormatArgs {
    /// Prints the warnings on stderr, and the result on stdout: as JSON, or as `text` lays it out.
    pub fn print(&self, result: &impl Serialize, warnings: &[String], text: impl FnOnce(&mut Text)) -> Result<()> {
        console::warn(warnings);
        match self.format {
            Format::Text => console::print_text(text),
            Format::Json => console::print_json(result),
        }
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum TableFormat {
    Text,
    Json,
    Csv,
}

/// `--format text|json|csv`
#[derive(Args, Debug)]
pub struct TableFormatArgs {
    /// The form of the result
    #[arg(long, help_heading = "Output", default_value = "text")]
    format: TableFormat,
}

impl TableFormatArgs {
    pub fn is_csv(&self) -> bool {
        matches!(self.format, TableFormat::Csv)
    }

    /// As [`FormatArgs::print`], with `table` giving the CSV.
    pub fn print(
        &self,
        result: &impl Serialize,
        warnings: &[String],
        text: impl FnOnce(&mut Text),
        table: impl FnOnce() -> Table,
    ) -> Result<()> {
        self.print_in_parts(result, warnings, text, || [table()])
    }

    /// As [`Self::print`], for a table so long that it comes in parts.
    pub fn print_in_parts<T: IntoIterator<Item = Table>>(
        &self,
        result: &impl Serialize,
        warnings: &[String],
        text: impl FnOnce(&mut Text),
        parts: impl FnOnce() -> T,
    ) -> Result<()> {
        console::warn(warnings);
        match self.format {
            TableFormat::Text => console::print_text(text),
            TableFormat::Json => console::print_json(result),
            TableFormat::Csv => console::print_csv(parts()),
        }
    }
}

/// `--report FILE.html`
#[derive(Args, Debug)]
pub struct ReportArgs {
    /// Also write the result as a self-contained web page
    #[arg(long, help_heading = "Output", value_name = "FILE.html")]
    pub report: Option<PathBuf>,
}

impl ReportArgs {
    /// Writes the page, if one is asked for.
    pub fn write(&self, page: impl FnOnce() -> String) -> Result<()> {
        self.report.as_ref().map_or(Ok(()), |file| destination::write(file, &page()))
    }
}
