//! A query with holes for its variables.

use credalign_model::{Event, Query, Symbols, Term};

/// Text, and between each two pieces of it the name of a variable or `*`.
#[derive(Clone, Debug)]
pub(crate) struct Template {
    pieces: Vec<String>,
    holes: Vec<String>,
}

impl Template {
    pub fn new(query: &Query, symbols: &Symbols) -> Self {
        if query.is_ground() {
            return Self { pieces: vec![query.text.clone()], holes: Vec::new() };
        }
        let mut template = Self { pieces: vec![String::new()], holes: Vec::new() };
        template.event(&query.event, false, query, symbols);
        if let Some(condition) = &query.condition {
            template.text(" | ");
            template.event(condition, false, query, symbols);
        }
        template
    }

    pub fn fill(&self, bindings: &[(&str, &str)]) -> String {
        let value = |hole: &String| bindings.iter().find(|(name, _)| name == hole).map_or("_", |&(_, value)| value);
        let mut text = String::with_capacity(64);
        for (piece, value) in self.pieces.iter().zip(self.holes.iter().map(value).chain([""])) {
            text.extend([piece, value]);
        }
        text
    }

    fn text(&mut self, text: &str) {
        self.pieces.last_mut().into_iter().for_each(|piece| piece.push_str(text));
    }

    fn hole(&mut self, name: &str) {
        self.holes.push(name.to_owned());
        self.pieces.push(String::new());
    }

    fn event(&mut self, event: &Event, is_inner: bool, query: &Query, symbols: &Symbols) {
        match event {
            Event::Atom(atom) => {
                if atom.predicate == Query::WILDCARD {
                    self.hole("*")
                } else {
                    self.text(&symbols.spell(atom.predicate))
                }
                for (position, term) in atom.terms.iter().enumerate() {
                    self.text(if position == 0 { "(" } else { ", " });
                    match *term {
                        Term::Variable(number) => self.hole(&query.variables[number as usize]),
                        Term::Constant(constant) => self.text(&symbols.spell_constant(constant)),
                    }
                }
                self.text(if atom.terms.is_empty() { "" } else { ")" });
            }
            Event::Not(inner) => {
                self.text("not ");
                self.event(inner, true, query, symbols);
            }
            Event::And(parts) | Event::Or(parts) => {
                let (open, close) = if is_inner { ("(", ")") } else { ("", "") };
                let sign = if matches!(event, Event::And(_)) { ", " } else { " ; " };
                for (position, part) in parts.iter().enumerate() {
                    self.text(if position == 0 { open } else { sign });
                    self.event(part, true, query, symbols);
                }
                self.text(close);
            }
        }
    }
}
