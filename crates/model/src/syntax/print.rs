//! Names, atoms and rules, spelled so that they read back as themselves.

use std::fmt::Write;

use super::lexer::{Lexer, Token, is_word_character, word_length};
use super::parser::is_variable;
use crate::{
    Alternative, Atom, Comparison, Condition, Constant, DlAtom, DlQuestion, Kind, Literal, OntologyId, Operator,
    Predicate, Rule, Symbols, Term, Value, local_name,
};

/// Whether the text reads as one name, not as a number or a keyword.
fn is_word(text: &str) -> bool {
    let whole = |token: &Token<'_>| *token == Token::Word(text);
    text != "not" && Lexer::new(text).next().is_ok_and(|(token, _)| whole(&token))
}

fn bracketed(iri: &str) -> String {
    let mut spelled = String::from("<");
    // Without one of these marks, the brackets would read as two comparisons.
    let unmarked = !iri.contains([':', '#', '/']) || iri.starts_with('=');
    for (at, c) in iri.char_indices() {
        if c.is_whitespace() || c.is_control() || matches!(c, '<' | '>' | '"' | '\\') || (unmarked && at == 0) {
            c.encode_utf16(&mut [0; 2]).iter().for_each(|unit| _ = write!(spelled, "\\u{unit:04X}"));
        } else {
            spelled.push(c);
        }
    }
    spelled + ">"
}

fn spell_literal(literal: &Literal) -> String {
    if matches!(literal.xsd_name(), Some("integer" | "decimal"))
        && Literal::decimal(&literal.lexical).as_ref() == Some(literal)
    {
        return literal.lexical.to_string();
    }
    let mut spelled = String::from("\"");
    for c in literal.lexical.chars() {
        match c {
            '"' | '\\' | '\n' | '\r' | '\t' => spelled.extend(c.escape_default()),
            _ if c.is_control() => spelled += &format!("\\u{:04X}", u32::from(c)),
            _ => spelled.push(c),
        }
    }
    match (&literal.language, literal.xsd_name()) {
        (Some(language), _) => format!("{spelled}\"@{language}"),
        (_, Some("string")) => spelled + "\"",
        (_, Some(name)) if is_word(name) => format!("{spelled}\"^^xsd:{name}"),
        _ => format!("{spelled}\"^^{}", bracketed(&literal.datatype)),
    }
}

impl Value {
    /// The value as a query would spell it. `is_alone` says whether just one individual has a local name.
    pub fn spell(&self, is_alone: impl FnOnce(&str) -> bool) -> String {
        match self {
            Self::Iri(iri) => match local_name(iri) {
                local if is_word(local) && !is_variable(local) && is_alone(local) => local.to_owned(),
                _ => bracketed(iri),
            },
            Self::Name(name) => name.to_string(),
            Self::Blank(label) => format!("_:{label}"),
            Self::Literal(literal) => spell_literal(literal),
        }
    }
}

impl Symbols {
    /// The text as one name: `_` stands for each character that a name cannot hold.
    pub fn word(text: &str) -> String {
        if !text.is_empty() && word_length(text) == text.len() {
            return text.to_owned();
        }
        let word: String = text.chars().map(|c| if is_word_character(c) { c } else { '_' }).collect();
        if word.is_empty() { "_".into() } else { word }
    }

    /// The ontology's prefix in rules and queries.
    pub fn prefix(&self, ontology: OntologyId) -> String {
        Self::word(&self.ontologies[usize::from(ontology.0)].name)
    }

    /// The predicate as a query would spell it.
    pub fn spell(&self, predicate: Predicate) -> String {
        if let Some(positive) = self.negated(predicate) {
            return format!("-{}", self.spell(positive));
        }
        let iri = self.iri(predicate);
        let (local, owner) = (local_name(iri), self.ontology(predicate));
        let alone = |rivals: &dyn Fn(Predicate) -> bool| {
            let same_arity = |p: Predicate| self.kind(p).arity() == self.kind(predicate).arity();
            !self.find_local(local).iter().any(|&p| p != predicate && same_arity(p) && rivals(p))
        };
        match (owner, self.kind(predicate)) {
            _ if predicate.is_built_in() => format!("owl:{local}"),
            (None, Kind::Program(_)) if is_word(iri) => iri.to_string(),
            (None, Kind::Program(_)) => bracketed(iri),
            (None, _) if is_word(local) && alone(&|_| true) => local.to_owned(),
            (None, _) => bracketed(iri),
            (Some(id), _) if is_word(local) && alone(&|p| self.ontology(p) == owner) => {
                format!("{}:{local}", self.prefix(id))
            }
            (Some(id), _) => format!("{}:{}", self.prefix(id), bracketed(iri)),
        }
    }

