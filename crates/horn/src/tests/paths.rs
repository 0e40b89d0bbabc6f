use credalign_model::{Axiom, Budget, Subject};

use super::Case;
use crate::Horn;

#[test]
fn paths_between_named_individuals_are_counted_even_outside_owl_dl() {
    let edges = "ObjectPropertyAssertion(:p :a :b) ObjectPropertyAssertion(:p :b :c) ObjectPropertyAssertion(:p :c :d)";
    for paths in [
        "TransitiveObjectProperty(:p)",
        "SubObjectPropertyOf(ObjectPropertyChain(:p :p :p) :p)",
        "InverseObjectProperties(:p :back) TransitiveObjectProperty(:back)",
    ] {
        let axioms = format!("{edges} {paths} SubObjectPropertyOf(:p :q) FunctionalObjectProperty(:q)");
        let case = Case::new(&axioms, |axiom| matches!(axiom, Axiom::SubPropertyOf(..)));
        let found = case.reasoner(Horn::new).minimal_conflicts(&[], &[true], &Budget::default()).clashes;
        let found: Vec<_> = found.into_iter().map(|clash| (clash.subject, clash.switches)).collect();
        assert_eq!(found, [(Subject::Everything, vec![0])], "{paths}");
    }
}
