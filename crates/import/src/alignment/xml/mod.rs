//! The Alignment format of the OAEI, with EDOAL.

mod edoal_read;
mod edoal_write;
mod read;
mod tree;
mod write;

use credalign_model::Comparator;

pub(super) use read::read;
pub(super) use write::{escape, write};

pub(super) const ALIGN: &str = "http://knowledgeweb.semanticweb.org/heterogeneity/alignment#";
const EDOAL: &str = "http://ns.inria.org/edoal/1.0/";

/// The namespace of metadata whose key is the name of a column.
const COLUMNS: &str = "https://w3id.org/sssom/";

/// The local names of the comparators. The first for each is the one that is written.
const COMPARATORS: [(Comparator, &str); 8] = [
    (Comparator::Equal, "equals"),
    (Comparator::Less, "lower-than"),
    (Comparator::Greater, "greater-than"),
    (Comparator::AtMost, "lower-than-or-equal"),
    (Comparator::AtLeast, "greater-than-or-equal"),
    (Comparator::Equal, "equal"),
    (Comparator::Less, "less-than"),
    (Comparator::AtMost, "less-than-or-equal"),
];
