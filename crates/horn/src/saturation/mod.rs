//! Consequence-based saturation for Horn-SRIQ.
//!
//! One [`Node`] at a time is closed under the rules. What it needs to know of a successor, it reads from the context
//! for that successor's core; a context is worked out again whenever one that it has read grows.

mod contexts;
mod epochs;
mod hierarchy;
mod node;
mod proof;
mod successors;

use std::sync::Arc;

use credalign_model::{Budget, Gap};

pub use self::contexts::{ContextId, Contexts};
pub use self::hierarchy::Hierarchy;
pub use self::node::{Fact, Node};
pub use self::proof::{Cause, Inference, Reason, Statement};
use crate::Concept;
use crate::program::{Meaning, Program};

/// The most contexts, beyond two for each concept and each named individual. Only contrived input needs so many.
const SPARE_CONTEXTS: usize = 2_000_000;
/// The clock is read after this many facts.
const WORK_BETWEEN_CHECKS: u64 = 50_000;

/// What a saturation is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Whether there is a clash. Idle classes are skipped.
    Decide,
    /// A clash, with its switches.
    Explain,
    /// A clash, with its switches and axioms.
    Support,
    /// All consequences, unless there is a clash.
    Classify,
    /// All consequences, also beyond a clash. Idle classes are skipped.
    Exhaust,
}

impl Mode {
    pub fn stops_at_clash(self) -> bool {
        self != Self::Exhaust
    }

    fn keeps_proofs(self) -> bool {
        matches!(self, Self::Explain | Self::Support)
    }
}

/// The rules that are switched on.
#[derive(Debug)]
pub struct Rules {
    pub program: Arc<Program>,
    pub on: Vec<bool>,
    pub mode: Mode,
    /// Stands in for the program's subsumptions, where idle classes are skipped.
    pub hierarchy: Option<Hierarchy>,
    /// The number of facts that the rules were applied to.
    pub work: u64,
}

#[derive(Debug)]
pub struct Engine {
    pub rules: Rules,
    /// The individual that the caller asks about.
    pub root: Node,
    pub contexts: Contexts,
    /// The context that is being worked out.
    inner: Node,
    budget: Budget,
    next_check: u64,
    found: Vec<Inference<Fact>>,
}

impl Engine {
    pub fn new(program: &Arc<Program>, mode: Mode) -> Self {
        let node = || Node::new(program.size(), mode.keeps_proofs());
        let hierarchy = matches!(mode, Mode::Decide | Mode::Exhaust).then(|| Hierarchy::new(program.size()));
        Self {
            rules: Rules { program: program.clone(), on: Vec::new(), mode, hierarchy, work: 0 },
            root: node(),
            contexts: Contexts::default(),
            inner: node(),
            budget: Budget::default(),
            next_check: 0,
            found: Vec::new(),
        }
    }

    /// Sets the switches. What is known stays if they are the same as before.
    pub fn prepare(&mut self, on: &[bool], budget: &Budget) {
        if self.rules.on != on {
            on.clone_into(&mut self.rules.on);
            self.rules.hierarchy.iter_mut().for_each(Hierarchy::clear);
            if self.rules.mode == Mode::Explain { self.contexts.carry_over(on) } else { self.contexts.clear() }
        }
        self.budget = budget.clone();
        self.next_check = 0;
    }

    /// Makes the root an individual with this core, and saturates it.
    pub fn start(&mut self, core: &[Concept]) -> Result<(), Gap> {
        self.root.restart(core, &self.rules.program);
        self.saturate_root()
    }

    /// Adds a concept to the root, and saturates it.
    pub fn extend(&mut self, concept: Concept) -> Result<(), Gap> {
        self.root.assume(concept, &self.rules.program);
        self.saturate_root()
    }

    /// Why the root is in ⊥, if it is. Proofs must be kept.
    pub fn clash(&self) -> Option<Reason> {
        reason(&self.root, Fact::CLASH, &self.contexts, self.rules.mode)
    }

    /// The finished context that starts with `first` and was told the others.
    pub fn context(&mut self, first: Concept, told: &[Concept]) -> Result<ContextId, Gap> {
        let context = self.contexts.find(first, told);
        self.settle().map(|()| context)
    }

