//! What is broken with all correspondences, and what is broken with none.

use credalign_model::{Clash, Predicate, Subject};

use crate::Finder;
use crate::reasoners::{Built, Layer, Reasoners};

/// The clashes with all correspondences.
#[derive(Clone, Debug, Default)]
pub struct Survey {
    /// One for each broken class, with the layer that found it.
    pub clashes: Vec<(Layer, Clash)>,
    /// The layer that has no model; one without the data, if there is such a one.
    inconsistent: Option<Layer>,
}

impl Survey {
    fn classes(&self) -> Vec<Predicate> {
        let mut classes: Vec<_> = self.clashes.iter().filter_map(|(_, clash)| class_of(clash)).collect();
        classes.sort_unstable();
        classes
    }
}

/// What all the correspondences break together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incoherence {
    /// Whether the ontologies, the data and the correspondences have a model.
    pub consistent: bool,
    /// The classes that became unsatisfiable, sorted. If there is no model even without the data files, they are all
    /// that an axiom or a correspondence mentions.
    pub unsatisfiable: Vec<Predicate>,
}

impl Finder<'_> {
    /// What all the correspondences break together. This lists no conflicts.
    pub fn incoherence(&mut self) -> Incoherence {
        let survey = self.damage();
        let mut unsatisfiable = survey.classes();
        let inconsistent = survey.inconsistent;
        if inconsistent.is_some_and(|layer| !layer.has_data) {
            unsatisfiable = self.mentioned_classes();
        }
        Incoherence { consistent: inconsistent.is_none(), unsatisfiable }
    }

    fn mentioned_classes(&self) -> Vec<Predicate> {
        let Reasoners { kb, switches, .. } = &self.reasoners;
        let mut is_mentioned = vec![false; self.was_satisfiable.len()];
        for axiom in kb.numbered().map(|(_, axiom)| axiom).chain(switches.axioms.iter().flatten()) {
            axiom.clone().rename(&mut |name| is_mentioned[name.index()] = true, &mut |_| {});
        }
        self.classes.iter().copied().filter(|class| is_mentioned[class.index()]).collect()
    }

    /// The classes that some correspondences may break.
    pub(crate) fn suspects(&mut self) -> Vec<Predicate> {
        let survey = self.survey();
        if survey.inconsistent.is_none() { survey.classes() } else { self.classes.clone() }
    }

    /// The classes that the pointers point at, sorted. Each is satisfiable without any correspondence.
    pub fn satisfiable_targets(&self) -> &[Predicate] {
        &self.reasoners.built.pointers.targets
    }

    /// Takes the pointers back in if one points at a class that is broken from the start.
    pub(crate) fn check_pointers(&mut self) {
        let all = self.classes.len();
        self.ask_without_cells(self.reasoners.built.pointers.targets.clone());
        if self.classes.len() < all {
            self.reasoners.built = Built::default();
            self.was_satisfiable.iter_mut().for_each(|known| *known = known.filter(|&was| !was));
        }
    }

    /// The clashes with all correspondences and all axioms, the pointers included.
    pub(crate) fn damage(&mut self) -> &Survey {
        if self.survey().clashes.is_empty() || self.reasoners.built.pointers.targets.is_empty() {
            return self.survey();
        }
        let damage = self.damage.take().unwrap_or_else(|| {
            // A pointer from a class that is broken without it says nothing.
            let broken = self.survey().classes();
            let built = Built::without(self.reasoners.built.pointers.starting_at(broken));
            let lean = std::mem::replace(&mut self.reasoners.built, built);
            let damage = self.take_survey();
            self.reasoners.built = lean;
            damage
        });
        self.damage.insert(damage)
    }

    /// The clashes with all correspondences, without the pointers.
    pub(crate) fn survey(&mut self) -> &Survey {
        let survey = self.survey.take().unwrap_or_else(|| self.take_survey());
        self.survey.insert(survey)
    }

    fn take_survey(&mut self) -> Survey {
        self.reasoners.budget.report(format_args!("looking for unsatisfiable classes"));
        let (mut survey, mut open, on) =
            (Survey::default(), self.classes.clone(), self.reasoners.switches.all_but(&[]));
        let mut last = None;
        while let Some(layer) = self.reasoners.advance(&mut last) {
            if survey.inconsistent.is_none_or(|first| first.has_data && !layer.has_data) {
                let clashes = self.sweep(layer, &open, &on);
                if clashes.iter().any(|clash| clash.subject == Subject::Everything) {
                    survey.inconsistent = Some(layer);
                }
                strike_off(&mut open, &clashes);
                survey.clashes.extend(clashes.into_iter().map(|clash| (layer, clash)));
            }
        }
        if survey.inconsistent.is_some_and(|layer| !layer.has_data) {
            // No class has had a clash of its own, and so none has been asked about.
            self.ask_without_cells(self.classes.clone());
        }
        survey
    }

    /// The layer's clashes, the smallest first, without those of classes that are broken with no correspondence.
    pub(crate) fn sweep(&mut self, layer: Layer, classes: &[Predicate], on: &[bool]) -> Vec<Clash> {
        let mut clashes = self.reasoners.sweep(layer, classes, on);
        self.ask_without_cells(clashes.iter().filter_map(class_of).collect());
        let is_excused = |class: Predicate| self.was_satisfiable[class.index()] == Some(false);
        clashes.retain(|clash| !clash.switches.is_empty() && !class_of(clash).is_some_and(is_excused));
        clashes.sort_by_key(|clash| clash.switches.len());
        clashes
    }

    fn ask_without_cells(&mut self, mut classes: Vec<Predicate>) {
        classes.retain(|class| self.was_satisfiable[class.index()].is_none());
        if classes.is_empty() {
            return;
        }
        classes.iter().for_each(|class| self.was_satisfiable[class.index()] = Some(true));
        let (off, mut last) = (self.reasoners.switches.only(&[]), None);
        while let Some(layer) = self.reasoners.advance(&mut last) {
            let clashes = self.reasoners.sweep(layer, &classes, &off);
            clashes.iter().filter_map(class_of).for_each(|class| self.was_satisfiable[class.index()] = Some(false));
        }
        self.classes.retain(|class| self.was_satisfiable[class.index()] != Some(false));
    }
}

pub fn class_of(clash: &Clash) -> Option<Predicate> {
    if let Subject::Class(class) = clash.subject { Some(class) } else { None }
}

/// Takes the classes that clash out of the list.
pub fn strike_off(classes: &mut Vec<Predicate>, clashes: &[Clash]) {
    let mut broken: Vec<Predicate> = clashes.iter().filter_map(class_of).collect();
    broken.sort_unstable();
    classes.retain(|class| broken.binary_search(class).is_err());
}
