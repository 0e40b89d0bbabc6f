//! Puts axioms in an order in which they can be read as an argument.

use credalign_model::{Axiom, KnowledgeBase, Predicate, Subject};
use rustc_hash::FxHashMap;

use super::Explanation;

/// Starts with the facts or the broken class, follows each line of names to its end, and closes with disjointness.
pub fn as_argument(explanation: &mut Explanation, kb: &KnowledgeBase, cells: &[&Axiom]) {
    let ids = &explanation.axioms;
    let axioms: Vec<&Axiom> = ids.iter().map(|&id| kb.axiom(id)).chain(cells.iter().copied()).collect();
    let is_closing = |at: usize| matches!(axioms[at], Axiom::DisjointClasses(_) | Axiom::DisjointProperties(_));
    let names: Vec<Vec<Predicate>> = axioms.iter().map(|axiom| names(axiom)).collect();
    let mut mentions: FxHashMap<Predicate, Vec<usize>> = FxHashMap::default();
    for at in (0..axioms.len()).filter(|&at| !is_closing(at)) {
        names[at].iter().for_each(|&name| mentions.entry(name).or_default().push(at));
    }
    let mut pending: Vec<usize> = match explanation.subject {
        Subject::Class(class) => mentions.remove(&class).unwrap_or_default(),
        Subject::Everything => (0..axioms.len()).filter(|&at| axioms[at].is_assertion()).collect(),
    };
    pending.reverse();
    let mut ranks = vec![usize::MAX; axioms.len()];
    let mut rank = 0;
    while let Some(at) = pending.pop() {
        if ranks[at] == usize::MAX {
            (ranks[at], rank) = (rank, rank + 1);
            pending.extend(names[at].iter().filter_map(|name| mentions.remove(name)).flatten().rev());
        }
    }
    let mut order: Vec<usize> = (0..ids.len()).collect();
    order.sort_by_key(|&at| (!axioms[at].is_assertion(), is_closing(at), ranks[at]));
    explanation.axioms = order.into_iter().map(|at| ids[at]).collect();
}

fn names(axiom: &Axiom) -> Vec<Predicate> {
    let mut names = Vec::new();
    axiom.clone().rename(&mut |name| names.extend(Some(*name).filter(|name| !name.is_built_in())), &mut |_| {});
    names
}
