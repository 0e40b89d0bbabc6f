//! Class expressions, data ranges and property expressions.

use credalign_model::{ClassExpression, Constant, Datatype, Kind, Role, XSD, local_name};

use super::{Fault, Mapped, Mapper, unread};
use crate::ontology::NESTING_LIMIT;
use crate::ontology::graph::Term;
use crate::ontology::kinds::{ANNOTATION, CLASS, DATA, DATATYPE, OBJECT};
use crate::ontology::vocabulary as v;

/// What the members of an expression are.
#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Individuals,
    Literals,
}

impl Mapper<'_> {
    pub(super) fn class(&mut self, term: Term) -> Mapped<ClassExpression> {
        self.expression(term, Sort::Individuals)
    }

    pub(super) fn expression(&mut self, term: Term, sort: Sort) -> Mapped<ClassExpression> {
        let limit = || Fault::Limit("shared blank nodes expand past the limit on the size of expressions".into());
        self.parts_left = self.parts_left.checked_sub(1).ok_or_else(limit)?;
        if self.graph.is_blank(term) {
            return self.nested(term, |mapper| mapper.anonymous(term, sort));
        }
        match (term, sort) {
            (v::THING | v::RESOURCE, _) | (v::LITERAL, Sort::Literals) => Ok(ClassExpression::THING),
            _ if term.is_literal() => unread(format!("{} is a literal, not a class", self.graph.show(term))),
            (_, Sort::Literals) => self.nested(term, |mapper| mapper.named_datatype(term)),
            _ if self.kinds.is(term, DATATYPE) && !self.kinds.is(term, CLASS) => {
                unread(format!("{} is a datatype, not a class", self.graph.show(term)))
            }
            _ => self.names.predicate(term, Kind::Class).map_or_else(|| unread("no class"), |class| Ok(class.into())),
        }
    }

    fn nested(
        &mut self,
        term: Term,
        read: impl FnOnce(&mut Self) -> Mapped<ClassExpression>,
    ) -> Mapped<ClassExpression> {
        if self.open.contains(&term) {
            return unread("an expression contains itself");
        }
        if self.open.len() == NESTING_LIMIT {
            return Err(Fault::Limit(format!("expressions are nested deeper than the limit of {NESTING_LIMIT}")));
        }
        self.open.push(term);
        let expression = read(self);
        self.open.pop();
        expression
    }

    /// A datatype stands for its definition, if it has one.
    fn named_datatype(&mut self, term: Term) -> Mapped<ClassExpression> {
        let is_definition =
            |&(predicate, _): &(Term, Term)| predicate == v::EQUIVALENT_CLASS || v::is_constructor(predicate);
        let is_built_in = self.graph.iri(term).is_some_and(|iri| iri.starts_with(XSD));
        if !is_built_in && self.kinds.is(term, CLASS) && !self.kinds.is(term, DATATYPE) {
            return unread(format!("{} is a class, not a datatype", self.graph.show(term)));
        }
        match self.graph.about(term).find(is_definition).filter(|_| !is_built_in) {
            Some((v::EQUIVALENT_CLASS, definition)) => self.expression(definition, Sort::Literals),
            Some(_) => self.anonymous(term, Sort::Literals),
            None => self.datatype(term, Vec::new()),
        }
    }

    fn datatype(&self, term: Term, facets: Vec<(String, Constant)>) -> Mapped<ClassExpression> {
        let Some(iri) = self.graph.iri(term) else { return unread("a restricted datatype has no name") };
        Ok(ClassExpression::Datatype(Box::new(Datatype { iri: iri.to_string(), facets })))
    }

    fn anonymous(&mut self, node: Term, sort: Sort) -> Mapped<ClassExpression> {
        let graph = self.graph;
        let constructors = || graph.about(node).filter(|&(predicate, _)| v::is_constructor(predicate));
        let Some((constructor, argument)) = constructors().last() else {
            return unread("a blank node stands for a class but does not say which");
        };
        let same =
            |other: Term| other == argument || graph.text(other).is_some_and(|t| Some(t) == graph.text(argument));
        for (extra, _) in constructors().filter(|&(predicate, other)| predicate != constructor || !same(other)) {
            let (extra, first) = (graph.show(extra), graph.show(constructor));
            self.remarks.push(format!("one blank node has both {first} and {extra}; only the first is used"));
        }
        self.construct(node, constructor, argument, sort)
    }

    /// The expression that one triple of `node` describes.
    pub(super) fn construct(
        &mut self,
        node: Term,
        constructor: Term,
        argument: Term,
        sort: Sort,
    ) -> Mapped<ClassExpression> {
        let single = |mut parts: Vec<ClassExpression>, none, many: fn(_) -> _| match parts.len() {
            0 | 1 => parts.pop().unwrap_or(none),
            _ => many(parts.into_boxed_slice()),
        };
        Ok(match constructor {
            v::INTERSECTION_OF => {
                single(self.expressions(argument, sort)?, ClassExpression::THING, ClassExpression::And)
            }
            v::UNION_OF => single(self.expressions(argument, sort)?, ClassExpression::NOTHING, ClassExpression::Or),
            v::COMPLEMENT_OF | v::DATATYPE_COMPLEMENT_OF => {
                ClassExpression::Not(self.expression(argument, sort)?.into())
            }
            v::ONE_OF if argument == v::NIL => ClassExpression::NOTHING,
            v::ONE_OF => {
                ClassExpression::OneOf(self.each(argument, |mapper, member| mapper.value(member, sort))?.into())
            }
            v::ON_DATATYPE if sort == Sort::Literals => self.restricted_datatype(node, argument)?,
            v::ON_DATATYPE => return unread("a data range stands where a class must"),
            _ if sort == Sort::Literals => return unread("a restriction stands where a data range must"),
            _ => self.restriction(node, constructor, argument)?,
        })
    }

    pub(super) fn expressions(&mut self, list: Term, sort: Sort) -> Mapped<Vec<ClassExpression>> {
        self.each(list, |mapper, member| mapper.expression(member, sort))
    }

    /// Reads each member of a list.
    pub(super) fn each<T>(&mut self, list: Term, read: impl Fn(&mut Self, Term) -> Mapped<T>) -> Mapped<Vec<T>> {
        let Some(members) = self.graph.list(list) else { return unread("a list is broken or runs in a circle") };
        self.parts_left = self.parts_left.saturating_sub(members.len());
        members.into_iter().map(|member| read(self, member)).collect()
    }

    fn restricted_datatype(&mut self, node: Term, base: Term) -> Mapped<ClassExpression> {
        let facets = self.each(self.part(node, v::WITH_RESTRICTIONS)?, |mapper, restriction| {
            let graph = mapper.graph;
            let facet = graph.about(restriction).find(|(_, value)| value.is_literal());
            match facet.and_then(|(facet, value)| Some((graph.iri(facet)?, value))) {
                Some((facet, value)) => Ok((local_name(facet).to_owned(), mapper.names.constant(value))),
                None => unread("a facet has no value"),
            }
        })?;
        match self.expression(base, Sort::Literals)? {
            ClassExpression::Datatype(mut datatype) => {
                datatype.facets.extend(facets);
                Ok(ClassExpression::Datatype(datatype))
            }
            _ => self.datatype(base, facets),
        }
    }

    fn restriction(&mut self, node: Term, constructor: Term, argument: Term) -> Mapped<ClassExpression> {
        let qualifier = self.graph.about(node).find(|part| matches!(part.0, v::ON_CLASS | v::ON_DATA_RANGE));
        let filler = match constructor {
            v::SOME_VALUES_FROM | v::ALL_VALUES_FROM | v::HAS_VALUE => argument,
            v::MIN_QUALIFIED | v::MAX_QUALIFIED | v::EXACTLY_QUALIFIED if qualifier.is_none() => {
                return unread("a qualified cardinality has no owl:onClass");
            }
            _ => qualifier.map_or(v::THING, |(_, filler)| filler),
        };
        let (role, sort) = self.role_with(self.part(node, v::ON_PROPERTY)?, filler)?;
        Ok(match constructor {
            v::HAS_VALUE => ClassExpression::HasValue(role, self.value(filler, sort)?),
            v::HAS_SELF => match self.graph.text(argument) {
                Some(("true" | "1", _)) if sort == Sort::Individuals => ClassExpression::HasSelf(role),
                _ => return unread("owl:hasSelf needs an object property and the value true"),
            },
            _ => {
                let filler = Box::new(self.expression(filler, sort)?);
                match constructor {
                    v::SOME_VALUES_FROM => ClassExpression::Some(role, filler),
                    v::ALL_VALUES_FROM => ClassExpression::All(role, filler),
                    v::MIN | v::MIN_QUALIFIED => ClassExpression::AtLeast(self.number(argument)?, role, filler),
                    v::MAX | v::MAX_QUALIFIED => ClassExpression::AtMost(self.number(argument)?, role, filler),
                    _ => ClassExpression::Exactly(self.number(argument)?, role, filler),
                }
            }
        })
    }

    fn number(&self, term: Term) -> Mapped<u32> {
        let number = self.graph.text(term).and_then(|(text, _)| text.trim().parse().ok());
        number.map_or_else(|| unread(format!("{} is no cardinality", self.graph.show(term))), Ok)
    }

    /// The one object that `node` must have for this predicate.
    pub(super) fn part(&self, node: Term, predicate: Term) -> Mapped<Term> {
        let mut objects = self.graph.about(node).filter(|part| part.0 == predicate).map(|part| part.1);
        match objects.next() {
            Some(object) if objects.all(|other| other == object) => Ok(object),
            Some(_) => unread(format!("{} is given twice", self.graph.show(predicate))),
            None => unread(format!("{} is missing", self.graph.show(predicate))),
        }
    }

    /// An individual or a literal, as `sort` demands.
    pub(super) fn value(&mut self, term: Term, sort: Sort) -> Mapped<Constant> {
        match (term.is_literal(), sort) {
            (true, Sort::Individuals) => unread(format!("{} is a literal, not an individual", self.graph.show(term))),
            (false, Sort::Literals) => unread(format!("{} is an individual, not a literal", self.graph.show(term))),
            _ => Ok(self.names.constant(term)),
        }
    }

    /// A property expression, and the sort of its values. `filler` decides if the IRI names two properties.
    pub(super) fn role_with(&mut self, term: Term, filler: Term) -> Mapped<(Role, Sort)> {
        let data =
            self.kinds.is(term, DATA) && (!self.kinds.is(term, OBJECT) || self.kinds.is_data(self.graph, filler));
        let sort = if data { Sort::Literals } else { Sort::Individuals };
        Ok((self.role(term, sort)?, sort))
    }

    /// A property expression whose values must be of this sort.
    pub(super) fn role(&mut self, term: Term, sort: Sort) -> Mapped<Role> {
        let inverse = self.graph.is_blank(term) && sort == Sort::Individuals;
        let named = if inverse { self.part(term, v::INVERSE_OF)? } else { term };
        let (kind, flag, wanted) = match sort {
            Sort::Individuals => (Kind::ObjectProperty, OBJECT, "an object property"),
            Sort::Literals => (Kind::DataProperty, DATA, "a data property"),
        };
        let fits = self.kinds.is(named, flag) || !self.kinds.is(named, OBJECT | DATA | ANNOTATION);
        match fits.then(|| self.names.predicate(named, kind)).flatten() {
            Some(property) => Ok(Role { property, inverse }),
            None => unread(format!("{} is not {wanted}", self.graph.show(named))),
        }
    }
}
