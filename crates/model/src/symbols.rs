//! Names, interned once as `u32`.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Literal;

/// The OWL namespace.
pub const OWL: &str = "http://www.w3.org/2002/07/owl#";

/// A class, a property, or a predicate of a rule program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Predicate(pub u32);

impl Predicate {
    /// `owl:Thing`. As the filler of a data property it stands for `rdfs:Literal`.
    pub const THING: Self = Self(0);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self(1);
    /// `owl:sameAs`.
    pub const SAME_AS: Self = Self(2);
    /// `owl:topObjectProperty`.
    pub const TOP_OBJECT: Self = Self(3);
    /// `owl:bottomObjectProperty`.
    pub const BOTTOM_OBJECT: Self = Self(4);
    /// `owl:topDataProperty`.
    pub const TOP_DATA: Self = Self(5);
    /// `owl:bottomDataProperty`.
    pub const BOTTOM_DATA: Self = Self(6);

    /// Its place in a table of predicates.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether OWL defines it, so that all ontologies share it.
    pub fn is_built_in(self) -> bool {
        self.index() < BUILT_IN.len()
    }
}

const HIDDEN: &str = "?hidden ";

const BUILT_IN: [(&str, Kind); 7] = [
    ("Thing", Kind::Class),
    ("Nothing", Kind::Class),
    ("sameAs", Kind::ObjectProperty),
    ("topObjectProperty", Kind::ObjectProperty),
    ("bottomObjectProperty", Kind::ObjectProperty),
    ("topDataProperty", Kind::DataProperty),
    ("bottomDataProperty", Kind::DataProperty),
];

/// An individual or a literal. All ontologies share them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constant(pub u32);

impl Constant {
    /// Its place in a table of constants.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The position of an ontology in the order in which the user gave them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct OntologyId(pub u16);

/// A loaded ontology.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    /// Its prefix in queries and output.
    pub name: String,
    /// The IRI that its file gives it.
    pub iri: Option<String>,
}

/// What a predicate is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// A named class.
    Class,
    /// A property between individuals.
    ObjectProperty,
    /// A property from individuals to literals.
    DataProperty,
    /// A rule program's own predicate, with its arity.
    Program(u8),
}

impl Kind {
    /// The number of arguments.
    pub fn arity(self) -> usize {
        match self {
            Self::Class => 1,
            Self::ObjectProperty | Self::DataProperty => 2,
            Self::Program(arity) => arity.into(),
        }
    }
}

/// What a constant stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// An individual with an IRI.
    Iri(Arc<str>),
    /// An individual that only a rule file or a query names.
    Name(Arc<str>),
    /// A blank node, by a label that is unique in the knowledge base. It may equal any other individual.
    Blank(Arc<str>),
    /// A literal.
    Literal(Arc<Literal>),
}

