//! Horn clauses as rules.

use credalign_horn::{Clause, Concept, Origin as Why};
use credalign_model::{Atom, Comparison, Condition, Constant, Gap, Kind, Origin, Predicate, Role, Rule, Symbols, Term};
use rustc_hash::FxHashMap;

use super::{Datalog, Fact, unary};

const X: Term = Term::X;
const Y: Term = Term::Y;
const Z: Term = Term::Z;

/// The most constants in "has the value" restrictions that are told apart for unnamed individuals.
const MAX_VALUES: usize = 500;

/// `trigger ⊑ ∃role.filler`
#[derive(Clone, Copy, Debug)]
pub(super) struct Existential {
    pub trigger: Predicate,
    pub role: Role,
    pub filler: Predicate,
    /// `owl:Thing`, or the predicate of the literals.
    pub sort: Predicate,
}

/// The rules of the ontologies, by the individuals that they apply to.
#[derive(Debug, Default)]
pub(super) struct Parts {
    /// Rules for named individuals alone.
    pub named: Vec<Rule>,
    /// Rules for all individuals. Each speaks of X, or of X and a neighbour Y, and has no constants.
    pub local: Vec<Rule>,
    /// Rules of that shape for unnamed individuals alone.
    pub unnamed: Vec<Rule>,
    pub existentials: Vec<Existential>,
    /// For each "at most one" restriction, the predicate that relates an individual to that one.
    pub only: Vec<Predicate>,
}

/// The clauses as facts, which go into `datalog`, and rules. A clause of switch `n` holds under `guards[n]`.
pub(super) fn translate(
    datalog: &mut Datalog,
    clauses: &[(Clause, Why)],
    guards: &[Atom],
    may_merge: bool,
    symbols: &Symbols,
) -> Parts {
    let mut translator = Translator {
        datalog,
        symbols,
        may_merge,
        parts: Parts::default(),
        origin: Origin::Logic,
        guard: None,
        triggers: FxHashMap::default(),
        loops: FxHashMap::default(),
        nominals: Vec::new(),
    };
    for (clause, why) in clauses {
        (translator.origin, translator.guard) = match *why {
            Why::Definition => (Origin::Logic, None),
            Why::Axiom(id) => (Origin::Axiom(id), None),
            Why::Switch(switch) if (switch as usize) < guards.len() => (Origin::Logic, Some(&guards[switch as usize])),
            Why::Switch(_) => continue,
        };
        translator.clause(clause);
    }
    (translator.origin, translator.guard) = (Origin::Logic, None);
    translator.named(None, [unary(Predicate::NOTHING, X)]);
    translator.describe_nominals();
    if clauses.iter().any(|(clause, _)| matches!(clause, Clause::Loop(..) | Clause::FromLoop(..) | Clause::Chain(..))) {
        translator.follow_loops(clauses.iter().any(|(clause, _)| matches!(clause, Clause::Loop(..))));
    }
    translator.parts
}

struct Translator<'a> {
    datalog: &'a mut Datalog,
    symbols: &'a Symbols,
    /// Whether any two names may mean one individual.
    may_merge: bool,
    parts: Parts,
    origin: Origin,
    guard: Option<&'a Atom>,
    triggers: FxHashMap<(Role, Predicate), Predicate>,
    /// For a property r, the class ∃r.Self.
    loops: FxHashMap<Predicate, Predicate>,
    /// For a constant c, the class {c}.
    nominals: Vec<(Constant, Predicate)>,
}

