//! The files and options that operations share.

mod load;
pub(crate) mod names;
mod trust;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use credalign_model::Budget;

use crate::options::Options;
use crate::problem::Control;
use crate::{Conflicts, Direction, Interrupt, Logic, Semantics};

/// A file, with the name that the user gave it.
#[derive(Clone, Debug)]
pub(crate) struct NamedFile {
    pub name: Option<String>,
    pub path: PathBuf,
}

#[derive(Clone)]
struct Listener(Arc<dyn Fn(&str) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Listener")
    }
}

/// Files and options, to be read by [`load`](Self::load). Each method has the meaning of the command-line option
/// of the same name. Nothing is opened or checked before loading.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Inputs {
    pub(crate) ontologies: Vec<NamedFile>,
    pub(crate) alignments: Vec<NamedFile>,
    pub(crate) data: Vec<PathBuf>,
    pub(crate) rules: Vec<PathBuf>,
    pub(crate) threshold: f64,
    pub(crate) namespaces: Vec<(String, String)>,
    pub(crate) trust: Vec<(String, f64)>,
    pub(crate) model: Option<PathBuf>,
    pub(crate) options: Options,
    timeout: Option<Duration>,
    interrupt: Option<Interrupt>,
    listener: Option<Listener>,
}

impl Inputs {
    /// No files, and the default of each option.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an ontology after the others. The file's stem is its prefix.
    pub fn ontology(mut self, file: impl Into<PathBuf>) -> Self {
        self.ontologies.push(NamedFile { name: None, path: file.into() });
        self
    }

    /// Adds an ontology after the others, with `name` as its prefix.
    pub fn named_ontology(mut self, name: impl Into<String>, file: impl Into<PathBuf>) -> Self {
        self.ontologies.push(NamedFile { name: Some(name.into()), path: file.into() });
        self
    }

    /// Adds an alignment. Its matcher is the file's stem, less a trailing `-<o1>-<o2>`.
    pub fn alignment(mut self, file: impl Into<PathBuf>) -> Self {
        self.alignments.push(NamedFile { name: None, path: file.into() });
        self
    }

    /// Adds an alignment that `matcher` made. A matcher may have several files.
    pub fn named_alignment(mut self, matcher: impl Into<String>, file: impl Into<PathBuf>) -> Self {
        self.alignments.push(NamedFile { name: Some(matcher.into()), path: file.into() });
        self
    }

    /// Adds facts about individuals, in any ontology syntax or N-Triples.
    pub fn data(mut self, file: impl Into<PathBuf>) -> Self {
        self.data.push(file.into());
        self
    }

    /// Adds a rule file.
    pub fn rules(mut self, file: impl Into<PathBuf>) -> Self {
        self.rules.push(file.into());
        self
    }

    /// Leaves out the cells whose measure is below `threshold`.
    pub fn threshold(mut self, threshold: f64) -> Self {
        self.threshold = threshold;
        self
    }

    /// Reads the IRIs in alignments that start with `old` as if they started with `new`.
    pub fn namespace(mut self, old: impl Into<String>, new: impl Into<String>) -> Self {
        self.namespaces.push((old.into(), new.into()));
        self
    }

    /// Sets a matcher's trust. The other matchers share what is left of 1; then all are scaled to sum to 1.
    pub fn trust(mut self, matcher: impl Into<String>, probability: f64) -> Self {
        self.trust.push((matcher.into(), probability));
        self
    }

    /// Takes trust and calibrated measures from a learned model.
    pub fn model(mut self, file: impl Into<PathBuf>) -> Self {
        self.model = Some(file.into());
        self
    }

    /// Sets which way rules run.
    pub fn direction(mut self, direction: Direction) -> Self {
        self.options.direction = direction;
        self
    }

    /// Sets what a program means.
    pub fn semantics(mut self, semantics: Semantics) -> Self {
        self.options.semantics = semantics;
        self
    }

    /// Sets what happens to conflicting cells when a query is answered.
    pub fn conflicts(mut self, conflicts: Conflicts) -> Self {
        self.options.conflicts = conflicts;
        self
    }

    /// Sets whether cells also apply to unnamed individuals, as OWL axioms would.
    pub fn unnamed(mut self, unnamed: bool) -> Self {
        self.options.unnamed = unnamed;
        self
    }

    /// Sets how deep conflicts are sought. The default is [`Logic::Horn`] for queries, rules and SQL under
    /// [`Semantics::Wfs`], and else [`Logic::Full`].
    pub fn logic(mut self, logic: Logic) -> Self {
        self.options.logic = Some(logic);
        self
    }

    /// Limits the time of each operation, loading apart. One that runs out of time returns what it knows, and says so.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = Some(timeout);
        self
    }

    /// Lets `interrupt` stop the work.
    pub fn interrupt(mut self, interrupt: &Interrupt) -> Self {
        self.interrupt = Some(interrupt.clone());
        self
    }

    /// Tells `listener` what is being done, in a few words for people to read. It may be called from any thread.
    pub fn progress(mut self, listener: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.listener = Some(Listener(Arc::new(listener)));
        self
    }

    pub(crate) fn control(&self) -> Control {
        let mut budget = self.interrupt.as_ref().map_or_else(Budget::default, Interrupt::budget);
        if let Some(Listener(listener)) = self.listener.clone() {
            budget = budget.reporting(move |progress| listener(&progress.to_string()));
        }
        Control { budget, timeout: self.timeout }
    }
}
