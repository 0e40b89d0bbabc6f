//! Text to tokens.

use std::ops::Range;
use std::str::Chars;

/// What is wrong, and at which bytes.
pub(super) type Fault = (String, Range<usize>);

/// Longer signs stand before their own beginnings.
const SIGNS: [&str; 23] = [
    ":-", "::", "^^", "!=", "\\=", "<=", ">=", "+=", "-=", "?=", "(", ")", "[", "]", ",", ";", "|", ".", "=", "<", ">",
    "-", "*",
];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A bare name, a variable or `not`.
    Word(&'a str),
    /// `prefix:`, which the next token continues.
    Prefix(&'a str),
    Iri(String),
    Number(&'a str),
    /// A string, with its language tag or none.
    Text(String, &'a str),
    /// `#name`
    Directive(&'a str),
    Sign(&'static str),
    End,
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the name at the start of the text. A hyphen may stand inside it.
pub(super) fn word_length(text: &str) -> usize {
    let mut end = 0;
    for (at, c) in text.char_indices() {
        if is_word_character(c) {
            end = at + c.len_utf8();
        } else if c != '-' || at == 0 {
            break;
        }
    }
    end
}

/// The length of the number at the start of the text, or 0.
fn number_length(text: &str) -> usize {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    for lead in [&["."][..], &["e-", "e+", "e", "E-", "E+", "E"]] {
        let more = lead.iter().find(|lead| text[end..].starts_with(**lead) && digits(end + lead.len()) > 0);
        if let Some(lead) = more.filter(|_| end > 0) {
            end += lead.len() + digits(end + lead.len());
        }
    }
    end
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn next(&mut self) -> Result<(Token<'a>, Range<usize>), Fault> {
        self.skip_space_and_comments();
        let start = self.at;
        let (token, length) = self.token(&self.text[start..]).map_err(|message| (message, start..start + 1))?;
        self.at += length;
        Ok((token, start..self.at))
    }

    fn skip_space_and_comments(&mut self) {
        loop {
            let rest = self.text[self.at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.at = self.text.len() - rest.len();
            if !rest.starts_with('%') {
                return;
            }
            self.at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        }
    }

    fn token(&self, rest: &'a str) -> Result<(Token<'a>, usize), String> {
        let Some(first) = rest.chars().next() else { return Ok((Token::End, 0)) };
        let (word, number) = (word_length(rest), number_length(rest));
        if word > 0 && rest[word..].starts_with(':') && !rest[word + 1..].starts_with([':', '-']) {
            return Ok((Token::Prefix(&rest[..word]), word + 1));
        }
        if number > 0 && number >= word {
            return Ok((Token::Number(&rest[..number]), number));
        }
        if word > 0 {
            return Ok((Token::Word(&rest[..word]), word));
        }
        match first {
            '"' => return string(rest),
            '/' | '#' if word_length(&rest[1..]) == 0 => return Err("a comment starts with `%`".into()),
            '\\' | '~' | '¬' if !rest.starts_with("\\=") => return Err("write `not` for default negation".into()),
            '#' => return Ok((Token::Directive(&rest[1..=word_length(&rest[1..])]), word_length(&rest[1..]) + 1)),
            '<' if iri_length(rest) > 0 => {
                return Ok((Token::Iri(unescape(&rest[1..iri_length(rest) - 1])?), iri_length(rest)));
            }
            '“' | '”' | '\'' | '‘' | '’' => {
                return Err("a string stands between plain double quotes: \"…\"".into());
            }
            _ => {}
        }
        let sign = SIGNS.iter().find(|sign| rest.starts_with(**sign));
        sign.map(|sign| (Token::Sign(sign), sign.len())).ok_or_else(|| format!("unexpected character {first:?}"))
    }
}

/// The length of `<iri>` at the start of the text, or 0 if the `<` is a comparison.
fn iri_length(text: &str) -> usize {
    let inside = text[1..].split(|c: char| c.is_whitespace() || matches!(c, '<' | '>' | '"')).next().unwrap_or("");
    let closed = text[1 + inside.len()..].starts_with('>');
    if closed && !inside.starts_with('=') && inside.contains([':', '#', '/', '\\']) { inside.len() + 2 } else { 0 }
}

fn string(rest: &str) -> Result<(Token<'_>, usize), String> {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1).take_while(|&(_, c)| c != '\n') {
        if c == '"' && !escaped {
            let language = rest[at + 1..].strip_prefix('@').map_or("", |tag| &tag[..word_length(tag)]);
            let tag_length = if language.is_empty() { 0 } else { language.len() + 1 };
            return Ok((Token::Text(unescape(&rest[1..at])?, language), at + 1 + tag_length));
        }
        escaped = c == '\\' && !escaped;
    }
    Err("this string has no closing quote on its line".into())
}

fn unescape(text: &str) -> Result<String, String> {
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = characters.next() {
        plain.push(match (c == '\\').then(|| characters.next()) {
            None => c,
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some('t')) => '\t',
            Some(Some(same @ ('"' | '\\'))) => same,
            Some(Some('u')) => code_point(&mut characters).ok_or("\\u takes four hexadecimal digits")?,
            Some(_) => return Err("unknown escape: write \\\\ for a backslash".into()),
        });
    }
    Ok(plain)
}

/// The character after `\u`. One beyond U+FFFF is two such escapes, as in JSON.
fn code_point(characters: &mut Chars<'_>) -> Option<char> {
    let unit = |characters: &mut Chars<'_>| {
        (0..4).try_fold(0_u16, |unit, _| Some(unit << 4 | characters.next()?.to_digit(16)? as u16))
    };
    let first = unit(characters)?;
    char::from_u32(first.into()).or_else(|| {
        *characters = characters.as_str().strip_prefix("\\u")?.chars();
        char::decode_utf16([first, unit(characters)?]).next()?.ok()
    })
}
