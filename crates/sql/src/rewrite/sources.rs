//! Where the table's facts enter the program.
//!
//! The compiler sees one placeholder fact for each class and property. Whatever predicate it then gives that fact to
//! is fed from the table.

use credalign_model::{
    Atom, Axiom, Constant, Kind, KnowledgeBase, Origin, Predicate, Rule, Statement, Symbols, Term, Value,
};
use credalign_reason::Datalog;
use rustc_hash::FxHashMap;

/// Rows that a statement reads from the table, or that need no table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The members of the class with this IRI.
    Class(String),
    /// The pairs of the property with this IRI, and whether its values are literals.
    Property(String, bool),
    /// All individuals.
    Individuals,
    /// All literals.
    Literals,
    /// The literals of one kind: see [`Kinds`](super::Kinds).
    Kind(String),
    /// One row without columns, from which the program's own facts follow.
    Unit,
}

impl Source {
    /// The text by which a statement knows its rows, if there is one.
    pub fn iri(&self) -> Option<&str> {
        match self {
            Self::Class(iri) | Self::Property(iri, _) | Self::Kind(iri) => Some(iri),
            Self::Individuals | Self::Literals | Self::Unit => None,
        }
    }
}

/// The sources, by the constants that stand for their rows.
#[derive(Debug, Default)]
pub struct Placeholders(pub FxHashMap<Constant, Source>);

impl Placeholders {
    /// Asserts a placeholder for each predicate that a triple can name.
    pub fn add(kb: &mut KnowledgeBase, symbols: &mut Symbols) -> Self {
        let mut placeholders = Self::default();
        for predicate in symbols.predicates() {
            let Some(source) = source_of(predicate, symbols) else { continue };
            let row = symbols.constant(Value::Name(format!("?{}", predicate.0).into()));
            let axiom = match source {
                Source::Class(_) => Axiom::ClassAssertion(predicate.into(), row),
                _ => Axiom::PropertyAssertion(predicate, row, row),
            };
            kb.axioms.push(Statement { axiom, source: kb.sources.len() as u32 - 1 });
            placeholders.0.insert(row, source);
        }
        placeholders
    }
}

/// An IRI in the table means the entity of the earliest ontology that has it.
fn source_of(predicate: Predicate, symbols: &Symbols) -> Option<Source> {
    let (iri, kind) = (symbols.iri(predicate), symbols.kind(predicate));
    let is_earliest = symbols.find(iri).iter().find(|&&other| symbols.kind(other) == kind) == Some(&predicate);
    match kind {
        _ if !is_earliest || (predicate.is_built_in() && predicate != Predicate::NOTHING) => None,
        Kind::Program(_) if !iri.contains(':') => None,
        Kind::Class | Kind::Program(1) => Some(Source::Class(iri.to_string())),
        Kind::ObjectProperty | Kind::DataProperty | Kind::Program(2) => {
            Some(Source::Property(iri.to_string(), kind == Kind::DataProperty))
        }
        Kind::Program(_) => None,
    }
}

/// One predicate for each source. No rule derives it.
#[derive(Debug, Default)]
pub struct Sources {
    pub by_predicate: FxHashMap<Predicate, Source>,
    predicates: FxHashMap<Source, Predicate>,
}

impl Sources {
    /// The source's rows, as an atom over the first variables.
    pub fn atom(&mut self, source: &Source, datalog: &mut Datalog) -> Atom {
        let predicate = *self.predicates.entry(source.clone()).or_insert_with(|| datalog.fresh());
        self.by_predicate.entry(predicate).or_insert_with(|| source.clone());
        let arity = match source {
            Source::Unit => 0,
            Source::Property(..) => 2,
            _ => 1,
        };
        Atom::new(predicate, (0..arity).map(Term::Variable))
    }

    /// Turns the facts, and the predicates that hold by themselves, into rules. `symbols` has no placeholders.
    pub fn feed(&mut self, datalog: &mut Datalog, placeholders: &Placeholders, symbols: &Symbols) {
        let mut rules = Vec::new();
        for fact in std::mem::take(&mut datalog.facts) {
            let rows = placeholders.0.get(&fact.subject).map(|source| self.atom(source, datalog));
            let terms =
                rows.as_ref().map_or_else(|| fact.constants().map(Term::Constant).collect(), |rows| rows.terms.clone());
            rules.push(Rule::new([Atom { predicate: fact.predicate, terms }], rows, Origin::Logic));
        }
        for (sort, source) in [(Predicate::THING, Source::Individuals), (datalog.literal, Source::Literals)] {
            let member = |predicate| Atom::new(predicate, [Term::X]);
            rules.push(Rule::new([member(sort)], [self.atom(&source, datalog)], Origin::Logic));
            rules.push(Rule::new([member(datalog.any)], [member(sort)], Origin::Logic));
        }
        for constant in symbols.constants() {
            let sort = if symbols.as_literal(constant).is_some() { datalog.literal } else { Predicate::THING };
            rules.push(Rule::new([Atom::new(sort, [Term::Constant(constant)])], [], Origin::Logic));
        }
        datalog.rules.append(&mut rules);
    }
}
