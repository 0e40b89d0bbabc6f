//! What follows from a single atom, and in which worlds.
//!
//! Clauses with one premise need no recursion in SQL, however they cycle: the hierarchies, domains, ranges, inverses
//! and the cells in both directions. They are followed backwards from each atom of interest, to a fixpoint of labels.

use std::collections::VecDeque;
use std::rc::Rc;

use credalign_model::{Atom, Predicate, Term};
use credalign_reason::Stop;
use credalign_reason::diagram::{Diagram, Node};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most paths to one atom.
const MAX_PATHS: usize = 5_000_000;

/// Each instance of `from` makes an instance of `to` true. Variables are numbered as they occur in `from`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Path {
    pub from: Atom,
    pub to: Atom,
}

impl Path {
    /// The path with its variables numbered anew, unless `to` has one that `from` lacks.
    pub fn new(mut from: Atom, mut to: Atom) -> Option<Self> {
        let mut order = Vec::new();
        from.terms.iter_mut().for_each(|term| renumber(term, &mut order));
        let bound = order.len();
        to.terms.iter_mut().for_each(|term| renumber(term, &mut order));
        (order.len() == bound).then_some(Self { from, to })
    }

    /// The path that first takes `step`, if that can lead to this one.
    pub fn after(&self, step: &Self) -> Option<Self> {
        let unifier = Unifier::new(&self.from, &step.to)?;
        Self::new(unifier.apply(&step.from, OTHER), unifier.apply(&self.to, 0))
    }
}

/// Numbers a variable by its place in `order`, to which it is added if it is new.
pub fn renumber(term: &mut Term, order: &mut Vec<Term>) {
    if term.variable().is_some() {
        let number = order.iter().position(|known| known == term).unwrap_or(order.len());
        order.extend((number == order.len()).then_some(*term));
        *term = Term::Variable(number as u32);
    }
}

/// The atom with its variables numbered as they occur, and its variables in that order.
pub fn pattern(atom: &Atom) -> (Atom, Vec<Term>) {
    let (mut pattern, mut order) = (atom.clone(), Vec::new());
    pattern.terms.iter_mut().for_each(|term| renumber(term, &mut order));
    (pattern, order)
}

/// What is added to the numbers of the second atom's variables, to keep them apart from the first's.
pub const OTHER: u32 = 1 << 16;

/// The most general substitution that makes two atoms equal.
pub struct Unifier(Vec<(Term, Term)>);

impl Unifier {
    pub fn new(first: &Atom, second: &Atom) -> Option<Self> {
        let mut unifier = Self(Vec::new());
        for (&a, &b) in first.terms.iter().zip(&second.terms) {
            match (unifier.resolve(a, 0), unifier.resolve(b, OTHER)) {
                (a, b) if a == b => {}
                (other, variable @ Term::Variable(_)) | (variable @ Term::Variable(_), other) => {
                    unifier.0.push((variable, other))
                }
                _ => return None,
            }
        }
        Some(unifier)
    }

    fn resolve(&self, term: Term, shift: u32) -> Term {
        let term = term.variable().map_or(term, |number| Term::Variable(number + shift));
        self.0.iter().fold(term, |term, &(variable, value)| if term == variable { value } else { term })
    }

    /// An atom over the variables of the first atom (`shift` is 0) or of the second ([`OTHER`]).
    pub fn apply(&self, atom: &Atom, shift: u32) -> Atom {
        Atom::new(atom.predicate, atom.terms.iter().map(|&term| self.resolve(term, shift)))
    }
}

/// The paths to one pattern, with their worlds. Each `to` has the values of the pattern's variables.
pub type Closure = FxHashMap<Path, Node>;

/// The clauses with one premise.
#[derive(Default)]
pub struct Paths {
    steps: FxHashMap<Predicate, Vec<(Path, Node)>>,
    known: FxHashMap<Atom, Rc<Closure>>,
}

impl Paths {
    /// Adds a clause.
    pub fn add(&mut self, premise: &Atom, head: &Atom, label: Node) {
        self.known.clear();
        self.steps
            .entry(head.predicate)
            .or_default()
            .extend(Path::new(premise.clone(), head.clone()).map(|step| (step, label)));
    }

    /// All paths to a pattern.
    pub fn to(&mut self, target: &Atom, diagram: &mut Diagram) -> Result<Rc<Closure>, Stop> {
        if let Some(known) = self.known.get(target) {
            return Ok(known.clone());
        }
        let start = Path { from: target.clone(), to: Atom::new(target.predicate, pattern(target).1) };
        let mut closure = Closure::from_iter([(start.clone(), Node::TRUE)]);
        let (mut pending, mut queued) = (VecDeque::from([start]), FxHashSet::default());
        while let Some(path) = pending.pop_front() {
            queued.remove(&path);
            let worlds = closure[&path];
            for (step, label) in self.steps.get(&path.from.predicate).into_iter().flatten() {
                let (Some(longer), both) = (path.after(step), diagram.and(worlds, *label)?) else { continue };
                let known = closure.get(&longer).copied().unwrap_or(Node::FALSE);
                let union = diagram.or(known, both)?;
                if union != known {
                    closure.insert(longer.clone(), union);
                    pending.extend(queued.insert(longer.clone()).then_some(longer));
                }
            }
            if closure.len() > MAX_PATHS {
                return Err(Stop);
            }
        }
        Ok(self.known.entry(target.clone()).or_insert(closure.into()).clone())
    }

    /// The worlds in which `conclusion` follows from `premise`, which shares its variables.
    pub fn implies(&mut self, premise: &Atom, conclusion: &Atom, diagram: &mut Diagram) -> Result<Node, Stop> {
        let (target, variables) = pattern(conclusion);
        let Some(path) = Path::new(premise.clone(), Atom::new(target.predicate, variables)) else {
            return Ok(Node::FALSE);
        };
        Ok(self.to(&target, diagram)?.get(&path).copied().unwrap_or(Node::FALSE))
    }
}
