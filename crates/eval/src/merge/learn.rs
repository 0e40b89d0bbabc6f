//! Fitting a model to references, and holding parts of them out to test it.

use std::collections::BTreeSet;

use credalign_model::{Cell, Mapping};
use rayon::prelude::*;

use super::candidates::Candidate;
use super::features::{FEATURES, Feature};
use super::logistic::{Prior, Row, fit};
use super::model::rounded;
use super::{Candidates, Model, Policy, Profile};
use crate::{Counts, Reference};

/// Into how many parts the source entities of a lone pair are split.
const PARTS: usize = 5;

/// A feature's weight stays near its default unless the examples say otherwise.
const FEATURE_STRENGTH: f64 = 1.0;

/// For a matcher's vote, and for the slope in its measure. Measures vary little, so the slope may be large.
const MATCHER_PRIORS: [Prior; 2] = [Prior { mean: 0.0, strength: 0.5 }, Prior { mean: 0.0, strength: 0.06 }];

/// A bias goes wherever the examples take it.
const BIAS_STRENGTH: f64 = 0.1;

/// One pair of ontologies with what its reference says.
#[derive(Debug)]
pub struct Example {
    /// The proposed correspondences.
    pub candidates: Candidates,
    /// For each, whether it is right; `None` if the reference leaves it open.
    pub labels: Vec<Option<bool>>,
    /// For each, the part of the source entities that it belongs to.
    parts: Vec<usize>,
    /// The number of the reference's cells in each part.
    expected: [usize; PARTS],
}

impl Example {
    /// Labels the candidates that were gathered from `mapping`.
    pub fn new(candidates: Candidates, mapping: &Mapping, reference: &Reference<'_>) -> Self {
        let cells = || mapping.correspondences.iter().map(|correspondence| &correspondence.cell);
        let mut expected = [0; PARTS];
        reference.expected().iter().for_each(|(cell, _)| expected[part(cell)] += 1);
        let labels = cells().map(|cell| reference.outcome(cell).is_right()).collect();
        Self { candidates, labels, parts: cells().map(part).collect(), expected }
    }

    /// The number of the reference's cells.
    pub fn expected(&self) -> usize {
        self.expected.iter().sum()
    }
}

/// The part of a cell's source entity, by an FNV-1a hash, which is the same on every machine.
fn part(cell: &Cell) -> usize {
    let step = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    cell.entity1.to_string().bytes().fold(0x811c_9dc5, step) as usize % PARTS
}

/// A model that was fitted without some labels, to be tested on them.
#[derive(Debug)]
pub struct Fold {
    /// The position of the example whose labels were held out.
    pub example: usize,
    /// For each of its candidates, whether its label was held out.
    pub held_out: Vec<bool>,
    /// The model.
    pub model: Model,
}

impl Fold {
    /// Holds each label out once: one pair at a time or, of a lone pair, a fifth of the source entities at a time.
    pub fn all(examples: &[Example]) -> Vec<Self> {
        let fold = |example: usize, part: Option<usize>| {
            let hidden = |other| part.is_none_or(|part| part == other);
            let held_out = examples[example].parts.iter().map(|&other| hidden(other)).collect();
            let lesson = Lesson { examples, visible: &|at, other| at != example || !hidden(other) };
            Self { example, held_out, model: lesson.model() }
        };
        match examples.len() {
            1 => (0..PARTS).into_par_iter().map(|part| fold(0, Some(part))).collect(),
            pairs => (0..pairs).into_par_iter().map(|example| fold(example, None)).collect(),
        }
    }
}

impl Model {
    /// Fits a model to all the examples.
    pub fn learn(examples: &[Example]) -> Self {
        Lesson { examples, visible: &|_, _| true }.model()
    }
}

/// The labels that a fit may see.
struct Lesson<'a> {
    examples: &'a [Example],
    /// Takes the position of an example and a part.
    visible: &'a dyn Fn(usize, usize) -> bool,
}

