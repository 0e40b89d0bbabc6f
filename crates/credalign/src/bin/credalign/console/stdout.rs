//! Results.

use std::io::{self, ErrorKind, IsTerminal, Write};

use anyhow::{Context, Result};
use serde::Serialize;

use super::stderr::stop_progress;
use super::style::has_colour;
use super::{Table, Text};

/// Prints what `lay_out` writes.
pub fn print_text(lay_out: impl FnOnce(&mut Text)) -> Result<()> {
    let stdout = io::stdout();
    let mut text = Text { buffer: String::new(), colour: has_colour(&stdout), terminal: stdout.is_terminal() };
    lay_out(&mut text);
    print(text.buffer.as_bytes())
}

/// Prints the result as one JSON object.
pub fn print_json(result: &impl Serialize) -> Result<()> {
    let mut json = serde_json::to_vec_pretty(result)?;
    json.push(b'\n');
    print(&json)
}

/// Prints the table as CSV.
pub fn print_csv(table: &Table) -> Result<()> {
    let mut csv = Vec::new();
    table.write_csv(&mut csv)?;
    print_text(|text| text.verbatim(&String::from_utf8_lossy(&csv)))
}

/// A reader that has gone away, such as `head`, is no error: the command still ends with its own status.
fn print(bytes: &[u8]) -> Result<()> {
    stop_progress();
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write the result"),
    }
}
