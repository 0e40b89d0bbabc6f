//! Bounds that tighten with effort.
//!
//! Each round allows larger diagrams. It first tries to label a batch exactly. Failing that, it labels a growing part
//! near the questions, and the whole with trimmed labels of growing width. Both give bounds that contain the tight ones.

use credalign_model::Budget;
use rayon::prelude::*;

use super::Question;
use super::batches::{Batch, batches};
use super::bounds::Tally;
use crate::explain::Speller;
use crate::ground::Ground;
use crate::label::{Cone, Effort};
use crate::models::{Consistency, Models};
use crate::{Inconsistency, Semantics};

/// The nodes that a diagram may have in each round, besides those that the size of its program earns it.
const ROUNDS: [usize; 5] = [1 << 16, 1 << 18, 1 << 20, 1 << 22, MAX_NODES];
/// The most nodes in one diagram. They take about 1 GB.
pub const MAX_NODES: usize = 1 << 24;
const NODES_PER_CLAUSE: usize = 16;
/// From this size on, batches take turns, so that memory does not grow with the number of threads.
const LARGE: usize = 1 << 22;
const FIRST_WIDTH: usize = 16;
const FIRST_REACH: usize = 8;
/// Into how many parts the questions of a hard batch are split, so that easy ones get clear of it.
const SPLIT: usize = 4;

pub struct Counter<'a> {
    pub ground: &'a Ground,
    pub speller: &'a Speller<'a>,
    pub questions: &'a [Question],
    pub semantics: Semantics,
    /// Whether a question depends on no constraint, so that it may be answered apart from them.
    pub is_separable: bool,
    /// How wide an interval may stay.
    pub epsilon: f64,
}

#[derive(Clone)]
struct Job {
    batch: Batch,
    is_checked: bool,
    /// The width to try next.
    width: usize,
    /// How many atoms near the questions to try next.
    reach: usize,
}

impl Counter<'_> {
    /// A tally for each question, and whether consistency was proved. The first round has a budget of its own.
    pub fn count(&self, first: &Budget, budget: &Budget) -> Result<(Vec<Tally>, bool), Inconsistency> {
        let job = |batch: Batch| Job {
            is_checked: batch.constraints.is_empty() && batch.suspects.is_empty(),
            batch,
            width: FIRST_WIDTH,
            reach: FIRST_REACH,
        };
        let mut jobs: Vec<Job> = batches(self.ground, self.questions, self.semantics).into_iter().map(job).collect();
        let mut tallies = vec![Tally::UNKNOWN; self.questions.len()];
        for (round, nodes) in ROUNDS.into_iter().enumerate() {
            let budget = if round == 0 { first } else { budget };
            budget.report(format_args!("counting, round {} of {}: {} parts left", round + 1, ROUNDS.len(), jobs.len()));
            let work = |job: &mut Job| if budget.is_spent() { None } else { self.work(job, nodes, budget).err() };
            let clash =
                if nodes < LARGE { jobs.par_iter_mut().find_map_first(work) } else { jobs.iter_mut().find_map(work) };
            clash.map_or(Ok(()), Err)?;
            for job in &mut jobs {
                job.batch.questions.iter().for_each(|&(question, tally)| tallies[question] = tally);
                job.batch.questions.retain(|(_, tally)| !self.suffices(tally));
            }
            jobs = jobs.into_iter().filter(|job| !self.is_done(job)).flat_map(|job| self.split(job, nodes)).collect();
        }
        Ok((tallies, jobs.iter().all(|job| job.is_checked)))
    }

    fn suffices(&self, tally: &Tally) -> bool {
        let bounds = tally.bounds();
        bounds.exact || (self.epsilon > 0.0 && bounds.upper - bounds.lower <= self.epsilon)
    }

    fn is_answered(&self, job: &Job) -> bool {
        job.batch.questions.iter().all(|(_, tally)| self.suffices(tally))
    }

    fn is_done(&self, job: &Job) -> bool {
        job.is_checked && self.is_answered(job)
    }

    fn work(&self, job: &mut Job, nodes: usize, budget: &Budget) -> Result<(), Inconsistency> {
        let cone = job.batch.cone(self.ground, self.questions);
        let nodes = nodes + NODES_PER_CLAUSE * cone.clauses.len();
        self.attempt(job, &cone, Effort { nodes, width: None }, budget)?;
        while job.reach < cone.atoms.len() && !self.is_answered(job) {
            let asked = job.batch.questions.iter().flat_map(|&(question, _)| self.questions[question].atoms());
            let near = Cone::nearest(self.ground, asked, job.reach + job.batch.questions.len());
            if !self.attempt(job, &near, Effort { nodes, width: Some(nodes / 64) }, budget)? {
                break;
            }
            job.reach += job.reach / 2;
        }
        while !self.is_done(job)
            && job.width < nodes / 4
            && self.attempt(job, &cone, Effort { nodes, width: Some(job.width) }, budget)?
        {
            job.width *= 2;
        }
        Ok(())
    }

    /// Tightens what is known of the job, and says whether the effort sufficed.
    fn attempt(&self, job: &mut Job, cone: &Cone<'_>, effort: Effort, budget: &Budget) -> Result<bool, Inconsistency> {
        let Ok(mut models) = Models::new(cone, self.semantics, effort, budget) else { return Ok(false) };
        match &models.consistency {
            Consistency::Proved => job.is_checked |= cone.is_whole,
            Consistency::Unknown => {}
            Consistency::Refuted(world, cause) => return Err(self.speller.inconsistency(&models.labels, world, cause)),
        }
        let mut sufficed = true;
        for (question, tally) in job.batch.questions.iter_mut().filter(|(_, tally)| !self.suffices(tally)) {
            match Tally::sets(&mut models, &self.questions[*question]) {
                Ok(sets) => tally.tighten(Tally::count(&mut models.labels.diagram, sets)),
                Err(_) => sufficed = false,
            }
        }
        Ok(sufficed)
    }

    fn split(&self, mut job: Job, nodes: usize) -> Vec<Job> {
        if !self.is_separable || nodes * 4 >= LARGE {
            return vec![job];
        }
        let (questions, width, reach) = (std::mem::take(&mut job.batch.questions), job.width, job.reach);
        let part = |questions: &[_]| Job {
            batch: Batch { questions: questions.to_vec(), ..Batch::default() },
            is_checked: true,
            width,
            reach,
        };
        let parts = questions.chunks(questions.len().div_ceil(SPLIT).max(1)).map(part);
        Some(job).filter(|job| !job.is_checked).into_iter().chain(parts).collect()
    }
}
