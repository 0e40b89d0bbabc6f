//! `learn`: a model from a track, with its cross-validated scores.

use std::path::Path;

use credalign_eval::{Candidates, Counts, Example, Fold, Model, Reference, brier};
use credalign_import::write_atomically;
use credalign_model::{Alignment, Diagnostic};
use rayon::prelude::*;
use serde::Serialize;

use crate::options::words;
use crate::track::{LoadedPair, Run, in_parallel};
use crate::{Error, Inputs, Problem, Result, Scores, Scoring, Track};

words! {
    /// What is held out of a fit, to test it on.
    Validation {
        /// One pair of ontologies at a time.
        Pairs = "pairs",
        /// Of the only pair, the cells of a fifth of the source entities at a time.
        Entities = "entities",
    }
}

/// The result of [`Inputs::learn`]. No score comes from a model that had seen the label of the scored cell.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Learned {
    /// The number of pairs that it was learned from.
    pub pairs: usize,
    /// The number of proposed correspondences that their references call right or wrong.
    pub examples: usize,
    /// What was held out.
    pub validation: Validation,
    /// The cross-validated micro averages of the merged, coherent alignments.
    #[serde(flatten)]
    pub scores: Scores,
    /// The cross-validated Brier score of the probabilities of all proposed correspondences.
    pub brier: f64,
    /// Micro F1 of merging without a model.
    pub f1_without_model: f64,
    /// The Brier score of the matchers' own measures, united as 1 − ∏(1 − p).
    pub raw_brier: f64,
    /// Whether no conflict was missed in any merge.
    pub complete: bool,
    /// The matchers, by falling trust.
    pub matchers: Vec<LearnedMatcher>,
    /// What was odd about the files.
    pub warnings: Vec<String>,
    #[serde(skip)]
    model: Model,
}

/// What was learned of one matcher.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct LearnedMatcher {
    /// Its name.
    pub name: String,
    /// Its trust probability among all the model's matchers.
    pub trust: f64,
    /// The cross-validated Brier score of its calibrated measures; none if no fold both learned and tested it.
    pub brier: Option<f64>,
    /// The Brier score of its own measures, on the same cells.
    pub raw_brier: Option<f64>,
}

impl Learned {
    /// Writes the model, which was fitted to all pairs, for [`Inputs::model`].
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An old file is then left as it was.
    pub fn write(&self, file: impl AsRef<Path>) -> Result<()> {
        write_atomically(file.as_ref(), self.model.to_json().as_bytes()).map_err(Error::input)
    }
}

impl Inputs {
    /// Fits trust and calibration to a track, and tests the fit by cross-validation.
    ///
    /// Of this value only the options count, not its files. The timeout applies to each merge of the validation. A
    /// pair whose ontologies or reference cannot be read is left out with a warning.
    ///
    /// # Errors
    ///
    /// If a folder cannot be read, if the references call no proposed cell right, or if the ontologies of a pair are
    /// inconsistent on their own.
    pub fn learn(&self, track: &Track) -> Result<Learned> {
        let mut warnings = Vec::new();
        let pairs = self.load_track(track, &mut warnings).map_err(Error::input)?.pairs;
        let prepared = in_parallel(&pairs, &mut warnings, |pair, warnings| self.prepare(pair, track.scoring, warnings));
        let (problems, examples): (Vec<Problem>, Vec<Example>) = prepared.into_iter().flatten().unzip();
        if !examples.iter().any(|example| example.labels.contains(&Some(true))) {
            let fault = Diagnostic::new("there is nothing to learn from: no usable cell of any run is in a reference");
            return Err(Error::input(
                fault.hint("`credalign batch` on the same folders shows what became of each file"),
            ));
        }
        self.control().budget.report(format_args!("fitting the models"));
        let (model, folds) = rayon::join(|| Model::learn(&examples), || Fold::all(&examples));
        let unlearned: Vec<Fold> = (examples.iter().enumerate())
            .map(|(example, all)| Fold { example, held_out: vec![true; all.labels.len()], model: Model::default() })
            .collect();
        let study = Study { problems: &problems, examples: &examples };
        let ((counts, complete), (without_model, _)) = (study.merge(&folds)?, study.merge(&unlearned)?);
        let (brier, raw_brier) = study.brier(&folds);
        Ok(Learned {
            pairs: examples.len(),
            examples: examples.iter().flat_map(|example| &example.labels).flatten().count(),
            validation: if examples.len() == 1 { Validation::Entities } else { Validation::Pairs },
            scores: Scores::of(counts),
            brier,
            f1_without_model: without_model.f1(),
            raw_brier,
            complete,
            matchers: study.matchers(&model, &folds),
            warnings,
            model,
        })
    }

