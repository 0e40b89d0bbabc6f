//! Class expressions in negation normal form.

use credalign_model::{ClassExpression, Constant, Kind, Predicate, Role, Symbols};

use super::Concept;

/// What negation cannot be pushed into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    Class(Concept),
    Nominal(Constant),
    Loop(Role),
    Range(Box<ClassExpression>),
}

/// A class expression with negation only on atoms. Numbers are at least 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    Is(Atom),
    IsNot(Atom),
    And(Vec<Self>),
    Or(Vec<Self>),
    All(Role, Box<Self>),
    AtLeast(u32, Role, Box<Self>),
    AtMost(u32, Role, Box<Self>),
}

impl Formula {
    pub const TOP: Self = Self::Is(Atom::Class(Concept::THING));
    pub const BOTTOM: Self = Self::Is(Atom::Class(Concept::NOTHING));

    pub fn class(concept: Concept) -> Self {
        Self::Is(Atom::Class(concept))
    }

    pub fn of(expression: &ClassExpression, symbols: &Symbols) -> Self {
        use ClassExpression as E;
        let each = |parts: &[E]| parts.iter().map(|part| Self::of(part, symbols)).collect::<Vec<_>>();
        let filler = |role: &Role, filler| Self::filler(*role, filler, symbols);
        match expression {
            E::Named(class) => Self::class((*class).into()),
            E::And(parts) => Self::and(each(parts)),
            E::Or(parts) => Self::or(each(parts)),
            E::Not(inner) => Self::of(inner, symbols).negated(),
            E::Some(role, class) => Self::at_least(1, *role, filler(role, class)),
            E::All(role, class) => Self::all(*role, filler(role, class)),
            E::AtLeast(n, role, class) => Self::at_least(*n, *role, filler(role, class)),
            E::AtMost(n, role, class) => Self::at_most(*n, *role, filler(role, class)),
            E::Exactly(n, role, class) => Self::and([
                Self::at_least(*n, *role, filler(role, class)),
                Self::at_most(*n, *role, filler(role, class)),
            ]),
            E::OneOf(members) => Self::or(members.iter().map(|&member| Self::Is(Atom::Nominal(member)))),
            E::HasValue(role, value) => {
                Self::at_least(1, *role, Self::filler(*role, &E::OneOf([*value].into()), symbols))
            }
            E::HasSelf(role) => Self::Is(Atom::Loop(*role)),
            E::Datatype(_) => Self::Is(Atom::Range(Box::new(expression.clone()))),
        }
    }

    /// The filler of a restriction: one atom if it is a data range.
    pub fn filler(role: Role, filler: &ClassExpression, symbols: &Symbols) -> Self {
        if symbols.kind(role.property) != Kind::DataProperty || role.inverse {
            return Self::of(filler, symbols);
        }
        match filler {
            ClassExpression::Named(Predicate::THING) => Self::class(Concept::LITERAL),
            ClassExpression::Named(Predicate::NOTHING) => Self::BOTTOM,
            range => Self::Is(Atom::Range(Box::new(range.clone()))),
        }
    }

    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Self::And(inner) = part { inner } else { vec![part] });
        Self::join(flat, Self::TOP, Self::BOTTOM, Self::And)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Self::Or(inner) = part { inner } else { vec![part] });
        Self::join(flat, Self::BOTTOM, Self::TOP, Self::Or)
    }

    fn join(parts: impl Iterator<Item = Self>, neutral: Self, absorbing: Self, many: fn(Vec<Self>) -> Self) -> Self {
        let mut parts: Vec<Self> = parts.filter(|part| *part != neutral).collect();
        parts.dedup();
        match parts.len() {
            _ if parts.contains(&absorbing) => absorbing,
            0 | 1 => parts.pop().unwrap_or(neutral),
            _ => many(parts),
        }
    }

    pub fn all(role: Role, filler: Self) -> Self {
        let trivial = filler == Self::TOP || filler == Self::class(Concept::LITERAL);
        if trivial { Self::TOP } else { Self::All(role, Box::new(filler)) }
    }

    pub fn at_least(n: u32, role: Role, filler: Self) -> Self {
        match n {
            0 => Self::TOP,
            _ if filler == Self::BOTTOM => Self::BOTTOM,
            _ => Self::AtLeast(n, role, Box::new(filler)),
        }
    }

    pub fn at_most(n: u32, role: Role, filler: Self) -> Self {
        match n {
            0 => Self::all(role, filler.negated()),
            _ if filler == Self::BOTTOM => Self::TOP,
            _ => Self::AtMost(n, role, Box::new(filler)),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Is(Atom::Class(Concept::THING)) => Self::BOTTOM,
            Self::Is(Atom::Class(Concept::NOTHING)) => Self::TOP,
            Self::Is(atom) => Self::IsNot(atom),
            Self::IsNot(atom) => Self::Is(atom),
            Self::And(parts) => Self::or(parts.into_iter().map(Self::negated)),
            Self::Or(parts) => Self::and(parts.into_iter().map(Self::negated)),
            Self::All(role, filler) => Self::at_least(1, role, filler.negated()),
            Self::AtLeast(n, role, filler) => Self::at_most(n - 1, role, *filler),
            Self::AtMost(n, role, filler) => Self::at_least(n.saturating_add(1), role, *filler),
        }
    }

    /// Whether it can be the body of Horn clauses.
    pub fn is_body(&self) -> bool {
        match self {
            Self::Is(_) => true,
            Self::And(parts) | Self::Or(parts) => parts.iter().all(Self::is_body),
            Self::AtLeast(1, _, filler) => filler.is_body(),
            _ => false,
        }
    }

    /// A subclass that can be the body of Horn clauses: what cannot is replaced by ⊥.
    pub fn body_part(&self) -> Self {
        match self {
            Self::Is(_) => self.clone(),
            Self::And(parts) => Self::and(parts.iter().map(Self::body_part)),
            Self::Or(parts) => Self::or(parts.iter().map(Self::body_part)),
            Self::AtLeast(1, role, filler) => Self::at_least(1, *role, filler.body_part()),
            _ => Self::BOTTOM,
        }
    }
}
