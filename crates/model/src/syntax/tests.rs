//! The syntax from outside: text in, programs, queries and errors out.

mod errors;
mod meaning;
mod round_trip;

use crate::{Diagnostic, Kind, Ontology, Program, Query, Symbols, parse_query, parse_rules, validate};

/// Two ontologies that share some local names and one IRI, and three individuals.
fn symbols() -> Symbols {
    let mut symbols = Symbols::default();
    for (name, namespace, own) in [("source", "http://a.org/#", "Thesis"), ("101", "http://b.org/", "Novel")] {
        let id = Some(symbols.add_ontology(Ontology { name: name.into(), iri: None }));
        for class in [own, "Book"] {
            symbols.predicate(id, format!("{namespace}{class}"), Kind::Class);
        }
        symbols.predicate(id, "http://c.org/Work", Kind::Class);
        symbols.predicate(id, format!("{namespace}co-author"), Kind::ObjectProperty);
        symbols.individual(&format!("{namespace}ann"));
    }
    symbols.individual("http://d.org/pub");
    symbols
}

fn program(text: &str, symbols: &mut Symbols) -> Result<Program, Diagnostic> {
    let mut program = Program::default();
    parse_rules(&mut program, symbols, "my.rules", text)?;
    validate(&program, symbols, &mut Vec::new()).map(|()| program)
}

fn query(text: &str, symbols: &mut Symbols) -> Result<Query, Diagnostic> {
    let program = program("#prefix ex: <http://d.org/> . a. b. c. p(1).", symbols)?;
    parse_query(text, symbols, &program, &mut Vec::new())
}

fn spelled(program: &Program, symbols: &Symbols) -> Vec<String> {
    let alternatives = program.alternatives.iter().map(|alternative| symbols.spell_alternative(alternative));
    alternatives.chain(program.rules.iter().map(|rule| symbols.spell_rule(rule))).collect()
}
