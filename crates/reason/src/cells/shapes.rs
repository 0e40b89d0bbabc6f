//! The rules that one half of a correspondence makes, before any choice is added to them.

use credalign_model::{
    Atom, ClassExpression, Comparison, Condition, Correspondence, Half, Origin, Predicate, PropertyExpression,
    Relation, Role, Rule, Side, Symbols, Term,
};

/// The most rules that one half may become.
const MAX_RULES: usize = 256;
/// The highest "at least n" that is spelled out with n variables.
const MAX_COUNT: u32 = 5;

/// Bodies of which any one suffices.
type Bodies = Vec<Vec<Condition>>;
/// Heads that all follow, each under its further conditions. No atom makes a constraint.
type Heads = Vec<(Option<Atom>, Vec<Condition>)>;

/// The rules, and whether they say all that the half says of named individuals.
pub(super) fn rules(correspondence: &Correspondence, half: Half, symbols: &Symbols) -> (Vec<Rule>, bool) {
    let mut shaper = Shaper { symbols, variables: 1, exact: true };
    let disjoint = correspondence.relation == Relation::Disjoint;
    let (bodies, heads) = match correspondence.sides(half) {
        (Side::Class(sub), Side::Class(sup)) => {
            let bodies = shaper.class_bodies(sub, Term::X);
            (
                bodies,
                if disjoint { forbid(shaper.class_bodies(sup, Term::X)) } else { shaper.class_heads(sup, Term::X) },
            )
        }
        (Side::Property(sub), Side::Property(sup)) => {
            let ends = (Term::X, shaper.variable());
            let bodies = shaper.property_bodies(sub, ends);
            (
                bodies,
                if disjoint { forbid(shaper.property_bodies(sup, ends)) } else { shaper.property_heads(sup, ends) },
            )
        }
        (Side::Individual(a), Side::Individual(b)) => {
            let same = Atom::new(Predicate::SAME_AS, [Term::Constant(*a), Term::Constant(*b)]);
            (vec![Vec::new()], if disjoint { forbid(holds(same)) } else { vec![(Some(same), Vec::new())] })
        }
        _ => (shaper.give_up(), Vec::new()),
    };
    let rule = |body: &Vec<Condition>, (head, more): &(Option<Atom>, Vec<Condition>)| Rule {
        body: [body.as_slice(), more].concat(),
        ..Rule::new(head.clone(), [], Origin::Logic)
    };
    (bodies.iter().flat_map(|body| heads.iter().map(move |head| rule(body, head))).collect(), shaper.exact)
}

fn holds(atom: Atom) -> Bodies {
    vec![vec![Condition::Holds(atom)]]
}

fn forbid(bodies: Bodies) -> Heads {
    bodies.into_iter().map(|body| (None, body)).collect()
}

struct Shaper<'a> {
    symbols: &'a Symbols,
    variables: u32,
    exact: bool,
}

