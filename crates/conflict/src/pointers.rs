//! Axioms that spread the damage of a conflict, but take part in none.
//!
//! A pointer is an axiom A ⊑ ∃r.B between named classes where no axiom restricts r, as with `part_of` in most
//! anatomies. If B is satisfiable, a model of B can be set beside any other model and every member of A pointed at it.
//! So a pointer matters only where B is broken already, and as long as no B is broken from the start, the conflicts are
//! the same without the pointers. Leaving them out keeps a question about one class from reaching the whole ontology.

use credalign_model::ClassExpression::{self, Named};
use credalign_model::{Axiom, Characteristic, KnowledgeBase, Predicate, Role, UnionFind};

/// The pointers of a knowledge base.
#[derive(Debug, Default)]
pub struct Pointers {
    /// By predicate: whether no axiom restricts it. It is empty if there are no pointers.
    is_idle: Vec<bool>,
    /// The classes that they point at, sorted.
    pub targets: Vec<Predicate>,
    /// If only those that start at some classes are meant: these classes, sorted.
    sources: Option<Vec<Predicate>>,
}

impl Pointers {
    pub fn of(kb: &KnowledgeBase, cells: &[Vec<Axiom>]) -> Self {
        let fixed = || kb.numbered().map(|(_, axiom)| axiom);
        let others = fixed().filter(|axiom| link(axiom).is_none()).chain(cells.iter().flatten());
        let idle = fixed().find_map(link).and_then(|_| idle_predicates(kb, others));
        let is_idle = idle.unwrap_or_default();
        let links = fixed().filter_map(link).filter(|(_, property, _)| is_idle.get(property.index()) == Some(&true));
        let mut targets: Vec<Predicate> = links.map(|(.., target)| target).collect();
        targets.sort_unstable();
        targets.dedup();
        Self { is_idle, targets, sources: None }
    }

    /// Those that start at one of the sorted classes.
    pub fn starting_at(&self, sources: Vec<Predicate>) -> Self {
        Self { is_idle: self.is_idle.clone(), targets: Vec::new(), sources: Some(sources) }
    }

    pub fn contains(&self, axiom: &Axiom) -> bool {
        let is_meant = |source| self.sources.as_ref().is_none_or(|sources| sources.binary_search(&source).is_ok());
        link(axiom).is_some_and(|(source, role, _)| self.is_idle.get(role.index()) == Some(&true) && is_meant(source))
    }
}

/// The A, the r and the B of A ⊑ ∃r.B.
fn link(axiom: &Axiom) -> Option<(Predicate, Predicate, Predicate)> {
    let Axiom::SubClassOf(Named(source), ClassExpression::Some(role, filler)) = axiom else { return None };
    let Named(target) = **filler else { return None };
    (!target.is_built_in() && !role.property.is_built_in()).then_some((*source, role.property, target))
}

/// For each property, whether the axioms restrict neither it nor one that they relate it to. `None` if two models
/// cannot be set side by side, because a class names an individual or the top property joins them.
fn idle_predicates<'a>(kb: &KnowledgeBase, axioms: impl Iterator<Item = &'a Axiom>) -> Option<Vec<bool>> {
    let count = kb.symbols.predicates().len();
    let (mut related, mut is_used) = (UnionFind::new(count), vec![false; count]);
    let mut relate = |roles: &[Role], other: &Role| {
        roles.iter().for_each(|role| related.unite(role.property.index(), other.property.index()));
    };
    let mut has_nominal = false;
    for axiom in axioms {
        match axiom {
            Axiom::SubPropertyOf(_, sup) if sup.property == Predicate::TOP_OBJECT => {}
            Axiom::SubPropertyOf(first, second) | Axiom::InverseProperties(first, second) => relate(&[*first], second),
            Axiom::PropertyChain(chain, sup) => relate(chain, sup),
            Axiom::EquivalentProperties(roles) => roles.first().into_iter().for_each(|first| relate(roles, first)),
            Axiom::Characteristic(_, Characteristic::Transitive | Characteristic::Symmetric)
            | Axiom::SubClassOf(Named(_), Named(_))
            | Axiom::ClassAssertion(Named(_), _)
            | Axiom::PropertyAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_) => {}
            _ => axiom.clone().rename(&mut |name| is_used[name.index()] = true, &mut |name| {
                has_nominal |= kb.symbols.as_literal(*name).is_none();
            }),
        }
    }
    let top = related.find(Predicate::TOP_OBJECT.index());
    if has_nominal
        || (0..count).any(|at| related.find(at) == top && (is_used[at] || at != Predicate::TOP_OBJECT.index()))
    {
        return None;
    }
    let mut is_restricted = vec![false; count];
    for predicate in kb.symbols.predicates().filter(|it| is_used[it.index()] || it.is_built_in()) {
        is_restricted[related.find(predicate.index())] = true;
    }
    Some((0..count).map(|at| !is_restricted[related.find(at)]).collect())
}
