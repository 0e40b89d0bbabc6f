//! The triples for each construct of OWL's structural specification, after "OWL 2 Mapping to RDF Graphs".
//!
//! Functional syntax and OWL/XML spell the same constructs, so their readers share this table.

use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

/// Whether the construct has no bearing on axioms or labels, so that its content may be passed over.
pub fn is_ignored(name: &str) -> bool {
    matches!(name, "Annotation" | "SubAnnotationPropertyOf" | "AnnotationPropertyDomain" | "AnnotationPropertyRange")
}

/// Whether the construct is a SWRL rule, whose content is passed over too.
pub fn is_rule(name: &str) -> bool {
    matches!(name, "DLSafeRule" | "DescriptionGraphRule")
}

/// Adds a mark that stands for a rule, so that the rule is reported.
pub fn add_rule(graph: &mut Graph) {
    graph.add_blank(&[(v::TYPE, v::RULE)]);
}

/// Adds the header of an ontology, given its IRI and version IRI as far as it has them.
pub fn add_header(graph: &mut Graph, iris: &[Term]) {
    if let [iri, versions @ ..] = iris
        && !iri.is_literal()
    {
        graph.add(*iri, v::TYPE, v::ONTOLOGY);
        versions.iter().for_each(|&version| graph.add(*iri, v::VERSION_IRI, version));
    }
}

/// Declares an entity, if `kind` is the word for a kind of entity.
pub fn declare(graph: &mut Graph, kind: &str, entity: Term) -> Option<()> {
    let class = match kind {
        "Class" => v::CLASS,
        "ObjectProperty" => v::OBJECT_PROPERTY,
        "DataProperty" => v::DATA_PROPERTY,
        "AnnotationProperty" => v::ANNOTATION_PROPERTY,
        "NamedIndividual" => v::NAMED_INDIVIDUAL,
        "Datatype" => v::DATATYPE,
        _ => return None,
    };
    graph.iri(entity)?;
    if graph.about(entity).next() != Some((v::TYPE, class)) {
        graph.add(entity, v::TYPE, class);
    }
    Some(())
}

/// Adds the triples of a construct. Returns its term if it is an expression.
pub fn add(graph: &mut Graph, name: &str, arguments: &[Term]) -> Result<Option<Term>, String> {
    declare_data_properties(graph, name, arguments);
    if let Some(term) = expression(graph, name, arguments) {
        return Ok(Some(term));
    }
    match axiom(graph, name, arguments).or_else(|| assertion(graph, name, arguments)) {
        Some(()) => Ok(None),
        None => Err(format!("OWL has no `{name}` with these arguments")),
    }
}

/// The syntax tells them, though the file may not declare them. What stays undeclared counts as an object property.
fn declare_data_properties(graph: &mut Graph, name: &str, arguments: &[Term]) {
    let properties = match name {
        "SubDataPropertyOf" | "EquivalentDataProperties" | "DisjointDataProperties" => Some(arguments),
        "DataPropertyDomain" | "DataPropertyRange" | "FunctionalDataProperty" => arguments.get(..1),
        "DataPropertyAssertion" | "NegativeDataPropertyAssertion" => arguments.get(..1),
        "DataSomeValuesFrom" | "DataAllValuesFrom" | "DataHasValue" => arguments.get(..1),
        "DataMinCardinality" | "DataMaxCardinality" | "DataExactCardinality" => arguments.get(1..2),
        _ => None,
    };
    for &property in properties.unwrap_or_default() {
        declare(graph, "DataProperty", property);
    }
}

