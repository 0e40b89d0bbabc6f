//! OWL functional syntax. Like the OWL API, it takes any text between angle brackets for an IRI.

use std::borrow::Cow;

use credalign_model::Diagnostic;

use super::prefixes::Prefixes;
use super::{Input, constructs};
use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let mut reader =
        Reader { input, graph, at: 0, prefixes: Prefixes::standard(), open: Vec::new(), arguments: Vec::new() };
    loop {
        match reader.token()? {
            (_, Token::End) if reader.open.is_empty() => return Ok(()),
            (_, Token::End) => return Err(input.cut_off().hint("it is cut off, or a `)` is missing")),
            (start, Token::Open(name)) => reader.open(name, start)?,
            (start, Token::Close) => reader.close(start)?,
            (start, _) if reader.open.is_empty() => return Err(reader.fault("this stands outside the ontology", start)),
            (start, token) => {
                let term = reader.term(token, start)?;
                reader.arguments.push(term);
            }
        }
    }
}

enum Token<'a> {
    /// A keyword, which is empty for the groups in `HasKey`, and its parenthesis.
    Open(&'a str),
    Close,
    Iri(&'a str),
    /// A prefixed name, a blank node or a number.
    Word(&'a str),
    /// What stands between quotes, with its escapes.
    Quoted(&'a str),
    End,
}

struct Construct<'a> {
    name: &'a str,
    start: usize,
    /// Where its arguments begin in [`Reader::arguments`].
    first_argument: usize,
}

struct Reader<'a, 'g> {
    input: &'a Input<'a>,
    graph: &'g mut Graph,
    at: usize,
    prefixes: Prefixes,
    open: Vec<Construct<'a>>,
    arguments: Vec<Term>,
}

impl<'a> Reader<'a, '_> {
    fn open(&mut self, name: &'a str, start: usize) -> Result<(), Diagnostic> {
        if name == "Prefix" {
            return self.prefix(start);
        }
        if constructs::is_rule(name) {
            constructs::add_rule(self.graph);
        } else if !constructs::is_ignored(name) {
            self.open.push(Construct { name, start, first_argument: self.arguments.len() });
            return Ok(());
        }
        let mut depth = 1_usize;
        while depth > 0 {
            match self.token()?.1 {
                Token::Open(_) => depth += 1,
                Token::Close => depth -= 1,
                Token::End => return Err(self.fault("this is never closed", start)),
                _ => {}
            }
        }
        Ok(())
    }

    fn prefix(&mut self, start: usize) -> Result<(), Diagnostic> {
        let rest = &self.input.text[self.at..];
        if let Some((prefix, _)) = rest.split_once('=').filter(|(prefix, _)| !prefix.contains(['<', ')'])) {
            self.at += prefix.len() + 1;
            if let (Token::Iri(namespace), Token::Close) = (self.token()?.1, self.token()?.1) {
                return self.prefixes.declare(prefix.trim(), namespace).map_err(|cause| self.fault(cause, start));
            }
        }
        Err(self.fault("a prefix is declared as `Prefix(name:=<iri>)`", start))
    }

    fn close(&mut self, at: usize) -> Result<(), Diagnostic> {
        let Some(Construct { name, start, first_argument }) = self.open.pop() else {
            return Err(self.fault("this `)` closes nothing", at));
        };
        let parent = self.open.last().map_or("", |parent| parent.name);
        let term = match (parent, name, &self.arguments[first_argument..]) {
            ("HasKey", "", _) => return Ok(()),
            ("", "Ontology", iris @ ([] | [_] | [_, _])) => {
                constructs::add_header(self.graph, iris);
                None
            }
            ("Declaration", kind, &[entity]) if constructs::declare(self.graph, kind, entity).is_some() => None,
            (.., arguments) => constructs::add(self.graph, name, arguments)
                .map_err(|cause| self.input.malformed(cause, Some(start)))?,
        };
        let is_top = matches!(parent, "" | "Ontology");
        if self.open.last().is_none_or(|parent| parent.name == "Ontology") && term.is_some() {
            return Err(self.fault(format!("`{name}` is an expression, not an axiom"), start));
        }
        if !is_top && parent != "Declaration" && term.is_none() {
            return Err(self.fault(format!("`{name}` stands inside `{parent}`; a `)` may be missing before it"), start));
        }
        self.arguments.truncate(first_argument);
        self.arguments.extend(term);
        Ok(())
    }

    fn term(&mut self, token: Token<'a>, start: usize) -> Result<Term, Diagnostic> {
        match token {
            Token::Iri(iri) => Ok(self.graph.named(iri)),
            Token::Word(digits) if digits.bytes().all(|byte| byte.is_ascii_digit()) => {
                Ok(self.graph.tagged(digits, ""))
            }
            Token::Word(label) if label.starts_with("_:") => Ok(self.graph.labelled(label)),
            Token::Word(name) => self.prefixes.expand(name, self.graph).map_err(|cause| self.fault(cause, start)),
            Token::Quoted(text) => self.literal(&unescape(text)),
            _ => Err(self.fault("a name must stand here", start)),
        }
    }

    fn literal(&mut self, text: &str) -> Result<Term, Diagnostic> {
        self.skip_space();
        let rest = &self.input.text[self.at..];
        if let Some(tag) = rest.strip_prefix('@') {
            let length = tag.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)).count();
            self.at += 1 + length;
            return Ok(self.graph.tagged(text, &tag[..length]));
        }
        if !rest.starts_with("^^") {
            return Ok(self.graph.typed(text, v::STRING));
        }
        self.at += 2;
        let datatype = match self.token()? {
            (start, token @ (Token::Iri(_) | Token::Word(_))) => Some(self.term(token, start)?),
            _ => None,
        };
        match datatype.filter(|&datatype| self.graph.iri(datatype).is_some()) {
            Some(datatype) => Ok(self.graph.typed(text, datatype)),
            None => Err(self.fault("a datatype must follow `^^`", self.at)),
        }
    }

    /// The next token, and the byte at which it starts.
    fn token(&mut self) -> Result<(usize, Token<'a>), Diagnostic> {
        self.skip_space();
        let (start, rest) = (self.at, &self.input.text[self.at..]);
        let bytes = rest.as_bytes();
        let (length, token) = match bytes.first() {
            None => (0, Token::End),
            Some(b')') => (1, Token::Close),
            Some(b'<') => match memchr::memchr2(b'>', b'\n', bytes).filter(|&end| bytes[end] == b'>') {
                Some(end) => (end + 1, Token::Iri(&rest[1..end])),
                None => return Err(self.fault("this IRI has no `>`", start)),
            },
            Some(b'"') => match closing_quote(bytes) {
                Some(end) => (end + 1, Token::Quoted(&rest[1..end])),
                None => return Err(self.fault("this string has no closing quote", start)),
            },
            Some(_) => {
                let ends = |&byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'(' | b')' | b'<' | b'"');
                let (word, after) = rest.split_at(bytes.iter().position(ends).unwrap_or(bytes.len()));
                let is_keyword = || word.bytes().all(|byte| byte.is_ascii_alphabetic());
                match after.trim_ascii_start().strip_prefix('(').filter(|_| is_keyword()) {
                    Some(inside) => (rest.len() - inside.len(), Token::Open(word)),
                    None => (word.len(), Token::Word(word)),
                }
            }
        };
        self.at += length;
        Ok((start, token))
    }

    fn skip_space(&mut self) {
        let mut rest = self.input.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once(['\n', '\r']).map_or("", |(_, rest)| rest.trim_start());
        }
        self.at = self.input.text.len() - rest.len();
    }

    fn fault(&self, cause: impl std::fmt::Display, at: usize) -> Diagnostic {
        self.input.malformed(cause, Some(at))
    }
}

/// Where the string that opens at the first byte ends.
pub fn closing_quote(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    text.split(r"\\").map(|piece| piece.replace("\\\"", "\"")).collect::<Vec<_>>().join("\\").into()
}
