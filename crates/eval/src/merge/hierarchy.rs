//! The neighbours of classes and properties, as the axioms state them.

use credalign_model::{Axiom, ClassExpression, KnowledgeBase, Predicate};

use super::lexicon::distinct;

/// The neighbours of one class or property. Each list is sorted.
#[derive(Clone, Debug, Default)]
pub(super) struct Neighbours {
    /// Its parents, and the fillers of its existential restrictions, such as what it is a part of.
    pub above: Vec<Predicate>,
    /// The entities that it is above.
    pub below: Vec<Predicate>,
    /// The classes in its domain and in its range.
    pub ends: [Vec<Predicate>; 2],
    /// Whether it has subclasses or subproperties.
    pub has_children: bool,
}

/// The neighbours of all predicates.
#[derive(Debug)]
pub(super) struct Hierarchy(Vec<Neighbours>);

impl Hierarchy {
    pub(super) fn new(kb: &KnowledgeBase) -> Self {
        let mut hierarchy = Self(vec![Neighbours::default(); kb.symbols.predicates().len()]);
        kb.axioms.iter().for_each(|statement| hierarchy.read(&statement.axiom));
        for Neighbours { above, below, ends: [domain, range], .. } in &mut hierarchy.0 {
            for list in [above, below, domain, range] {
                *list = distinct(std::mem::take(list));
            }
        }
        hierarchy
    }

    pub(super) fn of(&self, predicate: Predicate) -> &Neighbours {
        &self.0[predicate.index()]
    }

    /// The predicates and what is directly above them, sorted.
    pub(super) fn widened(&self, predicates: &[Predicate]) -> Vec<Predicate> {
        distinct(predicates.iter().flat_map(|&p| &self.of(p).above).chain(predicates).copied().collect())
    }

    fn read(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::SubClassOf(ClassExpression::Named(class), above) => self.place(*class, above),
            Axiom::EquivalentClasses(classes) => {
                if let [ClassExpression::Named(class), definition @ ClassExpression::And(_)]
                | [definition @ ClassExpression::And(_), ClassExpression::Named(class)] = &**classes
                {
                    self.place(*class, definition);
                }
            }
            Axiom::SubPropertyOf(child, parent) => self.link(child.property, parent.property, true),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                let end = usize::from(matches!(axiom, Axiom::Range(..)) != role.inverse);
                self.0[role.property.index()].ends[end].extend(alternatives(class));
            }
            _ => {}
        }
    }

    fn place(&mut self, class: Predicate, above: &ClassExpression) {
        match above {
            ClassExpression::Named(parent) => self.link(class, *parent, true),
            ClassExpression::And(parts) => parts.iter().for_each(|part| self.place(class, part)),
            ClassExpression::Some(_, filler) => alternatives(filler).for_each(|filler| self.link(class, filler, false)),
            _ => {}
        }
    }

    fn link(&mut self, below: Predicate, above: Predicate, is_child: bool) {
        if !above.is_built_in() && below != above {
            self.0[below.index()].above.push(above);
            self.0[above.index()].below.push(below);
            self.0[above.index()].has_children |= is_child;
        }
    }
}

/// The named class, or the named classes of a union.
fn alternatives(class: &ClassExpression) -> impl Iterator<Item = Predicate> {
    let parts = if let ClassExpression::Or(parts) = class { parts } else { std::slice::from_ref(class) };
    parts.iter().filter_map(|part| match part {
        ClassExpression::Named(class) if !class.is_built_in() => Some(*class),
        _ => None,
    })
}
