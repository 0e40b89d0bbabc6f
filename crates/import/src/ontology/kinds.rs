//! What each IRI is: from declarations where there are some, and else from how it is used.

use credalign_model::{Kind, Symbols, UnionFind, XSD};

use super::graph::{Graph, Term, Triple};
use super::vocabulary as v;

/// A set of things that a node is. It may be several at once, which OWL calls punning.
pub type Flags = u16;

pub const CLASS: Flags = 1;
pub const DATATYPE: Flags = 1 << 1;
pub const OBJECT: Flags = 1 << 2;
pub const DATA: Flags = 1 << 3;
pub const ANNOTATION: Flags = 1 << 4;
/// A property of any kind that a declaration or an axiom names.
pub const PROPERTY: Flags = 1 << 5;
/// A property whose kind was not declared.
pub const INFERRED: Flags = 1 << 6;
pub const INDIVIDUAL: Flags = 1 << 7;
/// An ontology's header, an annotated axiom or a part of a SWRL rule.
pub const META: Flags = 1 << 8;
/// An IRI in the namespace of RDF, RDFS, OWL or SWRL.
pub const RESERVED: Flags = 1 << 9;
/// What statements with an undeclared predicate merely annotate.
pub const SCHEMA: Flags = CLASS | DATATYPE | PROPERTY | META;

const SORTED: Flags = OBJECT | DATA | ANNOTATION;

/// The flags of each node of a graph.
pub struct Kinds(Vec<Flags>);

impl Kinds {
    /// `known` is given for a data file, whose vocabulary the ontologies declare.
    pub fn of(graph: &Graph, known: Option<&Symbols>) -> Self {
        let initial = |iri: &str| reserved(iri) | known.map_or(0, |symbols| loaded(symbols, iri));
        let mut kinds = Self(graph.nodes().map(|node| graph.iri(node).map_or(0, |iri| initial(iri))).collect());
        kinds.add_built_in();
        graph.triples().iter().for_each(|&triple| kinds.declare(graph, triple));
        kinds.infer_properties(graph, known.is_some());
        kinds
    }

    /// Whether the term has one of these flags.
    pub fn is(&self, term: Term, flags: Flags) -> bool {
        self.0.get(term.index()).is_some_and(|found| found & flags != 0)
    }

    /// Whether the term is a literal or a set of literals.
    pub fn is_data(&self, graph: &Graph, mut term: Term) -> bool {
        // An untyped union is judged by its first member; the bound ends circles.
        for _ in 0..8 {
            if term.is_literal() || self.is(term, DATATYPE) || !graph.is_blank(term) {
                break;
            }
            let list = graph.about(term).find(|part| matches!(part.0, v::UNION_OF | v::INTERSECTION_OF | v::ONE_OF));
            term = list.and_then(|(_, list)| graph.object(list, v::FIRST)).unwrap_or(v::THING);
        }
        term.is_literal() || self.is(term, DATATYPE)
    }

    fn add(&mut self, term: Term, flags: Flags) {
        if let Some(found) = self.0.get_mut(term.index()) {
            *found |= flags;
        }
    }

    fn add_all(&mut self, terms: &[Term], flags: Flags) {
        terms.iter().for_each(|&term| self.add(term, flags));
    }

    fn add_built_in(&mut self) {
        self.add_all(&[v::LITERAL, v::PLAIN_LITERAL, v::XML_LITERAL, v::LANGUAGE_STRING, v::HTML], DATATYPE);
        self.add_all(&[v::REAL, v::RATIONAL], DATATYPE);
        self.add_all(&[v::TOP_OBJECT, v::BOTTOM_OBJECT], OBJECT);
        self.add_all(&[v::TOP_DATA, v::BOTTOM_DATA], DATA);
        self.add_all(&[v::LABEL, v::COMMENT, v::SEE_ALSO, v::IS_DEFINED_BY, v::DEPRECATED], ANNOTATION);
        self.add_all(&[v::VERSION_INFO, v::PRIOR_VERSION, v::COMPATIBLE_WITH, v::INCOMPATIBLE_WITH], ANNOTATION);
    }

