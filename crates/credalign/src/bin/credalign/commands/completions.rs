//! `credalign completions`

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, Status};
use crate::console;

/// Print the script that completes commands and options in a shell
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign completions bash > ~/.local/share/bash-completion/completions/credalign")]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Result<Status> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "credalign", &mut script);
        console::print_text(|text| text.verbatim(&String::from_utf8_lossy(&script)))?;
        Ok(Status::Done)
    }
}
