//! Ontologies whose answers are known.

use std::time::Duration;

use credalign_model::{Budget, Gap, Namesakes, Oracle, Subject, local_name};

use super::{load, reasoner};

/// The unsatisfiable classes, or `*` if there is no model; and the gaps.
fn sweep_within(axioms: &str, budget: &Budget) -> (String, Vec<Gap>) {
    let kb = load(axioms);
    let fixed: Vec<_> = kb.numbered().collect();
    let mut tableau = reasoner(&kb, &fixed, &[], &Namesakes::of(fixed.iter().map(|&(_, axiom)| axiom)));
    let findings = tableau.sweep(&kb.symbols.classes().collect::<Vec<_>>(), &[], budget);
    let name = |subject| if let Subject::Class(class) = subject { local_name(kb.symbols.iri(class)) } else { "*" };
    let mut names: Vec<_> = findings.clashes.iter().map(|clash| name(clash.subject)).collect();
    names.sort_unstable();
    (names.join(" "), [tableau.gaps(), &findings.gaps].concat())
}

#[track_caller]
fn assert_broken(expected: &str, axioms: &str) {
    assert_eq!(sweep_within(axioms, &Budget::default()), (expected.into(), Vec::new()));
}

fn repeated(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect::<Vec<_>>().join(" ")
}

/// An endless chain of distinct members of `:A` starts at each member of `:Start`.
const ENDLESS: &str = "InverseFunctionalObjectProperty(:next) SubClassOf(:A ObjectSomeValuesFrom(:next :A))
    SubClassOf(:Start ObjectIntersectionOf(:A ObjectAllValuesFrom(ObjectInverseOf(:next) owl:Nothing)))";

#[test]
fn some_classes_have_only_infinite_models() {
    assert_broken("", ENDLESS);
}

#[test]
fn a_nominal_can_bound_an_endless_chain() {
    let bounded =
        "SubClassOf(:A ObjectHasValue(:in :club)) ClassAssertion(ObjectMaxCardinality(4 ObjectInverseOf(:in)) :club)";
    assert_broken("Start", &format!("{ENDLESS} {bounded}"));
}

#[test]
fn names_differ_unless_something_relates_them() {
    let two = "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :a :b)";
    assert_broken("*", &format!("{two} ObjectPropertyAssertion(:r :a :c)"));
    assert_broken("", &format!("{two} ObjectPropertyAssertion(:r :a :c) SameIndividual(:b :c)"));
    assert_broken("", &format!("{two} ObjectPropertyAssertion(:r :a _:c)"));
    assert_broken("*", "SubClassOf(owl:Thing ObjectOneOf(:a)) Declaration(NamedIndividual(:b))");
}

#[test]
fn keys_compare_values() {
    let key = r#"HasKey(:A () (:id)) ClassAssertion(:A :a) DataPropertyAssertion(:id :a "01"^^xsd:int) ClassAssertion(:A :b)"#;
    assert_broken("*", &format!(r#"{key} DataPropertyAssertion(:id :b "1.0"^^xsd:decimal)"#));
    assert_broken("", &format!(r#"{key} DataPropertyAssertion(:id :b "1.0"^^xsd:double)"#));
    assert_broken("", &format!("{key} ClassAssertion(DataSomeValuesFrom(:id xsd:int) :b)"));
}

#[test]
fn data_values_run_out() {
    assert_broken(
        "Both Bytes Three",
        "SubClassOf(:Two DataMinCardinality(2 :d xsd:boolean)) SubClassOf(:Three DataMinCardinality(3 :d xsd:boolean))
        SubClassOf(:Byte DataMinCardinality(256 :d xsd:byte)) SubClassOf(:Bytes DataMinCardinality(257 :d xsd:byte))
        DisjointDataProperties(:d :e) SubClassOf(:Both ObjectIntersectionOf(:Two DataSomeValuesFrom(:e xsd:boolean)))",
    );
}

#[test]
fn large_cardinalities_are_compared() {
    assert_broken(
        "C",
        "SubClassOf(:A ObjectMinCardinality(300 :r)) SubClassOf(:B ObjectIntersectionOf(:A ObjectExactCardinality(300 :r :D)))
        SubClassOf(:C ObjectIntersectionOf(:A ObjectMaxCardinality(299 :r)))",
    );
}

#[test]
fn many_disjoint_classes_are_pairwise_disjoint() {
    let classes = repeated(20, |n| format!(":C{n}"));
    for (first, second) in (0..20).flat_map(|first| (0..first).map(move |second| (first, second))) {
        assert_broken(
            "X",
            &format!("DisjointClasses({classes}) SubClassOf(:X ObjectIntersectionOf(:C{first} :C{second}))"),
        );
    }
}

#[test]
fn equivalent_properties_share_their_chains() {
    assert_broken(
        "A",
        "EquivalentObjectProperties(:t :u) SubObjectPropertyOf(ObjectPropertyChain(:r :t) :t)
        SubObjectPropertyOf(ObjectPropertyChain(:u :s) :u) ObjectPropertyRange(:u ObjectComplementOf(:B))
        SubClassOf(:A ObjectSomeValuesFrom(:r ObjectSomeValuesFrom(:t ObjectSomeValuesFrom(:s :B))))",
    );
}

#[test]
fn deep_models_need_no_stack() {
    let chain =
        repeated(30_000, |n| format!("SubClassOf(:C{n} ObjectSomeValuesFrom(:r ObjectUnionOf(:C{} :No)))", n + 1));
    assert_broken("No", &format!("{chain} SubClassOf(:No owl:Nothing)"));
}

#[test]
fn what_is_outside_owl_dl_is_checked_and_named() {
    let (broken, gaps) = sweep_within(
        "TransitiveObjectProperty(:partOf) FunctionalObjectProperty(:partOf) SubClassOf(:A ObjectMinCardinality(2 :partOf))
        SubObjectPropertyOf(ObjectPropertyChain(:r :loops :r) :loops) SubClassOf(:B ObjectAllValuesFrom(:loops :C))",
        &Budget::default(),
    );
    let gaps: Vec<String> = gaps.iter().map(Gap::to_string).collect();
    assert_eq!(broken, "A");
    assert!(
        matches!(&gaps[..], [first, second] if first.contains("t:loops") && second.contains("t:partOf")),
        "{gaps:?}"
    );
}

#[test]
fn a_pattern_is_a_gap() {
    let axiom = r#"SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:string xsd:pattern "a+")))"#;
    let (broken, gaps) = sweep_within(&format!("{axiom} DataPropertyRange(:d xsd:int)"), &Budget::default());
    assert!(broken == "A" && matches!(gaps[..], [Gap::Axiom(_)]), "{broken} {gaps:?}");
}

#[test]
fn a_hopeless_question_ends_with_the_budget() {
    let pigeons =
        repeated(15, |n| format!("ClassAssertion(ObjectOneOf({}) :p{n})", repeated(14, |n| format!("_:h{n}"))));
    let budget = Budget::default().within(Duration::from_millis(50));
    assert_eq!(sweep_within(&pigeons, &budget), (String::new(), vec![Gap::Stopped]));
}
