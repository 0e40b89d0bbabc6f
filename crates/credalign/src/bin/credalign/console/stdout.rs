//! Results. They are written as they are made, so a long one takes no memory.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};

use anyhow::{Context, Result};
use serde::Serialize;

use super::stderr::stop_progress;
use super::style::has_colour;
use super::{Table, Text};

/// Stdout, which remembers its first failure.
#[derive(Debug)]
pub(super) struct Stdout {
    writer: BufWriter<StdoutLock<'static>>,
    written: io::Result<()>,
}

impl Stdout {
    fn open() -> Self {
        stop_progress();
        Self { writer: BufWriter::with_capacity(1 << 16, io::stdout().lock()), written: Ok(()) }
    }

    pub fn put(&mut self, bytes: &[u8]) {
        if self.written.is_ok() {
            self.written = self.writer.write_all(bytes);
        }
    }

    pub fn is_closed(&self) -> bool {
        self.written.is_err()
    }

    /// A reader that has gone away, such as `head`, is no error: the command still ends with its own status.
    fn close(mut self) -> Result<()> {
        match self.written.and_then(|()| self.writer.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
            written => written.context("cannot write the result"),
        }
    }
}

/// Prints what `lay_out` writes.
pub fn print_text(lay_out: impl FnOnce(&mut Text)) -> Result<()> {
    let stdout = io::stdout();
    let mut text = Text { out: Stdout::open(), colour: has_colour(&stdout), terminal: stdout.is_terminal() };
    lay_out(&mut text);
    text.out.close()
}

/// Prints the result as one JSON object.
pub fn print_json(result: &impl Serialize) -> Result<()> {
    let mut out = Stdout::open();
    out.written = serde_json::to_writer_pretty(&mut out.writer, result).map_err(io::Error::from);
    out.put(b"\n");
    out.close()
}

/// Prints the parts of a table as CSV.
pub fn print_csv(parts: impl IntoIterator<Item = Table>) -> Result<()> {
    print_text(|text| {
        for part in parts {
            let mut csv = Vec::new();
            text.out.written = part.write_csv(&mut csv);
            text.verbatim(&String::from_utf8_lossy(&csv));
            if text.is_closed() {
                break;
            }
        }
    })
}
