//! The well-founded model of all total choices at once: each atom is labelled with the worlds in which it is true,
//! and those in which it is not false.

mod cone;
mod fixpoint;
mod variables;

use std::ops::Not;

use credalign_model::{Budget, Event};

pub use cone::{Clause, Cone};
pub use variables::{Owner, split};

use crate::Stop;
use crate::diagram::{Diagram, Node};
use crate::ground::{AtomId, Status};

/// Where something holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// The worlds in which it is true.
    pub sure: Node,
    /// The worlds in which it is not false.
    pub possible: Node,
}

impl Label {
    /// True everywhere.
    pub const TRUE: Self = Self::exactly(Node::TRUE);
    /// False everywhere.
    pub const FALSE: Self = Self::exactly(Node::FALSE);
    /// Undefined everywhere.
    pub const UNDEFINED: Self = Self { sure: Node::FALSE, possible: Node::TRUE };

    /// True in these worlds, and false in the others.
    pub const fn exactly(node: Node) -> Self {
        Self { sure: node, possible: node }
    }

    /// Whether it is undefined nowhere.
    pub fn is_settled(self) -> bool {
        self.sure == self.possible
    }
}

impl Not for Label {
    type Output = Self;

    fn not(self) -> Self {
        Self { sure: !self.possible, possible: !self.sure }
    }
}

/// How much work labelling may take.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most nodes in the diagram.
    pub nodes: usize,
    /// The most nodes in one label. A larger one loses sure worlds, or gains possible ones.
    pub width: Option<usize>,
}

/// The labels of a cone's atoms.
#[derive(Debug)]
pub struct Labels<'a> {
    /// The atoms and their rules.
    pub cone: &'a Cone<'a>,
    /// The nodes.
    pub diagram: Diagram,
    /// For each atom of the cone, its label.
    pub labels: Vec<Label>,
    /// For each variable, what it stands for.
    pub owners: Vec<Owner>,
    /// Whether no label was trimmed, and no rule left out.
    pub is_exact: bool,
    width: Option<usize>,
}

impl<'a> Labels<'a> {
    /// Labels the cone.
    pub fn new(cone: &'a Cone<'a>, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let mut labels = Self {
            cone,
            diagram: Diagram::new(effort.nodes, budget),
            labels: vec![Label::FALSE; cone.atoms.len()],
            owners: Vec::new(),
            is_exact: cone.is_whole,
            width: effort.width,
        };
        labels.declare(effort.width.is_none())?;
        cone.frontier.iter().for_each(|&atom| labels.labels[atom as usize] = Label::UNDEFINED);
        labels.settle()?;
        Ok(labels)
    }

    /// The label of an atom that is in the cone or settled by grounding.
    pub fn atom(&self, atom: AtomId) -> Label {
        let settled = if self.cone.ground.status(atom) == Status::Certain { Label::TRUE } else { Label::FALSE };
        self.cone.local(atom).map_or(settled, |local| self.labels[local as usize])
    }

    /// The label of an event, in three-valued logic.
    pub fn event(&mut self, event: &Event<AtomId>) -> Result<Label, Stop> {
        self.event_with(event, &|labels, atom| labels.atom(atom))
    }

    /// As [`Self::event`], with other labels for the atoms.
    pub fn event_with(
        &mut self,
        event: &Event<AtomId>,
        label: &impl Fn(&Self, AtomId) -> Label,
    ) -> Result<Label, Stop> {
        let (parts, is_union) = match event {
            Event::Atom(atom) => return Ok(label(self, *atom)),
            Event::Not(inner) => return Ok(!self.event_with(inner, label)?),
            Event::And(parts) => (parts, false),
            Event::Or(parts) => (parts, true),
        };
        let flip = |label: Label| if is_union { !label } else { label };
        let parts: Vec<Label> =
            parts.iter().map(|part| self.event_with(part, label).map(flip)).collect::<Result<_, _>>()?;
        self.all(&parts).map(flip)
    }

    /// The label of a clause's body.
    pub fn body(&mut self, clause: &Clause) -> Result<Label, Stop> {
        let label = |atom: &u32| self.labels[*atom as usize];
        let parts: Vec<Label> =
            clause.positive.iter().map(label).chain(clause.negative.iter().map(|atom| !label(atom))).collect();
        self.all(&parts)
    }

    fn all(&mut self, parts: &[Label]) -> Result<Label, Stop> {
        let sure = self.conjoin(parts.iter().map(|part| part.sure).collect(), Node::FALSE)?;
        if self.is_exact && parts.iter().all(|part| part.is_settled()) {
            return Ok(Label::exactly(sure));
        }
        Ok(Label { sure, possible: self.conjoin(parts.iter().map(|part| part.possible).collect(), Node::TRUE)? })
    }

    /// The intersection, trimmed towards `rest`.
    fn conjoin(&mut self, parts: smallvec::SmallVec<[Node; 4]>, rest: Node) -> Result<Node, Stop> {
        if self.width.is_none() {
            return self.diagram.all(parts);
        }
        parts.into_iter().try_fold(Node::TRUE, |all, part| {
            let both = self.diagram.and(all, part)?;
            if both == part { Ok(both) } else { self.trim(both, rest) }
        })
    }

    fn trim(&mut self, node: Node, rest: Node) -> Result<Node, Stop> {
        let trimmed = self.width.map_or(Ok(node), |width| self.diagram.trim(node, width, rest))?;
        self.is_exact &= trimmed == node;
        Ok(trimmed)
    }
}
