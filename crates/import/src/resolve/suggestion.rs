//! Offers `--namespace` where a matcher wrote a namespace of its own.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use credalign_model::{Symbols, local_name};

use super::{Entry, Reason};
use crate::spelling::{Spelling, is_known, namespace};

/// The percentage of a namespace's local names that an ontology must have.
const FIT: usize = 80;

/// One sentence for each unknown namespace whose local names fit a loaded ontology.
pub(super) fn namespaces(symbols: &Symbols, spelling: &Spelling<'_>, entries: &[Entry<'_>]) -> Vec<String> {
    // For each unknown namespace: its local names, and whether it ever stands as entity2.
    let mut foreign: BTreeMap<&str, (BTreeSet<&str>, bool)> = BTreeMap::new();
    for entry in entries.iter().filter(|entry| entry.skipped == Some(Reason::OtherOntology)) {
        for (entity, is_second) in [(&entry.cell.entity1, false), (&entry.cell.entity2, true)] {
            for iri in entity.iris() {
                if !is_known(symbols, iri) && spelling.owners(iri).is_empty() {
                    let (names, second) = foreign.entry(namespace(iri)).or_default();
                    names.insert(local_name(iri));
                    *second |= is_second;
                }
            }
        }
    }
    foreign.into_iter().filter_map(|(old, (names, is_second))| suggest(symbols, old, &names, is_second)).collect()
}

fn suggest(symbols: &Symbols, old: &str, names: &BTreeSet<&str>, is_second: bool) -> Option<String> {
    let mut fits: BTreeMap<_, BTreeSet<&str>> = BTreeMap::new();
    for name in names {
        for &predicate in symbols.find_local(name) {
            if let Some(ontology) = symbols.ontology(predicate) {
                fits.entry((ontology, namespace(symbols.iri(predicate)))).or_default().insert(name);
            }
        }
    }
    let ((ontology, new), fitting) = fits.into_iter().min_by_key(|((ontology, _), fitting)| {
        (Reverse(fitting.len()), if is_second { u16::MAX - ontology.0 } else { ontology.0 })
    })?;
    (!old.is_empty() && fitting.len() * 100 >= names.len() * FIT).then(|| {
        let (name, fitting, all) = (&symbols.ontologies[usize::from(ontology.0)].name, fitting.len(), names.len());
        format!("{name} has {fitting} of the {all} names in {old}; if it is meant, add --namespace '{old}={new}'")
    })
}
