//! The mapping of OWL 2 to RDF, for the axioms that cells give.

use credalign_model::{Axiom, ClassExpression as Class, Constant, Kind, OWL, Predicate, Role, Symbols, Value, XSD};

use crate::alignment::xml::{ALIGN, escape};

const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";

#[derive(Clone)]
enum Term {
    Iri(String),
    Blank(usize),
    /// The text, and the attribute that gives its datatype or language.
    Literal(String, String),
}

/// The declarations of all symbols, and the axioms, each with its measure.
pub(super) fn ontology(symbols: &Symbols, axioms: &[(Axiom, f64)]) -> String {
    let mut graph = Graph { symbols, blanks: 0, out: String::new() };
    graph.describe(&Term::Iri(format!("{ALIGN}measure")), &[("rdf:type", owl("AnnotationProperty"))]);
    for predicate in symbols.predicates().filter(|predicate| !predicate.is_built_in()) {
        let kind = match symbols.kind(predicate) {
            Kind::ObjectProperty => "ObjectProperty",
            Kind::DataProperty => "DatatypeProperty",
            _ => "Class",
        };
        graph.describe(&graph.named(predicate), &[("rdf:type", owl(kind))]);
    }
    for individual in symbols.constants().filter(|&constant| symbols.as_literal(constant).is_none()) {
        graph.describe(&graph.constant(individual), &[("rdf:type", owl("NamedIndividual"))]);
    }
    axioms.iter().for_each(|(axiom, measure)| graph.axiom(axiom, *measure));
    format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns:rdf="{RDF}"
  xmlns:rdfs="{RDFS}"
  xmlns:owl="{OWL}"
  xmlns:xsd="{XSD}"
  xmlns:align="{ALIGN}">
<owl:Ontology/>
{}</rdf:RDF>
"#,
        graph.out
    )
}

fn owl(name: &str) -> Term {
    Term::Iri([OWL, name].concat())
}

fn typed(text: String, datatype: &str) -> Term {
    Term::Literal(text, format!("rdf:datatype=\"{}\"", escape(datatype)))
}

struct Graph<'a> {
    symbols: &'a Symbols,
    blanks: usize,
    out: String,
}

