//! Conflicts in errors and warnings.

use std::fmt::Write;

use credalign_model::{Diagnostic, Entity, Half, PropertyExpression, Side, Subject};

use crate::{Conflict, Finder, Part};

/// An error shows at most so many axioms.
const SHOWN_AXIOMS: usize = 40;

impl Finder<'_> {
    /// An error that shows the conflict's cells and axioms.
    pub fn refusal(&mut self, message: &str, conflict: Conflict) -> Diagnostic {
        let (kb, mut message) = (self.reasoners.kb, message.to_owned());
        let explanation = self.explain(std::slice::from_ref(&conflict)).remove(0);
        if let Subject::Class(class) = explanation.subject {
            let _ = write!(message, ": {} can have no members", kb.symbols.prefixed(class));
        }
        for part in self.parts(&conflict) {
            let _ = write!(message, "\n    {}", self.cell_text(part));
        }
        for &id in explanation.axioms.iter().take(SHOWN_AXIOMS) {
            let _ = write!(message, "\n    {}    ({})", kb.axiom(id).sentence(&kb.symbols), kb.source(id).file);
        }
        if explanation.axioms.len() > SHOWN_AXIOMS {
            let _ = write!(message, "\n    and {} more axioms", explanation.axioms.len() - SHOWN_AXIOMS);
        }
        Diagnostic::new(message)
    }

    /// The part as `source:Collection = target:Book`.
    pub(crate) fn cell_text(&self, part: Part) -> String {
        let (found, symbols) = (&self.mapping.correspondences[part.correspondence], &self.reasoners.kb.symbols);
        let side = |side: &Side, entity: &Entity| match side {
            Side::Class(class) => class.text(symbols, &|name| symbols.prefixed(name)),
            Side::Property(PropertyExpression::Role(role)) => role.text(&|name| symbols.prefixed(name)),
            _ => entity.short(),
        };
        let relation = match part.half {
            Some(Half::Forward) => "<",
            Some(Half::Backward) => ">",
            _ => found.relation.as_str(),
        };
        format!("{} {relation} {}", side(&found.left, &found.cell.entity1), side(&found.right, &found.cell.entity2))
    }
}
