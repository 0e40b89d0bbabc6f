//! Finds where a table starts, what separates its fields, and what its columns mean.

use credalign_model::Relation;

use crate::alignment::fields;

const DELIMITERS: [u8; 4] = [b'\t', b'|', b';', b','];
/// How many lines that are not comments may stand above the table.
const MAX_TITLE: usize = 30;

// Column names without case, spaces and punctuation. An earlier name wins.
const ENTITY1: &str = "subjectid entity1 srcentity sourceentity sourceiri sourceuri sourceid subjectiri iri1 uri1 \
    class1 concept1 source subject src from left";
const ENTITY2: &str = "objectid entity2 tgtentity targetentity targetiri targeturi targetid objectiri iri2 uri2 \
    class2 concept2 target object tgt to right";
const RELATION: &str = "predicateid relation relationship predicate rel relationtype mappingtype matchtype";
const MEASURE: &str = "confidence measure score conf confidencescore similarity probability weight";
const MODIFIER: &str = "predicatemodifier";

pub(super) struct Layout {
    /// The byte at which the header, or else the first row, starts.
    pub start: usize,
    pub delimiter: u8,
    /// The names of the columns; none if the table has no header that is understood.
    pub names: Vec<String>,
    pub entities: [usize; 2],
    pub relation: Option<usize>,
    pub measure: Option<usize>,
    /// SSSOM's `predicate_modifier`.
    pub modifier: Option<usize>,
    pub is_sssom: bool,
}

impl Layout {
    pub(super) fn find(text: &str) -> Option<Self> {
        let (mut start, mut titles) = (0, 0);
        for line in text.split_inclusive(['\n', '\r']) {
            if !line.trim().is_empty() {
                let splits = DELIMITERS.into_iter().filter(|delimiter| line.as_bytes().contains(delimiter));
                let splits: Vec<_> = splits.map(|delimiter| (delimiter, split(line, delimiter))).collect();
                let named = splits.iter().find_map(|(delimiter, row)| Self::named(start, *delimiter, row));
                let bare = || splits.iter().find_map(|(delimiter, row)| Self::bare(start, *delimiter, row));
                if let Some(layout) = named.or_else(|| if is_comment(line) { None } else { bare() }) {
                    return Some(layout);
                }
                titles += usize::from(!is_comment(line));
            }
            if titles > MAX_TITLE {
                break;
            }
            start += line.len();
        }
        None
    }

    fn named(start: usize, delimiter: u8, names: &[String]) -> Option<Self> {
        let plain: Vec<String> = names.iter().map(|name| plain(name)).collect();
        let column = |known: &str| known.split_whitespace().find_map(|word| plain.iter().position(|name| name == word));
        let is_sssom = column("subjectid").is_some();
        if names.first()?.starts_with("# ") {
            return None;
        }
        Some(Self {
            start,
            delimiter,
            names: names.to_vec(),
            entities: [column(ENTITY1)?, column(ENTITY2)?],
            relation: column(RELATION),
            measure: column(MEASURE),
            modifier: column(MODIFIER),
            is_sssom,
        })
    }

    /// A table without a header starts at a row with two IRIs.
    fn bare(start: usize, delimiter: u8, row: &[String]) -> Option<Self> {
        let mut columns = (0..row.len()).filter(|&column| is_entity(&row[column]));
        let mut entities = [columns.next()?, columns.next()?];
        let is_predicate =
            ["skos:", "owl:", "rdfs:", "http://www.w3.org/"].iter().any(|p| row[entities[1]].starts_with(p));
        if let Some(third) = columns.next().filter(|_| is_predicate) {
            entities[1] = third;
        }
        let names = Vec::new();
        Some(Self { start, delimiter, names, entities, relation: None, measure: None, modifier: None, is_sssom: false })
    }

    /// The columns that are metadata, with their names.
    pub(super) fn others(&self) -> Vec<(usize, String)> {
        let known = [Some(self.entities[0]), Some(self.entities[1]), self.relation, self.measure, self.modifier];
        let named = |(column, name): (usize, &String)| match super::restored(name) {
            "" => (column, format!("column_{}", column + 1)),
            name => (column, name.to_owned()),
        };
        self.names.iter().enumerate().filter(|(column, _)| !known.contains(&Some(*column))).map(named).collect()
    }
}

fn plain(name: &str) -> String {
    name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase()
}

/// Whether a column of this name is read as a part of the cell, whatever other columns there are.
pub(in crate::alignment) fn always_wins(name: &str) -> bool {
    let name = plain(name);
    [ENTITY1, ENTITY2, RELATION, MEASURE, MODIFIER].iter().any(|known| known.split(' ').next() == Some(&name))
}

pub(super) fn is_comment(line: &str) -> bool {
    line.trim_start_matches(['"', ' ']).starts_with('#')
}

/// Whether a table without a header shows that the field is an entity.
pub(in crate::alignment) fn is_entity(field: &str) -> bool {
    is_web_iri(field) || is_iri(field) && matches!(fields::relation(field), Relation::Other(_))
}

/// Whether the text has the shape of an IRI or a CURIE.
fn is_iri(text: &str) -> bool {
    unbracketed(text).split_once(':').is_some_and(|(scheme, rest)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c))
            && !rest.is_empty()
            && !rest.contains(char::is_whitespace)
    })
}

fn is_web_iri(text: &str) -> bool {
    ["http://", "https://"].iter().any(|scheme| unbracketed(text).starts_with(scheme))
}

pub(super) fn unbracketed(iri: &str) -> &str {
    iri.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(iri)
}

pub(super) fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

pub(super) fn split(line: &str, delimiter: u8) -> Vec<String> {
    let record = reader(line, delimiter).into_records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(unquoted).map(str::to_owned).collect()
}

/// The field without the spaces around it. A quote after a space is not the CSV reader's to remove.
pub(super) fn unquoted(field: &str) -> &str {
    let quoted = field.strip_prefix(' ').and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
    quoted.unwrap_or(field).trim()
}