impl Graph<'_> {
    fn axiom(&mut self, axiom: &Axiom, measure: f64) {
        let (subject, predicate, object) = match axiom {
            Axiom::SubClassOf(sub, sup) => (self.class(sub), "rdfs:subClassOf", self.class(sup)),
            Axiom::EquivalentClasses(two) => (self.class(&two[0]), "owl:equivalentClass", self.class(&two[1])),
            Axiom::DisjointClasses(two) => (self.class(&two[0]), "owl:disjointWith", self.class(&two[1])),
            Axiom::SubPropertyOf(sub, sup) => (self.role(*sub), "rdfs:subPropertyOf", self.role(*sup)),
            Axiom::EquivalentProperties(two) => (self.role(two[0]), "owl:equivalentProperty", self.role(two[1])),
            Axiom::DisjointProperties(two) => (self.role(two[0]), "owl:propertyDisjointWith", self.role(two[1])),
            Axiom::PropertyChain(chain, sup) => {
                (self.role(*sup), "owl:propertyChainAxiom", self.list(chain, |graph, step| graph.role(*step)))
            }
            Axiom::Domain(role, class) => (self.role(*role), "rdfs:domain", self.class(class)),
            Axiom::Range(role, class) => (self.role(*role), "rdfs:range", self.class(class)),
            Axiom::SameIndividual(two) => (self.constant(two[0]), "owl:sameAs", self.constant(two[1])),
            Axiom::DifferentIndividuals(two) => (self.constant(two[0]), "owl:differentFrom", self.constant(two[1])),
            _ => unreachable!("no cell gives another kind of axiom"),
        };
        self.describe(&subject, &[(predicate, object.clone())]);
        self.blank(&[
            ("rdf:type", owl("Axiom")),
            ("owl:annotatedSource", subject),
            ("owl:annotatedProperty", Term::Iri(predicate.replace("rdfs:", RDFS).replace("owl:", OWL))),
            ("owl:annotatedTarget", object),
            ("align:measure", typed(format!("{measure:?}"), &format!("{XSD}double"))),
        ]);
    }

    fn class(&mut self, class: &Class) -> Term {
        let constants = |graph: &mut Self, all: &[Constant]| graph.list(all, |graph, one| graph.constant(*one));
        let (constructor, parts) = match class {
            Class::Named(class) => return self.named(*class),
            Class::And(parts) => ("owl:intersectionOf", self.list(parts, Self::class)),
            Class::Or(parts) => ("owl:unionOf", self.list(parts, Self::class)),
            Class::OneOf(members) => ("owl:oneOf", constants(self, members)),
            Class::Not(inner) if self.is_data(inner) => ("owl:datatypeComplementOf", self.class(inner)),
            Class::Not(inner) => ("owl:complementOf", self.class(inner)),
            Class::Some(role, filler) => return self.quantified(*role, "owl:someValuesFrom", filler),
            Class::All(role, filler) => return self.quantified(*role, "owl:allValuesFrom", filler),
            Class::AtLeast(count, role, _) => return self.counted(*role, "owl:minCardinality", *count),
            Class::AtMost(count, role, _) => return self.counted(*role, "owl:maxCardinality", *count),
            Class::Exactly(count, role, _) => return self.counted(*role, "owl:cardinality", *count),
            Class::HasValue(role, value) => return self.restriction(*role, "owl:hasValue", self.constant(*value)),
            Class::Datatype(datatype) if datatype.facets.is_empty() => return Term::Iri(datatype.iri.clone()),
            Class::Datatype(datatype) => return self.faceted(&datatype.iri, &datatype.facets),
            Class::HasSelf(_) => unreachable!("EDOAL has no Self"),
        };
        let kind = if self.is_data(class) { Term::Iri(format!("{RDFS}Datatype")) } else { owl("Class") };
        self.blank(&[("rdf:type", kind), (constructor, parts)])
    }

    fn is_data(&self, class: &Class) -> bool {
        match class {
            Class::And(parts) | Class::Or(parts) => parts.iter().any(|part| self.is_data(part)),
            Class::Not(inner) => self.is_data(inner),
            Class::OneOf(members) => members.iter().any(|&member| self.symbols.as_literal(member).is_some()),
            other => matches!(other, Class::Datatype(_)),
        }
    }

    fn faceted(&mut self, datatype: &str, facets: &[(String, Constant)]) -> Term {
        let facets =
            self.list(facets, |graph, (name, bound)| graph.blank(&[(&format!("xsd:{name}"), graph.constant(*bound))]));
        let (kind, base) = (Term::Iri(format!("{RDFS}Datatype")), Term::Iri(datatype.to_owned()));
        self.blank(&[("rdf:type", kind), ("owl:onDatatype", base), ("owl:withRestrictions", facets)])
    }

    fn quantified(&mut self, role: Role, quantifier: &str, filler: &Class) -> Term {
        let any_literal = *filler == Class::THING && self.symbols.kind(role.property) == Kind::DataProperty;
        let filler = if any_literal { Term::Iri(format!("{RDFS}Literal")) } else { self.class(filler) };
        self.restriction(role, quantifier, filler)
    }

    /// EDOAL counts all values, so there is no filler.
    fn counted(&mut self, role: Role, bound: &str, count: u32) -> Term {
        self.restriction(role, bound, typed(count.to_string(), &format!("{XSD}nonNegativeInteger")))
    }

    fn restriction(&mut self, role: Role, how: &str, value: Term) -> Term {
        let role = self.role(role);
        self.blank(&[("rdf:type", owl("Restriction")), ("owl:onProperty", role), (how, value)])
    }

    fn role(&mut self, role: Role) -> Term {
        let property = self.named(role.property);
        if role.inverse { self.blank(&[("owl:inverseOf", property)]) } else { property }
    }

    fn named(&self, predicate: Predicate) -> Term {
        Term::Iri(self.symbols.iri(predicate).to_string())
    }

    fn constant(&self, constant: Constant) -> Term {
        match self.symbols.value(constant) {
            Value::Iri(name) | Value::Name(name) | Value::Blank(name) => Term::Iri(name.to_string()),
            Value::Literal(literal) => match &literal.language {
                Some(tag) => Term::Literal(literal.lexical.to_string(), format!("xml:lang=\"{}\"", escape(tag))),
                None => typed(literal.lexical.to_string(), &literal.datatype),
            },
        }
    }

    fn list<T>(&mut self, items: &[T], term: impl Fn(&mut Self, &T) -> Term) -> Term {
        items.iter().rev().fold(Term::Iri(format!("{RDF}nil")), |rest, item| {
            let first = term(self, item);
            self.blank(&[("rdf:first", first), ("rdf:rest", rest)])
        })
    }

    fn blank(&mut self, properties: &[(&str, Term)]) -> Term {
        self.blanks += 1;
        let node = Term::Blank(self.blanks);
        self.describe(&node, properties);
        node
    }

    fn describe(&mut self, subject: &Term, properties: &[(&str, Term)]) {
        let attribute = |term: &Term, for_iri: &str| match term {
            Term::Iri(iri) => format!("rdf:{for_iri}=\"{}\"", escape(iri)),
            Term::Blank(number) => format!("rdf:nodeID=\"n{number}\""),
            Term::Literal(_, attribute) => attribute.clone(),
        };
        self.out += &format!("<rdf:Description {}>\n", attribute(subject, "about"));
        for (name, object) in properties {
            let end =
                if let Term::Literal(text, _) = object { format!(">{}</{name}>", escape(text)) } else { "/>".into() };
            self.out += &format!("  <{name} {}{end}\n", attribute(object, "resource"));
        }
        self.out += "</rdf:Description>\n";
    }
}
