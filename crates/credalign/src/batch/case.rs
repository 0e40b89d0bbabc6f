//! One matcher on one pair.

use std::collections::HashSet;

use credalign_eval::{Counts, Judgement, Reference};
use credalign_model::{Alignment, Cell};

use super::{Case, CaseStatus, Coherence};
use crate::track::{LoadedPair, Run};
use crate::{Error, Inputs, Logic, Result, Scores};

/// What a case is made from.
pub(super) struct Job<'a> {
    pub matcher: &'a str,
    pub pair: &'a LoadedPair,
    pub run: &'a Run,
    pub reference: Option<&'a Reference<'a>>,
    /// The run's cells as they are scored; none if it is missing or broken.
    pub scored: &'a Alignment,
}

/// A case, with what the averages need.
pub(super) struct Outcome<'a> {
    pub case: Case,
    /// None if the case is unscored.
    pub judged: Option<(Judgement<'a>, &'a Reference<'a>)>,
    pub has_ontologies: bool,
}

impl<'a> Job<'a> {
    pub(super) fn run(&self, inputs: &Inputs, warnings: &mut Vec<String>) -> Outcome<'a> {
        let judged = self.reference.map(|reference| (reference.judge(&self.scored.cells), reference));
        let mut coherence = None;
        let (status, error) = match (self.reference, self.run) {
            (None, _) => (CaseStatus::Unscored, self.pair.reference.as_ref().err().map(ToString::to_string)),
            (_, Run::Missing) => (CaseStatus::Missing, None),
            (_, Run::Broken(_, fault)) => (CaseStatus::Broken, Some(fault.to_string())),
            (Some(reference), Run::Read(alignment)) => match self.reason(inputs, alignment, reference, warnings) {
                Ok(found) => {
                    coherence = Some(found);
                    (CaseStatus::Ok, None)
                }
                Err(error) => {
                    warnings.push(error.to_string());
                    (CaseStatus::Unchecked, Some(error.to_string()))
                }
            },
        };
        let file = match self.run {
            Run::Read(alignment) => Some(alignment.file.clone()),
            Run::Broken(file, _) => Some(file.display().to_string()),
            Run::Missing => None,
        };
        let scores = Scores::of(judged.as_ref().map_or(Counts::default(), |(judgement, _)| judgement.counts()));
        let (matcher, pair) = (self.matcher.to_owned(), self.pair.name.clone());
        let case = Case { matcher, pair, file, status, error, scores, coherence };
        Outcome { case, judged, has_ontologies: self.pair.kb.is_ok() }
    }

    fn reason(
        &self,
        inputs: &Inputs,
        alignment: &Alignment,
        reference: &Reference<'_>,
        warnings: &mut Vec<String>,
    ) -> Result<Coherence> {
        let kb = self.pair.kb.as_ref().map_err(|fault| Error::input(fault.clone()))?;
        let problem = inputs.track_problem(kb, std::slice::from_ref(alignment)).map_err(Error::input)?;
        warnings.extend_from_slice(problem.warnings());
        let mut finder = problem.finder(Logic::Full, &problem.budget())?;
        let found = finder.incoherence();
        let coherent = found.consistent && found.unsatisfiable.is_empty();
        let removed = if coherent { Vec::new() } else { finder.repair(&[]).map_err(Error::finding)?.removed };
        let removed: HashSet<_> =
            removed.into_iter().map(|at| problem.mapping.correspondences[at].cell.key()).collect();
        // A cell between individuals may stand either way round.
        let is_removed = |cell: &Cell, turned| removed.contains(&cell.key()) || removed.contains(&turned);
        let kept = self.scored.cells.iter().filter(|c| !is_removed(c, (&c.entity2, &c.entity1, &c.relation)));
        Ok(Coherence {
            coherent,
            inconsistent: !found.consistent,
            unsatisfiable: found.unsatisfiable.len(),
            complete: finder.is_complete(),
            violations: finder.violations().map(|violations| violations.found.len()),
            removed: removed.len(),
            repaired: Scores::of(reference.judge(kept).counts()),
        })
    }
}
