//! Which axioms of a conflict are marked as clashing: those that forbid something, where the others only conclude.

use credalign_model::{Axiom, Characteristic, ClassExpression, Predicate};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Force {
    Concludes,
    /// It limits a number or a set of values, which clashes with different individuals or literals.
    Limits,
    Forbids,
}

/// For each axiom, whether it is among those that forbid the most.
pub(super) fn clashing(axioms: &[&Axiom]) -> Vec<bool> {
    let forces: Vec<Force> = axioms.iter().map(|axiom| force(axiom)).collect();
    let strongest = forces.iter().copied().fold(Force::Limits, Force::max);
    forces.iter().map(|&force| force == strongest).collect()
}

fn force(axiom: &Axiom) -> Force {
    use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive};
    match axiom {
        Axiom::DisjointClasses(_)
        | Axiom::DisjointProperties(_)
        | Axiom::DifferentIndividuals(_)
        | Axiom::NegativePropertyAssertion(..)
        | Axiom::Characteristic(_, Asymmetric | Irreflexive) => Force::Forbids,
        Axiom::HasKey(..) | Axiom::Characteristic(_, Functional | InverseFunctional) => Force::Limits,
        Axiom::SubClassOf(_, class) | Axiom::Domain(_, class) | Axiom::Range(_, class) => class_force(class),
        Axiom::ClassAssertion(class, _) => class_force(class),
        Axiom::EquivalentClasses(classes) => strongest(classes),
        _ => Force::Concludes,
    }
}

fn class_force(class: &ClassExpression) -> Force {
    use ClassExpression::{All, And, AtLeast, AtMost, Datatype, Exactly, Named, Not, OneOf, Or, Some};
    match class {
        Named(Predicate::NOTHING) | Not(_) | AtMost(0, ..) | Exactly(0, ..) => Force::Forbids,
        AtMost(..) | Exactly(..) | OneOf(_) | Datatype(_) => Force::Limits,
        And(parts) | Or(parts) => strongest(parts),
        Some(_, filler) | All(_, filler) | AtLeast(_, _, filler) => class_force(filler),
        _ => Force::Concludes,
    }
}

fn strongest(classes: &[ClassExpression]) -> Force {
    classes.iter().map(class_force).fold(Force::Concludes, Force::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_is_marked_only_if_nothing_forbids() {
        let [a, b] = [10, 11].map(|id| ClassExpression::Named(Predicate(id)));
        let below = Axiom::SubClassOf(a.clone(), b.clone());
        let functional = Axiom::Characteristic(Predicate(12).into(), Characteristic::Functional);
        let disjoint = Axiom::DisjointClasses([a, b].into());
        assert_eq!(clashing(&[&below, &functional, &disjoint]), [false, false, true]);
        assert_eq!(clashing(&[&below, &functional]), [false, true]);
        assert_eq!(clashing(&[&below]), [false]);
    }
}
