//! Asks the reasoners, and learns a conflict from each clash.

use credalign_model::{Clash, Diagnostic, KnowledgeBase, Mapping, Predicate, Subject};

use crate::family::{Set, without};
use crate::known::Known;
use crate::reasoners::{Layer, Reasoners};
use crate::survey::Survey;
use crate::switches::Switches;
use crate::{Conflict, Logic, Options, Part};

/// Finds the conflicts of one mapping. What one question has found helps with the next.
#[derive(Debug)]
pub struct Finder<'a> {
    pub(crate) mapping: &'a Mapping,
    pub(crate) reasoners: Reasoners<'a>,
    pub(crate) known: Known,
    /// The classes that must stay satisfiable: all but those found to be broken from the start.
    pub(crate) classes: Vec<Predicate>,
    /// By predicate: whether the class is satisfiable with no correspondence, if that has been asked.
    pub(crate) was_satisfiable: Vec<Option<bool>>,
    /// Whether all conflicts are known, if they have been sought.
    pub(crate) knows_all: Option<bool>,
    /// The clash that each class has with all correspondences, if they have been sought.
    pub(crate) survey: Option<Survey>,
    /// The same with the pointers, if that may differ and has been sought.
    pub(crate) damage: Option<Survey>,
    /// Why a result may be incomplete, besides the gaps of the reasoners.
    pub(crate) limits: Vec<String>,
    /// What the user should know of a result that is complete all the same.
    pub(crate) notes: Vec<String>,
}

impl<'a> Finder<'a> {
    /// Prepares the search.
    ///
    /// # Errors
    ///
    /// If the ontologies and the data are inconsistent without any correspondence.
    pub fn new(kb: &'a KnowledgeBase, mapping: &'a Mapping, options: Options) -> Result<Self, Diagnostic> {
        let switches = Switches::new(mapping, &options);
        let mut finder = Self {
            mapping,
            known: Known::new(switches.len()),
            reasoners: Reasoners::new(kb, switches, &options),
            classes: kb.symbols.classes().collect(),
            was_satisfiable: vec![None; kb.symbols.predicates().len()],
            knows_all: None,
            survey: None,
            damage: None,
            limits: Vec::new(),
            notes: Vec::new(),
        };
        finder.check_pointers();
        let (off, has_data) = (finder.reasoners.switches.only(&[]), finder.reasoners.last().has_data);
        let mut last = None;
        while let Some(layer) = finder.reasoners.advance(&mut last) {
            if layer.has_data == has_data && finder.reasoners.test(layer, Subject::Everything, &off).is_some() {
                let conflict = Conflict { subject: Subject::Everything, switches: Set::new(), layer };
                let what = if has_data { "the ontologies and the data are" } else { "the ontologies are" };
                let hint = "correct or remove one of these axioms";
                return Err(finder.refusal(&format!("{what} inconsistent without any alignment"), conflict).hint(hint));
            }
        }
        Ok(finder)
    }

    /// The clashes of the first reasoner for this logic that finds any. Each then holds a known conflict.
    pub(crate) fn learn(&mut self, logic: Logic, classes: &[Predicate], on: &[bool]) -> Vec<Clash> {
        let mut last = None;
        while let Some(layer) = self.reasoners.advance(&mut last).filter(|layer| layer.logic <= logic) {
            let clashes = self.sweep(layer, classes, on);
            if !clashes.is_empty() {
                clashes.iter().for_each(|clash| _ = self.conflict_in(layer, clash));
                return clashes;
            }
        }
        Vec::new()
    }

    /// The switches of a known conflict within the clash. If there is none yet, one is learned.
    pub(crate) fn conflict_in(&mut self, layer: Layer, clash: &Clash) -> Set {
        if let Some(conflict) = self.known.within(&clash.switches) {
            return conflict.switches.clone();
        }
        let switches = self.shrink(layer, clash);
        self.known.add(Conflict { subject: clash.subject, switches: switches.clone(), layer });
        switches
    }

    /// Switches of the clash that break its subject, and of which none can be spared for that.
    fn shrink(&mut self, layer: Layer, clash: &Clash) -> Set {
        let mut switches = Set::from_slice(&clash.switches);
        for &spared in &clash.switches {
            if switches.len() > 1 && switches.contains(&spared) && !self.reasoners.must_stop() {
                let on = self.reasoners.switches.only(&without(&switches, spared));
                let smaller = self.reasoners.test(layer, clash.subject, &on).filter(|it| !it.switches.is_empty());
                switches = smaller.map_or(switches, |smaller| smaller.switches.into());
            }
        }
        switches
    }

    /// The correspondences of a conflict, in the order of the mapping.
    pub fn parts(&self, conflict: &Conflict) -> Vec<Part> {
        conflict.switches.iter().map(|&switch| self.reasoners.switches.parts[switch as usize]).collect()
    }
}
