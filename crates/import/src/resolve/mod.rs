//! Looks cells up in the ontologies, and unites those of all matchers.

mod complex;
mod lookup;
mod report;
mod suggestion;
mod unite;

use credalign_model::{Alignment, Cell, Diagnostic, KnowledgeBase, Mapping, Side};

pub(crate) use complex::side_of;
pub use report::{Reason, Tally};

use crate::spelling::Spelling;
use lookup::Lookup;

/// How cells are looked up.
#[derive(Clone, Debug, Default)]
pub struct ResolveOptions {
    /// Cells with a lower measure are left out.
    pub threshold: f64,
    /// Each old start of IRIs, with the new one that replaces it.
    pub namespaces: Vec<(String, String)>,
    /// Whether alignments that name no loaded entity at all give a warning and not an error.
    pub allow_wrong_files: bool,
}

/// The usable cells, and an account of all.
#[derive(Clone, Debug, Default)]
pub struct Resolved {
    /// The correspondences. The metadata of their cells gives the sorts of the entities.
    pub mapping: Mapping,
    /// What became of the cells of each alignment, in the order of the alignments.
    pub tallies: Vec<Tally>,
}

/// One cell on its way through the steps.
struct Entry<'a> {
    /// Its alignment, as a position among those given.
    alignment: usize,
    matcher: &'a str,
    /// With the ontologies' spelling and direction.
    cell: Cell,
    /// Its left and right side, if they were found and fit together.
    sides: Option<(Side, Side)>,
    /// Whether the ontologies settle which side is left.
    oriented: bool,
    /// Why it is left out.
    skipped: Option<Reason>,
}

/// Looks the cells up in the knowledge base, which gains only the constants that cells mention.
///
/// The result does not depend on the order of alignments or cells. Every cell is either used or reported.
pub fn resolve(
    knowledge: &mut KnowledgeBase,
    alignments: &[Alignment],
    options: &ResolveOptions,
    warnings: &mut Vec<String>,
) -> Result<Resolved, Diagnostic> {
    let mut spelling = Spelling::new(&knowledge.symbols, &options.namespaces);
    let mut entries = Vec::with_capacity(alignments.iter().map(|alignment| alignment.cells.len()).sum());
    for (position, alignment) in alignments.iter().enumerate() {
        for mut cell in alignment.cells.iter().cloned() {
            spelling.correct(&knowledge.symbols, &mut cell);
            let matcher = alignment.matcher.as_str();
            entries.push(Entry { alignment: position, matcher, cell, sides: None, oriented: false, skipped: None });
        }
    }
    let mut lookup = Lookup::new(knowledge, &spelling, &entries);
    for entry in &mut entries {
        lookup.find(entry, &alignments[entry.alignment]);
    }
    let suggestions = suggestion::namespaces(&knowledge.symbols, &spelling, &entries);
    if !options.allow_wrong_files {
        report::refuse_wrong_files(&knowledge.symbols, alignments, &entries, &suggestions)?;
    }
    let mapping = unite::unite(&mut entries, alignments, options.threshold);
    spelling.report(warnings);
    report::warn(&knowledge.symbols, alignments, &entries, warnings);
    warnings.extend(suggestions);
    Ok(Resolved { mapping, tallies: report::tallies(alignments, &entries) })
}
