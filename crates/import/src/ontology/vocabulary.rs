//! The IRIs that have a meaning of their own. Every graph gives them the same terms.

use credalign_model::{OWL, XSD};

use super::graph::Term;

pub const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
const OBO: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// The usual prefixes of the standards.
pub const PREFIXES: [(&str, &str); 5] = [("rdf", RDF), ("rdfs", RDFS), ("owl", OWL), ("xsd", XSD), ("swrl", SWRL)];

macro_rules! vocabulary {
    ($($namespace:ident { $($name:ident $local:literal),* $(,)? })*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms, reason = "named like the constants")]
        enum Position { $($($name,)*)* }
        $($(pub const $name: Term = Term::node(Position::$name as u32);)*)*
        /// The namespace and the local name of each term, in order.
        pub const IRIS: &[(&str, &str)] = &[$($(($namespace, $local),)*)*];
    };
}

vocabulary! {
    RDF {
        TYPE "type", FIRST "first", REST "rest", NIL "nil", PROPERTY "Property",
        PLAIN_LITERAL "PlainLiteral", XML_LITERAL "XMLLiteral", LANGUAGE_STRING "langString", HTML "HTML",
        STATEMENT "Statement",

        ROOT "RDF", DESCRIPTION "Description", ITEM "li", ABOUT "about", REFERENCE "resource", ID "ID",
        NODE_ID "nodeID", VALUE_DATATYPE "datatype", PARSE_TYPE "parseType",
    }
    RDFS {
        RDFS_CLASS "Class", DATATYPE "Datatype", LITERAL "Literal", RESOURCE "Resource",
        SUB_CLASS_OF "subClassOf", SUB_PROPERTY_OF "subPropertyOf", DOMAIN "domain", RANGE "range",
        LABEL "label", COMMENT "comment", SEE_ALSO "seeAlso", IS_DEFINED_BY "isDefinedBy",
    }
    OWL {
        THING "Thing", NOTHING "Nothing", REAL "real", RATIONAL "rational",
        TOP_OBJECT "topObjectProperty", BOTTOM_OBJECT "bottomObjectProperty",
        TOP_DATA "topDataProperty", BOTTOM_DATA "bottomDataProperty",

        ONTOLOGY "Ontology", IMPORTS "imports", VERSION_IRI "versionIRI", VERSION_INFO "versionInfo",
        PRIOR_VERSION "priorVersion", COMPATIBLE_WITH "backwardCompatibleWith", INCOMPATIBLE_WITH "incompatibleWith",
        DEPRECATED "deprecated", DEPRECATED_CLASS "DeprecatedClass", DEPRECATED_PROPERTY "DeprecatedProperty",

        CLASS "Class", RESTRICTION "Restriction", DATA_RANGE "DataRange", NAMED_INDIVIDUAL "NamedIndividual",
        OBJECT_PROPERTY "ObjectProperty", DATA_PROPERTY "DatatypeProperty",
        ANNOTATION_PROPERTY "AnnotationProperty", ONTOLOGY_PROPERTY "OntologyProperty",

        FUNCTIONAL "FunctionalProperty", INVERSE_FUNCTIONAL "InverseFunctionalProperty",
        TRANSITIVE "TransitiveProperty", SYMMETRIC "SymmetricProperty", ASYMMETRIC "AsymmetricProperty",
        REFLEXIVE "ReflexiveProperty", IRREFLEXIVE "IrreflexiveProperty",

        INTERSECTION_OF "intersectionOf", UNION_OF "unionOf", COMPLEMENT_OF "complementOf", ONE_OF "oneOf",
        DATATYPE_COMPLEMENT_OF "datatypeComplementOf", ON_DATATYPE "onDatatype", WITH_RESTRICTIONS "withRestrictions",
        ON_PROPERTY "onProperty", ON_CLASS "onClass", ON_DATA_RANGE "onDataRange",
        SOME_VALUES_FROM "someValuesFrom", ALL_VALUES_FROM "allValuesFrom", HAS_VALUE "hasValue", HAS_SELF "hasSelf",
        MIN "minCardinality", MAX "maxCardinality", EXACTLY "cardinality",
        MIN_QUALIFIED "minQualifiedCardinality", MAX_QUALIFIED "maxQualifiedCardinality",
        EXACTLY_QUALIFIED "qualifiedCardinality",

        EQUIVALENT_CLASS "equivalentClass", DISJOINT_WITH "disjointWith", DISJOINT_UNION_OF "disjointUnionOf",
        EQUIVALENT_PROPERTY "equivalentProperty", PROPERTY_DISJOINT_WITH "propertyDisjointWith",
        INVERSE_OF "inverseOf", PROPERTY_CHAIN "propertyChainAxiom", HAS_KEY "hasKey",
        SAME_AS "sameAs", DIFFERENT_FROM "differentFrom",

        ALL_DISJOINT_CLASSES "AllDisjointClasses", ALL_DISJOINT_PROPERTIES "AllDisjointProperties",
        ALL_DIFFERENT "AllDifferent", MEMBERS "members", DISTINCT_MEMBERS "distinctMembers",
        NEGATIVE_ASSERTION "NegativePropertyAssertion", SOURCE_INDIVIDUAL "sourceIndividual",
        ASSERTION_PROPERTY "assertionProperty", TARGET_INDIVIDUAL "targetIndividual", TARGET_VALUE "targetValue",
        AXIOM "Axiom", ANNOTATION "Annotation", ANNOTATED_SOURCE "annotatedSource",
        ANNOTATED_PROPERTY "annotatedProperty", ANNOTATED_TARGET "annotatedTarget",
    }
    XSD { STRING "string" }
    SWRL { RULE "Imp" }
    SKOS { PREFERRED_LABEL "prefLabel", ALTERNATIVE_LABEL "altLabel" }
    OBO {
        EXACT_SYNONYM "hasExactSynonym", SYNONYM "hasSynonym", RELATED_SYNONYM "hasRelatedSynonym",
        BROAD_SYNONYM "hasBroadSynonym", NARROW_SYNONYM "hasNarrowSynonym",
    }
}

