//! Conservativity violations, as `check` lists them.

use credalign_conflict::{Finder, Violations};
use serde::Serialize;

use crate::{Cell, Problem};

/// The subsumptions that the cells add between two satisfiable classes of one ontology, as far as the Horn axioms show.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conservativity {
    /// Whether none was missed: every axiom and cell could be used, and the search finished.
    pub complete: bool,
    /// The subsumptions; those that are not inherited come first.
    pub violations: Vec<Violation>,
}

/// A subsumption that the cells add inside one ontology.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// The IRI of the class below.
    pub subclass: String,
    /// The IRI of the class above.
    pub superclass: String,
    /// The short name of the class below, with its label if the name is a code.
    pub subclass_name: String,
    /// The short name of the class above.
    pub superclass_name: String,
    /// Whether it follows from another violation and the ontology's own hierarchy.
    pub inherited: bool,
    /// A minimal set of cells that brings it about; empty if it is inherited, or if time ran out.
    pub cells: Vec<Cell>,
}

impl Problem {
    /// The violations of this problem's own mapping.
    pub(crate) fn conservativity(&self, finder: &mut Finder<'_>, warnings: &mut Vec<String>) -> Conservativity {
        let Some(Violations { mut found, is_complete }) = finder.violations() else {
            warnings.push("the search for conservativity violations did not finish, so none is listed".to_owned());
            return Conservativity { complete: false, violations: Vec::new() };
        };
        found.sort_by_key(|violation| violation.is_inherited);
        let mut causes = finder.causes_of(&found[..found.partition_point(|it| !it.is_inherited)]).into_iter();
        let show = |violation: credalign_conflict::Violation| Violation {
            subclass: self.kb.symbols.iri(violation.subclass).to_string(),
            superclass: self.kb.symbols.iri(violation.superclass).to_string(),
            subclass_name: self.readable(violation.subclass),
            superclass_name: self.readable(violation.superclass),
            inherited: violation.is_inherited,
            cells: causes.next().into_iter().flatten().map(|at| self.cell(&self.mapping.correspondences[at])).collect(),
        };
        Conservativity { complete: is_complete, violations: found.into_iter().map(show).collect() }
    }
}
