//! From horned-owl's components to triples, after "OWL 2 Mapping to RDF Graphs".

use horned_owl::model::{
    AnnotationAssertion, AnnotationSubject, AnnotationValue, Class, ClassExpression, Component, DataProperty,
    DataRange, FacetRestriction, IRI, Individual, Literal, ObjectPropertyExpression, PropertyExpression, RcStr,
    SubObjectPropertyExpression,
};

use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

/// What a term of a graph can stand for.
trait Node {
    /// The term, with the triples that describe it added to the graph.
    fn term(&self, graph: &mut Graph) -> Term;
}

fn triple(graph: &mut Graph, subject: &dyn Node, predicate: Term, object: &dyn Node) {
    let (subject, object) = (subject.term(graph), object.term(graph));
    graph.add(subject, predicate, object);
}

/// A new blank node with these predicates and objects.
fn blank(graph: &mut Graph, parts: &[(Term, &dyn Node)]) -> Term {
    let node = graph.blank();
    parts.iter().for_each(|&(predicate, object)| triple(graph, &node, predicate, object));
    node
}

/// Relates the first member to each other one.
fn pairs<T: Node>(graph: &mut Graph, predicate: Term, members: &[T]) {
    members.iter().skip(1).for_each(|member| triple(graph, &members[0], predicate, member));
}

fn all<T: Node>(graph: &mut Graph, class: Term, pairwise: Term, members: &Vec<T>) {
    if members.len() == 2 {
        pairs(graph, pairwise, members);
    } else {
        blank(graph, &[(v::TYPE, &class), (v::MEMBERS, members)]);
    }
}

/// Adds the triples of a component. Of the annotations, only names are kept.
pub fn add(graph: &mut Graph, component: &Component<RcStr>) {
    use Component as C;
    match component {
        C::OntologyID(id) => {
            let Some(iri) = &id.iri else { return };
            triple(graph, iri, v::TYPE, &v::ONTOLOGY);
            id.viri.iter().for_each(|version| triple(graph, iri, v::VERSION_IRI, version));
        }
        C::Import(import) => _ = blank(graph, &[(v::IMPORTS, &import.0)]),
        C::Rule(_) => _ = blank(graph, &[(v::TYPE, &v::RULE)]),
        C::AnnotationAssertion(assertion) => annotation(graph, assertion),
        C::DocIRI(_) | C::OntologyAnnotation(_) | C::DeclareAnnotationProperty(_) | C::SubAnnotationPropertyOf(_) => {}
        C::AnnotationPropertyDomain(_) | C::AnnotationPropertyRange(_) => {}

        C::DeclareClass(class) => triple(graph, &class.0, v::TYPE, &v::CLASS),
        C::DeclareObjectProperty(property) => triple(graph, &property.0.0, v::TYPE, &v::OBJECT_PROPERTY),
        C::DeclareDataProperty(property) => _ = property.0.term(graph),
        C::DeclareNamedIndividual(name) => triple(graph, &name.0.0, v::TYPE, &v::NAMED_INDIVIDUAL),
        C::DeclareDatatype(datatype) => triple(graph, &datatype.0.0, v::TYPE, &v::DATATYPE),

        C::SubClassOf(axiom) => triple(graph, &axiom.sub, v::SUB_CLASS_OF, &axiom.sup),
        C::EquivalentClasses(classes) => pairs(graph, v::EQUIVALENT_CLASS, &classes.0),
        C::DisjointClasses(classes) => all(graph, v::ALL_DISJOINT_CLASSES, v::DISJOINT_WITH, &classes.0),
        C::DisjointUnion(union) => triple(graph, &union.0, v::DISJOINT_UNION_OF, &union.1),
        C::HasKey(key) => triple(graph, &key.ce, v::HAS_KEY, &key.vpe),
        C::DatatypeDefinition(definition) => {
            triple(graph, &DataRange::Datatype(definition.kind.clone()), v::EQUIVALENT_CLASS, &definition.range);
        }

        C::SubObjectPropertyOf(axiom) => match &axiom.sub {
            SubObjectPropertyExpression::ObjectPropertyChain(chain) => {
                triple(graph, &axiom.sup, v::PROPERTY_CHAIN, chain)
            }
            SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                triple(graph, sub, v::SUB_PROPERTY_OF, &axiom.sup)
            }
        },
        C::EquivalentObjectProperties(roles) => pairs(graph, v::EQUIVALENT_PROPERTY, &roles.0),
        C::DisjointObjectProperties(roles) => {
            all(graph, v::ALL_DISJOINT_PROPERTIES, v::PROPERTY_DISJOINT_WITH, &roles.0)
        }
        C::InverseObjectProperties(pair) => triple(graph, &pair.0.0, v::INVERSE_OF, &pair.1.0),
        C::ObjectPropertyDomain(axiom) => triple(graph, &axiom.ope, v::DOMAIN, &axiom.ce),
        C::ObjectPropertyRange(axiom) => triple(graph, &axiom.ope, v::RANGE, &axiom.ce),
        C::FunctionalObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::FUNCTIONAL),
        C::InverseFunctionalObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::INVERSE_FUNCTIONAL),
        C::ReflexiveObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::REFLEXIVE),
        C::IrreflexiveObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::IRREFLEXIVE),
        C::SymmetricObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::SYMMETRIC),
        C::AsymmetricObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::ASYMMETRIC),
        C::TransitiveObjectProperty(role) => triple(graph, &role.0, v::TYPE, &v::TRANSITIVE),

        C::SubDataPropertyOf(axiom) => triple(graph, &axiom.sub, v::SUB_PROPERTY_OF, &axiom.sup),
        C::EquivalentDataProperties(roles) => pairs(graph, v::EQUIVALENT_PROPERTY, &roles.0),
        C::DisjointDataProperties(roles) => all(graph, v::ALL_DISJOINT_PROPERTIES, v::PROPERTY_DISJOINT_WITH, &roles.0),
        C::DataPropertyDomain(axiom) => triple(graph, &axiom.dp, v::DOMAIN, &axiom.ce),
        C::DataPropertyRange(axiom) => triple(graph, &axiom.dp, v::RANGE, &axiom.dr),
        C::FunctionalDataProperty(role) => triple(graph, &role.0, v::TYPE, &v::FUNCTIONAL),

        C::SameIndividual(names) => pairs(graph, v::SAME_AS, &names.0),
        C::DifferentIndividuals(names) => all(graph, v::ALL_DIFFERENT, v::DIFFERENT_FROM, &names.0),
        C::ClassAssertion(fact) => triple(graph, &fact.i, v::TYPE, &fact.ce),
        C::ObjectPropertyAssertion(fact) => {
            let (property, from, to) = match &fact.ope {
                ObjectPropertyExpression::ObjectProperty(property) => (property, &fact.from, &fact.to),
                ObjectPropertyExpression::InverseObjectProperty(property) => (property, &fact.to, &fact.from),
            };
            let property = declared(graph, &property.0, v::OBJECT_PROPERTY);
            triple(graph, from, property, to);
        }
        C::DataPropertyAssertion(fact) => {
            let property = fact.dp.term(graph);
            triple(graph, &fact.from, property, &fact.to);
        }
        C::NegativeObjectPropertyAssertion(fact) => {
            denial(graph, &fact.from, &fact.ope, (v::TARGET_INDIVIDUAL, &fact.to))
        }
        C::NegativeDataPropertyAssertion(fact) => denial(graph, &fact.from, &fact.dp, (v::TARGET_VALUE, &fact.to)),
    }
}

