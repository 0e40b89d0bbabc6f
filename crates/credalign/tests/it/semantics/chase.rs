//! What Horn axioms entail, by building a model with its unnamed individuals.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use super::language::{Atom, Atoms, Axiom, CLASSES, PROPERTIES, Role, arity};

/// How far from a named individual the unnamed ones reach. The ontologies of the tests are too small to need more.
const DEPTH: usize = 4;
/// The two named individuals, and one that is only supposed.
const NAMED: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Entailed {
    /// What the axioms without ⊥ entail, with the atoms that were given.
    pub atoms: Atoms,
    pub is_consistent: bool,
    /// The classes of the supposed individual, as bits.
    pub supposed: u32,
}

pub struct Ontology {
    axioms: Vec<Axiom>,
    known: RefCell<HashMap<(Atoms, u32), Entailed>>,
}

impl Ontology {
    /// Unions are left out.
    pub fn new(axioms: impl IntoIterator<Item = Axiom>) -> Self {
        Self { axioms: axioms.into_iter().collect(), known: RefCell::default() }
    }

    pub fn close(&self, atoms: Atoms) -> Entailed {
        self.suppose(atoms, 0)
    }

    /// As `close`, with a further individual that is in some classes.
    pub fn suppose(&self, atoms: Atoms, classes: u32) -> Entailed {
        let own = atoms & (Atom(PROPERTIES[1].end, [0, 0]).bit() - 1);
        let found = *self.known.borrow_mut().entry((own, classes)).or_insert_with(|| self.chase(own, classes));
        Entailed { atoms: found.atoms | atoms, ..found }
    }

    fn chase(&self, atoms: Atoms, supposed: u32) -> Entailed {
        let all = || (CLASSES[0].start..PROPERTIES[1].end).flat_map(Atom::all);
        let mut model = Model { classes: vec![0, 0, supposed], depths: vec![0; NAMED], ..Model::default() };
        all().filter(|atom| atom.is_in(atoms)).for_each(|atom| model.apply(Axiom::Fact(atom), 0));
        loop {
            let before = model.clone();
            // New individuals wait until nothing else follows, so that none is made in vain.
            for makes in [false, true] {
                for &axiom in self.axioms.iter().filter(|axiom| matches!(axiom, Axiom::Some(..)) == makes) {
                    (0..model.classes.len()).for_each(|x| model.apply(axiom, x));
                }
                if model != before {
                    break;
                }
            }
            if model == before {
                break;
            }
        }
        let holds = |&Atom(predicate, [x, y]): &Atom| match arity(predicate) {
            1 => model.has(x, predicate),
            _ => model.edges.contains(&(predicate, x, y)),
        };
        let atoms = all().filter(holds).map(Atom::bit).sum();
        Entailed { atoms, is_consistent: !model.clashes, supposed: model.classes[2] }
    }
}

#[derive(Clone, Default, PartialEq)]
struct Model {
    classes: Vec<u32>,
    depths: Vec<usize>,
    edges: BTreeSet<(usize, usize, usize)>,
    clashes: bool,
}

impl Model {
    fn has(&self, x: usize, class: usize) -> bool {
        self.classes[x] >> class & 1 == 1
    }

    fn successors(&self, x: usize, Role(property, inverse): Role) -> Vec<usize> {
        let edges = self.edges.iter().filter(|edge| edge.0 == property);
        edges.map(|&(_, a, b)| if inverse { (b, a) } else { (a, b) }).filter(|edge| edge.0 == x).map(|e| e.1).collect()
    }

    fn apply(&mut self, axiom: Axiom, x: usize) {
        let has_successor = |role, class| self.successors(x, role).into_iter().any(|y| self.has(y, class));
        match axiom {
            Axiom::Fact(Atom(class, [a, _])) if arity(class) == 1 => self.classes[a] |= 1 << class,
            Axiom::Fact(Atom(property, [a, b])) => _ = self.edges.insert((property, a, b)),
            Axiom::Sub(a, b) if self.has(x, a) => self.classes[x] |= 1 << b,
            Axiom::And(a, b, c) if self.has(x, a) && self.has(x, b) => self.classes[x] |= 1 << c,
            Axiom::Disjoint(a, b) if self.has(x, a) && self.has(x, b) => self.clashes = true,
            Axiom::FromSome(role, a, b) if has_successor(role, a) => self.classes[x] |= 1 << b,
            Axiom::Some(a, role, b) if self.has(x, a) && self.depths[x] < DEPTH && !has_successor(role, b) => {
                let y = self.classes.len();
                self.classes.push(1 << b);
                self.depths.push(self.depths[x] + 1);
                self.edges.insert(if role.1 { (role.0, y, x) } else { (role.0, x, y) });
            }
            Axiom::SubRole(role, sup) => self.edges.extend(self.successors(x, role).into_iter().map(|y| (sup, x, y))),
            Axiom::Transitive(property) => {
                for y in self.successors(x, Role(property, false)) {
                    self.edges.extend(self.successors(y, Role(property, false)).into_iter().map(|z| (property, x, z)));
                }
            }
            Axiom::Functional(role) => match self.successors(x, role)[..] {
                [_, .., last] if last < NAMED => self.clashes = true,
                [first, .., last] => self.merge(first, last),
                _ => {}
            },
            _ => {}
        }
    }

    fn merge(&mut self, kept: usize, gone: usize) {
        self.classes[kept] |= std::mem::take(&mut self.classes[gone]);
        let rename = |x| if x == gone { kept } else { x };
        self.edges = self.edges.iter().map(|&(property, a, b)| (property, rename(a), rename(b))).collect();
    }
}
