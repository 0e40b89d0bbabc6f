//! Manchester syntax, which horned-owl parses and hands over as functional syntax.

use std::fmt::Write;

use credalign_model::Diagnostic;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::io::{ParserConfiguration, omn};
use horned_owl::model::{Build, Component, RcStr};
use horned_owl::ontology::set::SetOntology;

use super::{Input, functional, guard};
use crate::ontology::graph::Graph;

/// Where horned-owl's own writer puts the axioms that have no frame, in functional syntax.
const GENERAL_AXIOMS: &str = "\n# General axioms";

pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let whole = if input.text.contains('\n') { input.text } else { &input.text.replace('\r', "\n") };
    let (frames, general) = whole.split_once(GENERAL_AXIOMS).unwrap_or((whole, ""));
    // horned-owl counts from the first character that is not white space.
    let indent = frames.len() - frames.trim_start().len();
    let text = translate(&with_individuals_as_frames(&mended(frames)));
    let text = text.map_err(|(cause, at)| input.malformed(cause, at.map(|at| at + indent)))?;
    let prefixes = frames.lines().filter_map(|line| line.trim().strip_prefix("Prefix:")?.trim().split_once('<'));
    let prefixes: String = prefixes.map(|(name, iri)| format!("Prefix({name}=<{iri})\n")).collect();
    let text = if general.is_empty() { text + ")" } else { format!("{prefixes}{text}#{general}\n)") };
    functional::parse(&Input { text: &text, ..*input }, graph)
}

/// The ontology in functional syntax, less the last parenthesis; or the cause and the place of an error.
fn translate(text: &str) -> Result<String, (String, Option<usize>)> {
    let read = omn::reader::read(text.as_bytes(), ParserConfiguration::new(Build::new_rc()));
    let (ontology, _): (SetOntology<RcStr>, _) = read.map_err(explain)?;
    let mut components: Vec<_> = ontology.into_iter().map(|annotated| annotated.component).collect();
    // This puts the ontology's IRI first, and the rest in an order that does not depend on a hash table.
    components.sort_unstable();
    let lines = components.iter().filter(|component| !matches!(component, Component::DocIRI(_)));
    Ok(lines.fold("Ontology(".to_owned(), |mut text, component| {
        let _ = writeln!(text, "{}", component.as_functional());
        text
    }))
}

fn explain(error: HornedError) -> (String, Option<usize>) {
    let (cause, location) = match error {
        HornedError::ParserError(cause, location) => (cause.to_string(), location),
        HornedError::ValidityError(cause, location) => (cause, location),
        other => (other.to_string(), Location::Unknown),
    };
    let at = match location {
        Location::BytePosition(at) | Location::ByteSpan(std::ops::Range { start: at, .. }) => Some(at as usize),
        Location::Unknown => None,
    };
    // The message draws the line at fault before it says what was expected.
    (cause.rsplit_once(" = ").map_or_else(|| cause.clone(), |(_, expected)| in_plain_words(expected)), at)
}

/// The grammar calls the keyword `some` `SomeKw`.
fn in_plain_words(expected: &str) -> String {
    let plain = |piece: &str| match piece.trim_end_matches([',', ' ']) {
        "EOI" => piece.replace("EOI", "the end"),
        word => word
            .strip_suffix("Kw")
            .map_or(piece.to_owned(), |keyword| piece.replace(word, &format!("`{}`", keyword.to_lowercase()))),
    };
    expected.split_inclusive(' ').map(plain).collect()
}

/// The text as the grammar wants it, with every place kept. The OWL API writes `r some Self` for `r Self`, and text
/// that is pasted from a web page has no-break spaces.
fn mended(text: &str) -> String {
    let (mut mended, mut previous) = (text.to_owned(), (0, ""));
    for (at, token) in guard::tokens(text) {
        if let ((start, "some"), "Self") = (previous, token) {
            mended.replace_range(start..start + "some".len(), "    ");
        } else if token.contains('\u{a0}') && !token.starts_with(['"', '<']) {
            mended.replace_range(at..at + token.len(), &token.replace('\u{a0}', "  "));
        }
        previous = (at, token);
    }
    mended
}

/// The OWL API lists anonymous members under `Individuals:` in a class frame, which the grammar does not allow.
/// They are blanked there, so that places stay right, and get frames at the end.
fn with_individuals_as_frames(text: &str) -> String {
    let (mut kept, mut frames) = (String::with_capacity(text.len()), String::new());
    let (mut class, mut listing) = ("", false);
    for line in text.split_inclusive('\n') {
        let content = line.trim();
        class = content.strip_prefix("Class: ").unwrap_or(class);
        if listing || (content == "Individuals:" && !class.is_empty()) {
            if listing {
                let _ = writeln!(frames, "\nIndividual: {} Types: {class}", content.trim_end_matches(','));
            }
            listing = !listing || content.ends_with(',');
            kept.extend(std::iter::repeat_n(' ', line.len() - 1).chain(['\n']));
        } else {
            kept.push_str(line);
        }
    }
    kept + &frames
}
