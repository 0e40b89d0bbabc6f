//! `credalign load`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use credalign::{Database, Inputs};

use super::Status;
use crate::args::{FormatArgs, interactive};
use crate::console::count;

/// Fill a database's table of triples from RDF files, in one transaction
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign load data.nt.gz more.ttl --database sqlite:data.db")]
pub struct Load {
    /// Facts about individuals; Turtle, N-Triples and RDF/XML may be of any size
    #[arg(value_name = "FILE", required_unless_present = "data")]
    files: Vec<PathBuf>,

    /// The same as FILE
    #[arg(short, long, value_name = "FILE")]
    data: Vec<PathBuf>,

    /// sqlite:FILE or postgres://USER@HOST:PORT/DATABASE, with the password in PGPASSWORD
    #[arg(long, value_name = "URL")]
    database: String,

    /// The table; it is made if it is missing
    #[arg(long, value_name = "NAME", default_value = "triples")]
    table: String,

    /// Remove the triples that the table has
    #[arg(long)]
    replace: bool,

    #[command(flatten)]
    format: FormatArgs,
}

impl Load {
    pub fn run(self) -> Result<Status> {
        let database = Database::new(&self.database)?.table(&self.table);
        let inputs = self.files.iter().chain(&self.data).fold(interactive(), Inputs::data);
        let done = inputs.store(&database, self.replace)?;
        self.format.print(&done, &done.warnings, |text| {
            text.line(format_args!("loaded {} into {}", count(done.triples, "triple", "triples"), self.table));
        })?;
        Ok(Status::Done)
    }
}
