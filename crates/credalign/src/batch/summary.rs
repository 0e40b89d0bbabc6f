//! From cases to the ranking of the matchers.

use credalign_eval::{Counts, Judgement, bins, brier, holm};
use rayon::prelude::*;

use super::case::Outcome;
use super::{Batch, Bin, Case, CaseStatus, Comparison, Ranked};
use crate::{KindScores, Scores};

/// `rows` has the cases of each matcher, in one order of the pairs.
pub(super) fn summarise(rows: Vec<&[Outcome<'_>]>, warnings: Vec<String>) -> Batch {
    let mut ranking: Vec<(Ranked, &[Outcome<'_>])> = rows.into_iter().map(|row| (rank(row), row)).collect();
    ranking.sort_by(|a, b| b.0.scores.f1.total_cmp(&a.0.scores.f1));
    let (matchers, rows): (Vec<Ranked>, Vec<_>) = ranking.into_iter().unzip();
    let cases: Vec<Case> = rows.iter().copied().flatten().map(|outcome| outcome.case.clone()).collect();
    let is_settled = |case: &Case| {
        let is_empty = matches!(case.status, CaseStatus::Missing | CaseStatus::Broken);
        case.coherence.as_ref().map_or(is_empty, |found| found.complete)
    };
    Batch { matchers, complete: cases.iter().all(is_settled), cases, comparisons: compare(&rows), warnings }
}

fn judgements<'a>(row: &'a [Outcome<'a>]) -> impl Iterator<Item = &'a Judgement<'a>> {
    row.iter().filter_map(|outcome| Some(&outcome.judged.as_ref()?.0))
}

fn rank(row: &[Outcome<'_>]) -> Ranked {
    let cases: Vec<&Case> =
        row.iter().filter(|outcome| outcome.judged.is_some()).map(|outcome| &outcome.case).collect();
    let mean = |score: fn(&Scores) -> f64| {
        cases.iter().fold(0.0, |sum, case| sum + score(&case.scores)) / cases.len().max(1) as f64
    };
    let checked = || cases.iter().filter_map(|case| case.coherence.as_ref());
    let repaired = cases.iter().map(|case| {
        let Scores { right, wrong, missed, .. } = case.coherence.as_ref().map_or(case.scores, |found| found.repaired);
        Counts { right, wrong, missed }
    });
    let with_kinds = row.iter().filter(|outcome| outcome.has_ontologies).filter_map(|outcome| outcome.judged.as_ref());
    let scored = || judgements(row).flat_map(Judgement::scored);
    let bin = |credalign_eval::Bin { cells, measure, precision }| Bin { cells, measure, precision };
    Ranked {
        name: row[0].case.matcher.clone(),
        scores: Scores::of(judgements(row).map(Judgement::counts).sum()),
        macro_precision: mean(|scores| scores.precision),
        macro_recall: mean(|scores| scores.recall),
        macro_f1: mean(|scores| scores.f1),
        cases: cases.len(),
        failed: cases.iter().filter(|case| matches!(case.status, CaseStatus::Missing | CaseStatus::Broken)).count(),
        incoherent: checked().filter(|found| !found.coherent).count(),
        violations: checked().filter_map(|found| found.violations).sum(),
        repaired_f1: repaired.sum::<Counts>().f1(),
        kinds: KindScores::of(&with_kinds.map(|(judgement, reference)| (judgement, *reference)).collect::<Vec<_>>()),
        brier: brier(scored()),
        calibration: bins(scored()).into_iter().map(bin).collect(),
    }
}

fn compare(rows: &[&[Outcome<'_>]]) -> Vec<Comparison> {
    let duels: Vec<_> = (0..rows.len()).flat_map(|at| rows[at + 1..].iter().map(move |&row| (rows[at], row))).collect();
    let tests: Vec<_> = (duels.par_iter())
        .map(|(first, second)| credalign_eval::Comparison::of(judgements(first).zip(judgements(second))))
        .collect();
    let adjusted = holm(&tests.iter().map(|test| test.p_value()).collect::<Vec<_>>());
    let comparisons = duels.iter().zip(tests).zip(adjusted).map(|(((first, second), test), adjusted)| Comparison {
        first: first[0].case.matcher.clone(),
        second: second[0].case.matcher.clone(),
        first_better: test.first_better,
        second_better: test.second_better,
        p_value: test.p_value(),
        adjusted_p_value: adjusted,
    });
    comparisons.collect()
}
