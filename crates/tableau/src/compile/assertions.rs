//! Facts about individuals.

use credalign_model::{ClassExpression, Constant, Namesakes, Predicate, Role, UnionFind, Value};
use rustc_hash::FxHashMap;

use super::Compiler;
use super::concept::Concept;
use crate::reason::Reason;
use crate::rules::{Assertion, Atom, Meaning, Tag};

impl Compiler<'_> {
    pub(super) fn assert_class(&mut self, class: &ClassExpression, individual: Constant, origin: Reason) {
        let concept = self.concept(class);
        self.assert_concept(concept, individual, origin);
    }

    pub(super) fn assert_property(&mut self, property: Predicate, from: Constant, to: Constant, origin: Reason) {
        match property {
            Predicate::SAME_AS => self.assert_same(&[from, to], origin),
            _ if self.rules.role(property.into()).is_data => {
                self.assert_class(&ClassExpression::HasValue(property.into(), to), from, origin);
            }
            _ => self.assertions.push((Assertion::Edge(from, property.into(), to), origin)),
        }
    }

    /// ¬r(a, b) is (∀r.¬M)(a) and M(b). Unlike a nominal, the marker M does not tie all individuals together.
    pub(super) fn deny_property(&mut self, property: Predicate, from: Constant, to: Constant, origin: Reason) {
        let role = Role::from(property);
        match property {
            Predicate::SAME_AS => self.assert_different(&[from, to], origin),
            _ if self.rules.role(role).is_data || property == Predicate::TOP_OBJECT => {
                let related = self.concept(&ClassExpression::HasValue(role, to));
                self.assert_concept(!related, from, origin);
            }
            _ => {
                let marker = self.markers.get(&to).copied().unwrap_or_else(|| self.fresh_atom());
                self.markers.insert(to, marker);
                let related = self.concepts.at_least(1, role, marker.into());
                self.assert_concept(!related, from, origin);
                self.assertions.push((Assertion::Member(to, marker), origin));
            }
        }
    }

    pub(super) fn assert_same(&mut self, individuals: &[Constant], origin: Reason) {
        self.assertions.extend(individuals.windows(2).map(|pair| (Assertion::Same(pair[0], pair[1]), origin)));
    }

    pub(super) fn assert_different(&mut self, individuals: &[Constant], origin: Reason) {
        let family = self.rules.families;
        self.rules.families += 1;
        for (number, &individual) in (0..).zip(individuals) {
            self.assertions.push((Assertion::Tagged(individual, Tag { family, number }), origin));
        }
    }

    fn assert_concept(&mut self, concept: Concept, individual: Constant, origin: Reason) {
        let atom = self.implying(concept);
        self.assertions.push((Assertion::Member(individual, atom), origin));
    }

    /// Tags the names, and sorts the assertions into islands.
    pub(super) fn group_assertions(&mut self, namesakes: &Namesakes) {
        let symbols = self.symbols;
        let tag = |constant| Tag { family: 0, number: namesakes.representative(constant).0 };
        let is_name = |constant| !matches!(symbols.value(constant), Value::Blank(_));
        self.rules.names = symbols.constants().map(|constant| is_name(constant).then(|| tag(constant))).collect();
        let mut assertions = std::mem::take(&mut self.assertions);
        // Merges come last, so that the other assertions find their nodes in place.
        assertions.sort_by_key(|(assertion, _)| matches!(assertion, Assertion::Same(..)));
        let has_nominals = self.by_meaning.keys().any(|meaning| matches!(meaning, Meaning::Nominal(_)));
        if has_nominals || !self.rules.keys.is_empty() {
            // These can make any two names the same, even names of which nothing is said.
            let names = symbols.constants().filter(|&constant| symbols.as_literal(constant).is_none());
            let exist = names.map(|name| (Assertion::Member(name, Atom::THING), Reason::NONE));
            self.rules.islands = vec![exist.chain(assertions).collect()];
        } else {
            self.rules.islands = islands(assertions, symbols.constants().len());
        }
    }
}

fn islands(assertions: Vec<(Assertion, Reason)>, constants: usize) -> Vec<Vec<(Assertion, Reason)>> {
    let ends = |assertion: &Assertion| match *assertion {
        Assertion::Member(only, _) | Assertion::Tagged(only, _) => (only.index(), only.index()),
        Assertion::Edge(from, _, to) | Assertion::Same(from, to) => (from.index(), to.index()),
    };
    let mut joined = UnionFind::new(constants);
    assertions.iter().map(|(assertion, _)| ends(assertion)).for_each(|(from, to)| joined.unite(from, to));
    let (mut islands, mut positions) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for (assertion, origin) in assertions {
        let position = *positions.entry(joined.find(ends(&assertion).0)).or_insert(islands.len());
        islands.resize_with(islands.len().max(position + 1), Vec::new);
        islands[position].push((assertion, origin));
    }
    islands
}
