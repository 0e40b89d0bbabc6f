//! Colour, and text that cannot steer a terminal.

use std::borrow::Cow;
use std::env;
use std::io::IsTerminal;

/// What a piece of text means to the reader.
#[derive(Clone, Copy, Debug)]
pub enum Style {
    Heading,
    Good,
    Warning,
    Bad,
    Faint,
}

impl Style {
    /// The text in this style, if `colour` is on.
    pub(super) fn paint(self, text: &str, colour: bool) -> Cow<'_, str> {
        let code = match self {
            Self::Heading => "1",
            Self::Good => "1;32",
            Self::Warning => "1;33",
            Self::Bad => "1;31",
            Self::Faint => "2",
        };
        if colour { format!("\x1b[{code}m{text}\x1b[0m").into() } else { text.into() }
    }
}

/// Whether the stream is a terminal that understands escape sequences.
pub(super) fn is_smart(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Whether the stream may have colour.
pub(super) fn has_colour(stream: &impl IsTerminal) -> bool {
    is_smart(stream) && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// One line of text, with control characters and overrides of the writing direction spelled out.
pub(super) fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_harmful) {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if is_harmful(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(harmless("é\x1b[2J\n\u{9b}\u{202e}"), r"é\u{1b}[2J\n\u{9b}\u{202e}");
    }
}
