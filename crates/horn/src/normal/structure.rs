//! The structural transformation: fresh concepts stand for the parts of an expression.

use std::mem;

use credalign_model::{ClassExpression, Role, Symbols};
use rustc_hash::FxHashMap;

use super::formula::{Atom, Formula};
use super::ranges::Ranges;
use super::{Clause, Concept, NormalForm, Origin};

pub(super) struct Normaliser<'a> {
    pub symbols: &'a Symbols,
    pub normal: NormalForm,
    pub ranges: Ranges,
    /// The current axiom.
    pub axiom: Origin,
    /// Whether the clauses say all that the current axiom says.
    pub exact: bool,
    /// For a formula F, a concept X with F ⊑ X.
    bodies: FxHashMap<Formula, Concept>,
    /// For a formula F, a concept X with X ⊑ F, and whether the clauses say all of that.
    heads: FxHashMap<Formula, (Concept, bool)>,
}

impl<'a> Normaliser<'a> {
    pub fn new(symbols: &'a Symbols, capacity: usize) -> Self {
        let concepts = symbols.predicates().len() as u32;
        Self {
            symbols,
            normal: NormalForm { clauses: Vec::with_capacity(capacity), concepts, gaps: Vec::new() },
            ranges: Ranges::default(),
            axiom: Origin::Definition,
            exact: true,
            bodies: FxHashMap::default(),
            heads: FxHashMap::default(),
        }
    }

    pub fn emit(&mut self, clause: Clause, origin: Origin) {
        self.normal.clauses.push((clause, origin));
    }

    /// Adds `given ⊑ formula`.
    pub fn imply(&mut self, given: Concept, formula: Formula, origin: Origin) {
        let clause = match formula {
            Formula::Is(Atom::Class(class)) if class == Concept::THING || class == given => return,
            Formula::Is(Atom::Class(class)) => Clause::Sub(given, class),
            Formula::Is(Atom::Nominal(individual)) => Clause::Equal(given, individual),
            Formula::Is(Atom::Loop(role)) => Clause::Loop(given, role),
            Formula::Is(Atom::Range(_)) => Clause::Sub(given, self.head(formula)),
            Formula::And(parts) => return parts.into_iter().for_each(|part| self.imply(given, part, origin)),
            Formula::IsNot(_) => return self.imply_one_of(given, vec![formula], origin),
            Formula::Or(parts) => return self.imply_one_of(given, parts, origin),
            Formula::All(role, filler) => Clause::All(given, role, self.head(*filler)),
            Formula::AtLeast(1, role, filler) => self.successor(given, role, *filler),
            Formula::AtLeast(n, role, filler) => return self.imply_several(given, n, role, *filler, origin),
            Formula::AtMost(1, role, filler) => Clause::AtMostOne(given, role, self.body_part(&filler)),
            Formula::AtMost(..) => return self.exact = false,
        };
        self.emit(clause, origin);
    }

    fn successor(&mut self, given: Concept, role: Role, filler: Formula) -> Clause {
        let value = match &filler {
            Formula::Is(Atom::Nominal(individual)) => Some(*individual),
            Formula::Is(Atom::Range(range)) => match &**range {
                ClassExpression::OneOf(literals) if literals.len() == 1 => Some(literals[0]),
                _ => None,
            },
            _ => None,
        };
        match value {
            Some(value) => Clause::Value(given, role, value),
            None => Clause::Some(given, role, self.head(filler)),
        }
    }

    /// Horn clauses count no further than one, so two different successors stand for any larger number.
    fn imply_several(&mut self, given: Concept, n: u32, role: Role, filler: Formula, origin: Origin) {
        self.ranges.need_values(self.symbols, n, role, self.axiom);
        let filler = self.head(filler);
        let twins = [self.normal.fresh(), self.normal.fresh()];
        for twin in twins {
            self.emit(Clause::Some(given, role, twin), origin);
            self.imply(twin, Formula::class(filler), Origin::Definition);
        }
        self.emit(Clause::And(twins[0], twins[1], Concept::NOTHING), Origin::Definition);
    }

