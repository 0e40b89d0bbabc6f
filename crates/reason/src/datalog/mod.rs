//! Ontologies, data and rules as one program of plain rules over named individuals.

mod compile;
mod defeasible;
mod disjunction;
mod dl_atoms;
mod equality;
mod guards;
mod ontology;
mod relevance;
mod rollup;
mod unnamed;

use std::cmp::Ordering;

use credalign_model::{
    Alternative, Atom, Comparison, Constant, Gap, Namesakes, Origin, Predicate, Rule, Symbols, Term, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

pub use compile::{Goal, compile};

use crate::ground::{Ground, UNBOUND};

/// An assertion about one or two constants.
#[derive(Clone, Copy, Debug)]
pub struct Fact {
    /// A class or a property.
    pub predicate: Predicate,
    /// Its first argument.
    pub subject: Constant,
    /// Its second argument, if it has one.
    pub object: Option<Constant>,
    /// Where it stands.
    pub origin: Origin,
}

impl Fact {
    /// The arguments.
    pub fn constants(&self) -> impl Iterator<Item = Constant> + use<> {
        [self.subject].into_iter().chain(self.object)
    }
}

/// A program without dl-atoms and existentials, in which a positive atom binds every variable.
///
/// Predicates and constants from the end of the symbol table on are its own auxiliaries. Three predicates have no
/// facts and hold by themselves: `owl:Thing` of the individuals, [`Self::literal`] and [`Self::any`].
#[derive(Clone, Debug)]
pub struct Datalog {
    /// The rules and constraints.
    pub rules: Vec<Rule>,
    /// The assertions of the ontologies and the data.
    pub facts: Vec<Fact>,
    /// The alternatives. Their atoms have no arguments, and no rule derives them.
    pub alternatives: Vec<Alternative>,
    /// Holds of the literals.
    pub literal: Predicate,
    /// Holds of all named constants.
    pub any: Predicate,
    /// What the rules leave out.
    pub gaps: Vec<Gap>,
    /// Holds where an unnamed individual needs reasoning that the rules leave out.
    pub beyond: Predicate,
    /// The atoms of these predicates hold as far as consistency allows.
    pub selectable: FxHashSet<Predicate>,
    /// How the user wrote the choices and dl-atoms that auxiliary predicates stand for.
    pub(crate) spellings: FxHashMap<Predicate, String>,
    namesakes: Namesakes,
    predicates: u32,
    constants: u32,
    several: Vec<Vec<Origin>>,
}

impl Datalog {
    /// A predicate that no rule has yet.
    pub fn fresh(&mut self) -> Predicate {
        self.predicates += 1;
        Predicate(self.predicates - 1)
    }

    /// The number of predicates, auxiliaries included.
    pub fn predicate_count(&self) -> usize {
        self.predicates as usize
    }

    /// A constant for an unnamed individual.
    fn witness(&mut self) -> Constant {
        self.constants += 1;
        Constant(self.constants - 1)
    }

    /// One origin for all of these.
    fn unite(&mut self, origins: impl IntoIterator<Item = Origin>) -> Origin {
        let mut origins: Vec<Origin> = origins.into_iter().filter(|&origin| origin != Origin::Logic).collect();
        origins.sort_unstable();
        origins.dedup();
        if origins.len() < 2 {
            return origins.pop().unwrap_or(Origin::Logic);
        }
        self.several.push(origins);
        Origin::Several(self.several.len() as u32 - 1)
    }

    /// The lines, axioms and cells behind an origin, sorted.
    pub fn sources(&self, origin: Origin) -> Vec<Origin> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![origin]);
        while let Some(origin) = pending.pop() {
            if let (true, Origin::Several(index)) = (seen.insert(origin), origin) {
                pending.extend(&self.several[index as usize]);
            }
        }
        let mut sources: Vec<_> =
            seen.into_iter().filter(|o| !matches!(o, Origin::Several(_) | Origin::Logic)).collect();
        sources.sort_unstable();
        sources
    }

    /// What the rules leave out, given what their grounding may derive.
    pub fn gaps_in(&self, ground: &Ground) -> Vec<Gap> {
        let is_beyond = !ground.atoms.candidates(self.beyond, &[UNBOUND]).is_empty();
        let beyond =
            is_beyond.then(|| Gap::Limit("some unnamed individuals need reasoning that rules cannot do".into()));
        self.gaps.iter().cloned().chain(beyond).collect()
    }

    /// One name for all that may mean the same individual as this one; none for a blank node, which may mean any.
    pub fn representative(&self, symbols: &Symbols, name: Constant) -> Option<Constant> {
        (!matches!(symbols.value(name), Value::Blank(_))).then(|| self.namesakes.representative(name))
    }

    /// Whether the test succeeds on two constants.
    pub fn compare(&self, symbols: &Symbols, a: Constant, comparison: Comparison, b: Constant) -> bool {
        let named = a.max(b).index() < symbols.constants().len();
        let order = || {
            let (a, b) = (symbols.as_literal(a)?, symbols.as_literal(b)?);
            match (a.number(), b.number()) {
                (Some(a), Some(b)) => a.partial_cmp(&b),
                _ => (a.datatype == b.datatype).then(|| a.lexical.cmp(&b.lexical)),
            }
        };
        match comparison {
            Comparison::Equal => a == b,
            Comparison::Unequal => a != b,
            Comparison::Less => named && order() == Some(Ordering::Less),
            Comparison::LessOrEqual => named && order().is_some_and(Ordering::is_le),
            Comparison::Differ => named && self.namesakes.differ(symbols, a, b),
            Comparison::Namesakes => named && a != b && !self.namesakes.differ(symbols, a, b),
        }
    }
}

fn unary(predicate: Predicate, term: Term) -> Atom {
    Atom::new(predicate, [term])
}

fn has_blank_nodes(symbols: &Symbols) -> bool {
    symbols.constants().any(|constant| matches!(symbols.value(constant), Value::Blank(_)))
}

/// The variables 0 to `count` − 1.
fn variables(count: usize) -> impl Iterator<Item = Term> + Clone {
    (0..count as u32).map(Term::Variable)
}