impl Value {
    /// The IRI, if it has one.
    pub fn iri(&self) -> Option<&str> {
        match self {
            Self::Iri(iri) => Some(iri),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
struct Entry {
    name: Arc<str>,
    kind: Kind,
    ontology: Option<OntologyId>,
}

type LocalNames<T> = OnceLock<FxHashMap<Box<str>, SmallVec<[T; 2]>>>;

/// The table of all names. Classes and properties are renamed apart: one IRI in two ontologies is two predicates.
#[derive(Clone, Debug)]
pub struct Symbols {
    /// The loaded ontologies, indexed by [`OntologyId`].
    pub ontologies: Vec<Ontology>,
    predicates: Vec<Entry>,
    by_name: FxHashMap<Arc<str>, SmallVec<[Predicate; 2]>>,
    negated: FxHashMap<Predicate, Predicate>,
    constants: Vec<Value>,
    by_iri: FxHashMap<Arc<str>, Constant>,
    by_value: FxHashMap<Value, Constant>,
    local_predicates: LocalNames<Predicate>,
    local_individuals: LocalNames<Constant>,
}

impl Default for Symbols {
    fn default() -> Self {
        let mut symbols = Self {
            ontologies: Vec::new(),
            predicates: Vec::new(),
            by_name: FxHashMap::default(),
            negated: FxHashMap::default(),
            constants: Vec::new(),
            by_iri: FxHashMap::default(),
            by_value: FxHashMap::default(),
            local_predicates: OnceLock::new(),
            local_individuals: OnceLock::new(),
        };
        for (name, kind) in BUILT_IN {
            symbols.predicate(None, format!("{OWL}{name}"), kind);
        }
        symbols
    }
}

impl Symbols {
    /// Adds an ontology after the others.
    pub fn add_ontology(&mut self, ontology: Ontology) -> OntologyId {
        self.ontologies.push(ontology);
        OntologyId(self.ontologies.len() as u16 - 1)
    }

    /// Interns a predicate by its IRI, or by its bare name if it is a program's own. Built-in IRIs are never renamed.
    pub fn predicate(&mut self, ontology: Option<OntologyId>, name: impl Into<Arc<str>>, kind: Kind) -> Predicate {
        let name = name.into();
        let known = self.by_name.entry(name.clone()).or_default();
        let same = |known: &&Predicate| {
            let entry = &self.predicates[known.index()];
            entry.kind == kind && (entry.ontology == ontology || known.is_built_in())
        };
        if let Some(&found) = known.iter().find(same) {
            return found;
        }
        let predicate = Predicate(self.predicates.len() as u32);
        known.push(predicate);
        if let Some(index) = self.local_predicates.get_mut() {
            index.entry(local_name(&name).into()).or_default().push(predicate);
        }
        self.predicates.push(Entry { name, kind, ontology });
        predicate
    }

    /// Interns the classical negation of a predicate, `-p`.
    pub fn negation(&mut self, predicate: Predicate) -> Predicate {
        let kind = Kind::Program(self.kind(predicate).arity() as u8);
        let negation = self.predicate(None, format!("-{}", predicate.0), kind);
        self.negated.insert(negation, predicate);
        negation
    }

    /// A new predicate that no input can name, and that output leaves out.
    pub fn hidden(&mut self, arity: usize) -> Predicate {
        self.predicate(None, format!("{HIDDEN}{}", self.predicates.len()), Kind::Program(arity as u8))
    }

    /// Whether [`Self::hidden`] made the predicate.
    pub fn is_hidden(&self, predicate: Predicate) -> bool {
        self.iri(predicate).starts_with(HIDDEN)
    }

    /// The `p` of `-p`, if the predicate is a classical negation.
    pub fn negated(&self, predicate: Predicate) -> Option<Predicate> {
        self.negated.get(&predicate).copied()
    }

    /// The predicates with this IRI or bare name, earlier ontologies first.
    pub fn find(&self, name: &str) -> &[Predicate] {
        self.by_name.get(name).map_or(&[], |found| found)
    }

    /// The predicates with this local name.
    pub fn find_local(&self, local: &str) -> &[Predicate] {
        let index = self.local_predicates.get_or_init(|| by_local_name(self.predicates().map(|p| (&**self.iri(p), p))));
        index.get(local).map_or(&[], |found| found)
    }

    /// All predicates.
    pub fn predicates(&self) -> impl ExactSizeIterator<Item = Predicate> + use<> {
        (0..self.predicates.len() as u32).map(Predicate)
    }

    /// The named classes, without `owl:Thing` and `owl:Nothing`.
    pub fn classes(&self) -> impl Iterator<Item = Predicate> {
        self.predicates().filter(|&p| self.kind(p) == Kind::Class && !p.is_built_in())
    }

    /// The original IRI, or the bare name of a program's predicate.
    pub fn iri(&self, predicate: Predicate) -> &Arc<str> {
        &self.predicates[predicate.index()].name
    }

    /// What the predicate is.
    pub fn kind(&self, predicate: Predicate) -> Kind {
        self.predicates[predicate.index()].kind
    }

    /// The ontology that owns the predicate.
    pub fn ontology(&self, predicate: Predicate) -> Option<OntologyId> {
        self.predicates[predicate.index()].ontology
    }

    /// Interns a constant.
    pub fn constant(&mut self, value: Value) -> Constant {
        let next = Constant(self.constants.len() as u32);
        let constant = match &value {
            Value::Iri(iri) => *self.by_iri.entry(iri.clone()).or_insert(next),
            other => *self.by_value.entry(other.clone()).or_insert(next),
        };
        if constant == next {
            if let (Some(index), Value::Iri(iri)) = (self.local_individuals.get_mut(), &value) {
                index.entry(local_name(iri).into()).or_default().push(constant);
            }
            self.constants.push(value);
        }
        constant
    }

    /// Interns an individual by its IRI.
    pub fn individual(&mut self, iri: &str) -> Constant {
        self.find_individual(iri).unwrap_or_else(|| self.constant(Value::Iri(iri.into())))
    }

    /// Interns a literal.
    pub fn literal(&mut self, literal: Literal) -> Constant {
        self.constant(Value::Literal(Arc::new(literal)))
    }

    /// The individual with this IRI.
    pub fn find_individual(&self, iri: &str) -> Option<Constant> {
        self.by_iri.get(iri).copied()
    }

    /// The individual that only rules and queries name.
    pub(crate) fn find_name(&self, name: &str) -> Option<Constant> {
        self.by_value.get(&Value::Name(name.into())).copied()
    }

    /// The individuals whose IRI has this local name.
    pub fn find_local_individuals(&self, local: &str) -> &[Constant] {
        let index = self.local_individuals.get_or_init(|| by_local_name(self.by_iri.iter().map(|(i, &c)| (&**i, c))));
        index.get(local).map_or(&[], |found| found)
    }

    /// All constants.
    pub fn constants(&self) -> impl ExactSizeIterator<Item = Constant> + use<> {
        (0..self.constants.len() as u32).map(Constant)
    }

    /// What the constant stands for.
    pub fn value(&self, constant: Constant) -> &Value {
        &self.constants[constant.index()]
    }

    /// The literal, if the constant is one.
    pub fn as_literal(&self, constant: Constant) -> Option<&Literal> {
        match self.value(constant) {
            Value::Literal(literal) => Some(literal),
            _ => None,
        }
    }
}

fn by_local_name<'a, T>(names: impl Iterator<Item = (&'a str, T)>) -> FxHashMap<Box<str>, SmallVec<[T; 2]>> {
    let mut index: FxHashMap<Box<str>, SmallVec<[T; 2]>> = FxHashMap::default();
    for (iri, symbol) in names {
        index.entry(local_name(iri).into()).or_default().push(symbol);
    }
    index
}

/// What follows the last `#` or `/` of an IRI.
pub fn local_name(iri: &str) -> &str {
    iri.bytes().rposition(|byte| byte == b'#' || byte == b'/').map_or(iri, |cut| &iri[cut + 1..])
}
