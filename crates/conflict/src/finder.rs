//! Asks the reasoners, and learns a conflict from each clash.

use credalign_model::{Clash, Diagnostic, Gap, KnowledgeBase, Mapping, Predicate, Subject};

use crate::family::{Set, without};
use crate::known::Known;
use crate::reasoners::{Layer, Reasoners};
use crate::switches::Switches;
use crate::{Conflict, Options, Part};

/// So many classes are named in the warning about those that their own ontologies break.
const NAMED_IN_WARNING: usize = 5;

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
    /// Why a result may be incomplete, besides the gaps of the reasoners.
    pub(crate) limits: Vec<String>,
    /// What the user should know of a result that is complete all the same.
    pub(crate) notes: Vec<String>,
}

#[derive(Debug, Default)]
pub struct Survey {
    pub clashes: Vec<Clash>,
    /// The first layer that has no model.
    inconsistent: Option<Layer>,
}

/// What all the correspondences break together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Incoherence {
    /// Whether the ontologies, the data and the correspondences have a model.
    pub consistent: bool,
    /// The classes that became unsatisfiable, sorted: all, if there is no model even without the data files.
    pub unsatisfiable: Vec<Predicate>,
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
            limits: Vec::new(),
            notes: Vec::new(),
        };
        let (off, has_data) = (finder.reasoners.switches.only(&[]), finder.reasoners.last().has_data);
        for layer in finder.reasoners.layers().filter(|layer| layer.has_data == has_data) {
            if finder.reasoners.test(layer, Subject::Everything, &off).is_some() {
                let conflict = Conflict { subject: Subject::Everything, switches: Set::new(), layer };
                let what = if has_data { "the ontologies and the data are" } else { "the ontologies are" };
                let hint = "correct or remove one of these axioms";
                return Err(finder.refusal(&format!("{what} inconsistent without any alignment"), conflict).hint(hint));
            }
        }
        Ok(finder)
    }

    /// What all the correspondences break together. This lists no conflicts.
    pub fn incoherence(&mut self) -> Incoherence {
        let survey = self.survey();
        let class = |clash: &Clash| if let Subject::Class(class) = clash.subject { Some(class) } else { None };
        let (mut unsatisfiable, inconsistent): (Vec<_>, _) =
            (survey.clashes.iter().filter_map(class).collect(), survey.inconsistent);
        if inconsistent.is_some_and(|layer| !layer.has_data) {
            self.ask_without_cells(self.classes.clone());
            unsatisfiable.clone_from(&self.classes);
        }
        unsatisfiable.sort_unstable();
        Incoherence { consistent: inconsistent.is_none(), unsatisfiable }
    }

    pub(crate) fn survey(&mut self) -> &Survey {
        let survey = self.survey.take().unwrap_or_else(|| {
            self.reasoners.budget.report(format_args!("looking for unsatisfiable classes"));
            let (mut survey, mut open, on) =
                (Survey::default(), self.classes.clone(), self.reasoners.switches.all_but(&[]));
            let mut step = 0;
            while let Some(layer) = self.reasoners.layers().nth(step) {
                step += 1;
                if survey.inconsistent.is_some_and(|first| layer.has_data || !first.has_data) {
                    continue;
                }
                let clashes = self.learn_from(layer, &open, &on);
                if clashes.iter().any(|clash| clash.subject == Subject::Everything) {
                    survey.inconsistent = Some(layer);
                }
                let mut broken: Vec<Subject> = clashes.iter().map(|clash| clash.subject).collect();
                broken.sort_unstable();
                open.retain(|&class| broken.binary_search(&Subject::Class(class)).is_err());
                survey.clashes.extend(clashes);
            }
            survey
        });
        self.survey.insert(survey)
    }

    /// The clashes of the first reasoner that finds any. Each then holds a known conflict.
    pub(crate) fn learn(&mut self, classes: &[Predicate], on: &[bool]) -> Vec<Clash> {
        // A reasoner that falls short adds layers as they are walked.
        let mut step = 0;
        while let Some(layer) = self.reasoners.layers().nth(step) {
            let clashes = self.learn_from(layer, classes, on);
            if !clashes.is_empty() {
                return clashes;
            }
            step += 1;
        }
        Vec::new()
    }

    /// As [`Self::learn`], for all classes.
    pub(crate) fn learn_all(&mut self, on: &[bool]) -> Vec<Clash> {
        self.learn(&self.classes.clone(), on)
    }

    pub(crate) fn learn_from(&mut self, layer: Layer, classes: &[Predicate], on: &[bool]) -> Vec<Clash> {
        let mut clashes = self.reasoners.sweep(layer, classes, on);
        self.excuse(&mut clashes);
        clashes.sort_by_key(|clash| clash.switches.len());
        for clash in &clashes {
            if self.known.within(&clash.switches).is_none() {
                let switches = self.shrink(layer, clash);
                self.known.add(Conflict { subject: clash.subject, switches, layer });
            }
        }
        clashes
    }

    /// Leaves out the clashes of classes that are broken with no correspondence.
    pub(crate) fn excuse(&mut self, clashes: &mut Vec<Clash>) {
        let class = |clash: &Clash| if let Subject::Class(class) = clash.subject { Some(class) } else { None };
        self.ask_without_cells(clashes.iter().filter_map(class).collect());
        let is_excused = |class: Predicate| self.was_satisfiable[class.index()] == Some(false);
        clashes.retain(|clash| !clash.switches.is_empty() && !class(clash).is_some_and(is_excused));
    }

    fn ask_without_cells(&mut self, mut classes: Vec<Predicate>) {
        classes.retain(|class| self.was_satisfiable[class.index()].is_none());
        classes.sort_unstable();
        classes.dedup();
        if classes.is_empty() {
            return;
        }
        classes.iter().for_each(|class| self.was_satisfiable[class.index()] = Some(true));
        let off = self.reasoners.switches.only(&[]);
        for layer in self.reasoners.layers() {
            for clash in self.reasoners.sweep(layer, &classes, &off) {
                if let Subject::Class(class) = clash.subject {
                    self.was_satisfiable[class.index()] = Some(false);
                }
            }
        }
        self.classes.retain(|class| self.was_satisfiable[class.index()] != Some(false));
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

    /// Whether every axiom and cell was used, and no limit has cut a search short.
    pub fn is_complete(&self) -> bool {
        self.limits.is_empty() && self.has_decided_all()
    }

    /// Whether the reasoners used every axiom and cell, and answered every question.
    pub fn has_decided_all(&self) -> bool {
        let Reasoners { kb, switches, .. } = &self.reasoners;
        self.reasoners.gaps().is_empty() && switches.beyond_owl.is_empty() && kb.unread.is_empty()
    }

    /// The axioms and cells that were not used, or only in part.
    pub fn ignored(&self) -> Vec<String> {
        let Reasoners { kb, switches, .. } = &self.reasoners;
        let (mut ignored, mut cells) = (Vec::new(), switches.beyond_owl.clone());
        for gap in self.reasoners.gaps() {
            match gap {
                Gap::Axiom(id) => ignored.push(kb.axiom(id).sentence(&kb.symbols)),
                Gap::Switch(switch) => cells.push(switches.correspondence(switch)),
                Gap::Stopped | Gap::Limit(_) => {}
            }
        }
        cells.sort_unstable();
        cells.dedup();
        let cell = |correspondence| format!("the cell {}", self.cell_text(Part { correspondence, half: None }));
        ignored.into_iter().chain(cells.into_iter().map(cell)).chain(kb.unread.iter().cloned()).collect()
    }

    /// What the user should know of the searches so far, other than what [`Self::ignored`] lists.
    pub fn warnings(&self) -> Vec<String> {
        let gaps = self.reasoners.gaps().into_iter().filter(|gap| matches!(gap, Gap::Stopped | Gap::Limit(_)));
        let limits = gaps.map(|gap| gap.to_string()).chain(self.limits.iter().cloned());
        self.broken_from_the_start().into_iter().chain(limits).chain(self.notes.iter().cloned()).collect()
    }

    fn broken_from_the_start(&self) -> Option<String> {
        let symbols = &self.reasoners.kb.symbols;
        let broken: Vec<_> = symbols.classes().filter(|it| self.was_satisfiable[it.index()] == Some(false)).collect();
        let names: Vec<_> = broken.iter().take(NAMED_IN_WARNING).map(|&class| symbols.prefixed(class)).collect();
        let more = if broken.len() > names.len() {
            format!(" and {} more", broken.len() - names.len())
        } else {
            String::new()
        };
        (!broken.is_empty())
            .then(|| format!("unsatisfiable without any alignment, and so not counted: {}{more}", names.join(", ")))
    }
}