/// The predicates that give an entity a name, the most preferred first.
pub const NAMING: [Term; 8] =
    [LABEL, PREFERRED_LABEL, EXACT_SYNONYM, ALTERNATIVE_LABEL, SYNONYM, RELATED_SYNONYM, BROAD_SYNONYM, NARROW_SYNONYM];

/// Whether the predicate says what an expression is, as opposed to which property or class it is about.
pub fn is_constructor(predicate: Term) -> bool {
    matches!(predicate, INTERSECTION_OF | UNION_OF | COMPLEMENT_OF | ONE_OF | DATATYPE_COMPLEMENT_OF | ON_DATATYPE)
        || matches!(predicate, SOME_VALUES_FROM | ALL_VALUES_FROM | HAS_VALUE | HAS_SELF)
        || matches!(predicate, MIN | MAX | EXACTLY | MIN_QUALIFIED | MAX_QUALIFIED | EXACTLY_QUALIFIED)
}

/// Whether the IRI is in a namespace of the standards, in a misspelling of one, or in that of OWL's forerunner.
pub fn is_reserved(iri: &str) -> bool {
    let Some(rest) = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://")) else { return false };
    let rest = rest.strip_prefix("www.").unwrap_or(rest);
    let paths =
        ["2002/07/owl", "2000/01/rdf-schema", "1999/02/22-rdf-syntax-ns", "2003/11/swrl#", "TR/1999/PR-rdf-schema"];
    rest.strip_prefix("w3.org/").is_some_and(|path| paths.iter().any(|known| path.starts_with(known)))
        || rest.starts_with("daml.org/2001/03/daml+oil#")
}

/// Whether the standards define the IRI, though it has no term here since it bears on no axiom.
pub fn is_inert(iri: &str) -> bool {
    let is_item = |local: &str| local.strip_prefix('_').is_some_and(|number| number.parse::<u32>().is_ok());
    let of_rdf = ["subject", "predicate", "object", "value", "List", "Bag", "Seq", "Alt", "JSON"];
    let of_rdfs = ["member", "Container", "ContainerMembershipProperty"];
    iri.starts_with(SWRL)
        || iri.strip_prefix(RDF).is_some_and(|local| of_rdf.contains(&local) || is_item(local))
        || iri.strip_prefix(RDFS).is_some_and(|local| of_rdfs.contains(&local))
}

/// The IRI with the usual prefix, if it is in a namespace of the standards.
pub fn abbreviate(iri: &str) -> Option<String> {
    PREFIXES.iter().find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?)))
}
