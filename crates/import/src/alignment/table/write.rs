//! Cells to rows. The cells have plain IRIs.

use std::collections::BTreeSet;

use credalign_model::{Cell, Entity};

use super::{SORTS, always_wins, defused};

/// Rows as text. A field is quoted where it must be.
pub(in crate::alignment) fn delimited(rows: impl IntoIterator<Item = Vec<String>>, delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&writer.into_inner().expect("writing to memory cannot fail")).into_owned()
}

/// A name as a field. Angle brackets keep `#Book` from being read as a comment, and `entity1` as a header.
pub(in crate::alignment) fn entity_field(name: String) -> String {
    let is_header = || ["entity1", "SrcEntity", "subject_id"].contains(&name.as_str());
    if name.trim_start().starts_with(['#', '"', '<']) || is_header() { format!("<{name}>") } else { name }
}

/// CSV with a column for each key of the metadata.
pub(in crate::alignment) fn csv(cells: &[&Cell]) -> String {
    let notes = cells.iter().flat_map(|cell| cell.notes());
    let keys: BTreeSet<&str> = notes.map(|(key, _)| key.as_str()).filter(|&key| key != "predicate_id").collect();
    let column = |&key: &&str| if always_wins(key) { format!("other_{key}") } else { key.to_owned() };
    let header =
        ["entity1", "entity2", "relation", "measure"].map(str::to_owned).into_iter().chain(keys.iter().map(column));
    let row = |cell: &&Cell| {
        let values = |key: &&str| {
            let values = cell.metadata.iter().filter(|(own, _)| own == key).map(|(_, value)| value.as_str());
            values.collect::<Vec<_>>().join("|")
        };
        let ends = [&cell.entity1, &cell.entity2].map(|entity| entity_field(entity.to_string()));
        let rest = [cell.relation.to_string(), format!("{:?}", cell.measure)];
        ends.into_iter().chain(rest).chain(keys.iter().map(values)).collect()
    };
    let rows = [header.collect::<Vec<_>>()].into_iter().chain(cells.iter().map(row));
    delimited(rows.map(|row| row.iter().map(|field| defused(field).into_owned()).collect()), b',')
}

pub(in crate::alignment) fn bio_ml(cells: &[&Cell]) -> String {
    let row = |cell: &&Cell| {
        let [first, second] = [&cell.entity1, &cell.entity2].map(|entity| entity_field(entity.to_string()));
        vec![first, second, format!("{:?}", cell.measure)]
    };
    let header = ["SrcEntity", "TgtEntity", "Score"].map(str::to_owned).to_vec();
    delimited([header].into_iter().chain(cells.iter().map(row)), b'\t')
}

/// LogMap's text. It has no quotes, so a separator in an IRI is percent-encoded.
pub(in crate::alignment) fn logmap(cells: &[&Cell]) -> String {
    let iri = |entity: &Entity| {
        let encode = |iri: String, c: char| iri.replace(c, &format!("%{:02X}", u32::from(c)));
        ['|', '\t', '\n', '\r'].into_iter().fold(entity.to_string(), encode)
    };
    let line = |cell: &&Cell| {
        let (_, sort) = SORTS.iter().find(|(sort, _)| Some(*sort) == cell.sorts()[0]).unwrap_or(&SORTS[0]);
        format!("{}|{}|{}|{:?}|{sort}\n", iri(&cell.entity1), iri(&cell.entity2), cell.relation, cell.measure)
    };
    if cells.is_empty() { format!("{}\n", crate::alignment::NO_CELLS) } else { cells.iter().map(line).collect() }
}
