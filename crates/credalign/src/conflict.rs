//! Conflicts, as results show them.

use credalign_conflict::{self as search, Finder, Options, Part};
use credalign_model::{Axiom, AxiomId, Budget, ClassExpression, Half, Mapping, Predicate, Subject, local_name};
use serde::Serialize;

use crate::{Cell, Error, Logic, Problem, Result};

/// A minimal set of cells that makes a class unsatisfiable or leaves no model, with the reason.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The cells. When a repair may weaken, an `=` of which one direction is enough stands as `<` or `>`.
    pub cells: Vec<Cell>,
    /// The axioms and facts that it takes, as sentences.
    pub axioms: Vec<String>,
    /// The file of each axiom.
    pub files: Vec<String>,
    /// Whether the axioms suffice and none can be spared. Only a limit makes it false.
    pub axioms_minimal: bool,
    /// The IRI of a class that it makes unsatisfiable; none if it leaves no model at all.
    pub class: Option<String>,
    /// That class's short name, with its label if the name is a code.
    pub class_name: Option<String>,
    #[serde(skip)]
    pub(crate) subject: Subject,
    /// The cells' positions in the mapping.
    #[serde(skip)]
    pub(crate) correspondences: Vec<usize>,
    #[serde(skip)]
    pub(crate) axiom_ids: Vec<AxiomId>,
}

impl Problem {
    /// The search for this problem's conflicts, at the user's logic or else the default.
    pub(crate) fn finder(&self, default: Logic, budget: &Budget) -> Result<Finder<'_>> {
        self.finder_for(&self.mapping, self.search_options(default, budget))
    }

    /// The search for the conflicts of any mapping between this problem's ontologies.
    pub(crate) fn finder_for<'a>(&'a self, mapping: &'a Mapping, options: Options) -> Result<Finder<'a>> {
        Finder::new(&self.kb, mapping, options).map_err(Error::finding)
    }

    /// The options of a search that does not weaken and sees the data.
    pub(crate) fn search_options(&self, default: Logic, budget: &Budget) -> Options {
        let logic = match self.options.logic.unwrap_or(default) {
            Logic::Horn => search::Logic::Horn,
            Logic::Full => search::Logic::Full,
        };
        Options { logic, direction: self.options.direction.to_model(), budget: budget.clone(), ..Options::default() }
    }

    /// The conflicts of this problem's own mapping, explained.
    pub(crate) fn explained(&self, finder: &mut Finder<'_>, conflicts: &[search::Conflict]) -> Vec<Conflict> {
        let explanations = finder.explain(conflicts);
        let show = |(conflict, explanation): (_, search::Explanation)| {
            let parts = finder.parts(conflict);
            let join = |same: &[Part]| Part { half: same[0].half.filter(|_| same.len() == 1), ..same[0] };
            let parts: Vec<Part> = parts.chunk_by(|a, b| a.correspondence == b.correspondence).map(join).collect();
            let class = if let Subject::Class(class) = explanation.subject { Some(class) } else { None };
            Conflict {
                cells: parts.iter().map(|&part| self.part(part)).collect(),
                axioms: self.sentences(&explanation.axioms, &parts, class),
                files: explanation.axioms.iter().map(|&id| self.kb.source(id).file.clone()).collect(),
                axioms_minimal: explanation.is_minimal,
                class: class.map(|class| self.kb.symbols.iri(class).to_string()),
                class_name: class.map(|class| self.readable(class)),
                subject: explanation.subject,
                correspondences: parts.iter().map(|part| part.correspondence).collect(),
                axiom_ids: explanation.axioms,
            }
        };
        conflicts.iter().zip(explanations).map(show).collect()
    }

    /// The part as a cell: one direction of an `=` is a `<` or a `>`.
    pub(crate) fn part(&self, part: Part) -> Cell {
        let mut cell = self.cell(&self.mapping.correspondences[part.correspondence]);
        match part.half {
            Some(Half::Forward) => "<".clone_into(&mut cell.relation),
            Some(Half::Backward) => ">".clone_into(&mut cell.relation),
            Some(Half::Whole) | None => {}
        }
        cell
    }

    /// The axioms as text. A long list of disjoint classes is cut to those that the argument mentions.
    fn sentences(&self, ids: &[AxiomId], parts: &[Part], class: Option<Predicate>) -> Vec<String> {
        let sentence = |&id: &AxiomId| {
            let text = |axiom: &Axiom| axiom.text(&self.kb.symbols, &|predicate| self.readable(predicate));
            match self.kb.axiom(id) {
                Axiom::DisjointClasses(all) if all.len() > 2 => {
                    let mut mentioned = Vec::from_iter(class);
                    let others = ids.iter().filter(|&&other| other != id).map(|&other| self.kb.axiom(other).clone());
                    let cells = parts
                        .iter()
                        .filter_map(|it| self.mapping.correspondences[it.correspondence].axioms(Half::Forward));
                    others
                        .chain(cells.flatten())
                        .for_each(|mut it| it.rename(&mut |name| mentioned.push(*name), &mut |_| {}));
                    let is_idle =
                        |it: &ClassExpression| matches!(it, ClassExpression::Named(name) if !mentioned.contains(name));
                    let used: Box<[_]> = all.iter().filter(|member| !is_idle(member)).cloned().collect();
                    text(&Axiom::DisjointClasses(if used.len() < 2 { all.clone() } else { used }))
                }
                axiom => text(axiom),
            }
        };
        ids.iter().map(sentence).collect()
    }

    /// The short name, with the label if the name is a code.
    pub(crate) fn readable(&self, predicate: Predicate) -> String {
        labelled(&self.kb.symbols.prefixed(predicate), self.label_of_code(predicate))
    }

    /// The label, if the name is a code.
    pub(crate) fn label_of_code(&self, predicate: Predicate) -> Option<&str> {
        let name = local_name(self.kb.symbols.iri(predicate));
        is_code(name).then(|| telling_label(name, self.label(predicate))).flatten()
    }
}

impl Cell {
    /// The cell as one line, such as `mouse:MA_0000072 "heart" = human:NCI_C12727 "Heart"`. A name that is a code is
    /// followed by its label.
    pub fn text(&self) -> String {
        let side = |name: &str, entity: &str, label: &Option<String>| {
            labelled(name, label.as_deref().filter(|_| is_code(local_name(entity))))
        };
        let (first, second) =
            (side(&self.name1, &self.entity1, &self.label1), side(&self.name2, &self.entity2, &self.label2));
        format!("{first} {} {second}", self.relation)
    }
}

fn is_code(name: &str) -> bool {
    name.bytes().any(|byte| byte.is_ascii_digit())
}

/// The label, unless it merely spells the name again.
pub(crate) fn telling_label<'a>(name: &str, label: Option<&'a str>) -> Option<&'a str> {
    let letters =
        |text: &str| -> String { text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect() };
    label.filter(|label| letters(label) != letters(name.split_once(':').map_or(name, |(_, local)| local)))
}

fn labelled(name: &str, label: Option<&str>) -> String {
    match telling_label(name, label) {
        Some(label) => format!("{name} \"{label}\""),
        None => name.to_owned(),
    }
}
