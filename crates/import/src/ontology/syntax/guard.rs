//! Keeps the recursive parsers of other crates from overflowing a stack or unwinding.

use std::{iter, thread};

use credalign_model::{Diagnostic, Place};

use super::Input;
use super::functional::closing_quote;
use crate::ontology::NESTING_LIMIT;

/// Enough stack for such a parser, up to [`NESTING_LIMIT`].
const DEEP_STACK: usize = 64 << 20;

/// Runs the parser unless the text nests too deeply. A panic becomes an error.
pub fn run(input: &Input, parse: impl FnOnce() -> Result<(), Diagnostic> + Send) -> Result<(), Diagnostic> {
    if let Some(at) = too_deep(input.text) {
        let message = format!("expressions are nested deeper than the limit of {NESTING_LIMIT}");
        return Err(Diagnostic::new(message).at(Place::span(input.file, input.text, at..at + 1)));
    }
    thread::scope(|scope| match thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, parse) {
        Ok(parser) => parser.join().unwrap_or_else(|_| Err(input.malformed("the parser failed on it", None))),
        Err(error) => Err(Diagnostic::new(format!("the parser cannot start: {error}")).at(Place::file(input.file))),
    })
}

/// The words, strings, IRIs, brackets and commas of Manchester syntax or JSON, each with the byte at which it starts.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    let next = move || {
        rest = rest.trim_ascii_start();
        let through = |end: &[char]| rest.find(end).map_or(rest.len(), |at| at + 1);
        let length = match rest.as_bytes() {
            [] => return None,
            [b'"', ..] => closing_quote(rest.as_bytes()).map_or(rest.len(), |at| at + 1),
            [b'<', first, ..] if first.is_ascii_alphabetic() => through(&['>', '\n']),
            [b'#', ..] => through(&['\n', '\r']),
            [first, ..] if is_mark(*first) => 1,
            [_, more @ ..] => {
                1 + more.iter().take_while(|&&byte| !is_mark(byte) && !byte.is_ascii_whitespace()).count()
            }
        };
        let (start, token) = (text.len() - rest.len(), &rest[..length]);
        rest = &rest[length..];
        Some((start, token))
    };
    iter::from_fn(next).filter(|(_, token)| !token.starts_with('#'))
}

fn is_mark(byte: u8) -> bool {
    b"()[]{},\"<".contains(&byte)
}

/// The first token past the limit. Manchester syntax also nests without brackets, as in `r some s some A`.
fn too_deep(text: &str) -> Option<usize> {
    // The depth just inside each open bracket.
    let (mut open, mut depth, mut follows_keyword) = (Vec::new(), 0, false);
    let passes_limit = |&(_, token): &(usize, &str)| {
        let is_among = |words: &[&str]| words.iter().any(|word| token.eq_ignore_ascii_case(word));
        let nests = is_among(&["some", "only", "min", "max", "exactly", "not"]);
        if is_among(&["(", "[", "{"]) {
            depth += usize::from(!follows_keyword);
            open.push(depth);
        } else if is_among(&[")", "]", "}"]) {
            open.pop();
            depth = open.last().copied().unwrap_or(0);
        } else if nests || token == "Annotations:" {
            depth += 1;
        } else if is_among(&[",", "and", "or"]) || token.ends_with(':') {
            depth = open.last().copied().unwrap_or(0);
        }
        follows_keyword = nests;
        depth > NESTING_LIMIT
    };
    tokens(text).find(passes_limit).map(|(at, _)| at)
}
