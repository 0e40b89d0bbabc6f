//! Random ontologies in OWL 2 DL. Each uses its own few constructors, which makes them interact more often.

use fastrand::Rng;

const INDIVIDUALS: [&str; 3] = [":a", ":b", ":c"];
/// The first two are simple. A role is implied only by those before it and by itself, so the hierarchy is regular.
const ROLES: [&str; 4] = [":r", ":s", ":t", ":u"];
const DATA_PROPERTIES: [&str; 2] = [":d", ":e"];
const LITERALS: [&str; 4] = ["\"0\"^^xsd:integer", "\"1\"^^xsd:integer", "\"2\"^^xsd:integer", "\"x\"^^xsd:string"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Feature {
    Inverses,
    Unions,
    Counting,
    Nominals,
    Assertions,
    Transitivity,
    Chains,
    RoleConstraints,
    Data,
    Keys,
    TopRole,
}

pub struct Generator {
    rng: Rng,
    features: Vec<Feature>,
    classes: u8,
    simple_roles: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        use Feature::*;
        let mut rng = Rng::with_seed(seed);
        let chances = [
            (Inverses, 80),
            (Unions, 60),
            (Counting, 65),
            (Nominals, 35),
            (Assertions, 30),
            (Transitivity, 25),
            (Chains, 20),
            (RoleConstraints, 20),
            (Data, 20),
            (Keys, 8),
            (TopRole, 3),
        ];
        let features =
            chances.into_iter().filter(|&(_, chance)| rng.u8(..100) < chance).map(|(feature, _)| feature).collect();
        Self { features, classes: rng.u8(3..7), simple_roles: rng.usize(1..3), rng }
    }

    /// Axioms that leave at most `size` individuals and the values in [`LITERALS`].
    pub fn bounds(size: usize) -> String {
        let ranges =
            DATA_PROPERTIES.map(|property| format!("DataPropertyRange({property} DataOneOf({}))", LITERALS.join(" ")));
        let names: Vec<_> = (0..size).map(|number| format!(":n{number}")).collect();
        format!("SubClassOf(owl:Thing ObjectOneOf({}))\n{}", names.join(" "), ranges.join("\n"))
    }

    pub fn ontology(&mut self) -> String {
        let mut axioms = Vec::new();
        for _ in 0..self.rng.usize(3..14) {
            axioms.push(self.class_axiom());
        }
        for _ in 0..self.rng.usize(..14) {
            axioms.extend(self.role_axiom());
        }
        for _ in 0..self.rng.usize(..12) {
            axioms.extend(self.assertion());
        }
        axioms.join("\n")
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    /// Two different options, with a space between them.
    fn two(&mut self, options: &[&str]) -> String {
        self.rng.choose_multiple(options.iter().copied(), 2).join(" ")
    }

    fn name(&mut self) -> String {
        format!(":{}", char::from(b'A' + self.rng.u8(..self.classes)))
    }

    fn role_among(&mut self, roles: &[&'static str]) -> String {
        let role = self.pick(roles);
        if self.has(Feature::Inverses) && self.rng.u8(..5) < 2 {
            format!("ObjectInverseOf({role})")
        } else {
            role.into()
        }
    }

    fn simple_role(&mut self) -> String {
        self.role_among(&ROLES[..self.simple_roles])
    }

    fn role(&mut self) -> String {
        match self.rng.u8(..8) {
            0 if self.has(Feature::TopRole) => "owl:topObjectProperty".into(),
            1..5 if self.has(Feature::Chains) || self.has(Feature::Transitivity) => self.role_among(&ROLES[2..]),
            _ => self.simple_role(),
        }
    }

    fn class(&mut self, depth: u32) -> String {
        if depth == 0 {
            return match self.rng.u8(..14) {
                0 => "owl:Thing".into(),
                1..3 => format!("ObjectComplementOf({})", self.name()),
                3..5 if self.has(Feature::Nominals) => format!("ObjectOneOf({})", self.pick(&INDIVIDUALS)),
                _ => self.name(),
            };
        }
        let [first, second] = [(); 2].map(|()| {
            let depth = self.rng.u32(..depth);
            self.class(depth)
        });
        match self.rng.u8(..24) {
            0..6 => format!("ObjectSomeValuesFrom({} {first})", self.role()),
            6..9 => format!("ObjectAllValuesFrom({} {first})", self.role()),
            9..11 if first != second => format!("ObjectIntersectionOf({first} {second})"),
            11..13 if first != second && self.has(Feature::Unions) => format!("ObjectUnionOf({first} {second})"),
            13 if self.has(Feature::Unions) => format!("ObjectComplementOf({first})"),
            14..18 if self.has(Feature::Counting) => {
                let kind = self.pick(&["Min", "Max", "Max", "Exact"]);
                let count = self.pick(&["1", "1", "2", "2", "3"]);
                format!("Object{kind}Cardinality({count} {} {first})", self.simple_role())
            }
            18 if self.has(Feature::RoleConstraints) => format!("ObjectHasSelf({})", self.simple_role()),
            19 if self.has(Feature::Nominals) => format!("ObjectOneOf({})", self.two(&INDIVIDUALS)),
            20.. if self.has(Feature::Data) => self.data_restriction(),
            _ => self.class(depth),
        }
    }

    fn data_restriction(&mut self) -> String {
        let (property, range) = (self.pick(&DATA_PROPERTIES), self.data_range(1));
        match self.pick(&["Some", "All", "Min", "Max"]) {
            kind @ ("Some" | "All") => format!("Data{kind}ValuesFrom({property} {range})"),
            kind => format!("Data{kind}Cardinality({} {property} {range})", self.rng.u8(1..4)),
        }
    }

    fn data_range(&mut self, depth: u32) -> String {
        match self.rng.u8(..if depth == 0 { 5 } else { 6 }) {
            0 => self.pick(&["xsd:integer", "xsd:string", "xsd:boolean", "xsd:positiveInteger"]).into(),
            1 => "rdfs:Literal".into(),
            2 => format!("DataOneOf({})", self.pick(&LITERALS)),
            3 => format!("DataOneOf({})", self.two(&LITERALS)),
            4 => format!("DatatypeRestriction(xsd:nonNegativeInteger xsd:maxInclusive {})", self.pick(&LITERALS[..3])),
            _ => format!("DataComplementOf({})", self.data_range(depth - 1)),
        }
    }

    fn class_axiom(&mut self) -> String {
        let (name, other, depth) = (self.name(), self.name(), self.rng.u32(1..4));
        let class = self.class(depth);
        match self.rng.u8(..20) {
            0..2 if name != other => format!("DisjointClasses({name} {other})"),
            2 => format!("SubClassOf({name} {other})"),
            3..5 if self.has(Feature::Unions) => format!("EquivalentClasses({name} {class})"),
            5 => format!("SubClassOf({class} {name})"),
            6 => format!("SubClassOf({} {class})", self.class(1)),
            7 => {
                format!("ObjectProperty{}({} {})", self.pick(&["Domain", "Range"]), self.role(), self.class(depth / 2))
            }
            8..12 => format!("SubClassOf({name} ObjectSomeValuesFrom({} {other}))", self.role()),
            _ => format!("SubClassOf({name} {class})"),
        }
    }

    fn role_axiom(&mut self) -> Option<String> {
        let level = self.rng.usize(2..4);
        let (complex, simple) = (ROLES[level], self.simple_role());
        let [lower, other] = [(); 2].map(|()| self.role_among(&ROLES[..level]));
        Some(match self.rng.u8(..20) {
            0 => format!("SubObjectPropertyOf({simple} {})", self.role_among(&ROLES[..2])),
            1..3 => format!("SubObjectPropertyOf({lower} {complex})"),
            3 if self.has(Feature::Inverses) => format!("SymmetricObjectProperty({})", self.pick(&ROLES)),
            4..6 if self.has(Feature::Counting) => format!("FunctionalObjectProperty({simple})"),
            6..9 if self.has(Feature::Transitivity) => format!("TransitiveObjectProperty({complex})"),
            9..13 if self.has(Feature::Chains) => {
                let chain = self.rng.choice([[&lower, &*other], [complex, &lower], [&lower, complex]])?;
                format!("SubObjectPropertyOf(ObjectPropertyChain({}) {complex})", chain.join(" "))
            }
            13..15 if self.has(Feature::RoleConstraints) => {
                match self.pick(&["Reflexive", "Irreflexive", "Asymmetric", ""]) {
                    "" => format!("DisjointObjectProperties({simple} {})", if simple == ":s" { ":r" } else { ":s" }),
                    kind => format!("{kind}ObjectProperty({simple})"),
                }
            }
            15..18 if self.has(Feature::Data) => match self.rng.u8(..5) {
                0 => format!("FunctionalDataProperty({})", self.pick(&DATA_PROPERTIES)),
                1 => "SubDataPropertyOf(:d :e)".into(),
                2 => "DisjointDataProperties(:d :e)".into(),
                3 => format!("DataPropertyDomain({} {})", self.pick(&DATA_PROPERTIES), self.name()),
                _ => format!("DataPropertyRange({} {})", self.pick(&DATA_PROPERTIES), self.data_range(1)),
            },
            18.. if self.has(Feature::Keys) => {
                format!("HasKey({} {})", self.class(0), self.pick(&["(:r) ()", "() (:d)", "(:r) (:d)"]))
            }
            _ => return None,
        })
    }

    fn assertion(&mut self) -> Option<String> {
        let (first, second, depth) = (self.pick(&INDIVIDUALS), self.pick(&INDIVIDUALS), self.rng.u32(..2));
        let sign = self.pick(&["", "", "", "Negative"]);
        Some(match self.rng.u8(..12) {
            0 if self.has(Feature::Nominals) => format!("DifferentIndividuals({})", self.two(&INDIVIDUALS)),
            _ if !self.has(Feature::Assertions) && !self.has(Feature::Keys) => return None,
            1..4 => format!("ClassAssertion({} {first})", self.class(depth)),
            4..8 => format!("{sign}ObjectPropertyAssertion({} {first} {second})", self.pick(&ROLES[..3])),
            8 => format!("{}({})", self.pick(&["SameIndividual", "DifferentIndividuals"]), self.two(&INDIVIDUALS)),
            9.. if self.has(Feature::Data) || self.has(Feature::Keys) => {
                format!("{sign}DataPropertyAssertion({} {first} {})", self.pick(&DATA_PROPERTIES), self.pick(&LITERALS))
            }
            _ => return None,
        })
    }
}
