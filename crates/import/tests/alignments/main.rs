//! Alignments, from their files to a mapping and back.

mod oaei;
mod reading;
mod resolving;
mod round_trip;
#[path = "../../../../tests/support/shared.rs"]
mod shared;

use credalign_import::parse_alignment;
use credalign_model::Alignment;

/// The alignment and the warnings.
#[track_caller]
fn parse(text: &str) -> (Alignment, Vec<String>) {
    let mut warnings = Vec::new();
    let alignment = parse_alignment(text, "m", "m", &mut warnings).unwrap_or_else(|error| panic!("{error}\n{text}"));
    (alignment, warnings)
}
