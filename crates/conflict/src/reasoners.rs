//! The reasoners, from the quickest to the most thorough. Each is built when it is first needed.

use std::collections::BTreeSet;

use credalign_horn::Horn;
use credalign_model::{
    Axiom, AxiomId, Budget, Clash, Findings, Gap, KnowledgeBase, Namesakes, Oracle, Predicate, Subject, Theory, Verdict,
};
use credalign_tableau::Tableau;

use crate::pointers::Pointers;
use crate::switches::Switches;
use crate::{Logic, Options};

/// What even the smallest sweep costs, in steps.
const SWEEP_OVERHEAD: usize = 200;

/// So many steps of the tableau count as one.
const TABLEAU_STEPS: u64 = 2;

/// So many steps, and so many more for each axiom. A step takes roughly a tenth of a microsecond.
#[derive(Clone, Copy, Debug)]
pub struct Allowance(pub u64, pub u64);

/// One reasoner over one part of the knowledge base.
///
/// Where the data clash, a reasoner can name just that one clash. So one without the data goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layer {
    pub logic: Logic,
    pub has_data: bool,
}

#[derive(Debug)]
pub struct Reasoners<'a> {
    pub kb: &'a KnowledgeBase,
    pub switches: Switches,
    pub namesakes: Namesakes,
    pub budget: Budget,
    /// What the most thorough reasoner has left open in its answers.
    pub open: BTreeSet<Gap>,
    /// The steps that were taken for questions besides those that the reasoners count.
    pub overhead: u64,
    logic: Logic,
    has_data: bool,
    /// Whether the Horn reasoner has left anything open.
    horn_falls_short: bool,
    pub built: Built,
}

/// The reasoners that have been built: without the data, and with them. The default leaves out no axiom.
#[derive(Debug, Default)]
pub struct Built {
    /// The axioms that they leave out.
    pub pointers: Pointers,
    horn: [Option<Horn>; 2],
    tableau: [Option<Tableau>; 2],
}

impl Built {
    pub fn without(pointers: Pointers) -> Self {
        Self { pointers, ..Self::default() }
    }
}

impl<'a> Reasoners<'a> {
    pub fn new(kb: &'a KnowledgeBase, switches: Switches, options: &Options) -> Self {
        let has_data = !options.ignore_data && kb.numbered().any(|(id, _)| kb.source(id).ontology.is_none());
        let axioms = axioms(kb, has_data).map(|(_, axiom)| axiom);
        let mut reasoners = Self {
            kb,
            namesakes: Namesakes::of(axioms.chain(switches.axioms.iter().flatten())),
            built: Built::without(Pointers::of(kb, &switches.axioms)),
            switches,
            budget: options.budget.clone(),
            open: BTreeSet::new(),
            overhead: 0,
            logic: options.logic,
            has_data,
            horn_falls_short: false,
        };
        reasoners.horn_falls_short = !reasoners.horn(has_data).gaps().is_empty();
        reasoners
    }

    /// Moves on to the next layer, from `None` to the first. There is no tableau as long as the Horn reasoner has seen
    /// everything, which may change from one layer to the next.
    pub fn advance(&self, layer: &mut Option<Layer>) -> Option<Layer> {
        *layer = match *layer {
            None => Some(Layer { logic: Logic::Horn, has_data: false }),
            Some(Layer { logic, has_data: false }) if self.has_data => Some(Layer { logic, has_data: true }),
            Some(Layer { logic, .. }) if logic != self.last().logic => {
                Some(Layer { logic: Logic::Full, has_data: false })
            }
            Some(_) => None,
        };
        *layer
    }

    /// The most thorough layer.
    pub fn last(&self) -> Layer {
        Layer { logic: if self.horn_falls_short { self.logic } else { Logic::Horn }, has_data: self.has_data }
    }

