//! RDF triples over interned terms. Every syntax is read into this form, so that one mapping serves them all.

use std::iter::successors;
use std::ops::Range;
use std::sync::Arc;

use credalign_model::Literal;
use rustc_hash::FxHashMap;

use super::vocabulary::{self as v, abbreviate};

/// An IRI, a blank node or a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    const LITERAL: u32 = 1 << 31;

    /// The IRI or blank node at this position.
    pub const fn node(position: u32) -> Self {
        Self(position)
    }

    pub fn is_literal(self) -> bool {
        self.0 & Self::LITERAL != 0
    }

    /// Its place in a table of nodes. That of a literal is past the end of every such table.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Subject, predicate and object. Only the object may be a literal.
pub type Triple = [Term; 3];

/// A literal whose text and language tag stand one after the other in [`Graph::spellings`].
struct Spelling {
    text: Range<usize>,
    language_length: u32,
    datatype: Term,
}

const END: u32 = u32::MAX;

/// The triples of a file and of all that it imports, in the order of reading.
pub struct Graph {
    triples: Vec<Triple>,
    /// For each triple, the one before it with the same subject.
    previous: Vec<u32>,
    /// For each node, the last triple with it as subject.
    last: Vec<u32>,
    iris: Vec<Option<Arc<str>>>,
    by_iri: FxHashMap<Arc<str>, Term>,
    by_label: FxHashMap<Box<str>, Term>,
    literals: Vec<Spelling>,
    spellings: String,
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self {
            triples: Vec::new(),
            previous: Vec::new(),
            last: Vec::new(),
            iris: Vec::new(),
            by_iri: FxHashMap::default(),
            by_label: FxHashMap::default(),
            literals: Vec::new(),
            spellings: String::new(),
        };
        for (namespace, local) in v::IRIS {
            graph.named(&[*namespace, local].concat());
        }
        graph
    }

    /// The term for an IRI.
    pub fn named(&mut self, iri: &str) -> Term {
        if let Some(&known) = self.by_iri.get(iri) {
            return known;
        }
        let (term, iri) = (self.blank(), Arc::<str>::from(iri));
        self.by_iri.insert(iri.clone(), term);
        self.iris[term.index()] = Some(iri);
        term
    }

    /// A new blank node.
    pub fn blank(&mut self) -> Term {
        self.iris.push(None);
        self.last.push(END);
        Term(self.iris.len() as u32 - 1)
    }

    /// The blank node that the current file calls `label`.
    pub fn labelled(&mut self, label: &str) -> Term {
        self.by_label.get(label).copied().unwrap_or_else(|| {
            let term = self.blank();
            self.by_label.insert(label.into(), term);
            term
        })
    }

    /// Ends the scope of the labels of blank nodes.
    pub fn end_file(&mut self) {
        self.by_label = FxHashMap::default();
    }

    /// A literal with a datatype.
    pub fn typed(&mut self, text: &str, datatype: Term) -> Term {
        self.spell(text, "", datatype)
    }

    /// A string in a language, or in none if that is empty.
    pub fn tagged(&mut self, text: &str, language: &str) -> Term {
        self.spell(text, language, v::STRING)
    }

    fn spell(&mut self, text: &str, language: &str, datatype: Term) -> Term {
        let start = self.spellings.len();
        self.spellings.extend([text, language]);
        self.literals.push(Spelling {
            text: start..start + text.len(),
            language_length: language.len() as u32,
            datatype,
        });
        Term((self.literals.len() as u32 - 1) | Term::LITERAL)
    }

    pub fn add(&mut self, subject: Term, predicate: Term, object: Term) {
        self.previous.push(std::mem::replace(&mut self.last[subject.index()], self.triples.len() as u32));
        self.triples.push([subject, predicate, object]);
    }

    /// Adds a blank node with these predicates and objects.
    pub fn add_blank(&mut self, parts: &[(Term, Term)]) -> Term {
        let node = self.blank();
        parts.iter().for_each(|&(predicate, object)| self.add(node, predicate, object));
        node
    }

    /// Adds an `rdf:List` and returns its head.
    pub fn add_list(&mut self, members: &[Term]) -> Term {
        members.iter().rev().fold(v::NIL, |rest, &member| self.add_blank(&[(v::FIRST, member), (v::REST, rest)]))
    }

    pub fn triples(&self) -> &[Triple] {
        &self.triples
    }

    /// All IRIs and blank nodes.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        (0..self.iris.len() as u32).map(Term)
    }

    /// The IRI, unless the term is a blank node or a literal.
    pub fn iri(&self, term: Term) -> Option<&Arc<str>> {
        self.iris.get(term.index())?.as_ref()
    }

    pub fn is_blank(&self, term: Term) -> bool {
        matches!(self.iris.get(term.index()), Some(None))
    }

    /// The text of a literal, and its language tag or an empty string.
    pub fn text(&self, term: Term) -> Option<(&str, &str)> {
        let Spelling { text, language_length, datatype } = self.spelling(term)?;
        let (text, language) =
            (&self.spellings[text.clone()], &self.spellings[text.end..][..*language_length as usize]);
        let is_tag = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        let suffixed = (*datatype == v::PLAIN_LITERAL).then(|| text.rsplit_once('@')).flatten();
        Some(suffixed.filter(|(_, tag)| is_tag(tag)).unwrap_or((text, language)))
    }

    /// The value of a literal.
    pub fn literal(&self, term: Term) -> Option<Literal> {
        let (text, language) = self.text(term)?;
        Some(match self.spelling(term)?.datatype {
            v::STRING | v::PLAIN_LITERAL | v::LITERAL => Literal::tagged(text, language),
            datatype => Literal::typed(text, self.iri(datatype)?),
        })
    }

    fn spelling(&self, term: Term) -> Option<&Spelling> {
        self.literals.get(term.index().checked_sub(Term::LITERAL as usize)?)
    }

    /// The predicates and objects of a subject, the last one read first.
    pub fn about(&self, subject: Term) -> impl Iterator<Item = (Term, Term)> {
        let link = |position: &u32| (*position != END).then_some(*position as usize);
        successors(self.last.get(subject.index()).and_then(link), move |&at| link(&self.previous[at]))
            .map(|at| (self.triples[at][1], self.triples[at][2]))
    }

    /// An object of this subject and predicate.
    pub fn object(&self, subject: Term, predicate: Term) -> Option<Term> {
        self.about(subject).find(|&(found, _)| found == predicate).map(|(_, object)| object)
    }

    /// The members of an `rdf:List`, unless it is broken or runs in a circle.
    pub fn list(&self, mut cell: Term) -> Option<Vec<Term>> {
        let mut members = Vec::new();
        // Brent's method: a circle leads back to the cell that was marked at the last power of two.
        let mut marked = v::NIL;
        while cell != v::NIL {
            members.push(self.object(cell, v::FIRST)?);
            if members.len().is_power_of_two() {
                marked = cell;
            }
            cell = self.object(cell, v::REST).filter(|&rest| rest != marked)?;
        }
        Some(members)
    }

    /// The triple as Turtle would write it, for messages.
    pub fn show_triple(&self, triple: Triple) -> String {
        triple.map(|term| self.show(term)).join(" ")
    }

    /// The term as Turtle would write it, for messages.
    pub fn show(&self, term: Term) -> String {
        match (self.iri(term), self.text(term)) {
            (Some(iri), _) => abbreviate(iri).unwrap_or_else(|| format!("<{iri}>")),
            (_, Some((text, _))) => format!("{:?}", text.chars().take(60).collect::<String>()),
            _ => "[…]".to_owned(),
        }
    }
}
