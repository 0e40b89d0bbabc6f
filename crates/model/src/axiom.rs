//! The logical axioms of OWL 2. Object and data properties share one set of constructors.

use crate::{Constant, Predicate};

/// A property, or the inverse of an object property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Role {
    /// The named property.
    pub property: Predicate,
    /// Whether it is read backwards.
    pub inverse: bool,
}

impl Role {
    /// The same property, read the other way.
    pub fn inverted(self) -> Self {
        Self { inverse: !self.inverse, ..self }
    }

    /// Its place in a table with two rows for each predicate.
    pub fn index(self) -> usize {
        self.property.index() * 2 + usize::from(self.inverse)
    }
}

impl From<Predicate> for Role {
    fn from(property: Predicate) -> Self {
        Self { property, inverse: false }
    }
}

/// A datatype, perhaps restricted.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Datatype {
    /// Its IRI.
    pub iri: String,
    /// Each facet's local name, such as `minInclusive`, with its value.
    pub facets: Vec<(String, Constant)>,
}

/// A class expression or, as the filler or range of a data property, a data range.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum ClassExpression {
    /// A named class.
    Named(Predicate),
    /// C ⊓ D
    And(Box<[Self]>),
    /// C ⊔ D
    Or(Box<[Self]>),
    /// ¬C
    Not(Box<Self>),
    /// ∃r.C
    Some(Role, Box<Self>),
    /// ∀r.C
    All(Role, Box<Self>),
    /// ≥n r.C
    AtLeast(u32, Role, Box<Self>),
    /// ≤n r.C
    AtMost(u32, Role, Box<Self>),
    /// =n r.C
    Exactly(u32, Role, Box<Self>),
    /// {a, b}, of individuals or of literals
    OneOf(Box<[Constant]>),
    /// ∃r.{a}
    HasValue(Role, Constant),
    /// ∃r.Self
    HasSelf(Role),
    /// The values of a datatype.
    Datatype(Box<Datatype>),
}

impl ClassExpression {
    /// `owl:Thing`, and `rdfs:Literal` too.
    pub const THING: Self = Self::Named(Predicate::THING);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self::Named(Predicate::NOTHING);

    /// Shows every name in the expression to the callbacks, which may replace it.
    pub fn rename(&mut self, predicate: &mut dyn FnMut(&mut Predicate), constant: &mut dyn FnMut(&mut Constant)) {
        match self {
            Self::Named(class) => predicate(class),
            Self::And(parts) | Self::Or(parts) => parts.iter_mut().for_each(|part| part.rename(predicate, constant)),
            Self::Not(inner) => inner.rename(predicate, constant),
            Self::Some(role, filler)
            | Self::All(role, filler)
            | Self::AtLeast(_, role, filler)
            | Self::AtMost(_, role, filler)
            | Self::Exactly(_, role, filler) => {
                predicate(&mut role.property);
                filler.rename(predicate, constant);
            }
            Self::OneOf(members) => members.iter_mut().for_each(constant),
            Self::HasValue(role, value) => {
                predicate(&mut role.property);
                constant(value);
            }
            Self::HasSelf(role) => predicate(&mut role.property),
            Self::Datatype(datatype) => datatype.facets.iter_mut().for_each(|(_, value)| constant(value)),
        }
    }
}

impl From<Predicate> for ClassExpression {
    fn from(class: Predicate) -> Self {
        Self::Named(class)
    }
}

/// What an axiom can say of one property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[expect(missing_docs, reason = "these are the words of OWL")]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
}

/// A logical axiom. Readers expand disjoint unions and datatype definitions.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axiom {
    /// C ⊑ D
    SubClassOf(ClassExpression, ClassExpression),
    /// C ≡ D
    EquivalentClasses(Box<[ClassExpression]>),
    /// The classes are pairwise disjoint.
    DisjointClasses(Box<[ClassExpression]>),
    /// r ⊑ s
    SubPropertyOf(Role, Role),
    /// r₁ ∘ … ∘ rₙ ⊑ s, with n ≥ 2
    PropertyChain(Box<[Role]>, Role),
    /// r ≡ s
    EquivalentProperties(Box<[Role]>),
    /// The properties are pairwise disjoint.
    DisjointProperties(Box<[Role]>),
    /// r ≡ s⁻
    InverseProperties(Role, Role),
    /// ∃r.⊤ ⊑ C
    Domain(Role, ClassExpression),
    /// ⊤ ⊑ ∀r.C
    Range(Role, ClassExpression),
    /// The property is functional, transitive and so on.
    Characteristic(Role, Characteristic),
    /// Named members of the class that agree on these properties are the same.
    HasKey(ClassExpression, Box<[Role]>),
    /// C(a)
    ClassAssertion(ClassExpression, Constant),
    /// r(a, b)
    PropertyAssertion(Predicate, Constant, Constant),
    /// ¬r(a, b)
    NegativePropertyAssertion(Predicate, Constant, Constant),
    /// a = b
    SameIndividual(Box<[Constant]>),
    /// The individuals are pairwise different.
    DifferentIndividuals(Box<[Constant]>),
}

impl Axiom {
    /// Whether it is a fact about individuals.
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::ClassAssertion(..)
                | Self::PropertyAssertion(..)
                | Self::NegativePropertyAssertion(..)
                | Self::SameIndividual(_)
                | Self::DifferentIndividuals(_)
        )
    }

    /// Shows every name in the axiom to the callbacks, which may replace it.
    pub fn rename(&mut self, predicate: &mut dyn FnMut(&mut Predicate), constant: &mut dyn FnMut(&mut Constant)) {
        let mut roles = |roles: &mut [Role]| roles.iter_mut().for_each(|role| predicate(&mut role.property));
        match self {
            Self::SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(|class| class.rename(predicate, constant)),
            Self::EquivalentClasses(classes) | Self::DisjointClasses(classes) => {
                classes.iter_mut().for_each(|class| class.rename(predicate, constant));
            }
            Self::SubPropertyOf(first, second) | Self::InverseProperties(first, second) => {
                [first, second].into_iter().for_each(|role| predicate(&mut role.property));
            }
            Self::PropertyChain(chain, sup) => {
                roles(chain);
                predicate(&mut sup.property);
            }
            Self::EquivalentProperties(all) | Self::DisjointProperties(all) => roles(all),
            Self::Domain(role, class) | Self::Range(role, class) => {
                predicate(&mut role.property);
                class.rename(predicate, constant);
            }
            Self::Characteristic(role, _) => predicate(&mut role.property),
            Self::HasKey(class, key) => {
                roles(key);
                class.rename(predicate, constant);
            }
            Self::ClassAssertion(class, individual) => {
                class.rename(predicate, constant);
                constant(individual);
            }
            Self::PropertyAssertion(property, subject, object)
            | Self::NegativePropertyAssertion(property, subject, object) => {
                predicate(property);
                [subject, object].into_iter().for_each(constant);
            }
            Self::SameIndividual(all) | Self::DifferentIndividuals(all) => all.iter_mut().for_each(constant),
        }
    }
}
