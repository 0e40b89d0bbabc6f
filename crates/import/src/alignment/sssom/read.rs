//! From the fields of an SSSOM table to what they mean.

use std::collections::BTreeSet;

use credalign_model::Alignment;

use super::curies::Curies;
use super::write::default_predicate;
use super::{ONTOLOGIES, SLOTS, UNSPECIFIED};
use crate::spelling::percent_decoded;
use crate::wording::some_of;

/// Expands the CURIEs, unpacks `other`, and drops the metadata that only repeats a default.
pub(in crate::alignment) fn interpret(alignment: &mut Alignment, file: &str, warnings: &mut Vec<String>) {
    let curies = Curies::of(&alignment.metadata);
    let mut undeclared = BTreeSet::new();
    for cell in &mut alignment.cells {
        for entity in [&mut cell.entity1, &mut cell.entity2] {
            entity.rename(&mut |curie| match curies.expand(curie) {
                Ok(iri) => *curie = iri,
                Err(prefix) => _ = undeclared.insert(prefix.to_owned()),
            });
        }
        let defaults =
            [("mapping_justification", Some(UNSPECIFIED)), ("predicate_id", default_predicate(&cell.relation))];
        let is_default = |key: &str, value: &str| defaults.contains(&(key, Some(value)));
        let kept = std::mem::take(&mut cell.metadata).into_iter().filter(|(key, value)| !is_default(key, value));
        cell.metadata = kept.flat_map(unpack).collect();
    }
    for (key, value) in std::mem::take(&mut alignment.metadata).into_iter().flat_map(unpack) {
        match ONTOLOGIES.iter().position(|known| *known == key) {
            Some(side) => alignment.ontologies[side] = Some(value),
            None => alignment.metadata.push((key, value)),
        }
    }
    if !undeclared.is_empty() {
        let prefixes = some_of(undeclared, 5);
        warnings.push(format!(
            "{file}: no curie_map declares {prefixes}, so their CURIEs stay as they are; \
             add a header, or --namespace PREFIX:=IRI"
        ));
    }
}

/// Gives back the pairs that the writer packed into `other`: those whose keys are IRIs.
fn unpack((key, value): (String, String)) -> Vec<(String, String)> {
    if key != "other" {
        return vec![(key, value)];
    }
    let (mut pairs, mut rest) = (Vec::new(), Vec::new());
    for piece in value.split('|') {
        match piece.split_once('=').filter(|(key, _)| key.contains("://") && !key.contains(' ')) {
            Some((key, value)) => {
                let [key, value] = [key.strip_prefix(SLOTS).unwrap_or(key), value].map(percent_decoded);
                pairs.push((key.into_owned(), value.into_owned()));
            }
            None => rest.push(piece),
        }
    }
    pairs.extend((!rest.is_empty()).then(|| (key, rest.join("|"))));
    pairs
}
