//! Expressions over properties, and what OWL can say of them.

use crate::{Axiom, ClassExpression, Role};

/// A property, or an EDOAL expression over properties.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PropertyExpression {
    /// A property or its inverse.
    Role(Role),
    /// The pairs in all parts.
    And(Vec<Self>),
    /// The pairs in some part.
    Or(Vec<Self>),
    /// The ends of a path through the parts.
    Compose(Vec<Self>),
    /// All pairs whose subject is in the class.
    Domain(ClassExpression),
    /// All pairs whose object is in the class or data range.
    Range(ClassExpression),
}

impl PropertyExpression {
    /// The same pairs, read backwards.
    pub fn inverted(self) -> Self {
        let each = |parts: Vec<Self>| parts.into_iter().map(Self::inverted);
        match self {
            Self::Role(role) => Self::Role(role.inverted()),
            Self::And(parts) => Self::And(each(parts).collect()),
            Self::Or(parts) => Self::Or(each(parts).collect()),
            Self::Compose(parts) => Self::Compose(each(parts).rev().collect()),
            Self::Domain(class) => Self::Range(class),
            Self::Range(class) => Self::Domain(class),
        }
    }

    /// ∃self.filler, if OWL can say it.
    pub fn some(&self, filler: ClassExpression) -> Option<ClassExpression> {
        match self {
            Self::Role(role) => Some(ClassExpression::Some(*role, Box::new(filler))),
            Self::Or(parts) => {
                parts.iter().map(|part| part.some(filler.clone())).collect::<Option<_>>().map(ClassExpression::Or)
            }
            Self::Compose(parts) => parts.iter().rev().try_fold(filler, |filler, step| step.some(filler)),
            Self::And(_) => {
                let (domains, core, ranges) = self.restricted()?;
                Some(intersection(domains, core.some(intersection(ranges, filler))?))
            }
            Self::Domain(_) | Self::Range(_) => None,
        }
    }

    /// ∀self.filler, if OWL can say it.
    pub fn all(&self, filler: ClassExpression) -> Option<ClassExpression> {
        match self {
            Self::Role(role) => Some(ClassExpression::All(*role, Box::new(filler))),
            Self::Or(parts) => {
                parts.iter().map(|part| part.all(filler.clone())).collect::<Option<_>>().map(ClassExpression::And)
            }
            Self::Compose(parts) => parts.iter().rev().try_fold(filler, |filler, step| step.all(filler)),
            Self::And(_) => {
                let (domains, core, ranges) = self.restricted()?;
                Some(implication(domains, core.all(implication(ranges, filler))?))
            }
            Self::Domain(_) | Self::Range(_) => None,
        }
    }

    /// Axioms that say exactly self ⊑ sup, if there are any.
    pub(crate) fn inclusion(&self, sup: &Self) -> Option<Vec<Axiom>> {
        let axiom = match (self, sup) {
            (Self::Or(parts), _) => return every(parts, |part| part.inclusion(sup)),
            (_, Self::And(parts)) => return every(parts, |part| self.inclusion(part)),
            (Self::Role(sub), Self::Role(sup)) => Axiom::SubPropertyOf(*sub, *sup),
            (Self::Role(role), Self::Domain(class)) => Axiom::Domain(*role, class.clone()),
            (Self::Role(role), Self::Range(class)) => Axiom::Range(*role, class.clone()),
            (Self::Compose(steps), Self::Role(sup)) if steps.len() > 1 => {
                Axiom::PropertyChain(steps.iter().map(Self::role).collect::<Option<_>>()?, *sup)
            }
            (_, Self::Domain(class)) => Axiom::SubClassOf(self.some(ClassExpression::THING)?, class.clone()),
            (_, Self::Range(class)) => Axiom::SubClassOf(ClassExpression::THING, self.all(class.clone())?),
            _ => return None,
        };
        Some(vec![axiom])
    }

