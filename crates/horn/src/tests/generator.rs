//! Random ontologies that are mostly Horn. Each has its own few kinds of axioms, so that these interact often.

use fastrand::Rng;

/// Kinds of axioms, each with its chance in a hundred to occur in an ontology.
///
/// `$C` is a class, `$N` a class that is not `owl:Thing`, `$R` a simple role, `$T` any role, `$I` an individual,
/// `$D` a data property, `$V` a literal and `$G` a data range.
const KINDS: &[(u8, &[&str])] = &[
    (100, &["SubClassOf($N $N)", "SubClassOf($N $N)", "SubClassOf(ObjectIntersectionOf($N $N) owl:Nothing)"]),
    (90, &["SubClassOf($N ObjectSomeValuesFrom($T $C))", "SubClassOf($N ObjectSomeValuesFrom($R $C))"]),
    (50, &["SubClassOf(ObjectIntersectionOf($N $N) $N)", "SubClassOf($N ObjectComplementOf($N))"]),
    (50, &["SubClassOf(ObjectSomeValuesFrom($T $C) $N)", "SubClassOf($C ObjectAllValuesFrom($T $N))"]),
    (
        30,
        &["SubClassOf($N ObjectAllValuesFrom($T ObjectComplementOf($N)))", "SubClassOf($N ObjectAllValuesFrom($R $N))"],
    ),
    (30, &["ObjectPropertyDomain($T $N)", "ObjectPropertyRange($T $N)"]),
    (40, &["SubObjectPropertyOf($R $T)"]),
    (40, &["FunctionalObjectProperty($R)", "SubClassOf($N ObjectMaxCardinality(1 $R $C))"]),
    (15, &["SubClassOf($N ObjectMinCardinality(2 $R $C))", "SubClassOf($N ObjectExactCardinality(1 $R $C))"]),
    (20, &["EquivalentClasses($N ObjectIntersectionOf($N ObjectSomeValuesFrom($T $N)))"]),
    (15, &["SubClassOf($N ObjectSomeValuesFrom($R ObjectSomeValuesFrom($R ObjectAllValuesFrom($R $N))))"]),
    (20, &["TransitiveObjectProperty(:t)", "SubClassOf($N ObjectAllValuesFrom(:t ObjectComplementOf($N)))"]),
    (15, &["SubObjectPropertyOf(ObjectPropertyChain($R $R) :t)", "SubObjectPropertyOf(ObjectPropertyChain(:t $R) :t)"]),
    (12, &["AsymmetricObjectProperty($R)", "DisjointObjectProperties(:r :s)", "IrreflexiveObjectProperty($R)"]),
    (8, &["ReflexiveObjectProperty($R)", "SubClassOf($N ObjectHasSelf($R))", "SubClassOf(ObjectHasSelf($R) $N)"]),
    (40, &["ClassAssertion($N $I)", "ObjectPropertyAssertion(:r $I $I)", "ObjectPropertyAssertion($T $I $I)"]),
    (10, &["SameIndividual(:a :b)", "SameIndividual(:b :c)", "ClassAssertion($N $I)"]),
    (5, &["NegativeObjectPropertyAssertion($T $I $I)", "DifferentIndividuals(:a :c)"]),
    (8, &["SubClassOf($N ObjectHasValue($R $I))", "SubClassOf(ObjectHasValue($R $I) $N)"]),
    (4, &["SubClassOf($N ObjectOneOf($I))"]),
    (12, &["SubClassOf($N DataSomeValuesFrom($D $G))", "DataPropertyRange($D $G)", "DataPropertyDomain($D $N)"]),
    (12, &["FunctionalDataProperty($D)", "SubDataPropertyOf(:d :e)", "DataPropertyAssertion($D $I $V)"]),
    (8, &["SubClassOf($N DataHasValue($D $V))", "SubClassOf(DataSomeValuesFrom($D $G) $N)"]),
    (5, &["HasKey($C (:r) ())", "HasKey($C () (:d))", "DataPropertyAssertion(:d $I $V)"]),
    (8, &["SubClassOf($N ObjectUnionOf($N $N))", "SubClassOf($N ObjectMaxCardinality(2 $R))"]),
];

pub fn ontology(rng: &mut Rng) -> String {
    let kinds = KINDS.iter().filter(|&&(chance, _)| rng.u8(..100) < chance);
    let patterns: Vec<&str> = kinds.flat_map(|(_, patterns)| patterns.iter().copied()).collect();
    let (classes, has_inverses, simple_roles) = (rng.u8(4..10), rng.bool(), rng.usize(1..3));
    let axiom = |rng: &mut Rng| {
        let mut parts = patterns[rng.usize(..patterns.len())].split('$');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let pick = |rng: &mut Rng, options: &[&str]| options[rng.usize(..options.len())].to_owned();
            let role = |rng: &mut Rng, roles: &[&str]| match pick(rng, roles) {
                role if has_inverses && rng.u8(..5) < 2 => format!("ObjectInverseOf({role})"),
                role => role,
            };
            text += &match &part[..1] {
                "C" if rng.u8(..4) == 0 => "owl:Thing".into(),
                "C" | "N" => format!(":{}", char::from(b'A' + rng.u8(..classes))),
                "R" => role(rng, &[":r", ":s"][..simple_roles]),
                "T" => role(rng, &[":t", ":r", ":s"][..=simple_roles]),
                "I" => pick(rng, &[":a", ":b", ":c"]),
                "D" => pick(rng, &[":d", ":e"]),
                "V" => pick(rng, &["\"0\"^^xsd:integer", "\"1\"^^xsd:integer", "\"x\""]),
                _ => pick(rng, &["xsd:integer", "xsd:string", "xsd:positiveInteger", "rdfs:Literal"]),
            };
            text += &part[1..];
        }
        text
    };
    (0..rng.usize(8..28)).map(|_| axiom(rng)).collect::<Vec<_>>().join("\n")
}
