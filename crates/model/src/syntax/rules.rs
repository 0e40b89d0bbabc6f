//! Rule files.

use super::lexer::Token;
use super::names::{Name, Scope};
use super::parser::{Parsed, Parser};
use crate::{
    Alternative, Atom, Comparison, Condition, Diagnostic, DlAtom, DlInput, DlQuestion, Operator, Origin, Predicate,
    Program, Reach, Rule, Symbols, Term,
};

/// The version of the rule syntax, which a file may state with `#version`.
pub const FORMAT_VERSION: u32 = 1;

/// The most conditions that a body may have.
const MAX_BODY: usize = 1000;

/// Adds the statements of a rule file to the program.
///
/// # Errors
/// If the text breaks the syntax, or a name is unknown or ambiguous.
pub fn parse_rules(program: &mut Program, symbols: &mut Symbols, file: &str, text: &str) -> Result<(), Diagnostic> {
    let mut parser = Parser::new(Some(file), text, Scope::new(symbols, &[], false))?;
    let (first_rule, mut reach) = (program.rules.len(), Reach::Named);
    let (mut line, mut counted) = (1, 0);
    while parser.token != Token::End {
        line += text[counted..parser.span.start].matches('\n').count() as u32;
        counted = parser.span.start;
        let origin = Origin::Line { file: program.files.len() as u32, line };
        parser.variables.clear();
        match parser.token {
            Token::Directive(word) => parser.directive(word, &mut reach)?,
            Token::Number(_) => program.alternatives.push(parser.alternative(origin)?),
            _ => {
                let mut rule = parser.rule(origin)?;
                parser.project_anonymous_variables(&mut rule, &mut program.rules);
                program.rules.push(rule);
            }
        }
        parser.full_stop()?;
    }
    program.prefixes.append(&mut parser.scope.prefixes);
    program.files.push(file.to_owned());
    program.rules[first_rule..].iter_mut().for_each(|rule| rule.reach = reach);
    Ok(())
}

