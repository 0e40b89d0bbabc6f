//! The lines of an OBO file: stanzas of tags with values.

use credalign_model::Diagnostic;

use crate::ontology::syntax::Input;

/// The header, whose kind is empty, or a `[Term]`, `[Typedef]` or `[Instance]`.
pub struct Stanza<'a> {
    pub kind: &'a str,
    pub start: usize,
    pub clauses: Vec<Clause<'a>>,
}

/// `tag: value {qualifiers} ! comment`
pub struct Clause<'a> {
    pub tag: &'a str,
    pub value: &'a str,
    qualifiers: &'a str,
    pub start: usize,
}

pub fn stanzas<'a>(input: &Input<'a>) -> Result<Vec<Stanza<'a>>, Diagnostic> {
    let (mut stanzas, mut current) = (Vec::new(), Stanza { kind: "", start: 0, clauses: Vec::new() });
    let mut start = 0;
    for whole in input.text.split_inclusive(['\n', '\r']) {
        let line = whole[..find_bare(whole, b'!').unwrap_or(whole.len())].trim();
        if let Some(kind) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            stanzas.push(std::mem::replace(&mut current, Stanza { kind, start, clauses: Vec::new() }));
        } else if let Some((tag, rest)) = line.split_once(':') {
            let brace = find_bare(rest, b'{').filter(|&at| rest.ends_with('}') && rest[at..].contains('='));
            let (value, qualifiers) = rest.split_at(brace.unwrap_or(rest.len()));
            current.clauses.push(Clause { tag: tag.trim_end(), value: value.trim(), qualifiers, start });
        } else if !line.is_empty() {
            return Err(input.malformed("a line must be `tag: value` or start a stanza", Some(start)));
        }
        start += whole.len();
    }
    stanzas.push(current);
    Ok(stanzas)
}

impl<'a> Stanza<'a> {
    pub fn values(&self, tag: &str) -> impl Iterator<Item = &'a str> {
        self.clauses.iter().filter(move |clause| clause.tag == tag).map(|clause| clause.value)
    }

    /// Whether the tag is set to `true`.
    pub fn is(&self, tag: &str) -> bool {
        self.values(tag).any(|value| value == "true")
    }
}

impl<'a> Clause<'a> {
    pub fn qualifier(&self, key: &str) -> Option<&'a str> {
        let mut rest = self.qualifiers.strip_prefix('{')?.strip_suffix('}')?;
        loop {
            let (pair, after) = rest.split_at(find_bare(rest, b',').unwrap_or(rest.len()));
            if let Some((_, value)) = pair.split_once('=').filter(|(name, _)| name.trim() == key) {
                return Some(value.trim().trim_matches('"'));
            }
            rest = after.strip_prefix(',')?;
        }
    }

    /// The quoted text that starts the value, and what follows it.
    pub fn quoted(&self) -> Option<(String, &'a str)> {
        let inside = self.value.strip_prefix('"')?;
        let end = find_bare(inside, b'"')?;
        Some((unescape(&inside[..end]), &inside[end + 1..]))
    }
}

/// The first place of a byte that is neither escaped nor inside quotes.
fn find_bare(text: &str, wanted: u8) -> Option<usize> {
    let (mut quoted, mut escaped) = (false, false);
    text.bytes().position(|byte| {
        let found = byte == wanted && !quoted && !escaped;
        quoted ^= byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        found
    })
}

pub fn unescape(text: &str) -> String {
    let mut characters = text.chars();
    let next = || match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            'W' | 't' => ' ',
            same => same,
        }),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}
