//! Each kind of axiom as clauses.

use credalign_model::{Axiom, Characteristic, ClassExpression, Constant, Kind, Predicate, Role};

use super::formula::Formula;
use super::structure::Normaliser;
use super::{Clause, Concept, NormalForm, Origin};

/// Up to this many disjoint classes are taken pair by pair.
const FEW_CLASSES: usize = 4;
/// Disjoint data properties are reported as a gap if some range has fewer values than this to share out.
const VALUES_FOR_DISJOINT_ROLES: u32 = 1 << 16;

impl Normaliser<'_> {
    pub fn add(&mut self, axiom: &Axiom, origin: Origin) {
        let first = self.normal.clauses.len();
        (self.axiom, self.exact) = (origin, true);
        self.translate(axiom, origin);
        let uses_top = |(clause, _): &(Clause, Origin)| mentions(clause, is_top);
        if !self.exact || self.normal.clauses[first..].iter().any(uses_top) {
            self.normal.gaps.extend(origin.gap());
        }
    }

    pub fn finish(mut self) -> NormalForm {
        for bottom in [Predicate::BOTTOM_OBJECT, Predicate::BOTTOM_DATA] {
            if self.normal.clauses.iter().any(|(clause, _)| mentions(clause, |property| property == bottom)) {
                self.emit(Clause::All(Concept::THING, bottom.into(), Concept::NOTHING), Origin::Definition);
            }
        }
        let gaps = self.ranges.relate(self.symbols, &mut self.normal);
        self.normal.leave_out(gaps);
        self.normal
    }

    fn translate(&mut self, axiom: &Axiom, origin: Origin) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.subsume(sub, sup, origin),
            Axiom::EquivalentClasses(classes) => self.equate(classes, origin),
            Axiom::DisjointClasses(classes) => self.separate_classes(classes, origin),
            Axiom::SubPropertyOf(sub, sup) => self.include(*sub, *sup, origin),
            Axiom::PropertyChain(_, sup) if is_top(sup.property) => {}
            Axiom::PropertyChain(chain, sup) => self.emit(Clause::Chain(chain.clone(), *sup), origin),
            Axiom::EquivalentProperties(roles) => {
                roles.windows(2).for_each(|pair| self.equate_roles(pair[0], pair[1], origin));
            }
            Axiom::DisjointProperties(roles) => {
                for (&r, &s) in pairs(roles) {
                    self.ranges.need_values(self.symbols, VALUES_FOR_DISJOINT_ROLES, r, origin);
                    self.emit(Clause::DisjointRoles(r, s), origin);
                }
            }
            Axiom::InverseProperties(r, s) => self.equate_roles(*r, s.inverted(), origin),
            Axiom::Domain(role, class) => {
                self.imply(self.any_value(*role), Formula::all(role.inverted(), self.formula(class)), origin);
            }
            Axiom::Range(role, class) => {
                self.imply(Concept::THING, Formula::all(*role, Formula::filler(*role, class, self.symbols)), origin);
            }
            Axiom::Characteristic(role, characteristic) => self.characterise(*role, *characteristic, origin),
            Axiom::HasKey(class, roles) => {
                let class = self.body_part(&self.formula(class));
                self.emit(Clause::Key(class, roles.clone()), origin);
            }
            Axiom::ClassAssertion(class, individual) => {
                let class = self.head(self.formula(class));
                self.emit(Clause::Member(class, *individual), origin);
            }
            Axiom::PropertyAssertion(property, ..) if is_top(*property) => {}
            Axiom::PropertyAssertion(property, a, b) => self.emit(Clause::Related(*property, *a, *b), origin),
            Axiom::NegativePropertyAssertion(property, a, b) => {
                let class = self.head(self.formula(&ClassExpression::HasValue((*property).into(), *b)).negated());
                self.emit(Clause::Member(class, *a), origin);
            }
            Axiom::SameIndividual(all) => all.windows(2).for_each(|w| self.emit(Clause::Same(w[0], w[1]), origin)),
            Axiom::DifferentIndividuals(all) => self.separate_individuals(all, origin),
        }
    }

    fn formula(&self, class: &ClassExpression) -> Formula {
        Formula::of(class, self.symbols)
    }

    /// The concept that holds for all values of the role.
    fn any_value(&self, role: Role) -> Concept {
        let literal = self.symbols.kind(role.property) == Kind::DataProperty && !role.inverse;
        if literal { Concept::LITERAL } else { Concept::THING }
    }

    fn subsume(&mut self, sub: &ClassExpression, sup: &ClassExpression, origin: Origin) {
        match sub {
            ClassExpression::Named(Predicate::NOTHING) => {}
            ClassExpression::Named(class) => self.imply((*class).into(), self.formula(sup), origin),
            ClassExpression::Or(parts) => parts.iter().for_each(|part| self.subsume(part, sup, origin)),
            _ => self.imply(Concept::THING, Formula::or([self.formula(sub).negated(), self.formula(sup)]), origin),
        }
    }

    fn equate(&mut self, classes: &[ClassExpression], origin: Origin) {
        let named = classes.iter().find(|class| matches!(class, ClassExpression::Named(_)));
        let Some(hub) = named.or(classes.first()) else { return };
        for class in classes.iter().filter(|&class| class != hub) {
            self.subsume(hub, class, origin);
            self.subsume(class, hub, origin);
        }
    }

    fn separate_classes(&mut self, classes: &[ClassExpression], origin: Origin) {
        if classes.len() <= FEW_CLASSES {
            for (a, b) in pairs(classes) {
                self.imply(Concept::THING, Formula::and([self.formula(a), self.formula(b)]).negated(), origin);
            }
        } else {
            let concepts = classes.iter().map(|class| self.body_part(&self.formula(class))).collect();
            self.separate(concepts, origin);
        }
    }

    fn separate_individuals(&mut self, individuals: &[Constant], origin: Origin) {
        let nominal = |&individual| self.body(self.formula(&ClassExpression::OneOf([individual].into())));
        let concepts = individuals.iter().map(nominal).collect();
        self.separate(concepts, origin);
    }

    /// Makes concepts pairwise disjoint in a linear number of clauses: neighbours are disjoint, then their unions.
    fn separate(&mut self, mut level: Vec<Concept>, origin: Origin) {
        while level.len() > 1 {
            for pair in level.chunks_exact(2) {
                self.emit(Clause::And(pair[0], pair[1], Concept::NOTHING), origin);
            }
            if level.len() == 2 {
                return;
            }
            let union = |pair: &[Concept]| self.body(Formula::or(pair.iter().copied().map(Formula::class)));
            level = level.chunks(2).map(union).collect();
        }
    }

    fn include(&mut self, sub: Role, sup: Role, origin: Origin) {
        if sub != sup && !is_top(sup.property) {
            self.emit(Clause::SubRole(sub, sup), origin);
        }
    }

    fn equate_roles(&mut self, r: Role, s: Role, origin: Origin) {
        self.include(r, s, origin);
        self.include(s, r, origin);
    }

    fn characterise(&mut self, role: Role, characteristic: Characteristic, origin: Origin) {
        let clause = match characteristic {
            Characteristic::Functional => Clause::AtMostOne(Concept::THING, role, self.any_value(role)),
            Characteristic::InverseFunctional => {
                Clause::AtMostOne(self.any_value(role), role.inverted(), Concept::THING)
            }
            Characteristic::Transitive => Clause::Chain([role, role].into(), role),
            Characteristic::Symmetric => Clause::SubRole(role, role.inverted()),
            Characteristic::Asymmetric => Clause::DisjointRoles(role, role.inverted()),
            Characteristic::Reflexive => Clause::Loop(Concept::THING, role),
            Characteristic::Irreflexive => Clause::FromLoop(role, Concept::NOTHING),
        };
        self.emit(clause, origin);
    }
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(i, a)| items[i + 1..].iter().map(move |b| (a, b)))
}

/// The clauses treat a top property like any other, which is sound but not complete.
fn is_top(property: Predicate) -> bool {
    matches!(property, Predicate::TOP_OBJECT | Predicate::TOP_DATA)
}

fn mentions(clause: &Clause, wanted: impl Fn(Predicate) -> bool) -> bool {
    let any = |roles: &[Role]| roles.iter().any(|role| wanted(role.property));
    match clause {
        Clause::Some(_, role, _)
        | Clause::All(_, role, _)
        | Clause::AtMostOne(_, role, _)
        | Clause::Value(_, role, _)
        | Clause::Loop(_, role)
        | Clause::FromLoop(role, _) => any(&[*role]),
        Clause::SubRole(r, s) | Clause::DisjointRoles(r, s) => any(&[*r, *s]),
        Clause::Chain(roles, sup) => any(roles) || any(&[*sup]),
        Clause::Key(_, roles) => any(roles),
        Clause::Related(property, ..) => wanted(*property),
        Clause::Sub(..) | Clause::And(..) | Clause::Equal(..) | Clause::Member(..) | Clause::Same(..) => false,
    }
}