    /// The constant as a query would spell it: an individual by its bare name where that is enough.
    pub fn spell_constant(&self, constant: Constant) -> String {
        self.value(constant)
            .spell(|local| self.find_local_individuals(local).len() == 1 && self.find_name(local).is_none())
    }

    /// The constant, spelled so that it means the same whatever data is loaded.
    fn spell_in_full(&self, constant: Constant) -> String {
        self.value(constant).spell(|_| false)
    }

    /// The atom as a query would spell it.
    pub fn spell_atom(&self, atom: &Atom) -> String {
        self.spell(atom.predicate) + &arguments(&atom.terms, &|constant| self.spell_constant(constant))
    }

    /// The alternative as a statement of a rule file.
    pub fn spell_alternative(&self, alternative: &Alternative) -> String {
        let choices = alternative.choices.iter().map(|(atom, p)| format!("{p}::{}", self.atom_in_rule(atom)));
        choices.collect::<Vec<_>>().join("; ") + "."
    }

    /// The rule as a statement of a rule file.
    pub fn spell_rule(&self, rule: &Rule) -> String {
        let head = rule.head.iter().map(|atom| self.atom_in_rule(atom)).collect::<Vec<_>>().join(" | ");
        let body = rule.body.iter().map(|condition| self.spell_condition(condition)).collect::<Vec<_>>().join(", ");
        if body.is_empty() { format!("{head}.") } else { format!("{head} :- {body}.").trim_start().to_owned() }
    }

    fn atom_in_rule(&self, atom: &Atom) -> String {
        self.spell(atom.predicate) + &arguments(&atom.terms, &|constant| self.spell_in_full(constant))
    }

    fn spell_condition(&self, condition: &Condition) -> String {
        let term = |term: &Term| spell_term(*term, &|constant| self.spell_in_full(constant));
        match condition {
            Condition::Holds(atom) => self.atom_in_rule(atom),
            Condition::Not(atom) => format!("not {}", self.atom_in_rule(atom)),
            Condition::Compare(left, comparison, right) => {
                let sign = match comparison {
                    Comparison::Equal => "=",
                    Comparison::Unequal | Comparison::Differ | Comparison::Namesakes => "!=",
                    Comparison::Less => "<",
                    Comparison::LessOrEqual => "<=",
                };
                format!("{} {sign} {}", term(left), term(right))
            }
            Condition::Dl(holds, atom) => {
                let terms = arguments(&atom.terms, &|constant| self.spell_in_full(constant));
                format!("{}{}{terms}", if *holds { "" } else { "not " }, self.spell_dl(atom))
            }
        }
    }

    /// A dl-atom without its arguments.
    pub fn spell_dl(&self, atom: &DlAtom) -> String {
        let inputs = atom.inputs.iter().map(|input| {
            let sign = match input.operator {
                Operator::Add => "+=",
                Operator::Deny => "-=",
                Operator::Confine => "?=",
            };
            format!("{} {sign} {}", self.spell(input.entity), self.spell(input.predicate))
        });
        let inputs = inputs.collect::<Vec<_>>().join(", ");
        let question = match atom.question {
            DlQuestion::Member(entity) => self.spell(entity),
            DlQuestion::NonMember(entity) => format!("-{}", self.spell(entity)),
            DlQuestion::Inclusion(sub, sup) => format!("{} <= {}", self.spell(sub), self.spell(sup)),
        };
        format!("DL[{inputs}{}{question}]", if inputs.is_empty() { "" } else { "; " })
    }
}

fn spell_term(term: Term, constant: &dyn Fn(Constant) -> String) -> String {
    match term {
        Term::Variable(number @ 0..3) => ["X", "Y", "Z"][number as usize].to_owned(),
        Term::Variable(number) => format!("V{number}"),
        Term::Constant(value) => constant(value),
    }
}

fn arguments(terms: &[Term], constant: &dyn Fn(Constant) -> String) -> String {
    let spelled: Vec<String> = terms.iter().map(|&term| spell_term(term, constant)).collect();
    if spelled.is_empty() { String::new() } else { format!("({})", spelled.join(", ")) }
}