fn denial(graph: &mut Graph, source: &dyn Node, property: &dyn Node, target: (Term, &dyn Node)) {
    blank(graph, &[(v::SOURCE_INDIVIDUAL, source), (v::ASSERTION_PROPERTY, property), target]);
}

fn annotation(graph: &mut Graph, AnnotationAssertion { subject, ann }: &AnnotationAssertion<RcStr>) {
    let property = ann.ap.0.term(graph);
    if !v::NAMING.contains(&property) {
        return;
    }
    declared(graph, &ann.ap.0, v::ANNOTATION_PROPERTY);
    let subject = match subject {
        AnnotationSubject::IRI(iri) => iri.term(graph),
        AnnotationSubject::AnonymousIndividual(label) => graph.labelled(label),
    };
    let value = match &ann.av {
        AnnotationValue::Literal(literal) => literal.term(graph),
        AnnotationValue::IRI(iri) => iri.term(graph),
        AnnotationValue::AnonymousIndividual(label) => graph.labelled(label),
    };
    graph.add(subject, property, value);
}

/// The term of an entity whose kind the syntax tells, though the file may not declare it.
fn declared(graph: &mut Graph, iri: &IRI<RcStr>, class: Term) -> Term {
    let entity = iri.term(graph);
    if graph.about(entity).next() != Some((v::TYPE, class)) {
        graph.add(entity, v::TYPE, class);
    }
    entity
}

impl Node for Term {
    fn term(&self, _: &mut Graph) -> Term {
        *self
    }
}

impl Node for u32 {
    fn term(&self, graph: &mut Graph) -> Term {
        graph.tagged(&self.to_string(), "")
    }
}

impl<T: Node> Node for Vec<T> {
    fn term(&self, graph: &mut Graph) -> Term {
        let members: Vec<Term> = self.iter().map(|member| member.term(graph)).collect();
        graph.add_list(&members)
    }
}

