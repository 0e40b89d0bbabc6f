//! A query, or the search for clashes, as more rules.

use credalign_model::{Atom, Condition, Constant, Event, Origin, Predicate, Query, Rule, Term};
use credalign_reason::Datalog;
use rustc_hash::FxHashMap;

/// Tags are constants from here on. Each stands for a text that only the last step of a statement looks up.
pub const FIRST_TAG: u32 = 1 << 31;

/// The atoms whose instances a statement returns. Their terms are variables.
#[derive(Clone, Debug)]
pub struct Roots {
    /// The event together with its condition. With tags, its first term is one.
    pub answer: Atom,
    /// The condition, over some of the same variables.
    pub given: Option<Atom>,
    /// Holds of the individuals at which a recursion needs more rounds.
    pub deeper: Option<Atom>,
    /// The text of each tag.
    pub tags: Option<Vec<String>>,
}

impl Roots {
    pub fn all(&self) -> impl Iterator<Item = &Atom> {
        [&self.answer].into_iter().chain(&self.given).chain(&self.deeper)
    }
}

fn tag(index: usize) -> Term {
    Term::Constant(Constant(FIRST_TAG + index as u32))
}

/// Adds the rules of a query. `stars` are the classes or properties that its wildcard stands for, with their IRIs.
pub fn of_query(query: &Query, stars: Vec<(Predicate, String)>, datalog: &mut Datalog) -> Roots {
    let (star, stars_only) = (datalog.fresh(), datalog.fresh());
    for (index, &(entity, _)) in stars.iter().enumerate() {
        let terms = (0..query.wildcard.map_or(0, |(_, arity)| arity as u32)).map(Term::Variable);
        let head = Atom::new(star, [tag(index)].into_iter().chain(terms.clone()));
        datalog.rules.push(Rule::new([head], [Atom::new(entity, terms)], Origin::Logic));
        datalog.rules.push(Rule::new([Atom::new(stars_only, [tag(index)])], [], Origin::Logic));
    }
    let mut definer = Definer { query, datalog, star, stars_only };
    let both = Event::And([&query.event].into_iter().chain(&query.condition).cloned().collect());
    Roots {
        answer: definer.define(&both),
        given: query.condition.as_ref().map(|condition| definer.define(condition)),
        deeper: None,
        tags: query.wildcard.map(|_| stars.into_iter().map(|(_, iri)| iri).collect()),
    }
}

struct Definer<'a> {
    query: &'a Query,
    datalog: &'a mut Datalog,
    /// Relates a tag to the members of its class, or the pairs of its property.
    star: Predicate,
    /// Holds of the tags.
    stars_only: Predicate,
}

impl Definer<'_> {
    /// The variable that stands for the wildcard.
    fn wildcard(&self) -> Term {
        Term::Variable(self.query.variables.len() as u32)
    }

    /// A new atom that holds where the event does, over the wildcard and the named variables.
    fn define(&mut self, event: &Event) -> Atom {
        let atoms = event.atoms();
        let wildcard = atoms.iter().any(|atom| atom.predicate == Query::WILDCARD).then(|| self.wildcard());
        let is_used = |&(number, name): &(u32, &String)| {
            name != "_" && atoms.iter().any(|atom| atom.variables().any(|it| it == number))
        };
        let named = (0..).zip(&self.query.variables).filter(is_used).map(|(number, _)| Term::Variable(number));
        let head = Atom::new(self.datalog.fresh(), wildcard.into_iter().chain(named));
        let cases = if let Event::Or(parts) = event { parts.as_slice() } else { std::slice::from_ref(event) };
        for case in cases {
            let mut body = match case {
                Event::Atom(atom) if atom.predicate == Query::WILDCARD => {
                    vec![Condition::Holds(Atom::new(
                        self.star,
                        [self.wildcard()].into_iter().chain(atom.terms.clone()),
                    ))]
                }
                Event::Atom(atom) => vec![Condition::Holds(atom.clone())],
                _ => self.conditions(case),
            };
            for &term in &head.terms {
                if !body.iter().filter_map(Condition::positive).any(|atom| atom.terms.contains(&term)) {
                    let domain = if term == self.wildcard() { self.stars_only } else { self.datalog.any };
                    body.push(Condition::Holds(Atom::new(domain, [term])));
                }
            }
            self.datalog.rules.push(Rule { body, ..Rule::new([head.clone()], [], Origin::Logic) });
        }
        head
    }

    fn conditions(&mut self, event: &Event) -> Vec<Condition> {
        match event {
            Event::And(parts) => parts.iter().flat_map(|part| self.conditions(part)).collect(),
            Event::Not(inner) => vec![Condition::Not(self.define(inner))],
            Event::Atom(_) | Event::Or(_) => vec![Condition::Holds(self.define(event))],
        }
    }
}

/// Gives each constraint a head: a tag for its reason, and the first individual that it speaks of.
pub fn of_constraints(datalog: &mut Datalog, reason: impl Fn(&Datalog, &Rule) -> String) -> Roots {
    let (clash, mut tags) = (datalog.fresh(), Vec::new());
    let mut numbers = FxHashMap::default();
    for index in 0..datalog.rules.len() {
        let rule = &datalog.rules[index];
        if rule.head.is_empty() {
            let number = *numbers.entry(reason(datalog, rule)).or_insert_with_key(|reason| {
                tags.push(reason.clone());
                tags.len() - 1
            });
            let culprit = rule.body.iter().filter_map(Condition::positive).find_map(|atom| atom.terms.first().copied());
            datalog.rules[index].head.push(Atom::new(clash, [tag(number), culprit.unwrap_or(NOBODY)]));
        }
    }
    Roots { answer: Atom::new(clash, [Term::X, Term::Y]), given: None, deeper: None, tags: Some(tags) }
}

/// The individual of a clash that has none. A statement spells it as the empty text.
pub const NOBODY: Term = Term::Constant(Constant(FIRST_TAG - 1));
