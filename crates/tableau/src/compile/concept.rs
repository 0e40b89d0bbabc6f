//! Class expressions with three constructors, stored once each and negated for free.

use std::ops::Not;

use credalign_model::{ClassExpression, Constant, DataRange, Predicate, Role};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Compiler;
use crate::reason::Reason;
use crate::rules::{Assertion, Atom, Meaning};

/// A form or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Concept {
    core: Core,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Core {
    Atom(Atom),
    Stored(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Atom(Atom),
    /// Of at least two parts, none of which is a conjunction.
    And(SmallVec<[Concept; 2]>),
    /// ≥n r.C, with n ≥ 1. The filler of a data property is an atom, never negated.
    AtLeast(u32, Role, Concept),
}

impl Concept {
    pub const THING: Self = Self { core: Core::Atom(Atom::THING), negated: false };
    pub const NOTHING: Self = Self { negated: true, ..Self::THING };
}

impl From<Atom> for Concept {
    fn from(atom: Atom) -> Self {
        if atom == Atom::NOTHING { Self::NOTHING } else { Self { core: Core::Atom(atom), negated: false } }
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self { negated: !self.negated, ..self }
    }
}

#[derive(Debug, Default)]
pub struct Concepts {
    forms: Vec<Form>,
    positions: FxHashMap<Form, u32>,
}

impl Concepts {
    /// The form of the concept, whether or not it is negated.
    pub fn form(&self, concept: Concept) -> Form {
        match concept.core {
            Core::Atom(atom) => Form::Atom(atom),
            Core::Stored(position) => self.forms[position as usize].clone(),
        }
    }

    /// The parts of a conjunction; the concept alone if it is none.
    pub fn conjuncts(&self, concept: Concept) -> SmallVec<[Concept; 2]> {
        match self.form(concept) {
            Form::And(parts) if !concept.negated => parts,
            _ if concept == Concept::THING => SmallVec::new(),
            _ => SmallVec::from_slice(&[concept]),
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let mut parts: SmallVec<[Concept; 2]> = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        parts.sort_unstable();
        parts.dedup();
        match parts[..] {
            [] => Concept::THING,
            [only] => only,
            [Concept::NOTHING, ..] => Concept::NOTHING,
            _ => self.store(Form::And(parts)),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn at_least(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        match (count, filler) {
            (0, _) => Concept::THING,
            (_, Concept::NOTHING) => Concept::NOTHING,
            _ => self.store(Form::AtLeast(count, role, filler)),
        }
    }

    fn store(&mut self, form: Form) -> Concept {
        let position = *self.positions.entry(form).or_insert_with_key(|form| {
            self.forms.push(form.clone());
            self.forms.len() as u32 - 1
        });
        Concept { core: Core::Stored(position), negated: false }
    }
}

impl Compiler<'_> {
    pub(super) fn concept(&mut self, class: &ClassExpression) -> Concept {
        match class {
            ClassExpression::Named(class) => Atom(class.0).into(),
            ClassExpression::And(parts) => {
                let parts = self.concept_list(parts);
                self.concepts.and(parts)
            }
            ClassExpression::Or(parts) => {
                let parts = self.concept_list(parts);
                self.concepts.or(parts)
            }
            ClassExpression::Not(inner) => !self.concept(inner),
            ClassExpression::Some(role, filler) => self.at_least(1, *role, filler),
            ClassExpression::All(role, filler) => self.only(*role, filler),
            ClassExpression::AtLeast(count, role, filler) => self.at_least(*count, *role, filler),
            ClassExpression::AtMost(count, role, filler) => !self.at_least(count.saturating_add(1), *role, filler),
            ClassExpression::Exactly(count, role, filler) => {
                let filler = self.filler(*role, filler);
                let [enough, more] = [*count, count.saturating_add(1)].map(|count| self.restrict(count, *role, filler));
                self.concepts.and([enough, !more])
            }
            ClassExpression::OneOf(members) => {
                let members: Vec<Concept> = members.iter().map(|&member| self.nominal(member).into()).collect();
                self.concepts.or(members)
            }
            ClassExpression::HasValue(role, value) => self.at_least(1, *role, &ClassExpression::OneOf([*value].into())),
            ClassExpression::HasSelf(role) if !self.rules.role(*role).is_data => self.looped(*role),
            ClassExpression::HasSelf(_) | ClassExpression::Datatype(_) => self.not_understood(),
        }
    }

    pub(super) fn concept_list(&mut self, classes: &[ClassExpression]) -> Vec<Concept> {
        classes.iter().map(|class| self.concept(class)).collect()
    }

    pub(super) fn at_least(&mut self, count: u32, role: Role, filler: &ClassExpression) -> Concept {
        let filler = self.filler(role, filler);
        self.restrict(count, role, filler)
    }

    /// ∀r.C
    pub(super) fn only(&mut self, role: Role, filler: &ClassExpression) -> Concept {
        let filler = self.filler(role, filler);
        let outside = self.opposite(role, filler);
        !self.restrict(1, role, outside)
    }

    /// ∃r.Self
    pub(super) fn looped(&mut self, role: Role) -> Concept {
        let role = Role::from(role.property);
        self.uses_top_role |= role.property == Predicate::TOP_OBJECT;
        let atom = self.atom(Meaning::Loop(role));
        self.rules.roles[role.index()].looped = Some(atom);
        atom.into()
    }

    pub(super) fn nominal(&mut self, individual: Constant) -> Atom {
        let is_new = !self.by_meaning.contains_key(&Meaning::Nominal(individual));
        let atom = self.atom(Meaning::Nominal(individual));
        if is_new {
            self.assertions.push((Assertion::Member(individual, atom), Reason::NONE));
        }
        atom
    }

    /// The complement of a filler among the values that the role can have.
    pub(super) fn opposite(&mut self, role: Role, filler: Concept) -> Concept {
        if !self.rules.role(role).is_data {
            return !filler;
        }
        let atom = self.implying(filler);
        if let (None, Meaning::Range(range)) = (self.complements.get(&atom), self.rules.meaning(atom)) {
            let complement = self.range(self.rules.ranges[range as usize].clone().complement());
            self.complements.extend([(atom, complement), (complement, atom)]);
        }
        self.complements[&atom].into()
    }

    fn restrict(&mut self, count: u32, role: Role, filler: Concept) -> Concept {
        self.uses_top_role |= role.property == Predicate::TOP_OBJECT;
        if role.property == Predicate::TOP_DATA || (role.inverse && self.rules.role(role).is_data) {
            return self.not_understood();
        }
        self.concepts.at_least(count, role, filler)
    }

    fn filler(&mut self, role: Role, filler: &ClassExpression) -> Concept {
        match filler {
            _ if !self.rules.role(role).is_data => self.concept(filler),
            ClassExpression::Named(Predicate::THING) => Atom::LITERAL.into(),
            _ => {
                let range = DataRange::new(filler, self.symbols);
                self.is_exact &= range.is_exact();
                self.range(range).into()
            }
        }
    }

    fn range(&mut self, range: DataRange) -> Atom {
        if let Some(&atom) = self.by_range.get(&range) {
            return atom;
        }
        let atom = self.push_atom(Meaning::Range(self.rules.ranges.len() as u32));
        self.rules.ranges.push(range.clone());
        self.by_range.insert(range, atom);
        atom
    }

    /// A class of which nothing is known, in place of an expression that OWL 2 DL does not have.
    fn not_understood(&mut self) -> Concept {
        self.is_exact = false;
        self.fresh_atom().into()
    }
}