    fn declare(&mut self, graph: &Graph, [subject, predicate, object]: Triple) {
        match predicate {
            v::TYPE => {
                let flags = self.meaning_of_type(graph, object);
                self.add(subject, flags);
                self.add(object, if flags == INDIVIDUAL { CLASS } else { 0 });
            }
            v::SUB_CLASS_OF | v::DISJOINT_WITH | v::EQUIVALENT_CLASS => self.add_all(&[subject, object], CLASS),
            v::ON_DATATYPE | v::DATATYPE_COMPLEMENT_OF => self.add_all(&[subject, object], DATATYPE),
            v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH | v::INVERSE_OF => {
                self.add_all(&[subject, object], PROPERTY);
            }
            v::DOMAIN | v::RANGE | v::PROPERTY_CHAIN => self.add(subject, PROPERTY),
            v::ON_PROPERTY | v::ASSERTION_PROPERTY => self.add(object, PROPERTY),
            v::IMPORTS | v::ANNOTATED_SOURCE => self.add(subject, META),
            _ => {}
        }
        match predicate {
            v::PROPERTY_CHAIN | v::HAS_KEY => self.add_all(&graph.list(object).unwrap_or_default(), PROPERTY),
            v::ON_DATA_RANGE => self.add(object, DATATYPE),
            _ => {}
        }
    }

    fn meaning_of_type(&self, graph: &Graph, class: Term) -> Flags {
        match class {
            v::CLASS | v::RDFS_CLASS | v::RESTRICTION | v::DEPRECATED_CLASS => CLASS,
            v::DATATYPE | v::DATA_RANGE => DATATYPE,
            v::OBJECT_PROPERTY => OBJECT | PROPERTY,
            v::DATA_PROPERTY => DATA | PROPERTY,
            v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY => ANNOTATION | PROPERTY,
            v::PROPERTY | v::DEPRECATED_PROPERTY | v::FUNCTIONAL => PROPERTY,
            _ if is_object_characteristic(class) => PROPERTY,
            v::ONTOLOGY | v::AXIOM | v::ANNOTATION | v::STATEMENT | v::NEGATIVE_ASSERTION => META,
            v::ALL_DIFFERENT | v::ALL_DISJOINT_CLASSES | v::ALL_DISJOINT_PROPERTIES => META,
            v::THING | v::NOTHING | v::RESOURCE | v::NAMED_INDIVIDUAL => INDIVIDUAL,
            _ if !self.is(class, RESERVED) => INDIVIDUAL,
            _ if graph.iri(class).is_some_and(|iri| iri.starts_with(v::SWRL)) => META,
            _ => 0,
        }
    }

    /// Gives each undeclared property a kind: by its axioms, else by its relatives, else by its values.
    fn infer_properties(&mut self, graph: &Graph, is_data_file: bool) {
        let mut links = Vec::new();
        for &[subject, predicate, object] in graph.triples() {
            match predicate {
                v::TYPE if is_object_characteristic(object) => self.suggest(subject, OBJECT),
                v::INVERSE_OF => [subject, object].into_iter().for_each(|property| self.suggest(property, OBJECT)),
                v::PROPERTY_CHAIN => {
                    let chain = graph.list(object).unwrap_or_default();
                    chain.into_iter().chain([subject]).for_each(|property| self.suggest(property, OBJECT));
                }
                v::RANGE if object != v::RESOURCE => self.suggest_by(graph, subject, object),
                v::ON_PROPERTY if !self.is(object, SORTED) => {
                    if let Some((_, filler)) = graph.about(subject).find(|&(part, _)| is_filler(part)) {
                        self.suggest_by(graph, object, filler);
                    }
                }
                v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY | v::PROPERTY_DISJOINT_WITH if !object.is_literal() => {
                    links.push([subject, object]);
                }
                _ => {}
            }
        }
        self.spread(&links);
        self.infer_from_values(graph, is_data_file);
        self.spread(&links);
        for node in graph.nodes().filter(|&node| !graph.is_blank(node)) {
            if self.is(node, PROPERTY) {
                self.suggest(node, OBJECT);
            }
        }
    }