    /// A union is Horn if the complements of all its parts but one can form a body.
    fn imply_one_of(&mut self, given: Concept, parts: Vec<Formula>, origin: Origin) {
        let (mut body, mut rest): (Vec<_>, Vec<_>) =
            parts.into_iter().map(Formula::negated).partition(Formula::is_body);
        if rest.len() > 1 {
            self.exact = false;
            body.extend(rest.iter().map(Formula::body_part).filter(|part| *part != Formula::BOTTOM));
            rest.retain(|part| part.body_part() == Formula::BOTTOM);
            if rest.len() > 1 {
                return;
            }
        }
        let body = Formula::and([Formula::class(given)].into_iter().chain(body));
        match rest.pop().map_or(Formula::BOTTOM, Formula::negated) {
            Formula::Is(Atom::Class(head)) => self.derive(body, head, origin),
            head => {
                let given = self.body(body);
                self.imply(given, head, origin);
            }
        }
    }

    /// Adds `body ⊑ head`.
    fn derive(&mut self, body: Formula, head: Concept, origin: Origin) {
        let clause = match body {
            Formula::Is(Atom::Class(Concept::NOTHING)) => return,
            Formula::Is(Atom::Class(class)) => Clause::Sub(class, head),
            Formula::Is(Atom::Nominal(individual)) => Clause::Member(head, individual),
            Formula::Is(Atom::Loop(role)) => Clause::FromLoop(role, head),
            Formula::Is(Atom::Range(_)) => Clause::Sub(self.body(body), head),
            Formula::Or(parts) => return parts.into_iter().for_each(|part| self.derive(part, head, origin)),
            Formula::And(parts) => self.conjunction(parts, head),
            Formula::AtLeast(1, role, filler) => Clause::All(self.body(*filler), role.inverted(), head),
            _ => return self.exact = false,
        };
        self.emit(clause, origin);
    }

    fn conjunction(&mut self, parts: Vec<Formula>, head: Concept) -> Clause {
        let mut parts: Vec<Concept> = parts.into_iter().map(|part| self.body(part)).collect();
        let last = parts.pop().unwrap_or(Concept::THING);
        let both = |a, b| Formula::And(vec![Formula::class(a), Formula::class(b)]);
        let others = parts.into_iter().reduce(|a, b| self.body(both(a, b)));
        Clause::And(others.unwrap_or(Concept::THING), last, head)
    }

    /// A concept that holds wherever the formula does. The formula must be able to form a body.
    pub fn body(&mut self, formula: Formula) -> Concept {
        match formula {
            Formula::Is(Atom::Class(class)) => return class,
            Formula::Is(Atom::Range(range)) => {
                return self.ranges.tested.concept(*range, self.axiom, self.symbols, &mut self.normal);
            }
            _ => {}
        }
        if let Some(&known) = self.bodies.get(&formula) {
            return known;
        }
        let concept = self.normal.fresh();
        self.bodies.insert(formula.clone(), concept);
        self.derive(formula, concept, Origin::Definition);
        concept
    }

    /// A concept that holds wherever the part of the formula that can form a body does.
    pub fn body_part(&mut self, formula: &Formula) -> Concept {
        self.exact &= formula.is_body();
        self.body(formula.body_part())
    }

    /// A concept that holds only where the formula does.
    pub fn head(&mut self, formula: Formula) -> Concept {
        match formula {
            Formula::Is(Atom::Class(class)) => return class,
            Formula::Is(Atom::Range(range)) => {
                return self.ranges.imposed.concept(*range, self.axiom, self.symbols, &mut self.normal);
            }
            _ => {}
        }
        if let Some(&(known, exact)) = self.heads.get(&formula) {
            self.exact &= exact;
            return known;
        }
        let concept = self.normal.fresh();
        let exact_before = mem::replace(&mut self.exact, true);
        self.imply(concept, formula.clone(), Origin::Definition);
        self.heads.insert(formula, (concept, self.exact));
        self.exact &= exact_before;
        concept
    }
}
