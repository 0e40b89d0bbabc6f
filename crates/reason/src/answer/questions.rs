//! The ground instances of a query whose upper bounds may be above 0.

use credalign_model::{Atom, Constant, Event, Kind, Predicate, Query, Symbols};
use smallvec::smallvec;

use crate::Stop;
use crate::ground::{AtomId, Binding, Ground, Twins, UNBOUND, substitute, unify};

/// The most instances of one query.
pub const MAX_QUESTIONS: usize = 10_000_000;

/// A query with a constant for each named variable.
#[derive(Clone, Debug)]
pub struct Question {
    /// What `prefix:*` stands for.
    pub star: Option<Predicate>,
    /// Anonymous variables stay unbound.
    pub binding: Binding,
    pub event: Event<AtomId>,
    pub condition: Option<Event<AtomId>>,
}

impl Question {
    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.event.atoms().into_iter().chain(self.condition.iter().flat_map(Event::atoms)).copied()
    }
}

/// What the query's wildcard may stand for; just `None` if it has none.
pub fn stars(query: &Query, symbols: &Symbols) -> Vec<Option<Predicate>> {
    let Some((ontology, arity)) = query.wildcard else { return vec![None] };
    let fits = |&p: &Predicate| {
        symbols.ontology(p) == Some(ontology)
            && symbols.kind(p).arity() == arity
            && !matches!(symbols.kind(p), Kind::Program(_))
    };
    symbols.predicates().filter(fits).map(Some).collect()
}

/// The predicates that the queries ask about.
pub fn predicates(queries: &[Query], symbols: &Symbols) -> Vec<Predicate> {
    let named = queries.iter().flat_map(Query::atoms).map(|atom| atom.predicate).filter(|&p| p != Query::WILDCARD);
    named.chain(queries.iter().flat_map(|query| stars(query, symbols)).flatten()).collect()
}

/// The numbers of the variables that an answer binds.
pub fn named_variables(query: &Query) -> impl Iterator<Item = usize> + Clone {
    query.variables.iter().enumerate().filter(|(_, name)| *name != "_").map(|(number, _)| number)
}

/// A query against a ground program.
pub struct Matcher<'a> {
    pub ground: &'a Ground,
    pub symbols: &'a Symbols,
    pub query: &'a Query,
    pub star: Option<Predicate>,
}

impl Matcher<'_> {
    /// Adds the instances for the leaders of the twins.
    pub fn questions(&self, twins: &Twins, questions: &mut Vec<Question>) -> Result<(), Stop> {
        let mut bindings = vec![smallvec![UNBOUND; self.query.variables.len()]];
        if !self.query.is_ground() {
            for event in [&self.query.event].into_iter().chain(&self.query.condition) {
                bindings = self.extend(event, bindings)?;
            }
        }
        for variable in named_variables(self.query) {
            for open in bindings.extract_if(.., |binding| binding[variable] == UNBOUND).collect::<Vec<_>>() {
                for constant in self.symbols.constants().filter(|&constant| twins.leads(constant)) {
                    bindings.push(open.clone());
                    bindings.last_mut().ok_or(Stop)?[variable] = constant;
                }
                bindings = checked(bindings, questions.len())?;
            }
        }
        questions
            .extend(distinct(checked(bindings, questions.len())?).into_iter().map(|binding| self.question(binding)));
        Ok(())
    }

    /// The bindings, extended in each way that may make the event's positive atoms true.
    fn extend(&self, event: &Event, bindings: Vec<Binding>) -> Result<Vec<Binding>, Stop> {
        let mut extended = Vec::new();
        match event {
            Event::Not(_) => return Ok(bindings),
            Event::And(parts) => return parts.iter().try_fold(bindings, |bindings, part| self.extend(part, bindings)),
            Event::Or(parts) => {
                for part in parts {
                    extended.extend(self.extend(part, bindings.clone())?);
                }
            }
            Event::Atom(atom) => {
                for binding in &bindings {
                    self.matches(atom, binding, |_, mut binding| {
                        let names = self.query.variables.iter();
                        binding
                            .iter_mut()
                            .zip(names)
                            .filter(|(_, name)| *name == "_")
                            .for_each(|(value, _)| *value = UNBOUND);
                        extended.push(binding);
                    });
                    extended = checked(extended, 0)?;
                }
            }
        }
        Ok(distinct(extended))
    }

    /// Shows each ground atom over named constants that fits, with the binding that makes it fit.
    fn matches(&self, atom: &Atom, binding: &[Constant], mut show: impl FnMut(AtomId, Binding)) {
        let predicate = self.star.filter(|_| atom.predicate == Query::WILDCARD).unwrap_or(atom.predicate);
        let (atoms, pattern) = (&self.ground.atoms, substitute(atom, binding));
        let only = atoms.find(predicate, &pattern);
        for &candidate in
            if pattern.contains(&UNBOUND) { atoms.candidates(predicate, &pattern) } else { only.as_slice() }
        {
            let arguments = atoms.arguments(candidate);
            if arguments.iter().all(|constant| constant.index() < self.symbols.constants().len()) {
                unify(&atom.terms, arguments, binding).into_iter().for_each(|binding| show(candidate, binding));
            }
        }
    }

    /// The instance for one binding.
    pub fn question(&self, binding: Binding) -> Question {
        let condition = self.query.condition.as_ref().map(|condition| self.instance(condition, &binding));
        Question { star: self.star, event: self.instance(&self.query.event, &binding), condition, binding }
    }

    fn instance(&self, event: &Event, binding: &[Constant]) -> Event<AtomId> {
        let each = |parts: &[Event]| parts.iter().map(|part| self.instance(part, binding)).collect();
        match event {
            Event::Not(inner) => Event::Not(Box::new(self.instance(inner, binding))),
            Event::And(parts) => Event::And(each(parts)),
            Event::Or(parts) => Event::Or(each(parts)),
            Event::Atom(atom) => {
                let mut found = Vec::new();
                self.matches(atom, binding, |atom, _| found.push(Event::Atom(atom)));
                if found.len() == 1 { found.remove(0) } else { Event::Or(found) }
            }
        }
    }
}

fn checked(bindings: Vec<Binding>, others: usize) -> Result<Vec<Binding>, Stop> {
    if bindings.len() + others > MAX_QUESTIONS { Err(Stop) } else { Ok(bindings) }
}

fn distinct(mut bindings: Vec<Binding>) -> Vec<Binding> {
    bindings.sort_unstable();
    bindings.dedup();
    bindings
}