    /// What the most thorough layer leaves out, or has left open.
    pub fn gaps(&self) -> BTreeSet<Gap> {
        let (last, at) = (self.last(), usize::from(self.has_data));
        let left_out = match (last.logic, &self.built.tableau[at]) {
            (Logic::Horn, _) => self.built.horn[at].as_ref().map(Horn::gaps),
            (Logic::Full, tableau) => tableau.as_ref().map(Tableau::gaps),
        };
        left_out.into_iter().flatten().chain(&self.open).cloned().collect()
    }

    pub fn sweep(&mut self, layer: Layer, classes: &[Predicate], on: &[bool]) -> Vec<Clash> {
        // For the Horn reasoner, the data have no bearing on classes.
        let classes = if layer == (Layer { logic: Logic::Horn, has_data: true }) { &[] } else { classes };
        self.overhead += (SWEEP_OVERHEAD + classes.len() + self.kb.axioms.len() / 8) as u64;
        let budget = self.budget.clone();
        let Findings { clashes, gaps } = self.oracle(layer).sweep(classes, on, &budget);
        gaps.into_iter().for_each(|gap| self.note(layer, gap));
        clashes
    }

    pub fn test(&mut self, layer: Layer, subject: Subject, on: &[bool]) -> Option<Clash> {
        self.overhead += on.len() as u64 / 32;
        let budget = self.budget.clone();
        match self.oracle(layer).test(subject, on, &budget) {
            Verdict::Clash(clash) => return Some(clash),
            Verdict::Unknown(gap) => self.note(layer, gap),
            Verdict::Satisfiable => {}
        }
        None
    }

    fn note(&mut self, layer: Layer, gap: Gap) {
        if gap != Gap::Stopped && layer.logic != self.logic {
            self.horn_falls_short = true;
        } else {
            self.open.insert(gap);
        }
    }

    /// The steps that the reasoners have taken. Unlike time, it is the same on every run.
    pub fn effort(&self) -> u64 {
        let horn: u64 = self.built.horn.iter().flatten().map(Horn::steps).sum();
        let tableau: u64 = self.built.tableau.iter().flatten().map(Tableau::steps).sum();
        self.overhead + horn + tableau / TABLEAU_STEPS
    }

    /// The effort at which an allowance that starts now is used up.
    pub fn end_of(&self, Allowance(base, each): Allowance) -> u64 {
        self.effort() + base + each * self.kb.axioms.len() as u64
    }

    /// Whether the budget has ended. If so, that is noted as a gap.
    pub fn must_stop(&mut self) -> bool {
        let must_stop = self.budget.is_spent();
        self.open.extend(must_stop.then_some(Gap::Stopped));
        must_stop
    }

    pub fn oracle(&mut self, layer: Layer) -> &mut dyn Oracle {
        let at = usize::from(layer.has_data);
        match layer.logic {
            Logic::Horn => self.horn(layer.has_data),
            Logic::Full => {
                let tableau = self.built.tableau[at].take().unwrap_or_else(|| self.build(layer.has_data, Tableau::new));
                self.built.tableau[at].insert(tableau)
            }
        }
    }

    pub fn horn(&mut self, has_data: bool) -> &mut Horn {
        let at = usize::from(has_data);
        let horn = self.built.horn[at].take().unwrap_or_else(|| self.build(has_data, Horn::new));
        self.built.horn[at].insert(horn)
    }

    pub fn build<T>(&self, has_data: bool, new: impl FnOnce(Theory<'_>) -> T) -> T {
        self.budget.report(format_args!("preparing the axioms"));
        let fixed: Vec<_> =
            axioms(self.kb, has_data).filter(|(_, axiom)| !self.built.pointers.contains(axiom)).collect();
        let (symbols, switches) = (&self.kb.symbols, &self.switches.axioms);
        new(Theory { symbols, fixed: &fixed, switches, namesakes: &self.namesakes })
    }
}

fn axioms(kb: &KnowledgeBase, has_data: bool) -> impl Iterator<Item = (AxiomId, &Axiom)> {
    kb.numbered().filter(move |&(id, _)| has_data || kb.source(id).ontology.is_some())
}
