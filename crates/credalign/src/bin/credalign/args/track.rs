//! The options of the commands that read a whole track.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use credalign::{Inputs, Track};

use super::{ReadingArgs, ScoringArgs, SearchArgs, interactive};

/// The folders of a track.
#[derive(Args, Debug)]
#[command(next_help_heading = "Inputs")]
pub struct TrackArgs {
    /// The folder of <o1>.owl, or of <case>/source.rdf and <case>/target.rdf [default: --references]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    ontologies: Option<PathBuf>,

    /// The folder of <o1>-<o2>.rdf, or of <case>/reference.rdf [default: --runs]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    references: Option<PathBuf>,

    /// The folder of <Matcher>-<o1>-<o2>.rdf, of <Matcher>.rdf for one pair, or of <case>/<matcher>/systemAlignment.rdf
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    runs: PathBuf,

    #[command(flatten)]
    reading: ReadingArgs,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    scoring: ScoringArgs,
}

impl TrackArgs {
    pub fn inputs(&self) -> Inputs {
        self.search.add_to(self.reading.add_to(interactive()))
    }

    pub fn track(&self) -> Track {
        let references = self.references.as_ref().unwrap_or(&self.runs);
        Track::new(self.ontologies.as_ref().unwrap_or(references), references, &self.runs)
            .scoring(self.scoring.scoring())
    }
}
