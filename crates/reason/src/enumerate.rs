//! The models of a program without choices.

use std::collections::BTreeSet;

use credalign_model::{Diagnostic, Event, Gap, Origin, Predicate};
use rustc_hash::FxHashSet;

use crate::answer::MAX_NODES;
use crate::diagram::Node;
use crate::explain::Speller;
use crate::ground::{AtomId, Folding, Ground, Status, Twins, ground};
use crate::label::{Cone, Effort};
use crate::models::{Consistency, Models};
use crate::{Datalog, Failure, Inconsistency, Stop, Task, on_deep_stack};

/// Unless a limit is given, the list ends after this many models, or once they have this many atoms in all.
const DEFAULT_MODELS: usize = 1000;
const DEFAULT_ATOMS: usize = 1_000_000;

/// The models of a program, as sorted atoms.
#[derive(Debug, Default)]
pub struct Enumerated {
    /// The true atoms of each model.
    pub models: Vec<Vec<String>>,
    /// Under the well-founded semantics, the true atoms and the undefined ones.
    pub well_founded: Option<(Vec<String>, Vec<String>)>,
    /// Why there is no model, if there is none.
    pub inconsistency: Option<Inconsistency>,
    /// Whether there are models that are not listed.
    pub is_cut: bool,
    /// Why a consequence may have been missed.
    pub gaps: Vec<Gap>,
}

impl Task<'_> {
    /// Lists the models, at most `limit` of them.
    ///
    /// # Errors
    /// If the program has choices, the semantics cannot read it, or a limit is passed.
    pub fn models(&self, limit: Option<usize>) -> Result<Enumerated, Failure> {
        on_deep_stack(|| {
            let datalog = self.datalog(None)?;
            let ground = ground(&datalog, self.symbols, &Twins::default(), Folding::Fold, self.budget)
                .map_err(Failure::Limit)?;
            let speller = Speller { datalog: &datalog, symbols: self.symbols };
            for atom in 0..ground.atoms.count() as AtomId {
                if let Status::Choice { alternative, .. } = ground.status(atom) {
                    let name = speller.atom(&ground, atom).unwrap_or_default();
                    let fault =
                        Diagnostic::new(format!("`{name}` is a choice, so the models depend on the total choice"));
                    let fault =
                        fault.hint("`models` needs a program without choices; ask for probabilities with `query`");
                    return Err(Failure::Input(
                        self.program.locate(fault, datalog.alternatives[alternative as usize].origin),
                    ));
                }
            }
            self.list(&ground, &speller, limit).map_err(|Stop| {
                Failure::Limit(
                    Diagnostic::new("stopped before any model was found").hint("allow more time with --timeout"),
                )
            })
        })
    }

    fn list(&self, ground: &Ground, speller: &Speller<'_>, limit: Option<usize>) -> Result<Enumerated, Stop> {
        let atoms = 0..ground.atoms.count() as AtomId;
        let cone = Cone::new(ground, atoms.clone(), &ground.constraints);
        let mut models = Models::new(&cone, self.semantics, Effort { nodes: MAX_NODES, width: None }, self.budget)?;
        let mut result = Enumerated { gaps: speller.datalog.gaps_in(ground), ..Enumerated::default() };
        if let Consistency::Refuted(world, cause) = &models.consistency {
            return Ok(Enumerated {
                inconsistency: Some(speller.inconsistency(&models.labels, world, cause)),
                ..result
            });
        }
        let generated = generated_choices(speller.datalog);
        let name = |atom: AtomId| {
            let (predicate, arguments) = (ground.atoms.predicate(atom), ground.atoms.arguments(atom));
            let is_own = predicate.index() < self.symbols.predicates().len() && !generated.contains(&predicate);
            let is_named = arguments.iter().all(|constant| constant.index() < self.symbols.constants().len());
            let is_trivial = predicate == Predicate::SAME_AS && arguments[0] == arguments[1];
            speller.atom(ground, atom).filter(|_| is_own && is_named && !is_trivial)
        };
        let names: Vec<Option<String>> = atoms.clone().map(name).collect();
        let certain: Vec<AtomId> = atoms.filter(|&atom| ground.status(atom) == Status::Certain).collect();
        let spell = |atoms: &[&[AtomId]]| -> Vec<String> {
            BTreeSet::from_iter(atoms.concat().into_iter().filter_map(|atom| names[atom as usize].clone()))
                .into_iter()
                .collect()
        };
        if !self.semantics.has_answer_sets() {
            let (mut sure, mut undefined) = (Vec::new(), Vec::new());
            for &atom in &cone.atoms {
                let (label, _) = models.label(&Event::Atom(atom))?;
                if label.sure == Node::TRUE {
                    sure.push(atom)
                } else {
                    undefined.extend((label.possible == Node::TRUE).then_some(atom))
                }
            }
            result.well_founded = Some((spell(&[&certain, &sure]), spell(&[&undefined])));
        }
        let (mut found, mut size) = (BTreeSet::new(), 0);
        let finished = models.enumerate(&mut |open| {
            let model = spell(&[&certain, &open]);
            let is_full =
                limit.map_or(found.len() >= DEFAULT_MODELS || size >= DEFAULT_ATOMS, |limit| found.len() >= limit);
            size += model.len();
            found.contains(&model) || (!is_full && found.insert(model))
        });
        if found.is_empty() {
            finished?;
        }
        result.gaps.extend(finished.is_err().then_some(Gap::Stopped));
        Ok(Enumerated { models: found.into_iter().collect(), is_cut: finished == Ok(false), ..result })
    }
}

/// The choices that stand for cells and matchers.
fn generated_choices(datalog: &Datalog) -> FxHashSet<Predicate> {
    let generated =
        datalog.alternatives.iter().filter(|alternative| !matches!(alternative.origin, Origin::Line { .. }));
    generated.flat_map(|alternative| alternative.choices.iter().map(|(choice, _)| choice.predicate)).collect()
}