    /// Whether work may go on.
    pub fn check(&mut self) -> Result<(), Gap> {
        let (work, program) = (self.rules.work, &self.rules.program);
        if self.contexts.count() > SPARE_CONTEXTS + 2 * (program.size() + program.data.individuals.len()) {
            return Err(Gap::Limit("the axioms call for too many kinds of unnamed individuals".into()));
        }
        if work >= self.next_check {
            if self.budget.is_spent() {
                return Err(Gap::Stopped);
            }
            self.next_check = work + WORK_BETWEEN_CHECKS;
        }
        Ok(())
    }

    fn saturate_root(&mut self) -> Result<(), Gap> {
        self.check()?;
        while let Some(stale) = advance(&mut self.root, &mut self.rules, &mut self.contexts) {
            self.settle()?;
            read_successors(&mut self.root, &stale, &self.rules.program, &self.contexts, &mut self.found);
        }
        Ok(())
    }

    /// Works out contexts until none is pending.
    fn settle(&mut self) -> Result<(), Gap> {
        loop {
            self.check()?;
            let Some(context) = self.contexts.next_pending() else { return Ok(()) };
            if !(self.rules.mode.stops_at_clash() && self.contexts[context].outputs.contains(&Fact::CLASH)) {
                self.work_out(context);
            }
        }
    }

    fn work_out(&mut self, context: ContextId) {
        let Self { inner, rules, contexts, found, .. } = self;
        inner.restart(&contexts[context].core, &rules.program);
        while let Some(stale) = advance(inner, rules, contexts) {
            stale.iter().for_each(|&(_, successor)| contexts.subscribe(context, successor));
            read_successors(inner, &stale, &rules.program, contexts, found);
        }
        let is_named = matches!(contexts[context].core[0], Concept::THING | Concept::LITERAL);
        let mut known: Vec<usize> = contexts[context].outputs.iter().filter_map(|&fact| inner.position(fact)).collect();
        known.sort_unstable();
        for (position, &fact) in inner.facts().iter().enumerate() {
            let matters =
                fact == Fact::CLASH || (!inner.is_finished(rules) && is_output(fact, is_named, &rules.program));
            if matters && known.binary_search(&position).is_err() {
                contexts.publish(context, fact, reason(inner, fact, contexts, rules.mode));
            }
        }
    }
}

/// Applies the propositional rules, and returns the successors that must be read then, if any.
fn advance(node: &mut Node, rules: &mut Rules, contexts: &mut Contexts) -> Option<Vec<(usize, ContextId)>> {
    node.saturate(rules);
    if node.is_finished(rules) {
        return None;
    }
    Some(node.successors.take_stale(contexts)).filter(|stale| !stale.is_empty())
}

fn read_successors(
    node: &mut Node,
    successors: &[(usize, ContextId)],
    program: &Program,
    contexts: &Contexts,
    found: &mut Vec<Inference<Fact>>,
) {
    successors.iter().for_each(|&successor| node.infer_from_successor(successor, program, contexts, found));
    found.drain(..).for_each(|inference| node.add(inference, program));
}

fn reason(node: &Node, fact: Fact, contexts: &Contexts, mode: Mode) -> Option<Reason> {
    node.inference(fact)?;
    let first = |fact| node.inference(fact).expect("premises are found before their conclusions");
    Some(Reason::trace(fact, first, contexts, mode == Mode::Support))
}

/// Whether the fact matters to the named neighbours of a named individual, or to the parent of any other.
fn is_output(fact: Fact, is_named: bool, program: &Program) -> bool {
    match fact {
        Fact::Is(concept) => match program.meaning(concept) {
            Meaning::Via(_) | Meaning::Parent(_) | Meaning::Counted(_) => !is_named,
            Meaning::AtMostOne(_) | Meaning::Qualified | Meaning::Nominal(_) => is_named,
            Meaning::All(universal) => {
                is_named && program.meaning(program.universals[universal as usize].filler) != Meaning::ParentCounted
            }
            Meaning::Some(existential) => is_named && program.existentials[existential as usize].value.is_some(),
            Meaning::Local | Meaning::ParentCounted => false,
        },
        Fact::Sole { .. } => is_named,
        Fact::Told { .. } | Fact::Shown { .. } => false,
    }
}