impl Translator<'_> {
    fn class(&self, concept: Concept) -> Predicate {
        if concept == Concept::LITERAL { self.datalog.literal } else { Predicate(concept.0) }
    }

    fn member(&self, concept: Concept, term: Term) -> Atom {
        unary(self.class(concept), term)
    }

    fn head(&self, concept: Concept, term: Term) -> Option<Atom> {
        (concept != Concept::NOTHING).then(|| self.member(concept, term))
    }

    /// The rule, less the sorts of variables that another atom binds.
    fn rule(&self, head: Option<Atom>, body: impl IntoIterator<Item = Atom>) -> Rule {
        let mut body: Vec<Atom> = body.into_iter().chain(self.guard.cloned()).collect();
        let is_sort = |atom: &Atom| atom.predicate == Predicate::THING || atom.predicate == self.datalog.literal;
        if body.iter().any(|atom| atom.terms.len() == 2) {
            body.retain(|atom| !is_sort(atom));
        }
        Rule::new(head, body, self.origin)
    }

    fn local(&mut self, head: Option<Atom>, body: impl IntoIterator<Item = Atom>) {
        self.parts.local.push(self.rule(head, body));
    }

    fn named(&mut self, head: Option<Atom>, body: impl IntoIterator<Item = Atom>) {
        self.parts.named.push(self.rule(head, body));
    }

    fn fact(&mut self, predicate: Predicate, subject: Constant, object: Option<Constant>) {
        let fact = Fact { predicate, subject, object, origin: self.origin };
        match self.guard {
            Some(_) => self.named(Some(Atom::new(predicate, fact.constants().map(Term::Constant))), []),
            None => self.datalog.facts.push(fact),
        }
    }

    /// The body makes `a` and `b` one individual: a clash if their names differ.
    fn equate(&mut self, a: Term, b: Term, body: &[Atom]) {
        let clash = self.rule(None, body.iter().cloned());
        self.parts.named.push(clash.and(Condition::Compare(a, Comparison::Differ, b)));
        if self.may_merge {
            let merge = self.rule(Some(Atom::new(Predicate::SAME_AS, [a, b])), body.iter().cloned());
            self.parts.named.push(merge.and(Condition::Compare(a, Comparison::Namesakes, b)));
        }
    }

    fn clause(&mut self, clause: &Clause) {
        match *clause {
            Clause::Sub(sub, sup) => self.local(self.head(sup, X), [self.member(sub, X)]),
            Clause::And(a, b, sup) => self.local(self.head(sup, X), [self.member(a, X), self.member(b, X)]),
            Clause::Some(sub, role, filler) => self.exists(sub, role, self.class(filler)),
            Clause::All(sub, role, filler) => {
                self.local(self.head(filler, Y), [self.member(sub, X), Atom::of_role(role, X, Y)])
            }
            Clause::AtMostOne(sub, role, filler) => {
                let only = self.datalog.fresh();
                self.parts.only.push(only);
                let body = [self.member(sub, X), Atom::of_role(role, X, Y), self.member(filler, Y)];
                self.local(Some(Atom::new(only, [X, Y])), body);
                self.equate(Y, Z, &[Atom::new(only, [X, Y]), Atom::new(only, [X, Z])]);
            }
            Clause::Value(sub, role, value) => {
                self.named(Some(Atom::of_role(role, X, Term::Constant(value))), [self.member(sub, X)]);
                let nominal = self.nominal(value);
                self.exists(sub, role, nominal);
            }
            Clause::Equal(sub, individual) => {
                self.equate(X, Term::Constant(individual), &[self.member(sub, X)]);
                self.parts.unnamed.push(self.rule(Some(unary(self.datalog.beyond, X)), [self.member(sub, X)]));
            }
            Clause::Loop(sub, role) => {
                let looping = self.looping(role);
                self.local(Some(unary(looping, X)), [self.member(sub, X)]);
            }
            Clause::FromLoop(role, sup) => {
                let looping = self.looping(role);
                self.local(self.head(sup, X), [unary(looping, X)]);
            }
            Clause::SubRole(sub, sup) => self.local(Some(Atom::of_role(sup, X, Y)), [Atom::of_role(sub, X, Y)]),
            Clause::Chain(ref chain, sup) => {
                let mut first = chain[0];
                for (position, &second) in chain.iter().enumerate().skip(1) {
                    let both = if position + 1 == chain.len() { sup } else { self.datalog.fresh().into() };
                    self.compose(first, second, both);
                    first = both;
                }
            }
            Clause::DisjointRoles(r, s) => self.local(None, [Atom::of_role(r, X, Y), Atom::of_role(s, X, Y)]),
            Clause::Key(class, ref roles) => {
                let values = roles.iter().zip(super::variables(roles.len() + 2).skip(2));
                let shared = values.flat_map(|(&role, value)| [X, Y].map(|owner| Atom::of_role(role, owner, value)));
                self.equate(
                    X,
                    Y,
                    &[self.member(class, X), self.member(class, Y)].into_iter().chain(shared).collect::<Vec<_>>(),
                );
            }
            Clause::Member(class, member) => self.fact(self.class(class), member, None),
            Clause::Related(property, a, b) => self.fact(property, a, Some(b)),
            Clause::Same(a, b) => self.fact(Predicate::SAME_AS, a, Some(b)),
        }
    }

    fn exists(&mut self, sub: Concept, role: Role, filler: Predicate) {
        let is_value = self.symbols.kind(role.property) == Kind::DataProperty && !role.inverse;
        let sort = if is_value { self.datalog.literal } else { Predicate::THING };
        let trigger = *self.triggers.entry((role, filler)).or_insert_with(|| {
            let trigger = self.datalog.fresh();
            self.parts.existentials.push(Existential { trigger, role, filler, sort });
            trigger
        });
        self.local(Some(unary(trigger, X)), [self.member(sub, X)]);
    }

    /// ```text
    ///  first(X, Y)    second(Y, Z)
    /// ─────────────────────────────
    ///          both(X, Z)
    /// ```
    /// Unnamed individuals hang on their parents as trees, so a path through one either loops or ends at a neighbour.
    fn compose(&mut self, first: Role, second: Role, both: Role) {
        let edge = Atom::of_role;
        self.named(Some(edge(both, X, Z)), [edge(first, X, Y), edge(second, Y, Z)]);
        let [first_loop, second_loop, both_loop] = [first, second, both].map(|role| self.looping(role));
        let rules = [
            self.rule(Some(unary(both_loop, X)), [edge(first, X, Y), edge(second, Y, X)]),
            self.rule(Some(unary(both_loop, X)), [unary(first_loop, X), unary(second_loop, X)]),
            self.rule(Some(edge(both, X, Y)), [unary(first_loop, X), edge(second, X, Y)]),
            self.rule(Some(edge(both, X, Y)), [edge(first, X, Y), unary(second_loop, Y)]),
        ];
        self.parts
            .unnamed
            .extend(rules.into_iter().filter(|rule| !rule.body.contains(&Condition::Holds(rule.head[0].clone()))));
    }

    fn looping(&mut self, role: Role) -> Predicate {
        *self.loops.entry(role.property).or_insert_with(|| {
            let (looping, edge) = (self.datalog.fresh(), Atom::new(role.property, [X, X]));
            self.parts.named.push(Rule::new([edge.clone()], [unary(looping, X)], Origin::Logic));
            self.parts.named.push(Rule::new([unary(looping, X)], [edge], Origin::Logic));
            looping
        })
    }

    /// Applies rules about an edge to loops: role inclusions, or with `all` every one.
    fn follow_loops(&mut self, all: bool) {
        let is_edge = |atom: &Atom| atom.terms.len() == 2;
        let applies = |rule: &&Rule| match all {
            true => rule.body.iter().filter_map(Condition::atom).any(is_edge),
            false => rule.head.iter().any(is_edge) && !self.parts.only.contains(&rule.head[0].predicate),
        };
        for rule in self.parts.local.iter().filter(applies).cloned().collect::<Vec<_>>() {
            let mut fold = |atom: &Atom| match atom.terms.len() {
                0 => atom.clone(),
                1 => unary(atom.predicate, X),
                _ => unary(self.looping(atom.predicate.into()), X),
            };
            let head: Vec<Atom> = rule.head.iter().map(&mut fold).collect();
            let body: Vec<Atom> = rule.body.iter().filter_map(Condition::atom).map(fold).collect();
            self.parts.unnamed.push(Rule::new(head, body, rule.origin));
        }
        // An individual whose only successor is itself would have to merge with an unnamed one.
        for only in if all { self.parts.only.clone() } else { Vec::new() } {
            let body = [unary(self.looping(only.into()), X), Atom::new(only, [X, Y])];
            self.parts.unnamed.push(Rule::new([unary(self.datalog.beyond, X)], body, Origin::Logic));
        }
    }

    fn nominal(&mut self, value: Constant) -> Predicate {
        let position = self.nominals.binary_search_by_key(&value, |&(known, _)| known).unwrap_or_else(|position| {
            self.nominals.insert(position, (value, self.datalog.fresh()));
            position
        });
        self.nominals[position].1
    }

    /// An unnamed stand-in for a literal is in the literal's data ranges, and is no other literal. One for an
    /// individual cannot know all that holds of it, which matters once the stand-in's parent is unnamed too.
    fn describe_nominals(&mut self) {
        let (literals, individuals): (Vec<_>, Vec<_>) =
            self.nominals.iter().copied().partition(|&(value, _)| self.symbols.as_literal(value).is_some());
        let mut rules = Vec::new();
        for fact in self.datalog.facts.iter().filter(|fact| fact.object.is_none() && !literals.is_empty()) {
            if let Ok(position) = literals.binary_search_by_key(&fact.subject, |&(value, _)| value) {
                rules.push(Rule::new([unary(fact.predicate, X)], [unary(literals[position].1, X)], fact.origin));
            }
        }
        if literals.len() > MAX_VALUES {
            self.datalog.gaps.push(Gap::Limit(format!("over {MAX_VALUES} literals stand in restrictions")));
        }
        for (position, &(_, a)) in literals.iter().enumerate().take(MAX_VALUES) {
            rules.extend(
                literals[..position].iter().map(|&(_, b)| Rule::new([], [unary(a, X), unary(b, X)], Origin::Logic)),
            );
        }
        for existential in
            self.parts.existentials.iter().filter(|e| individuals.iter().any(|&(_, class)| class == e.filler))
        {
            rules.push(Rule::new([unary(self.datalog.beyond, X)], [unary(existential.trigger, X)], Origin::Logic));
        }
        self.parts.unnamed.append(&mut rules);
    }
}
