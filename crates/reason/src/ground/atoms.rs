//! Ground atoms, interned and indexed.

use std::hash::BuildHasher;

use credalign_model::{Atom, Constant, Predicate, Term};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

/// The number of a ground atom.
pub type AtomId = u32;

/// A constant for each variable, or [`UNBOUND`].
pub type Binding = SmallVec<[Constant; 4]>;

/// Stands in a [`Binding`] for a variable that has no constant yet.
pub const UNBOUND: Constant = Constant(u32::MAX);

/// The term's constant, or [`UNBOUND`].
pub fn resolve(term: Term, binding: &[Constant]) -> Constant {
    match term {
        Term::Constant(constant) => constant,
        Term::Variable(number) => binding[number as usize],
    }
}

/// The atom's arguments under the binding.
pub fn substitute(atom: &Atom, binding: &[Constant]) -> Binding {
    atom.terms.iter().map(|&term| resolve(term, binding)).collect()
}

/// The binding, extended so that the terms are the constants.
pub fn unify(terms: &[Term], constants: &[Constant], binding: &[Constant]) -> Option<Binding> {
    let mut binding = Binding::from_slice(binding);
    for (&term, &constant) in terms.iter().zip(constants) {
        match term {
            Term::Variable(number) if binding[number as usize] == UNBOUND => binding[number as usize] = constant,
            _ if resolve(term, &binding) == constant => {}
            _ => return None,
        }
    }
    Some(binding)
}

/// All ground atoms that a program mentions. Those that may hold are listed, and only they are found.
#[derive(Debug, Default)]
pub struct Atoms {
    entries: Vec<Entry>,
    constants: Vec<Constant>,
    table: HashTable<AtomId>,
    by_predicate: Vec<Vec<AtomId>>,
    by_argument: FxHashMap<(Predicate, u32, Constant), SmallVec<[AtomId; 4]>>,
}

#[derive(Debug)]
struct Entry {
    predicate: Predicate,
    start: u32,
    arity: u16,
    listed: bool,
}

impl Atoms {
    /// The number of atoms.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// The atom's predicate.
    pub fn predicate(&self, atom: AtomId) -> Predicate {
        self.entries[atom as usize].predicate
    }

    /// The atom's arguments.
    pub fn arguments(&self, atom: AtomId) -> &[Constant] {
        let Entry { start, arity, .. } = self.entries[atom as usize];
        &self.constants[start as usize..][..arity.into()]
    }

    fn lookup(&self, predicate: Predicate, arguments: &[Constant]) -> Option<AtomId> {
        let same = |&atom: &AtomId| self.predicate(atom) == predicate && self.arguments(atom) == arguments;
        self.table.find(FxBuildHasher.hash_one((predicate, arguments)), same).copied()
    }

    /// The atom, if it may hold.
    pub fn find(&self, predicate: Predicate, arguments: &[Constant]) -> Option<AtomId> {
        self.lookup(predicate, arguments).filter(|&atom| self.entries[atom as usize].listed)
    }

    pub(super) fn intern(&mut self, predicate: Predicate, arguments: &[Constant]) -> AtomId {
        self.lookup(predicate, arguments).unwrap_or_else(|| {
            let (atom, start) = (self.entries.len() as AtomId, self.constants.len() as u32);
            self.entries.push(Entry { predicate, start, arity: arguments.len() as u16, listed: false });
            self.constants.extend_from_slice(arguments);
            let mut table = std::mem::take(&mut self.table);
            let hash = |&atom: &AtomId| FxBuildHasher.hash_one((self.predicate(atom), self.arguments(atom)));
            table.insert_unique(hash(&atom), atom, hash);
            self.table = table;
            atom
        })
    }

    /// Lists the atom, and says whether that is new.
    pub(super) fn list(&mut self, atom: AtomId) -> bool {
        let Entry { predicate, start, arity, ref mut listed } = self.entries[atom as usize];
        if std::mem::replace(listed, true) {
            return false;
        }
        if self.by_predicate.len() <= predicate.index() {
            self.by_predicate.resize(predicate.index() + 1, Vec::new());
        }
        self.by_predicate[predicate.index()].push(atom);
        for position in (0..u32::from(arity)).filter(|_| arity > 1) {
            let constant = self.constants[(start + position) as usize];
            self.by_argument.entry((predicate, position, constant)).or_default().push(atom);
        }
        true
    }

    /// A short list that has all atoms which fit the pattern. Some argument of the pattern is [`UNBOUND`].
    pub fn candidates(&self, predicate: Predicate, pattern: &[Constant]) -> &[AtomId] {
        let bound = (0..).zip(pattern).filter(|&(_, &constant)| constant != UNBOUND);
        let lists =
            bound.map(|(at, &constant)| self.by_argument.get(&(predicate, at, constant)).map_or(&[][..], |l| l));
        lists
            .min_by_key(|list| list.len())
            .unwrap_or_else(|| self.by_predicate.get(predicate.index()).map_or(&[], |l| l))
    }
}
