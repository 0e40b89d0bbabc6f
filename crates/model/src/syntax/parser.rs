//! What rules and queries share: tokens, names, terms and atoms.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::names::{Name, Scope};
use crate::{Atom, Diagnostic, Literal, Place, Term, XSD};

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// The most arguments that an atom may have.
const MAX_ARITY: usize = 64;

pub(super) struct Parser<'a> {
    /// The rule file; none for a query.
    file: Option<&'a str>,
    text: &'a str,
    lexer: Lexer<'a>,
    pub token: Token<'a>,
    pub span: Range<usize>,
    /// Where the token before this one ended.
    pub previous_end: usize,
    pub scope: Scope<'a>,
    /// The variables of the statement that is being read.
    pub variables: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    pub fn new(file: Option<&'a str>, text: &'a str, scope: Scope<'a>) -> Parsed<Self> {
        let (lexer, variables) = (Lexer::new(text), Vec::new());
        let mut parser = Self { file, text, lexer, token: Token::End, span: 0..0, previous_end: 0, scope, variables };
        parser.advance()?;
        Ok(parser)
    }

    pub fn place(&self, span: Range<usize>) -> Place {
        let place = Place::span(self.file.unwrap_or("query"), self.text, span);
        Place { line: place.line.filter(|_| self.file.is_some()), ..place }
    }

    /// Places a fault at everything that was read since `start`.
    pub fn since(&self, start: usize, fault: Diagnostic) -> Diagnostic {
        fault.at(self.place(start..self.previous_end))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        if self.token == Token::End {
            let end = self.previous_end;
            return Diagnostic::new(format!("expected {what}, but the text ends")).at(self.place(end..end));
        }
        let found: String = self.text[self.span.clone()].chars().take(40).collect();
        Diagnostic::new(format!("expected {what}, found `{found}`")).at(self.place(self.span.clone()))
    }

    pub fn text_after_token(&self) -> &str {
        &self.text[self.span.end..]
    }

    /// Takes the current token.
    pub fn advance(&mut self) -> Parsed<Token<'a>> {
        let (token, span) =
            self.lexer.next().map_err(|(message, span)| Diagnostic::new(message).at(self.place(span)))?;
        self.previous_end = std::mem::replace(&mut self.span, span).end;
        Ok(std::mem::replace(&mut self.token, token))
    }

    /// Takes the current token if it is this one.
    pub fn take(&mut self, token: &Token<'_>) -> Parsed<bool> {
        let found = self.token == *token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn sign(&mut self, sign: &'static str) -> Parsed<bool> {
        self.take(&Token::Sign(sign))
    }

    pub fn expect(&mut self, sign: &'static str) -> Parsed<()> {
        if self.sign(sign)? { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// One or more items, with a sign between them.
    pub fn list<T>(&mut self, sign: &'static str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.sign(sign)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn name(&mut self) -> Parsed<Name<'a>> {
        let name = match self.token.clone() {
            Token::Word(word) if word != "not" => Name::Bare(word),
            Token::Iri(iri) => Name::Iri(None, iri),
            Token::Prefix(prefix) => {
                self.advance()?;
                match self.token.clone() {
                    Token::Word(local) | Token::Number(local) => Name::Prefixed(prefix, local),
                    Token::Iri(iri) => Name::Iri(Some(prefix), iri),
                    Token::Sign("*") => Name::Wildcard(prefix),
                    _ => return Err(self.expected(&format!("a name after `{prefix}:`"))),
                }
            }
            _ => return Err(self.expected("a name")),
        };
        self.advance()?;
        Ok(name)
    }

    pub fn term(&mut self) -> Parsed<Term> {
        let negative = self.sign("-")?;
        self.signed_term(negative)
    }

    /// The term after a minus sign that was already read, or after none.
    pub fn signed_term(&mut self, negative: bool) -> Parsed<Term> {
        let start = self.span.start;
        if let Some(literal) = self.literal(if negative { "-" } else { "" })? {
            return Ok(Term::Constant(self.scope.symbols.literal(literal)));
        }
        if matches!(self.token, Token::Sign(_) | Token::Directive(_) | Token::End) {
            return Err(self.expected("a variable, a name, a string or a number"));
        }
        let name = self.name()?;
        self.named_term(name, start)
    }

    fn literal(&mut self, minus: &str) -> Parsed<Option<Literal>> {
        match self.token.clone() {
            Token::Number(digits) => {
                self.advance()?;
                let text = format!("{minus}{digits}");
                Ok(Some(Literal::decimal(&text).unwrap_or_else(|| Literal::typed(&text, &format!("{XSD}double")))))
            }
            _ if !minus.is_empty() => Err(self.expected("a number")),
            Token::Text(text, language) => {
                self.advance()?;
                if !self.sign("^^")? {
                    return Ok(Some(Literal::tagged(&text, language)));
                }
                let (start, name) = (self.span.start, self.name()?);
                let datatype = self.scope.expand(&name).ok_or_else(|| {
                    self.since(start, Diagnostic::new("unknown datatype").hint("write xsd:date, say, or a full <iri>"))
                })?;
                Ok(Some(Literal::typed(&text, &datatype)))
            }
            _ => Ok(None),
        }
    }

    /// The variable or individual that a name, which began at `start`, stands for as an argument.
    pub fn named_term(&mut self, name: Name<'a>, start: usize) -> Parsed<Term> {
        match name {
            Name::Bare(word) if is_variable(word) => {
                let known = self.variables.iter().position(|&known| known == word && word != "_");
                Ok(Term::Variable(known.unwrap_or_else(|| {
                    self.variables.push(word);
                    self.variables.len() - 1
                }) as u32))
            }
            _ => self.scope.individual(&name).map(Term::Constant).map_err(|fault| self.since(start, fault)),
        }
    }

    pub fn arguments(&mut self) -> Parsed<Vec<Term>> {
        let start = self.span.start;
        if !self.sign("(")? || self.sign(")")? {
            return Ok(Vec::new());
        }
        let terms = self.list(",", Self::term)?;
        if !self.sign(")")? {
            return Err(self.expected("`,` or `)`"));
        }
        if terms.len() > MAX_ARITY {
            return Err(self.since(start, Diagnostic::new(format!("an atom has at most {MAX_ARITY} arguments"))));
        }
        Ok(terms)
    }

    pub fn atom(&mut self) -> Parsed<Atom> {
        let negated = self.sign("-")?;
        let (start, name) = (self.span.start, self.name()?);
        self.rest_of_atom(negated, &name, start)
    }

    /// The atom whose name, which began at `start`, was just read.
    pub fn rest_of_atom(&mut self, negated: bool, name: &Name<'_>, start: usize) -> Parsed<Atom> {
        let span = start..self.previous_end;
        let terms = self.arguments()?;
        let predicate = self.scope.predicate(name, terms.len(), negated).map_err(|fault| fault.at(self.place(span)))?;
        Ok(Atom::new(predicate, terms))
    }
}

pub(super) fn is_variable(word: &str) -> bool {
    word.starts_with(|c: char| c.is_uppercase() || c == '_')
}
