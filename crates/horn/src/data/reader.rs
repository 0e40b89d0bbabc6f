//! From clauses about constants to assertions about numbered individuals.

use credalign_model::{Constant, Role, Symbols, Theory};
use rustc_hash::FxHashMap;

use super::{Assertion, Data, Identities, Individual, IndividualId, Key};
use crate::program::{Arrival, Nominals};
use crate::{Clause, Concept, Origin};

/// What the assertions need to know of the rules.
pub struct Vocabulary<'a> {
    /// For each concept, whether it can lead to the goal.
    pub relevant: &'a [bool],
    pub arrivals: &'a FxHashMap<Role, Arrival>,
    pub nominals: &'a Nominals,
    /// Whether it can matter that two individuals have the same literal. If not, each gets its own copy.
    pub shares_literals: bool,
}

struct Reader<'a> {
    data: Data,
    symbols: &'a Symbols,
    vocabulary: &'a Vocabulary<'a>,
    identities: Identities<'a>,
    /// For each constant its individual, or 0.
    individuals: Vec<IndividualId>,
    /// The copy of a literal that a subject has.
    copies: FxHashMap<(Constant, Constant), IndividualId>,
    /// The concept that says which data ranges a literal is in.
    profiles: FxHashMap<Constant, Concept>,
    literal_nominals: FxHashMap<Option<Constant>, Concept>,
}

impl Data {
    pub fn new(theory: Theory<'_>, clauses: &[(Clause, Origin)], vocabulary: &Vocabulary<'_>, keys: Vec<Key>) -> Self {
        let symbols = theory.symbols;
        let profile = |(clause, _): &(Clause, Origin)| match *clause {
            Clause::Member(class, member) if symbols.as_literal(member).is_some() => Some((member, class)),
            _ => None,
        };
        let anyone = Individual { top: Concept::THING, identity: None };
        let mut reader = Reader {
            data: Self { individuals: vec![anyone], keys, ..Self::default() },
            symbols,
            vocabulary,
            identities: Identities::new(symbols, theory.namesakes),
            individuals: vec![0; symbols.constants().len()],
            copies: FxHashMap::default(),
            profiles: clauses.iter().filter_map(profile).collect(),
            literal_nominals: FxHashMap::default(),
        };
        vocabulary.nominals.list.iter().for_each(|&(constant, concept)| reader.add_nominal(constant, concept));
        clauses.iter().for_each(|(clause, origin)| reader.add(clause, *origin));
        reader.data.without_repeats()
    }
}

impl Reader<'_> {
    fn matters(&self, concept: Concept) -> bool {
        self.vocabulary.relevant[concept.index()]
    }

    fn add_nominal(&mut self, constant: Constant, concept: Concept) {
        if self.symbols.as_literal(constant).is_some() {
            self.literal_nominals.insert(self.identities.of(constant), concept);
        } else {
            let individual = self.individual(constant);
            self.data.nominals.insert(constant, individual);
            self.assert(individual, concept, Origin::Definition);
        }
    }

    fn add(&mut self, clause: &Clause, origin: Origin) {
        match *clause {
            Clause::Member(class, member) if self.matters(class) && self.symbols.as_literal(member).is_none() => {
                let member = self.individual(member);
                self.assert(member, class, origin);
            }
            Clause::Related(property, subject, object) => self.relate(property.into(), subject, object, origin),
            Clause::Same(a, b) => {
                let same = Assertion::Same(self.individual(a), self.individual(b));
                self.data.assertions.push((same, origin));
            }
            _ => {}
        }
    }

    fn assert(&mut self, individual: IndividualId, class: Concept, origin: Origin) {
        if self.matters(class) {
            self.data.assertions.push((Assertion::Member(individual, class), origin));
        }
    }

    /// An edge that no restriction looks along only gives its ends their domain and range.
    fn relate(&mut self, role: Role, subject: Constant, object: Constant, origin: Origin) {
        let Some(&ahead) = self.vocabulary.arrivals.get(&role) else { return };
        let back = self.vocabulary.arrivals[&role.inverted()];
        if self.matters(ahead.via) || self.matters(back.via) {
            let related = Assertion::Related(self.individual(subject), role, self.value(subject, object));
            return self.data.assertions.push((related, origin));
        }
        if self.matters(back.target) {
            let subject = self.individual(subject);
            self.assert(subject, back.target, origin);
        }
        if self.matters(ahead.target) {
            let object = self.individual(object);
            self.assert(object, ahead.target, origin);
        }
    }

    fn individual(&mut self, constant: Constant) -> IndividualId {
        if self.individuals[constant.index()] == 0 {
            self.individuals[constant.index()] = self.create(constant);
        }
        self.individuals[constant.index()]
    }

    fn value(&mut self, subject: Constant, object: Constant) -> IndividualId {
        if self.vocabulary.shares_literals || self.symbols.as_literal(object).is_none() {
            return self.individual(object);
        }
        let Some(identity) = self.identities.of(object) else { return self.individual(object) };
        if let Some(&copy) = self.copies.get(&(subject, identity)) {
            return copy;
        }
        let copy = self.create(object);
        self.copies.insert((subject, identity), copy);
        copy
    }

    fn create(&mut self, constant: Constant) -> IndividualId {
        let (id, identity) = (self.data.individuals.len() as IndividualId, self.identities.of(constant));
        let is_literal = self.symbols.as_literal(constant).is_some();
        self.data
            .individuals
            .push(Individual { top: if is_literal { Concept::LITERAL } else { Concept::THING }, identity });
        if is_literal {
            let nominal = self.literal_nominals.get(&identity).copied().or(self.vocabulary.nominals.other_literal);
            for class in nominal.into_iter().chain(self.profiles.get(&constant).copied()) {
                self.assert(id, class, Origin::Definition);
            }
        }
        id
    }
}
