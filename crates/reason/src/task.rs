//! What is reasoned about, and why reasoning may fail.

use std::sync::LazyLock;

use credalign_model::{Budget, Diagnostic, Gap, KnowledgeBase, Predicate, Program, Symbols};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Datalog, Goal, Inconsistency, compile};

/// What a program means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Semantics {
    /// The well-founded model.
    #[default]
    WellFounded,
    /// The answer sets.
    AnswerSets,
    /// The answer sets, with each rule switched off whose dl-atom has an input that clashes with the ontologies.
    Tolerant,
}

impl Semantics {
    /// Whether a total choice may have several models.
    pub fn has_answer_sets(self) -> bool {
        self != Self::WellFounded
    }
}

/// Ontologies, data and a program, under one semantics.
#[derive(Clone, Copy, Debug)]
pub struct Task<'a> {
    /// The ontologies and the data.
    pub kb: &'a KnowledgeBase,
    /// The symbols of `kb`, and those that the program and the queries added.
    pub symbols: &'a Symbols,
    /// The rules and choices.
    pub program: &'a Program,
    /// What they mean.
    pub semantics: Semantics,
    /// Whether every total choice is known to be consistent.
    pub is_consistent: bool,
    /// Some classes that are known to be satisfiable in the ontologies alone, sorted.
    pub satisfiable: &'a [Predicate],
    /// When to stop.
    pub budget: &'a Budget,
}

/// Why there is no result.
#[derive(Debug)]
pub enum Failure {
    /// The program needs what the semantics or the command lacks.
    Input(Diagnostic),
    /// A limit was passed, or time ran out.
    Limit(Diagnostic),
    /// Some total choice has no model.
    Inconsistent(Inconsistency),
}

impl Task<'_> {
    /// The plain rules that matter to the predicates, or to all.
    pub(crate) fn datalog(&self, predicates: Option<Vec<Predicate>>) -> Result<Datalog, Failure> {
        let disjunction = self.semantics.has_answer_sets();
        if let Some(rule) = self.program.rules.iter().find(|rule| rule.head.len() > 1 && !disjunction) {
            let fault = Diagnostic::new("the well-founded semantics has no disjunction in rule heads");
            return Err(Failure::Input(self.program.locate(fault.hint("use --semantics answer-sets"), rule.origin)));
        }
        self.budget.report(format_args!("compiling the ontologies"));
        let goal = Goal {
            predicates,
            constraints: !self.is_consistent,
            satisfiable: self.satisfiable.to_vec(),
            semantics: self.semantics,
            disjunction,
            budget: self.budget.clone(),
        };
        let datalog = compile(self.kb, self.symbols, self.program, &goal);
        if datalog.gaps.contains(&Gap::Stopped) {
            let fault = Diagnostic::new("stopped before the ontologies were compiled");
            return Err(Failure::Limit(fault.hint("allow more time with --timeout")));
        }
        Ok(datalog)
    }
}

/// Runs the work on threads whose stacks can hold the deepest diagram. Only the pages that are touched cost memory.
pub fn on_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().stack_size(256 << 20).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
