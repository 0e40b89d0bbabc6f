//! Queries.

use super::lexer::Token;
use super::names::Scope;
use super::parser::{Parsed, Parser};
use crate::{Diagnostic, Event, Program, Query, Symbols, closest, local_name};

/// How deep parentheses and `not` may nest.
const MAX_DEPTH: usize = 200;

/// Reads a query about the loaded ontologies and the program. An individual that no input names gets a warning.
///
/// # Errors
/// If the text breaks the syntax, or a predicate is unknown or ambiguous.
pub fn parse_query(
    text: &str,
    symbols: &mut Symbols,
    program: &Program,
    warnings: &mut Vec<String>,
) -> Result<Query, Diagnostic> {
    let mut parser = Parser::new(None, text, Scope::new(symbols, &program.prefixes, true))?;
    let event = parser.disjunction(0)?;
    let condition = if parser.sign("|")? { Some(parser.disjunction(0)?) } else { None };
    parser.sign(".")?;
    match parser.token {
        Token::End => {}
        Token::Sign("|") => {
            return Err(parser.expected("the end").hint("one `|` means \"given\"; write `;` for \"or\""));
        }
        _ => return Err(parser.expected("`,`, `;`, `|` or the end")),
    }
    let variables = parser.variables.iter().map(|&name| name.to_owned()).collect();
    let Scope { symbols, wildcard, strangers, .. } = parser.scope;
    for stranger in strangers {
        let known = symbols.constants().filter_map(|c| Some((local_name(symbols.value(c).iri()?), c)));
        let near = closest(&symbols.short(stranger), known.filter(|&(_, c)| c != stranger));
        let hint = near.first().map(|&c| format!("; did you mean {}?", symbols.spell_constant(c))).unwrap_or_default();
        warnings.push(format!("no input names the individual `{}`{hint}", symbols.spell_constant(stranger)));
    }
    Ok(Query { text: text.trim().to_owned(), event, condition, variables, wildcard })
}

impl Parser<'_> {
    fn disjunction(&mut self, depth: usize) -> Parsed<Event> {
        let joined = |mut parts: Vec<Event>, join: fn(Vec<Event>) -> Event| {
            if parts.len() == 1 { parts.remove(0) } else { join(parts) }
        };
        let conjunction = |parser: &mut Self| Ok(joined(parser.list(",", |parser| parser.operand(depth))?, Event::And));
        Ok(joined(self.list(";", conjunction)?, Event::Or))
    }

    fn operand(&mut self, depth: usize) -> Parsed<Event> {
        if depth > MAX_DEPTH {
            return Err(
                Diagnostic::new(format!("a query nests at most {MAX_DEPTH} deep")).at(self.place(self.span.clone()))
            );
        }
        if self.take(&Token::Word("not"))? {
            return Ok(Event::Not(Box::new(self.operand(depth + 1)?)));
        }
        if self.sign("(")? {
            let inner = self.disjunction(depth + 1)?;
            self.expect(")")?;
            return Ok(inner);
        }
        if self.token == Token::Word("DL") && self.text_after_token().starts_with('[') {
            return Err(self
                .expected("an atom")
                .hint("a dl-atom can stand only in a rule: name it there, and ask for that"));
        }
        self.atom().map(Event::Atom)
    }
}
