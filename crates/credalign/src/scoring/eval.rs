//! `eval`: alignments of one pair against its reference.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use credalign_eval::{Category, Judgement, Outcome, Reference, brier};
use credalign_import::{ResolveOptions, normalise, read_alignment, resolve, symbols_of};
use credalign_model::{Alignment, Diagnostic, Entity, KnowledgeBase, Relation, local_name};
use serde::Serialize;

use super::{KindScores, Scores, Scoring};
use crate::{Cell, Error, Inputs, Result};

/// The result of [`Inputs::eval`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// One for each alignment, in the order given.
    pub results: Vec<Evaluated>,
    /// What was odd about the inputs.
    pub warnings: Vec<String>,
}

/// One alignment against the reference.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evaluated {
    /// Its file.
    pub alignment: String,
    /// Its matcher.
    pub matcher: String,
    /// The scores of all its cells.
    #[serde(flatten)]
    pub scores: Scores,
    /// The number of its cells that are neither right nor wrong.
    pub ignored: usize,
    /// The scores by kind; empty unless ontologies were given.
    pub kinds: Vec<KindScores>,
    /// Recall on the cells that the baseline misses; none without a baseline, or if it misses none.
    pub recall_plus: Option<f64>,
    /// The threshold that gives the highest F1 on this very reference; none if no cell was scored.
    pub best_threshold: Option<Threshold>,
    /// The mean squared error of its measures, taken as probabilities; none if no cell was scored.
    pub brier: Option<f64>,
    /// Its right cells.
    pub right: Vec<Cell>,
    /// Its wrong cells.
    pub wrong: Vec<Cell>,
    /// The cells that only the reference has.
    pub missed: Vec<Cell>,
}

/// The scores of the cells whose measure is at least a threshold.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Threshold {
    /// The threshold.
    pub threshold: f64,
    /// The scores.
    #[serde(flatten)]
    pub scores: Scores,
}

impl Inputs {
    /// Scores each alignment against the reference. Ontologies are optional: they give the scores by kind.
    /// Recall+ counts only the cells that the `baseline` alignment misses.
    ///
    /// # Errors
    ///
    /// If a file is missing or malformed, or if ontologies are given and no cell names one of their entities.
    pub fn eval(&self, reference: impl AsRef<Path>, baseline: Option<&Path>, scoring: Scoring) -> Result<Evaluation> {
        self.evaluate(reference.as_ref(), baseline, scoring).map_err(Error::input)
    }

    fn evaluate(&self, reference: &Path, baseline: Option<&Path>, scoring: Scoring) -> Result<Evaluation, Diagnostic> {
        let mut warnings = Vec::new();
        let (mut kb, alignments) = self.read(&mut warnings)?;
        let reference = read_alignment(reference, "reference", &mut warnings)?;
        let baseline = baseline.map(|file| read_alignment(file, "baseline", &mut warnings)).transpose()?;
        let has_ontologies = !self.ontologies.is_empty();
        if !has_ontologies {
            kb.symbols = symbols_of(&reference);
        }
        warnings.extend(self.namespace_hints(&mut kb, &alignments)?);
        let mut normal = |alignment| normalise(alignment, &kb.symbols, &self.namespaces, &mut warnings);
        let (expected, baseline) = (normal(&reference), baseline.as_ref().map(normal));
        let reference = Reference::new(&expected.cells, &kb.symbols, scoring.0);
        if reference.expected().is_empty() {
            warnings.push(format!("{}: the reference has no cells to find", expected.file));
        }
        let baseline = baseline.as_ref().map(|baseline| reference.judge(&baseline.cells));
        let scorer = Scorer { reference: &reference, baseline, labels: labels(&kb), has_ontologies };
        let result = |alignment| scorer.score(&self.scored(alignment, &kb.symbols, &mut warnings), &mut warnings);
        Ok(Evaluation { results: alignments.iter().map(result).collect(), warnings })
    }

