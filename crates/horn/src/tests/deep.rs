use credalign_model::{Axiom, Budget, Oracle, Subject, Verdict};

use super::Case;
use crate::Horn;

/// It takes more work than a sweep spends on clashes of their own, so most classes take one over.
#[test]
fn each_class_of_a_deep_ladder_gets_a_clash_that_breaks_it() {
    const DEPTH: usize = 1500;
    let rung = |n| format!("SubClassOf(:A{n} :A{0}) SubClassOf(:B{n} :B{0}) EquivalentClasses(:A{n} :B{n})\n", n - 1);
    let axioms = (1..=DEPTH).map(rung).collect::<String>() + "DisjointClasses(:A0 :B0)";
    let case = Case::new(&axioms, |axiom| matches!(axiom, Axiom::EquivalentClasses(..)));
    let (mut horn, budget) = (case.reasoner(Horn::new), Budget::default());
    let clashes = horn.sweep(&case.classes(), &[true; DEPTH], &budget).clashes;
    assert_eq!(clashes.len(), 2 * DEPTH);
    for clash in clashes.iter().step_by(7) {
        assert_ne!(clash.subject, Subject::Everything);
        assert!(matches!(horn.test(clash.subject, &case.only(&clash.switches), &budget), Verdict::Clash(_)));
    }
}