    /// Axioms that say exactly that the two share no pair, if there are any.
    pub(crate) fn disjointness(&self, other: &Self) -> Option<Vec<Axiom>> {
        match (self, other) {
            (Self::Or(parts), rest) | (rest, Self::Or(parts)) => every(parts, |part| part.disjointness(rest)),
            _ => Some(vec![Axiom::DisjointProperties([self.role()?, other.role()?].into())]),
        }
    }

    fn role(&self) -> Option<Role> {
        if let Self::Role(role) = self { Some(*role) } else { None }
    }

    /// Splits a conjunction into its domains, its one other part and its ranges.
    fn restricted(&self) -> Option<(Vec<ClassExpression>, &Self, Vec<ClassExpression>)> {
        let (mut domains, mut cores, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        let mut open = vec![self];
        while let Some(part) = open.pop() {
            match part {
                Self::And(parts) => open.extend(parts.iter().rev()),
                Self::Domain(class) => domains.push(class.clone()),
                Self::Range(class) => ranges.push(class.clone()),
                core => cores.push(core),
            }
        }
        (cores.len() == 1).then(|| (domains, cores[0], ranges))
    }
}

fn every(
    parts: &[PropertyExpression],
    axioms: impl Fn(&PropertyExpression) -> Option<Vec<Axiom>>,
) -> Option<Vec<Axiom>> {
    Some(parts.iter().map(axioms).collect::<Option<Vec<_>>>()?.concat())
}

fn intersection(mut classes: Vec<ClassExpression>, last: ClassExpression) -> ClassExpression {
    if last != ClassExpression::THING || classes.is_empty() {
        classes.push(last);
    }
    if classes.len() == 1 { classes.remove(0) } else { ClassExpression::And(classes.into()) }
}

fn implication(conditions: Vec<ClassExpression>, conclusion: ClassExpression) -> ClassExpression {
    if conditions.is_empty() {
        return conclusion;
    }
    let unmet = conditions.into_iter().map(|condition| ClassExpression::Not(Box::new(condition)));
    ClassExpression::Or(unmet.chain([conclusion]).collect())
}

#[cfg(test)]
mod tests {
    use super::PropertyExpression::{And, Compose, Domain, Or, Range};
    use super::*;
    use crate::{Predicate, Symbols};

    fn role(letter: char) -> PropertyExpression {
        PropertyExpression::Role(Predicate(letter.into()).into())
    }

    fn class(letter: char) -> ClassExpression {
        Predicate(letter.into()).into()
    }

    fn said(sub: &PropertyExpression, sup: &PropertyExpression) -> Option<String> {
        let name = |p: Predicate| if p.is_built_in() { "Thing".into() } else { char::from(p.0 as u8).to_string() };
        let sentences: Vec<_> = sub.inclusion(sup)?.iter().map(|a| a.text(&Symbols::default(), &name)).collect();
        Some(sentences.join("; "))
    }

    #[test]
    fn inclusions_become_axioms() {
        let restricted = And(vec![role('s'), Domain(class('C')), Range(class('D'))]);
        assert_eq!(said(&role('r'), &restricted).unwrap(), "r is a subproperty of s; r has domain C; r has range D");
        assert_eq!(said(&restricted, &Domain(class('E'))).unwrap(), "(C and (s some D)) is a subclass of E");
        let paths = Or(vec![role('q'), Compose(vec![role('r'), role('s')]).inverted()]);
        assert_eq!(said(&paths, &role('t')).unwrap(), "q is a subproperty of t; inverse s then inverse r implies t");
    }

    #[test]
    fn what_owl_cannot_say_gives_no_axiom() {
        assert_eq!(said(&And(vec![role('r'), role('s')]), &role('t')), None);
        assert_eq!(said(&role('t'), &And(vec![role('q'), Compose(vec![role('r'), role('s')])])), None);
        assert_eq!(said(&role('t'), &Or(vec![role('r'), role('s')])), None);
    }
}
