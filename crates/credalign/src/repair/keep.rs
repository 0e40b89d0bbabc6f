//! The cells that a repair must leave alone.

use std::collections::BTreeMap;
use std::path::PathBuf;

use credalign_conflict::Part;
use credalign_import::{ResolveOptions, read_alignment, resolve};
use credalign_model::{Diagnostic, Half, Relation};

use crate::Problem;

/// So many cells are named in the warning about those that no alignment has.
const NAMED_IN_WARNING: usize = 3;

impl Problem {
    /// What the cells in the files protect: the same cell, or else the direction of an `=` that a `<` or `>` names, or
    /// else the `<` and `>` that an `=` is made of.
    pub(super) fn parts_to_keep(&self, files: &[PathBuf], warnings: &mut Vec<String>) -> Result<Vec<Part>, Diagnostic> {
        if files.is_empty() {
            return Ok(Vec::new());
        }
        let places: BTreeMap<_, _> =
            self.mapping.correspondences.iter().map(|found| found.cell.key()).zip(0..).collect();
        let options = ResolveOptions { threshold: 0.0, namespaces: self.namespaces.clone(), allow_wrong_files: false };
        let (mut kb, mut parts) = (self.kb.clone(), Vec::new());
        for file in files {
            let alignment = read_alignment(file, "keep", warnings)?;
            let mut absent = Vec::new();
            for wanted in resolve(&mut kb, &[alignment], &options, warnings)?.mapping.correspondences {
                let (first, second) = (&wanted.cell.entity1, &wanted.cell.entity2);
                let find = |relation: &Relation, half| {
                    places.get(&(first, second, relation)).map(|&correspondence| Part { correspondence, half })
                };
                let found = match (find(&wanted.relation, None), &wanted.relation) {
                    (None, Relation::Below) => [find(&Relation::Equivalent, Some(Half::Forward)), None],
                    (None, Relation::Above) => [find(&Relation::Equivalent, Some(Half::Backward)), None],
                    (None, Relation::Equivalent) => [find(&Relation::Below, None), find(&Relation::Above, None)],
                    (same, _) => [same, None],
                };
                parts.extend(found.into_iter().flatten());
                if found == [None, None] {
                    absent.push(format!("{} {} {}", first.short(), wanted.relation, second.short()));
                }
            }
            if !absent.is_empty() {
                let named = absent[..absent.len().min(NAMED_IN_WARNING)].join(", ");
                warnings.push(format!(
                    "{}: {} of the cells to keep are in no alignment and were not added, such as {named}; \
                     to add them, give the file with -a too",
                    file.display(),
                    absent.len(),
                ));
            }
        }
        Ok(parts)
    }
}