    fn prepare(&self, pair: &LoadedPair, scoring: Scoring, warnings: &mut Vec<String>) -> Option<(Problem, Example)> {
        let read = |run: &Run| if let Run::Read(alignment) = run { Some(alignment.clone()) } else { None };
        let runs: Vec<Alignment> = pair.runs.iter().filter_map(read).collect();
        let usable = pair.kb.as_ref().ok().zip(pair.reference.as_ref().ok()).and_then(|(kb, reference)| {
            let problem = self.track_problem(kb, &runs).map_err(|fault| warnings.push(fault.to_string())).ok()?;
            Some((problem, Reference::new(&reference.cells, &kb.symbols, scoring.0)))
        });
        let Some((problem, reference)) = usable else {
            warnings.push(format!("nothing is learned from {}", pair.name));
            return None;
        };
        warnings.extend_from_slice(problem.warnings());
        let example = Example::new(Candidates::new(&problem.kb, &problem.mapping, None), &problem.mapping, &reference);
        Some((problem, example))
    }
}

/// The pairs on which folds are tested.
struct Study<'a> {
    problems: &'a [Problem],
    examples: &'a [Example],
}

impl Study<'_> {
    /// Whether the correspondence is right, if the fold held that out.
    fn label(&self, fold: &Fold, at: usize) -> Option<bool> {
        self.examples[fold.example].labels[at].filter(|_| fold.held_out[at])
    }

    /// Merges as each fold's model would, and counts the cells that were held out; and whether all were complete.
    fn merge(&self, folds: &[Fold]) -> Result<(Counts, bool)> {
        let merge = |fold: &Fold| {
            let (problem, candidates) = (&self.problems[fold.example], &self.examples[fold.example].candidates);
            let budget = problem.budget();
            problem.choose(candidates, &fold.model.probabilities(candidates), fold.model.policy(candidates), &budget)
        };
        let choices = folds.par_iter().map(merge).collect::<Vec<_>>().into_iter().collect::<Result<Vec<_>>>()?;
        let kept = folds.iter().zip(&choices).flat_map(|(fold, choice)| choice.kept().map(|at| self.label(fold, at)));
        let counts = Counts::of(kept.flatten(), self.examples.iter().map(Example::expected).sum());
        Ok((counts, choices.iter().all(|choice| choice.complete)))
    }

    /// The Brier scores of the folds' probabilities and of the united measures.
    fn brier(&self, folds: &[Fold]) -> (f64, f64) {
        let (mut learned, mut raw) = (Vec::new(), Vec::new());
        for fold in folds {
            let probabilities = fold.model.probabilities(&self.examples[fold.example].candidates);
            for (at, correspondence) in self.problems[fold.example].mapping.correspondences.iter().enumerate() {
                learned.extend(self.label(fold, at).map(|right| (probabilities[at], right)));
                raw.extend(self.label(fold, at).map(|right| (correspondence.measure(), right)));
            }
        }
        (brier(learned).unwrap_or_default(), brier(raw).unwrap_or_default())
    }

    fn matchers(&self, model: &Model, folds: &[Fold]) -> Vec<LearnedMatcher> {
        let names: Vec<String> = model.matchers().map(|(name, _)| name.to_owned()).collect();
        let describe = |(name, trust): (&String, f64)| {
            let (learned, raw): (Vec<_>, Vec<_>) = folds.iter().flat_map(|fold| self.tested(name, fold)).unzip();
            LearnedMatcher { name: name.clone(), trust, brier: brier(learned), raw_brier: brier(raw) }
        };
        let mut matchers: Vec<_> = names.iter().zip(model.trust(&names)).map(describe).collect();
        matchers.sort_by(|a, b| b.trust.total_cmp(&a.trust));
        matchers
    }

    /// Each held-out cell of the matcher, with its calibrated and with its own measure, and whether it is right.
    fn tested(&self, matcher: &str, fold: &Fold) -> impl Iterator<Item = ((f64, bool), (f64, bool))> {
        let (mapping, profile) = (&self.problems[fold.example].mapping, fold.model.profile(matcher));
        mapping.correspondences.iter().enumerate().filter_map(move |(at, correspondence)| {
            let measure = correspondence.votes.iter().find(|vote| mapping.matchers[vote.matcher] == matcher)?.measure;
            let right = self.label(fold, at)?;
            Some(((profile?.probability(measure), right), (measure, right)))
        })
    }
}
