//! The axiom that each triple states.

use credalign_model::{Axiom, Characteristic, ClassExpression, Kind};

use super::expressions::Sort;
use super::{Mapped, Mapper, unread};
use crate::ontology::graph::{Term, Triple};
use crate::ontology::kinds::{ANNOTATION, DATA, DATATYPE, INDIVIDUAL, INFERRED, OBJECT, RESERVED, SCHEMA};
use crate::ontology::vocabulary as v;

impl Mapper<'_> {
    pub(super) fn triple(&mut self, [subject, predicate, object]: Triple) -> Mapped<()> {
        match predicate {
            v::TYPE => self.typing(subject, object),
            v::SUB_CLASS_OF | v::EQUIVALENT_CLASS | v::DISJOINT_WITH | v::DISJOINT_UNION_OF | v::HAS_KEY => {
                self.class_axiom([subject, predicate, object])
            }
            v::INVERSE_OF if self.graph.is_blank(subject) => Ok(()),
            v::DOMAIN | v::RANGE | v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY => {
                self.property_axiom([subject, predicate, object])
            }
            v::PROPERTY_DISJOINT_WITH | v::INVERSE_OF | v::PROPERTY_CHAIN => {
                self.property_axiom([subject, predicate, object])
            }
            v::SAME_AS | v::DIFFERENT_FROM => {
                let pair = [self.value(subject, Sort::Individuals)?, self.value(object, Sort::Individuals)?].into();
                self.state(if predicate == v::SAME_AS {
                    Axiom::SameIndividual(pair)
                } else {
                    Axiom::DifferentIndividuals(pair)
                })
            }
            v::MEMBERS | v::DISTINCT_MEMBERS => self.members([subject, predicate, object]),
            v::SOURCE_INDIVIDUAL => self.negative_assertion(subject, object),
            v::ANNOTATED_SOURCE => self.annotated(subject, object),
            _ if v::is_constructor(predicate) => self.definition([subject, predicate, object]),
            v::FIRST | v::REST => Ok(()),
            _ if self.kinds.is(predicate, OBJECT | DATA) => self.assertion([subject, predicate, object]),
            _ if self.is_misspelled(predicate) => unread("OWL, RDFS and RDF have no such property"),
            _ => self.annotation([subject, predicate, object]),
        }
    }

    fn annotation(&mut self, triple: Triple) -> Mapped<()> {
        if !self.kinds.is(triple[1], ANNOTATION | RESERVED) && !v::NAMING.contains(&triple[1]) {
            self.guessed.push(triple);
        }
        Ok(())
    }

    fn is_misspelled(&self, term: Term) -> bool {
        term.index() >= v::IRIS.len()
            && self.kinds.is(term, RESERVED)
            && !self.kinds.is(term, ANNOTATION)
            && self.graph.iri(term).is_some_and(|iri| !v::is_inert(iri))
    }

    fn is_annotation(&self, property: Term) -> bool {
        self.kinds.is(property, ANNOTATION) && !self.kinds.is(property, OBJECT | DATA)
    }

    fn typing(&mut self, subject: Term, class: Term) -> Mapped<()> {
        let characteristic = match class {
            v::FUNCTIONAL => Characteristic::Functional,
            v::INVERSE_FUNCTIONAL => Characteristic::InverseFunctional,
            v::TRANSITIVE => Characteristic::Transitive,
            v::SYMMETRIC => Characteristic::Symmetric,
            v::ASYMMETRIC => Characteristic::Asymmetric,
            v::REFLEXIVE => Characteristic::Reflexive,
            v::IRREFLEXIVE => Characteristic::Irreflexive,
            v::RULE => return unread("SWRL rules are not supported; write it in a rule file"),
            v::THING | v::NOTHING | v::RESOURCE => return self.class_assertion(subject, class),
            _ if self.is_misspelled(class) => return unread("OWL, RDFS and RDF have no such class"),
            _ if self.kinds.is(class, RESERVED) => {
                self.declare(subject, class);
                return Ok(());
            }
            _ => return self.class_assertion(subject, class),
        };
        if self.is_annotation(subject) {
            return Ok(());
        }
        let role = match characteristic {
            Characteristic::Functional => self.role_with(subject, v::THING)?.0,
            _ => self.role(subject, Sort::Individuals)?,
        };
        self.state(Axiom::Characteristic(role, characteristic))
    }

    fn declare(&mut self, subject: Term, class: Term) {
        let kinds = match class {
            v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS if !self.kinds.is(subject, DATATYPE) => {
                [Some(Kind::Class), None]
            }
            v::OBJECT_PROPERTY | v::DATA_PROPERTY | v::PROPERTY | v::DEPRECATED_PROPERTY => {
                [(OBJECT, Kind::ObjectProperty), (DATA, Kind::DataProperty)]
                    .map(|(flag, kind)| self.kinds.is(subject, flag).then_some(kind))
            }
            v::NAMED_INDIVIDUAL => {
                self.names.constant(subject);
                return;
            }
            _ => return,
        };
        for kind in kinds.into_iter().flatten() {
            self.names.predicate(subject, kind);
        }
    }

    fn class_assertion(&mut self, individual: Term, class: Term) -> Mapped<()> {
        let axiom = Axiom::ClassAssertion(self.class(class)?, self.names.constant(individual));
        self.state(axiom)
    }

    fn assertion(&mut self, [subject, property, object]: Triple) -> Mapped<()> {
        let may_annotate = self.kinds.is(property, INFERRED | ANNOTATION) || self.graph.is_blank(subject);
        if may_annotate && self.kinds.is(subject, SCHEMA) && !self.kinds.is(subject, INDIVIDUAL) {
            return self.annotation([subject, property, object]);
        }
        let (role, sort) = self.role_with(property, if object.is_literal() { object } else { v::THING })?;
        let (subject, object) = (self.names.constant(subject), self.value(object, sort)?);
        self.state(Axiom::PropertyAssertion(role.property, subject, object))
    }

    fn negative_assertion(&mut self, node: Term, source: Term) -> Mapped<()> {
        let target =
            self.graph.object(node, v::TARGET_VALUE).map_or_else(|| self.part(node, v::TARGET_INDIVIDUAL), Ok)?;
        let property = self.part(node, v::ASSERTION_PROPERTY)?;
        let sort = if target.is_literal() { Sort::Literals } else { Sort::Individuals };
        let (role, source, target) =
            (self.role(property, sort)?, self.value(source, Sort::Individuals)?, self.names.constant(target));
        let (subject, object) = if role.inverse { (target, source) } else { (source, target) };
        self.state(Axiom::NegativePropertyAssertion(role.property, subject, object))
    }

    /// An annotated axiom holds even if the file does not state it again as a plain triple.
    fn annotated(&mut self, node: Term, subject: Term) -> Mapped<()> {
        let predicate = self.part(node, v::ANNOTATED_PROPERTY)?;
        if !self.kinds.is(predicate, RESERVED | OBJECT | DATA) || self.is_annotation(predicate) {
            return Ok(());
        }
        let object = self.part(node, v::ANNOTATED_TARGET)?;
        if subject.is_literal() || predicate == v::ANNOTATED_SOURCE {
            return unread("what is annotated is no axiom");
        }
        let same = |other: Term| {
            other == object || (other.is_literal() && self.graph.literal(other) == self.graph.literal(object))
        };
        let is_stated = self.graph.about(subject).any(|(stated, other)| stated == predicate && same(other));
        if is_stated { Ok(()) } else { self.triple([subject, predicate, object]) }
    }

    /// OWL 1 defines a class by giving an expression a name.
    fn definition(&mut self, [subject, constructor, argument]: Triple) -> Mapped<()> {
        if self.graph.is_blank(subject) || self.kinds.is(subject, DATATYPE) {
            return Ok(());
        }
        let pair = [self.class(subject)?, self.construct(subject, constructor, argument, Sort::Individuals)?];
        self.state(Axiom::EquivalentClasses(sorted(pair)))
    }

    fn class_axiom(&mut self, [subject, predicate, object]: Triple) -> Mapped<()> {
        if predicate == v::EQUIVALENT_CLASS && self.kinds.is(subject, DATATYPE) {
            return Ok(());
        }
        if self.kinds.is(subject, DATATYPE) && self.kinds.is(object, DATATYPE) {
            return unread("OWL relates datatypes only by definitions");
        }
        let class = self.class(subject)?;
        let axiom = match predicate {
            v::SUB_CLASS_OF => Axiom::SubClassOf(class, self.class(object)?),
            v::EQUIVALENT_CLASS => Axiom::EquivalentClasses(sorted([class, self.class(object)?])),
            v::DISJOINT_WITH => Axiom::DisjointClasses(sorted([class, self.class(object)?])),
            v::HAS_KEY => {
                Axiom::HasKey(class, self.each(object, |mapper, key| Ok(mapper.role_with(key, v::THING)?.0))?.into())
            }
            _ => {
                let parts = self.expressions(object, Sort::Individuals)?;
                let union = self.construct(subject, v::UNION_OF, object, Sort::Individuals)?;
                self.disjoint_classes(parts)?;
                Axiom::EquivalentClasses([class, union].into())
            }
        };
        self.state(axiom)
    }

    fn disjoint_classes(&mut self, classes: Vec<ClassExpression>) -> Mapped<()> {
        distinct(classes).map_or(Ok(()), |classes| self.state(Axiom::DisjointClasses(classes)))
    }

    fn property_axiom(&mut self, [subject, predicate, object]: Triple) -> Mapped<()> {
        if self.is_annotation(subject) || (predicate == v::SUB_PROPERTY_OF && self.is_annotation(object)) {
            return Ok(());
        }
        let (role, sort) = self.role_with(subject, if self.kinds.is(object, DATA) { v::LITERAL } else { object })?;
        let axiom = match predicate {
            v::DOMAIN => Axiom::Domain(role, self.class(object)?),
            v::RANGE => Axiom::Range(role, self.expression(object, sort)?),
            v::SUB_PROPERTY_OF => Axiom::SubPropertyOf(role, self.role(object, sort)?),
            v::EQUIVALENT_PROPERTY => Axiom::EquivalentProperties(sorted([role, self.role(object, sort)?])),
            v::PROPERTY_DISJOINT_WITH => Axiom::DisjointProperties(sorted([role, self.role(object, sort)?])),
            _ if sort == Sort::Literals => return unread("a data property has no inverse and is in no chain"),
            v::INVERSE_OF => {
                let other = self.role(object, sort)?;
                Axiom::InverseProperties(role.min(other), role.max(other))
            }
            _ => match self.each(object, |mapper, link| mapper.role(link, sort))?.as_slice() {
                [] => return unread("the chain is empty"),
                &[only] => Axiom::SubPropertyOf(only, role),
                chain => Axiom::PropertyChain(chain.into(), role),
            },
        };
        self.state(axiom)
    }

    fn members(&mut self, [node, predicate, list]: Triple) -> Mapped<()> {
        let is = |class| self.graph.about(node).any(|part| part == (v::TYPE, class));
        if is(v::ALL_DISJOINT_CLASSES) {
            let classes = self.expressions(list, Sort::Individuals)?;
            self.disjoint_classes(classes)
        } else if is(v::ALL_DISJOINT_PROPERTIES) {
            let roles = self.each(list, |mapper, property| Ok(mapper.role_with(property, v::THING)?.0))?;
            distinct(roles).map_or(Ok(()), |roles| self.state(Axiom::DisjointProperties(roles)))
        } else if is(v::ALL_DIFFERENT) || predicate == v::DISTINCT_MEMBERS {
            let names = self.each(list, |mapper, name| mapper.value(name, Sort::Individuals))?;
            distinct(names).map_or(Ok(()), |names| self.state(Axiom::DifferentIndividuals(names)))
        } else {
            unread("nothing says whether the members are disjoint or different")
        }
    }
}

/// One order for both ways of stating a symmetric axiom.
fn sorted<T: Ord>(mut pair: [T; 2]) -> Box<[T]> {
    pair.sort_unstable();
    pair.into()
}

/// The members as the set that OWL takes them for, unless there are too few for it to say anything.
fn distinct<T: Ord>(mut members: Vec<T>) -> Option<Box<[T]>> {
    members.sort_unstable();
    members.dedup();
    (members.len() > 1).then(|| members.into())
}
