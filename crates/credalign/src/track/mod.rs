//! A track: pairs of ontologies, each with a reference and the runs of several matchers.

mod layout;
mod load;

use std::path::PathBuf;

pub(crate) use load::{LoadedPair, LoadedTrack, Run, in_parallel};

use crate::{Result, Scoring};

/// The folders of a track, in the OAEI's layout or in MELT's.
///
/// | folder | OAEI | MELT |
/// | --- | --- | --- |
/// | ontologies | `<o1>.owl` | `<case>/source.rdf` and `<case>/target.rdf` |
/// | references | `<o1>-<o2>.rdf` | `<case>/reference.rdf` |
/// | runs | `<Matcher>-<o1>-<o2>.rdf`, or `<Matcher>.rdf` for one pair | `<case>/<matcher>/systemAlignment.rdf` |
#[derive(Clone, Debug)]
#[must_use]
pub struct Track {
    ontologies: PathBuf,
    references: PathBuf,
    runs: PathBuf,
    pub(crate) scoring: Scoring,
}

impl Track {
    /// The track in these folders, which may be one and the same.
    pub fn new(ontologies: impl Into<PathBuf>, references: impl Into<PathBuf>, runs: impl Into<PathBuf>) -> Self {
        Self {
            ontologies: ontologies.into(),
            references: references.into(),
            runs: runs.into(),
            scoring: Scoring::new(),
        }
    }

    /// Sets which cells are scored.
    pub fn scoring(mut self, scoring: Scoring) -> Self {
        self.scoring = scoring;
        self
    }

    /// The ontologies, references and runs that it finds in the folders.
    ///
    /// # Errors
    ///
    /// If a folder cannot be read, or holds no reference or no run.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        let pairs = layout::Layout::find(self, &mut Vec::new()).map_err(crate::Error::input)?.pairs.into_iter();
        let files = pairs.flat_map(|pair| {
            pair.ontologies.into_iter().flatten().chain([pair.reference]).chain(pair.runs.into_values())
        });
        Ok(files.collect())
    }
}