impl Shaper<'_> {
    fn variable(&mut self) -> Term {
        self.variables += 1;
        Term::Variable(self.variables - 1)
    }

    fn give_up<T>(&mut self) -> Vec<T> {
        self.exact = false;
        Vec::new()
    }

    /// The bodies that take one body from each part.
    fn product(&mut self, parts: Vec<Bodies>) -> Bodies {
        parts.into_iter().fold(vec![Vec::new()], |bodies, part| {
            self.exact &= bodies.len() * part.len() <= MAX_RULES;
            let joined = bodies.iter().flat_map(|body| part.iter().map(move |more| [body.as_slice(), more].concat()));
            joined.take(MAX_RULES).collect()
        })
    }

    fn class_bodies(&mut self, class: &ClassExpression, x: Term) -> Bodies {
        use ClassExpression as C;
        match class {
            C::Named(name) => holds(Atom::new(*name, [x])),
            C::And(parts) => {
                let parts = parts.iter().map(|part| self.class_bodies(part, x)).collect();
                self.product(parts)
            }
            C::Or(parts) => parts.iter().flat_map(|part| self.class_bodies(part, x)).collect(),
            C::Some(role, filler) => self.successors(1, *role, filler, x),
            C::AtLeast(count @ ..=MAX_COUNT, role, filler) => self.successors(*count, *role, filler, x),
            C::HasValue(role, value) => holds(Atom::of_role(*role, x, Term::Constant(*value))),
            C::HasSelf(role) => holds(Atom::of_role(*role, x, x)),
            C::OneOf(members) => {
                members.iter().map(|&c| vec![Condition::Compare(x, Comparison::Equal, Term::Constant(c))]).collect()
            }
            C::Datatype(datatype) if !datatype.facets.is_empty() => {
                let tests = datatype.facets.iter().map(|(facet, bound)| {
                    let bound = self.symbols.as_literal(*bound).map(|_| Term::Constant(*bound))?;
                    Some(match facet.as_str() {
                        "minInclusive" => Condition::Compare(bound, Comparison::LessOrEqual, x),
                        "minExclusive" => Condition::Compare(bound, Comparison::Less, x),
                        "maxInclusive" => Condition::Compare(x, Comparison::LessOrEqual, bound),
                        "maxExclusive" => Condition::Compare(x, Comparison::Less, bound),
                        _ => return None,
                    })
                });
                tests.collect::<Option<_>>().map_or_else(|| self.give_up(), |tests| vec![tests])
            }
            _ => self.give_up(),
        }
    }

    /// `x` has `count` different successors in the filler.
    fn successors(&mut self, count: u32, role: Role, filler: &ClassExpression, x: Term) -> Bodies {
        let successors: Vec<Term> = (0..count).map(|_| self.variable()).collect();
        let mut parts = Vec::new();
        for (position, &y) in successors.iter().enumerate() {
            parts.push(holds(Atom::of_role(role, x, y)));
            if *filler != ClassExpression::THING {
                parts.push(self.class_bodies(filler, y));
            }
            parts.push(vec![
                successors[..position].iter().map(|&z| Condition::Compare(z, Comparison::Unequal, y)).collect(),
            ]);
        }
        self.product(parts)
    }

    fn class_heads(&mut self, class: &ClassExpression, x: Term) -> Heads {
        use ClassExpression as C;
        match class {
            C::Named(Predicate::THING) => Vec::new(),
            C::Named(name) => vec![(Some(Atom::new(*name, [x])), Vec::new())],
            C::And(parts) => parts.iter().flat_map(|part| self.class_heads(part, x)).collect(),
            C::Not(inner) => forbid(self.class_bodies(inner, x)),
            C::All(role, filler) => {
                let y = self.variable();
                let mut heads = self.class_heads(filler, y);
                heads.iter_mut().for_each(|(_, body)| body.insert(0, Condition::Holds(Atom::of_role(*role, x, y))));
                heads
            }
            C::AtMost(0, role, filler) => forbid(self.successors(1, *role, filler, x)),
            C::HasValue(role, value) => vec![(Some(Atom::of_role(*role, x, Term::Constant(*value))), Vec::new())],
            C::HasSelf(role) => vec![(Some(Atom::of_role(*role, x, x)), Vec::new())],
            _ => self.give_up(),
        }
    }

    fn property_bodies(&mut self, property: &PropertyExpression, (x, y): (Term, Term)) -> Bodies {
        match property {
            PropertyExpression::Role(role) => holds(Atom::of_role(*role, x, y)),
            PropertyExpression::And(parts) => {
                let parts = parts.iter().map(|part| self.property_bodies(part, (x, y))).collect();
                self.product(parts)
            }
            PropertyExpression::Or(parts) => parts.iter().flat_map(|part| self.property_bodies(part, (x, y))).collect(),
            PropertyExpression::Compose(links) => {
                let mut stops = vec![x];
                stops.extend((1..links.len()).map(|_| self.variable()));
                stops.push(y);
                let parts =
                    links.iter().zip(stops.windows(2)).map(|(link, w)| self.property_bodies(link, (w[0], w[1])));
                let parts = parts.collect();
                self.product(parts)
            }
            PropertyExpression::Domain(class) => self.class_bodies(class, x),
            PropertyExpression::Range(class) => self.class_bodies(class, y),
        }
    }

    fn property_heads(&mut self, property: &PropertyExpression, (x, y): (Term, Term)) -> Heads {
        match property {
            PropertyExpression::Role(role) => vec![(Some(Atom::of_role(*role, x, y)), Vec::new())],
            PropertyExpression::And(parts) => parts.iter().flat_map(|part| self.property_heads(part, (x, y))).collect(),
            PropertyExpression::Domain(class) => self.class_heads(class, x),
            PropertyExpression::Range(class) => self.class_heads(class, y),
            PropertyExpression::Or(_) | PropertyExpression::Compose(_) => self.give_up(),
        }
    }
}