    /// A property that has both literals and individuals as values is two properties.
    fn infer_from_values(&mut self, graph: &Graph, is_data_file: bool) {
        let states_fact = |&&[subject, predicate, object]: &&Triple| {
            let links_names = || graph.iri(subject).and(graph.iri(object)).is_some() && !self.is(object, SCHEMA);
            let about_individual = || self.is(subject, INDIVIDUAL) || is_data_file || self.is(predicate, PROPERTY);
            !self.is(predicate, SORTED | RESERVED) && !self.is(subject, SCHEMA) && (about_individual() || links_names())
        };
        let mut found: Vec<(Term, Flags)> = Vec::new();
        let mut seen = vec![0; self.0.len()];
        for &[_, predicate, object] in graph.triples().iter().filter(states_fact) {
            let kind = if object.is_literal() { DATA } else { OBJECT };
            if seen[predicate.index()] & kind == 0 {
                seen[predicate.index()] |= kind;
                found.push((predicate, kind));
            }
        }
        found.into_iter().for_each(|(property, kind)| self.add(property, kind | INFERRED));
    }

    /// Properties that axioms relate are of one kind.
    fn spread(&mut self, links: &[[Term; 2]]) {
        if links.iter().flatten().all(|&property| self.is(property, SORTED)) {
            return;
        }
        let mut families = UnionFind::new(self.0.len());
        links.iter().for_each(|[first, second]| families.unite(first.index(), second.index()));
        let mut kinds = vec![0; self.0.len()];
        for property in links.iter().flatten() {
            kinds[families.find(property.index())] |= self.0[property.index()] & SORTED;
        }
        for &property in links.iter().flatten() {
            let family = kinds[families.find(property.index())];
            if let Some(kind) = [OBJECT, DATA, ANNOTATION].into_iter().find(|kind| family & kind != 0) {
                self.suggest(property, kind);
            }
        }
    }

    fn suggest_by(&mut self, graph: &Graph, property: Term, filler: Term) {
        if !self.is(property, SORTED) {
            self.suggest(property, if self.is_data(graph, filler) { DATA } else { OBJECT });
        }
    }

    fn suggest(&mut self, property: Term, kind: Flags) {
        if !self.is(property, SORTED) {
            self.add(property, kind | INFERRED);
        }
    }
}

fn is_object_characteristic(class: Term) -> bool {
    matches!(
        class,
        v::INVERSE_FUNCTIONAL | v::TRANSITIVE | v::SYMMETRIC | v::ASYMMETRIC | v::REFLEXIVE | v::IRREFLEXIVE
    )
}

fn is_filler(predicate: Term) -> bool {
    matches!(predicate, v::SOME_VALUES_FROM | v::ALL_VALUES_FROM | v::HAS_VALUE | v::ON_CLASS | v::ON_DATA_RANGE)
}

fn reserved(iri: &str) -> Flags {
    if iri.starts_with(XSD) {
        DATATYPE
    } else if v::is_reserved(iri) {
        RESERVED
    } else {
        0
    }
}

/// What the ontologies make of an IRI.
fn loaded(symbols: &Symbols, iri: &str) -> Flags {
    let owned = symbols.find(iri).iter().filter(|&&predicate| symbols.ontology(predicate).is_some());
    owned.fold(0, |flags, &predicate| match symbols.kind(predicate) {
        Kind::Class => flags | CLASS,
        Kind::ObjectProperty => flags | OBJECT | PROPERTY,
        Kind::DataProperty => flags | DATA | PROPERTY,
        Kind::Program(_) => flags,
    })
}