    /// Refuses the wrong ontologies, and offers `--namespace` where it would help. What else looking the cells up
    /// would report does not apply, since no cell is left out of the scores.
    fn namespace_hints(&self, kb: &mut KnowledgeBase, alignments: &[Alignment]) -> Result<Vec<String>, Diagnostic> {
        let (namespaces, allow_wrong_files) = (self.namespaces.clone(), self.ontologies.is_empty());
        let mut reports = Vec::new();
        resolve(kb, alignments, &ResolveOptions { threshold: 0.0, namespaces, allow_wrong_files }, &mut reports)?;
        reports.retain(|report| report.contains("--namespace"));
        Ok(reports)
    }
}

/// The preferred label for each IRI.
fn labels(kb: &KnowledgeBase) -> HashMap<&str, &str> {
    kb.labels.iter().rev().map(|(predicate, label)| (&**kb.symbols.iri(*predicate), &**label)).collect()
}

struct Scorer<'a> {
    reference: &'a Reference<'a>,
    baseline: Option<Judgement<'a>>,
    labels: HashMap<&'a str, &'a str>,
    has_ontologies: bool,
}

impl Scorer<'_> {
    fn score(&self, alignment: &Alignment, warnings: &mut Vec<String>) -> Evaluated {
        let judgement = self.reference.judge(&alignment.cells);
        self.warn(&alignment.file, &judgement, warnings);
        let missed = self.reference.expected().iter().zip(&judgement.found).filter(|(_, found)| !**found);
        let best = judgement.best_threshold();
        Evaluated {
            alignment: alignment.file.clone(),
            matcher: alignment.matcher.clone(),
            scores: Scores::of(judgement.counts()),
            ignored: judgement.cells.len() - judgement.scored().count(),
            kinds: if self.has_ontologies { KindScores::of(&[(&judgement, self.reference)]) } else { Vec::new() },
            recall_plus: self.baseline.as_ref().and_then(|baseline| judgement.recall_plus(baseline)),
            best_threshold: best.map(|(threshold, counts)| Threshold { threshold, scores: Scores::of(counts) }),
            brier: brier(judgement.scored()),
            right: judgement.cells(true).map(|cell| self.cell(cell)).collect(),
            wrong: judgement.cells(false).map(|cell| self.cell(cell)).collect(),
            missed: missed.map(|((cell, _), _)| self.cell(cell)).collect(),
        }
    }

    /// Reports the wrong cells that could never have been right.
    fn warn(&self, file: &str, judgement: &Judgement<'_>, warnings: &mut Vec<String>) {
        let mut report = |what: &str, is_odd: &dyn Fn(&credalign_model::Cell, Category) -> bool| {
            let wrong = judgement.cells.iter().filter(|judged| judged.outcome == Outcome::Wrong);
            let odd: Vec<_> = wrong.filter(|judged| is_odd(judged.cell, judged.category)).collect();
            if let Some(first) = odd.first() {
                let cells = if odd.len() == 1 { "cell" } else { "cells" };
                warnings.push(format!("{file}: scored as wrong {} {cells} {what}, such as {}", odd.len(), first.cell));
            }
        };
        report("with an unknown relation", &|cell, _| matches!(cell.relation, Relation::Other(_)));
        if self.has_ontologies {
            report("with an unknown entity or entities of two kinds", &|_, category| category == Category::Unknown);
        } else {
            let known: HashSet<&str> =
                self.reference.expected().iter().flat_map(|(cell, _)| namespaces(cell)).collect();
            report("with a namespace that the reference lacks", &|cell, _| {
                namespaces(cell).any(|n| !known.contains(n))
            });
        }
    }

    fn cell(&self, cell: &credalign_model::Cell) -> Cell {
        let label = |entity: &Entity| self.labels.get(entity.iri()?).map(|label| label.to_string());
        Cell {
            entity1: cell.entity1.to_string(),
            entity2: cell.entity2.to_string(),
            relation: cell.relation.to_string(),
            measure: cell.measure,
            name1: cell.entity1.short(),
            name2: cell.entity2.short(),
            label1: label(&cell.entity1),
            label2: label(&cell.entity2),
            votes: Vec::new(),
        }
    }
}

fn namespaces(cell: &credalign_model::Cell) -> impl Iterator<Item = &str> {
    let iris = [&cell.entity1, &cell.entity2].into_iter().filter_map(Entity::iri);
    iris.map(|iri| &iri[..iri.len() - local_name(iri).len()])
}
