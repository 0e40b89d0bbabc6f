//! One module for each command.

mod answers;
mod batch;
mod check;
mod completions;
mod conflicts;
mod conservativity;
mod convert;
mod eval;
mod inspect;
mod learn;
mod load;
mod merge;
mod models;
mod query;
mod repair;
mod rules;
mod sql;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// How a command ended: its exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// Incoherence, inconsistency, or no model.
    Finding = 1,
    /// Bad usage, bad input or a limit passed.
    Failed = 2,
}

const AFTER_HELP: &str = "\
Example:
  credalign query 'Book(pub)' -o source.owl -o target.owl -d data.owl -a hmatch.rdf falcon.rdf

Exit status: 0 done; 1 a logical finding; 2 bad usage, bad input or a limit passed.
Run `credalign COMMAND --help` for the options of a command, with an example.";

/// Query, check, repair, merge and evaluate ontology alignments, with probabilities
#[derive(Debug, Parser)]
#[command(name = "credalign", version, args_override_self = true, max_term_width = 110, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Query(query::Query),
    Rules(rules::Rules),
    Models(models::Models),
    Check(check::Check),
    Repair(repair::Repair),
    Merge(merge::Merge),
    Eval(eval::Eval),
    Batch(batch::Batch),
    Learn(learn::Learn),
    Convert(convert::Convert),
    Sql(sql::Sql),
    Load(load::Load),
    Inspect(inspect::Inspect),
    Completions(completions::Completions),
}

impl Cli {
    pub fn run(self) -> Result<Status> {
        match self.command {
            Command::Query(command) => command.run(),
            Command::Rules(command) => command.run(),
            Command::Models(command) => command.run(),
            Command::Check(command) => command.run(),
            Command::Repair(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Inspect(command) => command.run(),
            Command::Merge(command) => command.run(),
            Command::Eval(command) => command.run(),
            Command::Batch(command) => command.run(),
            Command::Learn(command) => command.run(),
            Command::Sql(command) => command.run(),
            Command::Load(command) => command.run(),
            Command::Completions(command) => command.run(),
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn the_help_of_each_command_has_an_example_that_parses() {
        let cli = Cli::command();
        for command in cli.get_subcommands().chain([&cli]) {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default().replace("\\\n", "");
            let examples: Vec<&str> = help.lines().filter(|line| line.starts_with("  credalign ")).collect();
            assert!(!examples.is_empty(), "`{command}` has no example");
            for example in examples {
                let words = shlex::split(example).unwrap().into_iter().take_while(|word| word != ">" && word != "|");
                Cli::try_parse_from(words).unwrap_or_else(|error| panic!("{example}\n{error}"));
            }
        }
    }
}