impl Lesson<'_> {
    fn model(&self) -> Model {
        let names: BTreeSet<&String> = self.examples.iter().flat_map(|example| &example.candidates.matchers).collect();
        let matchers = names.into_iter().filter_map(|name| Some((name.clone(), self.profile(name)?))).collect();
        let mut model = Model { matchers, ..Model::default() };
        let features = FEATURES.iter().map(|&(feature, _, mean)| Prior {
            mean,
            strength: if feature == Feature::Bias { BIAS_STRENGTH } else { FEATURE_STRENGTH },
        });
        let priors: Vec<Prior> = features.chain(model.matchers.values().flat_map(|_| MATCHER_PRIORS)).collect();
        let mut weights = fit(&self.rows(&model), &priors).into_iter().map(rounded);
        let together = model.matchers.values_mut().flat_map(|profile| &mut profile.together);
        model.weights.iter_mut().chain(together).for_each(|weight| *weight = weights.next().unwrap_or(0.0));
        model.policy = Some(self.policy(&model));
        model
    }

    /// Whether a candidate is right, if that may be seen.
    fn label(&self, example: usize, candidate: usize) -> Option<bool> {
        let Example { labels, parts, .. } = &self.examples[example];
        labels[candidate].filter(|_| (self.visible)(example, parts[candidate]))
    }

    fn labelled(&self, example: usize) -> impl Iterator<Item = (&Candidate, bool)> {
        let all = self.examples[example].candidates.all.iter().enumerate();
        all.filter_map(move |(at, candidate)| Some((candidate, self.label(example, at)?)))
    }

    fn expected(&self, example: usize) -> usize {
        (0..PARTS).filter(|&part| (self.visible)(example, part)).map(|part| self.examples[example].expected[part]).sum()
    }

    /// The matcher's position in an example, if it has cells there.
    fn seat(&self, example: usize, matcher: &str) -> Option<usize> {
        let Candidates { matchers, panel, .. } = &self.examples[example].candidates;
        matchers.iter().position(|name| name == matcher).filter(|&seat| panel.has(seat))
    }

    /// Everything but `together`; `None` if the matcher has no labelled cell.
    fn profile(&self, matcher: &str) -> Option<Profile> {
        let seats = (0..self.examples.len()).filter_map(|example| Some((example, self.seat(example, matcher)?)));
        let ballots: Vec<(Option<f64>, bool)> = seats
            .flat_map(|(example, seat)| self.labelled(example).map(move |(c, right)| (c.measure(seat), right)))
            .collect();
        let cells: Vec<(f64, bool)> = ballots.iter().filter_map(|&(measure, right)| Some((measure?, right))).collect();
        if cells.is_empty() {
            return None;
        }
        let mean_measure = rounded(cells.iter().map(|cell| cell.0).sum::<f64>() / cells.len() as f64);
        let rows: Vec<Row> = cells.iter().map(|&(measure, right)| (vec![1.0, measure - mean_measure], right)).collect();
        let alone = fit(&rows, &MATCHER_PRIORS);
        let expected = (0..self.examples.len()).map(|example| self.expected(example)).sum();
        Some(Profile {
            trust: rounded(Counts::of(cells.iter().map(|cell| cell.1), expected).f1()),
            mean_measure,
            vote_rate: rounded(cells.len() as f64 / ballots.len() as f64),
            alone: [rounded(alone[0]), rounded(alone[1])],
            together: [0.0; 2],
        })
    }

    fn rows(&self, model: &Model) -> Vec<Row> {
        let mut rows = Vec::new();
        for example in 0..self.examples.len() {
            let seats: Vec<_> = model.matchers().map(|(name, profile)| (self.seat(example, name), profile)).collect();
            rows.extend(self.labelled(example).map(|(candidate, right)| {
                let votes =
                    seats.iter().flat_map(|(seat, p)| seat.map_or([0.0; 2], |s| p.inputs(candidate.measure(s))));
                (candidate.features.into_iter().chain(votes).collect(), right)
            }));
        }
        rows
    }

    /// With calibrated probabilities, a cell raises the expected F1 if its probability is above half of that F1.
    /// One-to-one is chosen unless the examples show that it lowers F1.
    fn policy(&self, model: &Model) -> Policy {
        let probabilities: Vec<Vec<f64>> = self.examples.iter().map(|e| model.probabilities(&e.candidates)).collect();
        let f1 = |policy| {
            let counts = probabilities.iter().enumerate().map(|(example, probabilities)| {
                let chosen = self.examples[example].candidates.choose(probabilities, policy);
                Counts::of(chosen.into_iter().filter_map(|at| self.label(example, at)), self.expected(example))
            });
            counts.sum::<Counts>().f1()
        };
        let min = rounded(f1(Policy { min: 0.5, one_to_one: false }) / 2.0);
        let [strict, free] = [true, false].map(|one_to_one| Policy { min, one_to_one });
        if f1(strict) >= f1(free) { strict } else { free }
    }
}
