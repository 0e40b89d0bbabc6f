//! Alignments as tables: SSSOM, Bio-ML, LogMap's text, and CSV as spreadsheets save it.

mod layout;
mod read;
mod write;

use std::borrow::Cow;

use credalign_model::Sort;

pub(super) use layout::{always_wins, is_entity};
pub(super) use read::read;
pub(super) use write::{bio_ml, csv, delimited, entity_field, logmap};

/// LogMap's words for the sorts.
const SORTS: [(Sort, &str); 4] =
    [(Sort::Class, "CLS"), (Sort::Relation, "OPROP"), (Sort::Property, "DPROP"), (Sort::Instance, "INST")];

/// Whether a spreadsheet would run the text, were it not for the apostrophes in front. A lone `=` is no formula.
fn is_formula(text: &str) -> bool {
    text != "=" && text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// The text with an apostrophe in front if a spreadsheet would run it as a formula.
pub fn defused(text: &str) -> Cow<'_, str> {
    if is_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// The inverse of [`defused`].
fn restored(text: &str) -> &str {
    text.strip_prefix('\'').filter(|_| is_formula(text)).unwrap_or(text)
}