impl Parser<'_> {
    fn full_stop(&mut self) -> Parsed<()> {
        if self.sign(".")? {
            return Ok(());
        }
        let hint = match self.token {
            Token::Sign(";") => "in a head, write `|` for \"or\"; in a body, write one rule for each case",
            _ => "end each statement with a full stop, and put commas between conditions",
        };
        Err(self.expected("`.`").at(self.place(self.previous_end..self.previous_end)).hint(hint))
    }

    fn directive(&mut self, word: &str, reach: &mut Reach) -> Parsed<()> {
        let start = self.span.start;
        self.advance()?;
        match word {
            "unnamed" if *reach != Reach::Defeasible => *reach = Reach::Unnamed,
            "unnamed" | "defeasible" => *reach = Reach::Defeasible,
            "prefix" => match (self.advance()?, self.advance()?) {
                (Token::Prefix(prefix), Token::Iri(iri)) => self.scope.prefixes.push((prefix.to_owned(), iri)),
                _ => return Err(self.since(start, Diagnostic::new("write #prefix ex: <http://example.org/> ."))),
            },
            "version" => {
                let readable = |digits: &str| digits.parse().is_ok_and(|n| (1..=FORMAT_VERSION).contains(&n));
                if !matches!(self.advance()?, Token::Number(digits) if readable(digits)) {
                    let fault =
                        Diagnostic::new(format!("this release reads rule files up to version {FORMAT_VERSION}"));
                    return Err(self.since(start, fault.hint("use a later release of credalign")));
                }
            }
            _ => {
                let fault = Diagnostic::new(format!("unknown directive `#{word}`"));
                return Err(self.since(start, fault.hint("there are #prefix, #unnamed, #defeasible and #version")));
            }
        }
        Ok(())
    }

    fn alternative(&mut self, origin: Origin) -> Parsed<Alternative> {
        let start = self.span.start;
        let choices = self.list(";", |parser| {
            let Token::Number(digits) = parser.token else { return Err(parser.expected("a probability")) };
            parser.advance()?;
            parser.expect("::")?;
            Ok((parser.atom()?, digits.parse().unwrap_or(f64::INFINITY)))
        })?;
        let sum: f64 = choices.iter().map(|(_, probability)| probability).sum();
        if sum > 1.0 + Alternative::TOLERANCE {
            let fault = Diagnostic::new(format!("the probabilities sum to {}, more than 1", (sum * 1e6).round() / 1e6));
            return Err(self.since(start, fault.hint("choices that are independent each end with a full stop")));
        }
        if !self.variables.is_empty() || self.token == Token::Sign(":-") {
            let fault = Diagnostic::new("a choice has no variables and no body");
            return Err(self.since(start, fault.hint("name the choice and use it: 0.8::c. p(X) :- q(X), c.")));
        }
        Ok(Alternative { choices, origin })
    }

    fn rule(&mut self, origin: Origin) -> Parsed<Rule> {
        let start = self.span.start;
        let head = if self.token == Token::Sign(":-") { Vec::new() } else { self.list("|", Self::atom)? };
        let body = if self.sign(":-")? { self.list(",", Self::condition)? } else { Vec::new() };
        if body.len() > MAX_BODY {
            let fault = Diagnostic::new(format!("a body has at most {MAX_BODY} conditions"));
            return Err(self.since(start, fault.hint("split the rule")));
        }
        Ok(Rule { head: head.into(), body, origin, reach: Reach::Named })
    }

    /// `not p(X, _)` denies every such pair, so it needs an atom that stands for `p(X, _)`.
    fn project_anonymous_variables(&mut self, rule: &mut Rule, rules: &mut Vec<Rule>) {
        let is_named = |term: &Term| term.variable().is_none_or(|number| self.variables[number as usize] != "_");
        for condition in &mut rule.body {
            if let Condition::Not(atom) = condition
                && !atom.terms.iter().all(is_named)
            {
                let kept: Vec<Term> = atom.terms.iter().copied().filter(is_named).collect();
                let projection = Atom::new(self.scope.symbols.hidden(kept.len()), kept);
                rules.push(Rule::new([projection.clone()], [std::mem::replace(atom, projection)], rule.origin));
            }
        }
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let holds = !self.take(&Token::Word("not"))?;
        let signed = |atom: Atom| if holds { Condition::Holds(atom) } else { Condition::Not(atom) };
        let negated = self.sign("-")?;
        if holds && matches!(self.token, Token::Number(_) | Token::Text(..)) {
            let left = self.signed_term(negated)?;
            return self.comparison(left);
        }
        let (start, name) = (self.span.start, self.name()?);
        if name == Name::Bare("DL") && !negated && self.sign("[")? {
            return Ok(Condition::Dl(holds, Box::new(self.dl_atom(start)?)));
        }
        if holds && !negated && matches!(self.token, Token::Sign("=" | "!=" | "\\=" | "<" | "<=" | ">" | ">=")) {
            let left = self.named_term(name, start)?;
            return self.comparison(left);
        }
        self.rest_of_atom(negated, &name, start).map(signed)
    }

    fn comparison(&mut self, left: Term) -> Parsed<Condition> {
        let (comparison, turned) = match self.token {
            Token::Sign("=") => (Comparison::Equal, false),
            Token::Sign("!=" | "\\=") => (Comparison::Unequal, false),
            Token::Sign(sign @ ("<" | ">")) => (Comparison::Less, sign == ">"),
            Token::Sign(sign @ ("<=" | ">=")) => (Comparison::LessOrEqual, sign == ">="),
            _ => return Err(self.expected("a comparison")),
        };
        self.advance()?;
        let right = self.term()?;
        let (left, right) = if turned { (right, left) } else { (left, right) };
        Ok(Condition::Compare(left, comparison, right))
    }

    /// What follows `DL[`.
    fn dl_atom(&mut self, start: usize) -> Parsed<DlAtom> {
        let mut inputs = Vec::new();
        self.sign(";")?;
        let (negated, span, name) = loop {
            let negated = self.sign("-")?;
            let (from, name) = (self.span.start, self.name()?);
            let span = from..self.previous_end;
            let operator = match self.token {
                Token::Sign("+=") if !negated => Operator::Add,
                Token::Sign("-=") if !negated => Operator::Deny,
                Token::Sign("?=") if !negated => Operator::Confine,
                _ => break (negated, span, name),
            };
            let entity = self.scope.entity(&name, None).map_err(|fault| fault.at(self.place(span)))?;
            self.advance()?;
            inputs.push(DlInput { entity, operator, predicate: self.lent_predicate(entity)? });
            if !self.sign(",")? {
                self.expect(";")?;
            }
        };
        let superclass = if !negated && self.sign("<=")? { Some(self.name()?) } else { None };
        self.expect("]")?;
        let terms = self.arguments()?;
        let entity = |name, arity| self.scope.entity(name, Some(arity));
        let question = match &superclass {
            Some(_) if !terms.is_empty() => {
                return Err(self.since(start, Diagnostic::new("an inclusion has no arguments")));
            }
            Some(superclass) => entity(&name, 1).and_then(|sub| Ok(DlQuestion::Inclusion(sub, entity(superclass, 1)?))),
            None if negated => entity(&name, terms.len()).map(DlQuestion::NonMember),
            None => entity(&name, terms.len()).map(DlQuestion::Member),
        };
        inputs.sort_unstable();
        Ok(DlAtom { inputs, question: question.map_err(|fault| fault.at(self.place(span)))?, terms })
    }

    fn lent_predicate(&mut self, entity: Predicate) -> Parsed<Predicate> {
        let negated = self.sign("-")?;
        let (start, name) = (self.span.start, self.name()?);
        let arity = self.scope.symbols.kind(entity).arity();
        self.scope.predicate(&name, arity, negated).map_err(|fault| self.since(start, fault))
    }
}
