//! What conflict search asks of a reasoner: which classes break when some axioms are switched on, and why.

use std::fmt;

use crate::{Axiom, AxiomId, Budget, Namesakes, Predicate, Symbols};

/// A position in [`Theory::switches`].
pub type Switch = u32;

/// Axioms that always hold, and bundles of axioms that can be switched on and off.
#[derive(Clone, Copy, Debug)]
pub struct Theory<'a> {
    /// The names.
    pub symbols: &'a Symbols,
    /// The axioms that always hold.
    pub fixed: &'a [(AxiomId, &'a Axiom)],
    /// The bundles: as a rule, correspondences or their halves.
    pub switches: &'a [Vec<Axiom>],
    /// Which names may mean one individual. All others differ.
    pub namesakes: &'a Namesakes,
}

/// What a clash breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    /// The theory has no model.
    Everything,
    /// The class can have no members.
    Class(Predicate),
}

/// A proof that something is broken. Its sets suffice, but need not be minimal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clash {
    /// What is broken.
    pub subject: Subject,
    /// The switches that the proof used, sorted.
    pub switches: Vec<Switch>,
}

/// The answer to one question.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// No clash follows from the axioms that the reasoner uses.
    Satisfiable,
    /// It is broken.
    Clash(Clash),
    /// The search stopped early.
    Unknown(Gap),
}

/// The answer to many questions.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    /// One clash for each broken class.
    pub clashes: Vec<Clash>,
    /// Why the search stopped early, if it did.
    pub gaps: Vec<Gap>,
}

/// Why a search may have missed something.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Gap {
    /// The axiom was not used, or only in part.
    Axiom(AxiomId),
    /// The switch's axioms were not used, or only in part.
    Switch(Switch),
    /// Time ran out, or the user interrupted.
    Stopped,
    /// A limit was passed, or the procedure is incomplete for this input; the text says which.
    Limit(String),
}

impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Axiom(_) => out.write_str("an axiom was not used"),
            Self::Switch(_) => out.write_str("a cell was not used in full"),
            Self::Stopped => out.write_str("the search was stopped before it finished"),
            Self::Limit(text) => out.write_str(text),
        }
    }
}

/// A reasoner that was built once for a [`Theory`] and is asked many times. `on` has one flag for each switch.
pub trait Oracle {
    /// What the reasoner leaves out of the theory, whatever is asked.
    fn gaps(&self) -> &[Gap];

    /// Whether the subject is broken. A class is also broken if the theory has no model.
    fn test(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Verdict;

    /// The broken ones among `classes`; or a single clash about [`Subject::Everything`] if the theory has no model.
    fn sweep(&mut self, classes: &[Predicate], on: &[bool], budget: &Budget) -> Findings;

    /// Fixed axioms that suffice, with the switches that are on, to break the subject; `None` if none were found.
    fn support(&mut self, subject: Subject, on: &[bool], budget: &Budget) -> Option<Vec<AxiomId>>;
}
