//! Connected parts of the data that differ only in their names clash alike, so one of them is enough.

use credalign_model::{Constant, UnionFind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Assertion, Data, Individual, IndividualId};
use crate::table::Table;
use crate::{Concept, Origin};

/// A part without its names: its individuals are numbered from 0, and so are their identities.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Shape {
    individuals: Vec<(Concept, Option<usize>)>,
    /// The origins of all fixed axioms are alike.
    assertions: Vec<(Assertion, Origin)>,
}

impl Assertion {
    fn ends(self) -> [IndividualId; 2] {
        match self {
            Self::Member(a, _) => [a, a],
            Self::Related(a, _, b) | Self::Same(a, b) => [a, b],
        }
    }

    fn renumbered(self, numbers: &[IndividualId]) -> Self {
        let new = |old: IndividualId| numbers[old as usize];
        match self {
            Self::Member(a, class) => Self::Member(new(a), class),
            Self::Related(a, role, b) => Self::Related(new(a), role, new(b)),
            Self::Same(a, b) => Self::Same(new(a), new(b)),
        }
    }
}

impl Data {
    pub(super) fn without_repeats(mut self) -> Self {
        let count = self.individuals.len();
        let mut sets = UnionFind::new(count);
        for [a, b] in self.assertions.iter().map(|(assertion, _)| assertion.ends()) {
            sets.unite(a as usize, b as usize);
        }
        let part: Vec<usize> = (0..count).map(|individual| sets.find(individual)).collect();
        let members = Table::new(count, part.iter().copied().zip(0..count));
        let assertions = Table::new(count, self.assertions.iter().map(|&it| (part[it.0.ends()[0] as usize], it)));
        // Through a nominal, two copies of a part can meet and clash.
        let copies = if self.nominals.is_empty() { 1 } else { 2 };
        let (mut seen, mut shape) = (vec![FxHashSet::default(); copies], Shape::default());
        let mut numbers = vec![0; count];
        let all = std::mem::take(&mut self.individuals);
        self.assertions = Vec::new();
        for part in (0..count).filter(|&part| !members[part].is_empty()) {
            (0..).zip(&members[part]).for_each(|(number, &member)| numbers[member] = number);
            let individuals = members[part].iter().map(|&member| all[member]);
            shape.describe(individuals.clone(), &assertions[part], &numbers);
            if let Some(seen) = seen.iter_mut().find(|seen| !seen.contains(&shape)) {
                seen.insert(shape.clone());
                members[part].iter().for_each(|&member| numbers[member] += self.individuals.len() as IndividualId);
                self.individuals.extend(individuals);
                self.assertions.extend(assertions[part].iter().map(|&(it, origin)| (it.renumbered(&numbers), origin)));
            }
        }
        self.nominals.values_mut().for_each(|individual| *individual = numbers[*individual as usize]);
        self
    }
}

impl Shape {
    fn describe(
        &mut self,
        individuals: impl ExactSizeIterator<Item = Individual>,
        assertions: &[(Assertion, Origin)],
        numbers: &[IndividualId],
    ) {
        let is_alone = individuals.len() == 1;
        let mut identities: FxHashMap<Constant, usize> = FxHashMap::default();
        let mut number = |identity, next| if is_alone { 0 } else { *identities.entry(identity).or_insert(next) };
        self.individuals.clear();
        self.individuals
            .extend(individuals.zip(0..).map(|(it, next)| (it.top, it.identity.map(|it| number(it, next)))));
        self.assertions.clear();
        self.assertions.extend(assertions.iter().map(|&(assertion, origin)| {
            (
                assertion.renumbered(numbers),
                if matches!(origin, Origin::Switch(_)) { origin } else { Origin::Definition },
            )
        }));
        self.assertions.sort_unstable();
        self.assertions.dedup();
    }
}
