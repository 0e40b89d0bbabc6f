//! Loaded inputs, ready to be asked about.

use std::collections::HashMap;
use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use credalign_model::{Alignment, Budget, KnowledgeBase, Mapping, Predicate};

use crate::options::Options;
use crate::weighing::Weighing;

/// A rule file that has been read but not parsed.
#[derive(Clone, Debug)]
pub(crate) struct RuleText {
    pub file: String,
    pub text: String,
}

/// What ends an operation early, and who hears of its progress.
#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub budget: Budget,
    pub timeout: Option<Duration>,
}

/// Ontologies, alignments, data and rules, as [`Inputs::load`](crate::Inputs::load) read them.
///
/// It can be asked any number of times. Each result carries the warnings of loading, followed by its own.
#[derive(Clone)]
pub struct Problem {
    pub(crate) kb: KnowledgeBase,
    pub(crate) mapping: Mapping,
    /// What a written alignment says of itself. It has no cells.
    pub(crate) heading: Alignment,
    pub(crate) namespaces: Vec<(String, String)>,
    /// One probability for each of `mapping.matchers`. They sum to 1.
    pub(crate) trust: Vec<f64>,
    pub(crate) weighing: Weighing,
    pub(crate) rule_texts: Vec<RuleText>,
    pub(crate) options: Options,
    pub(crate) control: Control,
    pub(crate) warnings: Vec<String>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) labels: OnceLock<HashMap<Predicate, Arc<str>>>,
}

impl Problem {
    /// What was odd about the inputs, such as cells that name no loaded entity.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// All files that were read, imported ontologies included.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The budget of one operation. Its timeout starts now.
    pub(crate) fn budget(&self) -> Budget {
        let Control { budget, timeout } = &self.control;
        timeout.map_or_else(|| budget.clone(), |timeout| budget.within(timeout))
    }

    /// The preferred label of a class or property.
    pub(crate) fn label(&self, predicate: Predicate) -> Option<&str> {
        // Later entries overwrite earlier ones, and the preferred label comes first.
        let labels = self.labels.get_or_init(|| self.kb.labels.iter().rev().cloned().collect());
        labels.get(&predicate).map(|label| &**label)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Problem").field("files", &self.files).field("options", &self.options).finish_non_exhaustive()
    }
}
