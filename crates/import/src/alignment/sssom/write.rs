//! SSSOM TSV with its header inside.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;

use credalign_model::{Alignment, Cell, Relation};
use rustc_hash::FxBuildHasher;

use super::curies::Curies;
use super::header::{self, LISTS};
use super::{CURIE_MAP, ONTOLOGIES, SLOTS, UNSPECIFIED};
use crate::alignment::{fields, table};

/// The columns that come first, if any cell has a value for them.
const LEADING: [&str; 8] = [
    "subject_id",
    "subject_label",
    "predicate_id",
    "predicate_modifier",
    "object_id",
    "object_label",
    "mapping_justification",
    "confidence",
];
const REQUIRED: [&str; 5] = ["subject_id", "predicate_id", "object_id", "mapping_justification", "confidence"];

type Slots = BTreeMap<String, Vec<String>>;

/// The alignment's metadata above the given cells, each of which has plain IRIs and a [`predicate`].
pub(in crate::alignment) fn write(alignment: &Alignment, cells: &[&Cell]) -> String {
    let mut curies = Curies::of(&alignment.metadata);
    let rows: Vec<Slots> = cells.iter().map(|cell| row(cell, &mut curies)).collect();
    let used: BTreeSet<&str> = rows.iter().flat_map(Slots::keys).map(String::as_str).chain(REQUIRED).collect();
    let mut columns: Vec<&str> = used.into_iter().collect();
    columns.sort_by_key(|column| LEADING.iter().position(|known| known == column).unwrap_or(LEADING.len()));
    let fields = |row: &Slots| columns.iter().map(|&c| row.get(c).map_or(String::new(), |all| all.join("|"))).collect();
    let names = columns.iter().map(|&name| name.to_owned()).collect();
    let table = table::delimited([names].into_iter().chain(rows.iter().map(fields)), b'\t');
    header(alignment, &curies, FxBuildHasher.hash_one(&table)) + &table
}

fn header(alignment: &Alignment, curies: &Curies, digest: u64) -> String {
    let ontologies =
        ONTOLOGIES.into_iter().zip(&alignment.ontologies).filter_map(|(k, iri)| Some((k, iri.as_deref()?)));
    let metadata = alignment.metadata.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let mut slots = slots(metadata.filter(|(key, _)| *key != CURIE_MAP).chain(ontologies));
    slots.entry("mapping_set_id".into()).or_insert_with(|| vec![format!("{SLOTS}mappings/{digest:016x}")]);
    slots.entry("license".into()).or_insert_with(|| vec![format!("{SLOTS}license/unspecified")]);
    let mut out = format!("#{CURIE_MAP}:\n");
    for (prefix, namespace) in &curies.0 {
        out += &format!("#  {}: {}\n", header::scalar(prefix), header::scalar(namespace));
    }
    for (key, values) in &slots {
        let values = if key == "other" { vec![values.join("|")] } else { values.clone() };
        out += &header::slot(key, &values.iter().map(String::as_str).collect::<Vec<_>>());
    }
    out
}

fn row(cell: &Cell, curies: &mut Curies) -> Slots {
    let [subject, object] =
        [&cell.entity1, &cell.entity2].map(|entity| table::entity_field(curies.compress(&entity.to_string())));
    let predicate = predicate(cell).unwrap_or_default();
    let predicate = if predicate.contains("://") { curies.compress(predicate) } else { predicate.to_owned() };
    let measure = format!("{:?}", cell.measure);
    let own =
        [("subject_id", &*subject), ("predicate_id", &predicate), ("object_id", &object), ("confidence", &measure)];
    let modifier = cell.relation.denied().map(|_| ("predicate_modifier", "Not"));
    let metadata = cell.metadata.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let metadata = metadata.filter(|(key, _)| !key.starts_with("predicate_") || *key == "predicate_label");
    let mut row = slots(own.into_iter().chain(modifier).chain(metadata));
    row.entry("mapping_justification".into()).or_insert_with(|| vec![UNSPECIFIED.to_owned()]);
    row
}

/// Sorts metadata into slots. What has no slot, or finds its slot taken, is packed into `other`.
fn slots<'a>(metadata: impl Iterator<Item = (&'a str, &'a str)>) -> Slots {
    let encoded = |text: &str| text.replace('%', "%25").replace('|', "%7C");
    let mut slots = Slots::new();
    for (key, value) in metadata {
        let is_slot = !key.is_empty() && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let holds_many = LISTS.contains(&key) || ["other", "extension_definitions"].contains(&key);
        let is_slot = is_slot && (LEADING.contains(&key) || !table::always_wins(key));
        if is_slot && (holds_many || !slots.contains_key(key)) {
            slots.entry(key.to_owned()).or_default().push(value.to_owned());
        } else {
            let namespace = if key.contains("://") { "" } else { SLOTS };
            let key = encoded(key).replace('=', "%3D").replace(' ', "%20");
            slots.entry("other".into()).or_default().push(format!("{namespace}{key}={}", encoded(value)));
        }
    }
    slots
}

/// The cell's predicate: the one that it was read with, if that still fits. None if SSSOM has none for it.
pub(in crate::alignment) fn predicate(cell: &Cell) -> Option<&str> {
    let relation = cell.relation.denied().map_or_else(|| cell.relation.clone(), fields::relation);
    let read = cell.metadata.iter().filter(|(key, _)| key == "predicate_id").map(|(_, value)| value.as_str());
    let mut fitting = read.filter(|value| value.contains(':') && fields::relation(value) == relation);
    fitting.next().or_else(|| default_predicate(&cell.relation))
}

pub(super) fn default_predicate(relation: &Relation) -> Option<&str> {
    match relation.denied().unwrap_or(relation.as_str()) {
        "=" => Some("skos:exactMatch"),
        "<" => Some("skos:broadMatch"),
        ">" => Some("skos:narrowMatch"),
        "%" => Some("owl:disjointWith"),
        other => Some(other).filter(|curie| curie.contains(':') && !curie.contains(' ')),
    }
}
