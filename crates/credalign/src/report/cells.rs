//! What the reports of `check`, `repair` and `merge` share: a table of cells, and the conflicts among them.

use std::collections::HashMap;

use credalign_model::{Axiom, ClassExpression, Correspondence, PropertyExpression, Side};
use serde::Serialize;

use super::clash::clashing;
use super::diagram::Diagram;
use super::page::{Summary, page};
use super::sketch::sketch;
use crate::conflict::telling_label;
use crate::{Cell, Conflict, Problem};

const SCRIPTS: [&str; 3] =
    [include_str!("assets/diagram.js"), include_str!("assets/keep.js"), include_str!("assets/conflicts.js")];

/// A page has every root conflict, and further ones only up to this number.
const MOST_CONFLICTS: usize = 2000;

/// What became of a cell.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Status {
    Clear,
    Conflicting,
    Cause,
    Kept,
    Weakened,
    Removed,
    Improbable,
    Outranked,
}

#[derive(Debug, Serialize)]
pub(super) struct Row {
    #[serde(flatten)]
    pub cell: Cell,
    pub status: Status,
    pub note: Option<String>,
    /// The number of conflicts that it is in, on the page or not.
    pub conflicts: usize,
    /// Whether a side is an expression, which the page cannot write to a file.
    complex: bool,
}

#[derive(Debug, Serialize)]
struct Card {
    title: String,
    /// What makes it a root conflict, if it is one.
    root: Option<String>,
    cells: Vec<usize>,
    axioms: Vec<Premise>,
    axioms_minimal: bool,
    diagram: Option<Diagram>,
}

#[derive(Debug, Serialize)]
struct Premise {
    text: String,
    file: String,
    clashing: bool,
}

#[derive(Debug, Serialize)]
pub(super) struct Class<'a> {
    pub iri: &'a str,
    pub name: &'a str,
}

/// The content of the page.
#[derive(Debug, Serialize)]
pub(super) struct Cells<'a> {
    /// One for each correspondence of the problem, in their order.
    pub rows: Vec<Row>,
    pub unsatisfiable: Vec<Class<'a>>,
    conflicts: Vec<Card>,
    left_out: usize,
    #[serde(skip)]
    problem: &'a Problem,
    #[serde(skip)]
    positions: HashMap<[String; 5], usize>,
}

fn key(cell: &Cell) -> [String; 5] {
    [&cell.entity1, &cell.entity2, &cell.name1, &cell.name2, &cell.relation].map(String::clone)
}

fn is_complex(side: &Side) -> bool {
    match side {
        Side::Class(class) => !matches!(class, ClassExpression::Named(_)),
        Side::Property(property) => !matches!(property, PropertyExpression::Role(role) if !role.inverse),
        Side::Individual(_) => false,
    }
}

impl<'a> Cells<'a> {
    /// All cells of the problem, with this status.
    pub fn new(problem: &'a Problem, status: Status) -> Self {
        let row = |correspondence: &Correspondence| {
            let mut cell = problem.cell(correspondence);
            cell.label1.take_if(|label| telling_label(&cell.name1, Some(label)).is_none());
            cell.label2.take_if(|label| telling_label(&cell.name2, Some(label)).is_none());
            let complex = is_complex(&correspondence.left) || is_complex(&correspondence.right);
            Row { cell, status, note: None, conflicts: 0, complex }
        };
        let rows: Vec<Row> = problem.mapping.correspondences.iter().map(row).collect();
        let positions = rows.iter().map(|row| key(&row.cell)).zip(0..).collect();
        Self { rows, unsatisfiable: Vec::new(), conflicts: Vec::new(), left_out: 0, problem, positions }
    }

    /// The position of the cell among the rows.
    pub fn position(&self, cell: &Cell) -> usize {
        *self.positions.get(&key(cell)).expect("the result is of this problem")
    }

    /// Gives the cell a status, and returns its row.
    pub fn mark(&mut self, cell: &Cell, status: Status) -> &mut Row {
        let at = self.position(cell);
        self.rows[at].status = status;
        &mut self.rows[at]
    }

    /// Adds a conflict. Root conflicts come first.
    pub fn add(&mut self, conflict: &Conflict, root: Option<String>) {
        let cells = conflict.correspondences.clone();
        cells.iter().for_each(|&at| self.rows[at].conflicts += 1);
        if root.is_none() && self.conflicts.len() >= MOST_CONFLICTS {
            self.left_out += 1;
            return;
        }
        let Problem { kb, mapping, .. } = self.problem;
        let axioms: Vec<&Axiom> = conflict.axiom_ids.iter().map(|&id| kb.axiom(id)).collect();
        let marks = clashing(&axioms);
        let drawn_cells: Vec<_> = cells.iter().map(|&at| (at, &mapping.correspondences[at])).collect();
        let drawn_axioms: Vec<_> = conflict.axiom_ids.iter().copied().zip(marks.iter().copied()).collect();
        let premises = conflict.axioms.iter().cloned().zip(conflict.files.iter().cloned()).zip(marks);
        self.conflicts.push(Card {
            title: match &conflict.class_name {
                Some(class) => format!("{class} can have no members"),
                None => "The ontologies, the data and these cells have no model".to_owned(),
            },
            root,
            diagram: sketch(self.problem, conflict.subject, &drawn_cells, &drawn_axioms),
            cells,
            axioms: premises.map(|((text, file), clashing)| Premise { text, file, clashing }).collect(),
            axioms_minimal: conflict.axioms_minimal,
        });
    }

    /// The whole page.
    pub fn page(&self, summary: Summary<'_>) -> String {
        page(&Summary { files: self.problem.files(), ..summary }, self, &SCRIPTS)
    }
}
