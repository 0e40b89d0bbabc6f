//! `batch`: every matcher on every pair of a track.

mod case;
mod result;
mod summary;

use std::sync::atomic::{AtomicUsize, Ordering};

use credalign_eval::Reference;
use credalign_model::Alignment;

pub use result::{Batch, Bin, Case, CaseStatus, Coherence, Comparison, Ranked};

use crate::track::{LoadedTrack, Run, in_parallel};
use crate::{Error, Inputs, Result, Track};

impl Inputs {
    /// Scores, checks and repairs every run of the track, in parallel.
    ///
    /// Of this value only the options count, not its files. The timeout applies to each run. A file that is missing
    /// or broken marks its cases and gives a warning.
    ///
    /// # Errors
    ///
    /// If a folder cannot be read, or holds no reference or no run.
    pub fn batch(&self, track: &Track) -> Result<Batch> {
        let mut warnings = Vec::new();
        let LoadedTrack { matchers, pairs } = self.load_track(track, &mut warnings).map_err(Error::input)?;
        let references: Vec<Option<Reference<'_>>> = (pairs.iter())
            .map(|pair| Some(Reference::new(&pair.reference.as_ref().ok()?.cells, pair.symbols(), track.scoring.0)))
            .collect();
        let places: Vec<(usize, usize)> =
            (0..matchers.len()).flat_map(|matcher| (0..pairs.len()).map(move |pair| (matcher, pair))).collect();
        let scored =
            in_parallel(&places, &mut warnings, |&(matcher, pair), warnings| match &pairs[pair].runs[matcher] {
                Run::Read(alignment) => self.scored(alignment, pairs[pair].symbols(), warnings),
                Run::Missing | Run::Broken(..) => Alignment::default(),
            });
        let (budget, started) = (self.control().budget, AtomicUsize::new(0));
        let jobs: Vec<_> = places.iter().zip(&scored).collect();
        let outcomes = in_parallel(&jobs, &mut warnings, |&(&(matcher, pair), scored), warnings| {
            budget.report(format_args!("run {} of {}", started.fetch_add(1, Ordering::Relaxed) + 1, jobs.len()));
            let (reference, pair) = (references[pair].as_ref(), &pairs[pair]);
            let job = case::Job { matcher: &matchers[matcher], pair, run: &pair.runs[matcher], reference, scored };
            job.run(self, warnings)
        });
        Ok(summary::summarise(outcomes.chunks(pairs.len()).collect(), warnings))
    }
}
