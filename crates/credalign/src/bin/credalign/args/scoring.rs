//! The options of the commands that score against references.

use clap::Args;
use credalign::{Partial, Scoring};

use super::one_of;

/// Which cells are scored.
#[derive(Args, Debug)]
#[command(next_help_heading = "Scoring")]
pub struct ScoringArgs {
    /// The reference is complete only for the entities that it names on this side; other cells are not scored
    #[arg(long, value_name = "SIDE", num_args = 0..=1, default_missing_value = "both")]
    #[arg(value_parser = one_of::<Partial>(&["both", "source", "target"]))]
    partial: Option<Partial>,

    /// Score only cells with the relation `=`
    #[arg(long)]
    only_equivalences: bool,

    /// Do not score cells that have the same IRI on both sides
    #[arg(long)]
    skip_identical: bool,
}

impl ScoringArgs {
    pub fn scoring(&self) -> Scoring {
        let scoring = Scoring::new().only_equivalences(self.only_equivalences).skip_identical(self.skip_identical);
        self.partial.into_iter().fold(scoring, Scoring::partial)
    }
}
