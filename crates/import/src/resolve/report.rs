//! The account of the cells that were left out.

use std::collections::{BTreeMap, BTreeSet};

use credalign_model::{Alignment, Cell, Diagnostic, Place, Symbols};

use super::Entry;
use crate::spelling::{is_known, namespace};
use crate::wording::{counted, some_of};

const EXAMPLES: usize = 3;
const FILES: usize = 5;

/// Why a cell is left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// An entity is in a namespace that no loaded ontology uses.
    OtherOntology,
    /// An entity is not in its ontology.
    UnknownEntity,
    /// It pairs a class with a property.
    ClassWithProperty,
    /// It pairs an object property with a data property.
    ObjectWithDataProperty,
    /// It pairs an individual with a class or a property.
    IndividualWithOther,
    /// It puts `<` or `>` between individuals.
    OrderedIndividuals,
    /// Its EDOAL expression has no reading in OWL.
    Inexpressible,
    /// Its relation is none of `=`, `<`, `>`, `%` and `?`.
    UnknownRelation,
    /// Its relation is `?`.
    Neutral,
    /// It says that a mapping does not hold.
    Denial,
    /// Its matcher also denies it, with at least as much confidence.
    Denied,
    /// Its two entities are one.
    SameEntity,
    /// Its matcher has the same cell with at least the same measure.
    Duplicate,
    /// Its measure is below the threshold.
    BelowThreshold,
}

impl Reason {
    /// The words that follow "left out 3 cells".
    fn phrase(self) -> &'static str {
        match self {
            Self::OtherOntology => "for other ontologies",
            Self::UnknownEntity => "with an unknown entity",
            Self::ClassWithProperty => "pairing a class with a property",
            Self::ObjectWithDataProperty => "pairing an object property with a data property",
            Self::IndividualWithOther => "pairing an individual with a class or property",
            Self::OrderedIndividuals => "with < or > between individuals",
            Self::Inexpressible => "with an EDOAL expression that OWL cannot express",
            Self::UnknownRelation => "with an unknown relation",
            Self::Neutral => "with the neutral relation ?",
            Self::Denial => "denying a mapping",
            Self::Denied => "that the same matcher denies",
            Self::SameEntity => "relating an entity to itself",
            Self::Duplicate => "repeating another, whose measure is no lower",
            Self::BelowThreshold => "below the threshold",
        }
    }
}

/// What became of the cells of one alignment. Those used and those skipped add up to all.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// How many became votes.
    pub used: usize,
    /// How many were left out, for each reason.
    pub skipped: BTreeMap<Reason, usize>,
}

pub(super) fn tallies(alignments: &[Alignment], entries: &[Entry<'_>]) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); alignments.len()];
    for entry in entries {
        let tally = &mut tallies[entry.alignment];
        *entry.skipped.map_or(&mut tally.used, |reason| tally.skipped.entry(reason).or_default()) += 1;
    }
    tallies
}

/// One warning for each reason, with the count for each file and some examples.
pub(super) fn warn(symbols: &Symbols, alignments: &[Alignment], entries: &[Entry<'_>], warnings: &mut Vec<String>) {
    let mut folded: BTreeMap<Reason, (BTreeMap<&str, usize>, BTreeSet<String>)> = BTreeMap::new();
    for entry in entries {
        let Some(reason) = entry.skipped else { continue };
        let (files, examples) = folded.entry(reason).or_default();
        *files.entry(&alignments[entry.alignment].file).or_default() += 1;
        examples.extend(self::examples(symbols, &entry.cell, reason));
    }
    for (reason, (files, examples)) in folded {
        let (cells, phrase) = (counted(files.values().sum(), "cell"), reason.phrase());
        let examples = if examples.is_empty() { String::new() } else { format!(": {}", some_of(examples, EXAMPLES)) };
        warnings.push(match files.first_key_value() {
            Some((file, _)) if files.len() == 1 => format!("{file}: left out {cells} {phrase}{examples}"),
            _ => {
                let counts = files.iter().map(|(file, count)| format!("{count} in {file}"));
                format!("left out {cells} {phrase}{examples} ({})", some_of(counts, FILES))
            }
        });
    }
}

fn examples(symbols: &Symbols, cell: &Cell, reason: Reason) -> Vec<String> {
    let unknown = || iris(cell).filter(|iri| !is_known(symbols, iri));
    match reason {
        Reason::OtherOntology => unknown().map(|iri| namespace_or_name(iri).to_owned()).collect(),
        Reason::UnknownEntity => unknown().map(str::to_owned).collect(),
        Reason::UnknownRelation => vec![format!("`{}`", cell.relation)],
        Reason::BelowThreshold => Vec::new(),
        _ => vec![format!("{} {} {}", cell.entity1.short(), cell.relation, cell.entity2.short())],
    }
}

fn iris(cell: &Cell) -> impl Iterator<Item = &str> {
    cell.entity1.iris().into_iter().chain(cell.entity2.iris())
}

fn namespace_or_name(iri: &str) -> &str {
    Some(namespace(iri)).filter(|namespace| !namespace.is_empty()).unwrap_or(iri)
}

/// Fails if there are cells and none names a loaded entity.
pub(super) fn refuse_wrong_files(
    symbols: &Symbols,
    alignments: &[Alignment],
    entries: &[Entry<'_>],
    suggestions: &[String],
) -> Result<(), Diagnostic> {
    let named = || entries.iter().flat_map(|entry| iris(&entry.cell));
    let is_loaded = |iri| is_known(symbols, iri) && !symbols.find(iri).iter().any(|found| found.is_built_in());
    if entries.is_empty() || named().any(is_loaded) {
        return Ok(());
    }
    let files: BTreeSet<_> = entries.iter().map(|entry| &alignments[entry.alignment].file).collect();
    let theirs = some_of(named().map(namespace_or_name).collect::<BTreeSet<_>>(), 4);
    let owned = symbols.predicates().filter(|&predicate| symbols.ontology(predicate).is_some());
    let ours: BTreeSet<_> = owned.map(|predicate| namespace(symbols.iri(predicate))).collect();
    let hint = match suggestions {
        [] if symbols.ontologies.is_empty() => "give the ontologies that the alignment relates with -o".to_owned(),
        [] => format!("the ontologies use {}: check that the files belong together", some_of(ours, 4)),
        _ => suggestions.join("\n  "),
    };
    let fault = Diagnostic::new(format!("no cell names an entity of the loaded ontologies; the cells use {theirs}"));
    Err(fault.at(Place::file(some_of(files, FILES))).hint(hint))
}