fn expression(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<Term> {
    let local = name.strip_prefix("Object").or_else(|| name.strip_prefix("Data"))?;
    let constructor = match local {
        "IntersectionOf" => v::INTERSECTION_OF,
        "UnionOf" => v::UNION_OF,
        "OneOf" => v::ONE_OF,
        "ComplementOf" if name.starts_with("Data") => v::DATATYPE_COMPLEMENT_OF,
        "ComplementOf" => v::COMPLEMENT_OF,
        "InverseOf" => v::INVERSE_OF,
        "SomeValuesFrom" => v::SOME_VALUES_FROM,
        "AllValuesFrom" => v::ALL_VALUES_FROM,
        "HasValue" => v::HAS_VALUE,
        "HasSelf" => v::HAS_SELF,
        "MinCardinality" => v::MIN,
        "MaxCardinality" => v::MAX,
        "ExactCardinality" => v::EXACTLY,
        "PropertyChain" => return Some(graph.add_list(arguments)),
        _ if name == "DatatypeRestriction" => v::ON_DATATYPE,
        _ => return None,
    };
    let parts: &[(Term, Term)] = match (constructor, arguments) {
        (v::INTERSECTION_OF | v::UNION_OF | v::ONE_OF, _) => &[(constructor, graph.add_list(arguments))],
        (v::COMPLEMENT_OF | v::DATATYPE_COMPLEMENT_OF | v::INVERSE_OF, &[inner]) => &[(constructor, inner)],
        (v::SOME_VALUES_FROM | v::ALL_VALUES_FROM | v::HAS_VALUE, &[property, filler])
        | (v::MIN | v::MAX | v::EXACTLY, &[filler, property]) => &[(v::ON_PROPERTY, property), (constructor, filler)],
        (v::MIN | v::MAX | v::EXACTLY, &[count, property, filler]) => {
            &[(v::ON_PROPERTY, property), (constructor, count), (v::ON_CLASS, filler)]
        }
        (v::HAS_SELF, &[property]) => &[(v::ON_PROPERTY, property), (constructor, graph.tagged("true", ""))],
        (v::ON_DATATYPE, [base, facets @ ..]) => {
            &[(constructor, *base), (v::WITH_RESTRICTIONS, facet_list(graph, facets)?)]
        }
        _ => return None,
    };
    Some(graph.add_blank(parts))
}

fn facet_list(graph: &mut Graph, facets: &[Term]) -> Option<Term> {
    let restriction = |pair: &[Term]| match *pair {
        [facet, value] if graph.iri(facet).is_some() => Some(graph.add_blank(&[(facet, value)])),
        _ => None,
    };
    let restrictions: Vec<Term> = facets.chunks(2).map(restriction).collect::<Option<_>>()?;
    Some(graph.add_list(&restrictions))
}

fn axiom(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<()> {
    let (&first, rest) = arguments.split_first().filter(|(first, _)| !first.is_literal())?;
    let (predicate, object) = match (name, rest) {
        ("SubClassOf", &[sup]) => (v::SUB_CLASS_OF, sup),
        ("SubObjectPropertyOf", &[sup]) if graph.is_blank(first) && graph.object(first, v::FIRST).is_some() => {
            return (!sup.is_literal()).then(|| graph.add(sup, v::PROPERTY_CHAIN, first));
        }
        ("SubObjectPropertyOf" | "SubDataPropertyOf", &[sup]) => (v::SUB_PROPERTY_OF, sup),
        ("InverseObjectProperties", &[other]) => match graph.object(first, v::INVERSE_OF) {
            Some(named) if graph.is_blank(first) => return axiom(graph, "EquivalentObjectProperties", &[named, other]),
            _ => (v::INVERSE_OF, other),
        },
        ("ObjectPropertyDomain" | "DataPropertyDomain", &[class]) => (v::DOMAIN, class),
        ("ObjectPropertyRange" | "DataPropertyRange", &[range]) => (v::RANGE, range),
        ("FunctionalObjectProperty" | "FunctionalDataProperty", []) => (v::TYPE, v::FUNCTIONAL),
        ("InverseFunctionalObjectProperty", []) => (v::TYPE, v::INVERSE_FUNCTIONAL),
        ("TransitiveObjectProperty", []) => (v::TYPE, v::TRANSITIVE),
        ("SymmetricObjectProperty", []) => (v::TYPE, v::SYMMETRIC),
        ("AsymmetricObjectProperty", []) => (v::TYPE, v::ASYMMETRIC),
        ("ReflexiveObjectProperty", []) => (v::TYPE, v::REFLEXIVE),
        ("IrreflexiveObjectProperty", []) => (v::TYPE, v::IRREFLEXIVE),
        ("DisjointUnion", _) => (v::DISJOINT_UNION_OF, graph.add_list(rest)),
        ("HasKey", _) => (v::HAS_KEY, graph.add_list(rest)),
        ("DatatypeDefinition", &[range]) => declare(graph, "Datatype", first).map(|()| (v::EQUIVALENT_CLASS, range))?,
        ("Import", []) => {
            graph.add_blank(&[(v::IMPORTS, first)]);
            return Some(());
        }
        _ => return among_members(graph, name, arguments),
    };
    graph.add(first, predicate, object);
    Some(())
}

/// The axioms that relate any number of members, of which the first is no literal.
fn among_members(graph: &mut Graph, name: &str, members: &[Term]) -> Option<()> {
    let (pairwise, all) = match name {
        "EquivalentClasses" => (v::EQUIVALENT_CLASS, None),
        "EquivalentObjectProperties" | "EquivalentDataProperties" => (v::EQUIVALENT_PROPERTY, None),
        "SameIndividual" => (v::SAME_AS, None),
        "DisjointClasses" => (v::DISJOINT_WITH, Some(v::ALL_DISJOINT_CLASSES)),
        "DisjointObjectProperties" | "DisjointDataProperties" => {
            (v::PROPERTY_DISJOINT_WITH, Some(v::ALL_DISJOINT_PROPERTIES))
        }
        "DifferentIndividuals" => (v::DIFFERENT_FROM, Some(v::ALL_DIFFERENT)),
        _ => return None,
    };
    match all.filter(|_| members.len() > 2) {
        Some(class) => {
            let list = graph.add_list(members);
            graph.add_blank(&[(v::TYPE, class), (v::MEMBERS, list)]);
        }
        None => members[1..].iter().for_each(|&member| graph.add(members[0], pairwise, member)),
    }
    Some(())
}

fn assertion(graph: &mut Graph, name: &str, arguments: &[Term]) -> Option<()> {
    let [subject, predicate, object] = match (name, arguments) {
        ("Declaration", []) => return Some(()),
        ("ClassAssertion", &[class, individual]) => [individual, v::TYPE, class],
        ("DataPropertyAssertion", &[property, subject, value]) => [subject, property, value],
        ("ObjectPropertyAssertion", &[property, subject, object]) => {
            let triple = match graph.object(property, v::INVERSE_OF).filter(|_| graph.is_blank(property)) {
                Some(named) => [object, named, subject],
                None => [subject, property, object],
            };
            declare(graph, "ObjectProperty", triple[1])?;
            triple
        }
        ("NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion", &[property, source, target]) => {
            let link = if target.is_literal() { v::TARGET_VALUE } else { v::TARGET_INDIVIDUAL };
            [graph.add_blank(&[(v::ASSERTION_PROPERTY, property), (link, target)]), v::SOURCE_INDIVIDUAL, source]
        }
        ("AnnotationAssertion", &[property, subject, value]) if v::NAMING.contains(&property) => {
            declare(graph, "AnnotationProperty", property)?;
            [subject, property, value]
        }
        ("AnnotationAssertion", [_, _, _]) => return Some(()),
        _ => return None,
    };
    (!subject.is_literal() && graph.iri(predicate).is_some()).then(|| graph.add(subject, predicate, object))
}