impl Node for IRI<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        graph.named(self)
    }
}

impl Node for Class<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        self.0.term(graph)
    }
}

impl Node for DataProperty<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        declared(graph, &self.0, v::DATA_PROPERTY)
    }
}

/// This declares no object property, because horned-owl reads data restrictions in Manchester syntax as such.
impl Node for ObjectPropertyExpression<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        match self {
            Self::ObjectProperty(property) => property.0.term(graph),
            Self::InverseObjectProperty(property) => blank(graph, &[(v::INVERSE_OF, &property.0)]),
        }
    }
}

impl Node for PropertyExpression<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        match self {
            Self::ObjectPropertyExpression(property) => property.term(graph),
            Self::DataProperty(property) => property.term(graph),
            Self::AnnotationProperty(property) => property.0.term(graph),
        }
    }
}

impl Node for Individual<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        match self {
            Self::Anonymous(label) => graph.labelled(label),
            Self::Named(name) => name.0.term(graph),
        }
    }
}

impl Node for Literal<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        match self {
            Self::Simple { literal } => graph.tagged(literal, ""),
            Self::Language { literal, lang } => graph.tagged(literal, lang),
            Self::Datatype { literal, datatype_iri } => {
                let datatype = datatype_iri.term(graph);
                graph.typed(literal, datatype)
            }
        }
    }
}

impl Node for FacetRestriction<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        let facet = graph.named(self.f.as_ref());
        blank(graph, &[(facet, &self.l)])
    }
}

impl Node for DataRange<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        match self {
            Self::Datatype(datatype) => declared(graph, &datatype.0, v::DATATYPE),
            Self::DataIntersectionOf(parts) => blank(graph, &[(v::INTERSECTION_OF, parts)]),
            Self::DataUnionOf(parts) => blank(graph, &[(v::UNION_OF, parts)]),
            Self::DataComplementOf(inner) => blank(graph, &[(v::DATATYPE_COMPLEMENT_OF, &**inner)]),
            Self::DataOneOf(values) => blank(graph, &[(v::ONE_OF, values)]),
            Self::DatatypeRestriction(base, facets) => {
                blank(graph, &[(v::ON_DATATYPE, &base.0), (v::WITH_RESTRICTIONS, facets)])
            }
        }
    }
}

impl Node for ClassExpression<RcStr> {
    fn term(&self, graph: &mut Graph) -> Term {
        let on = v::ON_PROPERTY;
        let parts: &[(Term, &dyn Node)] = match self {
            Self::Class(class) => return class.term(graph),
            Self::ObjectIntersectionOf(parts) => &[(v::INTERSECTION_OF, parts)],
            Self::ObjectUnionOf(parts) => &[(v::UNION_OF, parts)],
            Self::ObjectComplementOf(inner) => &[(v::COMPLEMENT_OF, &**inner)],
            Self::ObjectOneOf(members) => &[(v::ONE_OF, members)],
            Self::ObjectSomeValuesFrom { ope, bce } => &[(on, ope), (v::SOME_VALUES_FROM, &**bce)],
            Self::ObjectAllValuesFrom { ope, bce } => &[(on, ope), (v::ALL_VALUES_FROM, &**bce)],
            Self::ObjectHasValue { ope, i } => &[(on, ope), (v::HAS_VALUE, i)],
            Self::ObjectHasSelf(ope) => &[(on, ope), (v::HAS_SELF, &1)],
            Self::ObjectMinCardinality { n, ope, bce } => &[(on, ope), (v::MIN, n), (v::ON_CLASS, &**bce)],
            Self::ObjectMaxCardinality { n, ope, bce } => &[(on, ope), (v::MAX, n), (v::ON_CLASS, &**bce)],
            Self::ObjectExactCardinality { n, ope, bce } => &[(on, ope), (v::EXACTLY, n), (v::ON_CLASS, &**bce)],
            Self::DataSomeValuesFrom { dp, dr } => &[(on, dp), (v::SOME_VALUES_FROM, dr)],
            Self::DataAllValuesFrom { dp, dr } => &[(on, dp), (v::ALL_VALUES_FROM, dr)],
            Self::DataHasValue { dp, l } => &[(on, dp), (v::HAS_VALUE, l)],
            Self::DataMinCardinality { n, dp, dr } => &[(on, dp), (v::MIN, n), (v::ON_DATA_RANGE, dr)],
            Self::DataMaxCardinality { n, dp, dr } => &[(on, dp), (v::MAX, n), (v::ON_DATA_RANGE, dr)],
            Self::DataExactCardinality { n, dp, dr } => &[(on, dp), (v::EXACTLY, n), (v::ON_DATA_RANGE, dr)],
        };
        blank(graph, parts)
    }
}
