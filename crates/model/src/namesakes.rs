//! The unique name assumption and its exceptions.

use rustc_hash::FxHashMap;

use crate::{Axiom, Constant, Symbols, UnionFind, Value};

/// Which names may mean one individual: those that `owl:sameAs` or a cell relates, whether or not the cell holds.
#[derive(Clone, Debug, Default)]
pub struct Namesakes {
    representative: FxHashMap<Constant, Constant>,
}

impl Namesakes {
    /// Relates the names in each `SameIndividual` among the axioms.
    pub fn of<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Self {
        let lists = axioms.into_iter().filter_map(|axiom| match axiom {
            Axiom::SameIndividual(names) => Some(names),
            _ => None,
        });
        Self::from_pairs(lists.flat_map(|names| names.windows(2).map(|pair| (pair[0], pair[1]))))
    }

    /// Relates the names in each pair.
    pub fn from_pairs(pairs: impl IntoIterator<Item = (Constant, Constant)>) -> Self {
        let pairs: Vec<_> = pairs.into_iter().collect();
        let names = || pairs.iter().flat_map(|&(a, b)| [a, b]);
        let mut sets = UnionFind::new(names().max().map_or(0, |last| last.index() + 1));
        pairs.iter().for_each(|(a, b)| sets.unite(a.index(), b.index()));
        Self { representative: names().map(|name| (name, Constant(sets.find(name.index()) as u32))).collect() }
    }

    /// One name that stands for all names related to this one.
    pub fn representative(&self, name: Constant) -> Constant {
        self.representative.get(&name).copied().unwrap_or(name)
    }

    /// Whether the two constants differ in every model.
    pub fn differ(&self, symbols: &Symbols, a: Constant, b: Constant) -> bool {
        let blank = |constant| matches!(symbols.value(constant), Value::Blank(_));
        self.representative(a) != self.representative(b) && !blank(a) && !blank(b)
    }
}
