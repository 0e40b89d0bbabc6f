//! Data ranges as concepts, with clauses that say how they relate to each other and to the literals.

use credalign_model::{ClassExpression, Constant, DataRange, DataValue, Extent, Gap, Kind, Role, Symbols};
use rustc_hash::FxHashMap;

use super::{Clause, Concept, NormalForm, Origin};

/// The most pairs of data ranges that are compared.
const COMPARISON_LIMIT: usize = 100_000;

/// Data ranges that occur on one side of clauses, each with its concept and the axioms that use it.
#[derive(Default)]
pub(super) struct Occurrences {
    positions: FxHashMap<ClassExpression, usize>,
    list: Vec<Occurrence>,
}

struct Occurrence {
    range: DataRange,
    concept: Concept,
    users: Vec<Gap>,
}

impl Occurrences {
    pub fn concept(
        &mut self,
        range: ClassExpression,
        user: Origin,
        symbols: &Symbols,
        normal: &mut NormalForm,
    ) -> Concept {
        let position = *self.positions.entry(range).or_insert_with_key(|range| {
            let range = DataRange::new(range, symbols);
            self.list.push(Occurrence { range, concept: normal.fresh(), users: Vec::new() });
            self.list.len() - 1
        });
        self.list[position].users.extend(user.gap());
        self.list[position].concept
    }
}

#[derive(Default)]
pub(super) struct Ranges {
    /// Those in heads: values must lie in them.
    pub imposed: Occurrences,
    /// Those in bodies: something follows if a value lies in them.
    pub tested: Occurrences,
    /// Axioms whose clauses suffice only if no range has fewer values than this.
    counts: Vec<(u32, Origin)>,
}

/// An intersection of imposed ranges.
#[derive(Clone)]
struct Meet {
    range: DataRange,
    concept: Concept,
    /// The imposed ranges from this position on may narrow it.
    next: usize,
}

impl Ranges {
    /// Notes that an axiom may need `count` different values of a role.
    pub fn need_values(&mut self, symbols: &Symbols, count: u32, role: Role, user: Origin) {
        if symbols.kind(role.property) == Kind::DataProperty {
            self.counts.push((count, user));
        }
    }

    /// Adds the clauses that the datatypes make true, and returns what they cannot express.
    pub fn relate(&self, symbols: &Symbols, normal: &mut NormalForm) -> Vec<Gap> {
        let all = || self.imposed.list.iter().chain(&self.tested.list);
        if all().next().is_none() {
            return Vec::new();
        }
        let mut gaps: Vec<Gap> = all().filter(|it| !it.range.is_exact()).flat_map(|it| it.users.clone()).collect();
        self.place_literals(symbols, normal, &mut gaps);
        let everything = Meet { range: DataRange::intersection([]), concept: Concept::LITERAL, next: usize::MAX };
        let singles = self.imposed.list.iter().zip(1..).map(|(it, next)| Meet {
            range: it.range.clone(),
            concept: it.concept,
            next,
        });
        let mut pending: Vec<Meet> = singles.chain([everything]).collect();
        let mut comparisons = 0;
        while let Some(meet) = pending.pop() {
            comparisons += self.imposed.list.len().saturating_sub(meet.next) + self.tested.list.len();
            if comparisons > COMPARISON_LIMIT {
                gaps.push(Gap::Limit("there are too many data ranges to compare them all".into()));
                break;
            }
            if meet.range.is_empty() {
                define(normal, Clause::Sub(meet.concept, Concept::NOTHING));
            } else {
                self.narrow(&meet, normal, &mut pending);
                self.test(&meet, normal, &mut gaps);
            }
        }
        gaps
    }

    fn narrow(&self, meet: &Meet, normal: &mut NormalForm, pending: &mut Vec<Meet>) {
        for (position, other) in self.imposed.list.iter().enumerate().skip(meet.next) {
            let range = DataRange::intersection([meet.range.clone(), other.range.clone()]);
            if range.is_empty() {
                define(normal, Clause::And(meet.concept, other.concept, Concept::NOTHING));
            } else if !is_within(&meet.range, &other.range) && !is_within(&other.range, &meet.range) {
                let concept = normal.fresh();
                define(normal, Clause::And(meet.concept, other.concept, concept));
                pending.push(Meet { range, concept, next: position + 1 });
            }
        }
    }

    /// An unnamed value passes the tests that all values of the meet pass, and needs room to fail the others.
    fn test(&self, meet: &Meet, normal: &mut NormalForm, gaps: &mut Vec<Gap>) {
        let (passed, open): (Vec<_>, Vec<_>) =
            self.tested.list.iter().partition(|it| is_within(&meet.range, &it.range));
        passed.iter().for_each(|it| define(normal, Clause::Sub(meet.concept, it.concept)));
        let failing = open.iter().map(|it| it.range.clone().complement());
        let room = DataRange::intersection(failing.chain([meet.range.clone()]));
        if !open.is_empty() && room.extent(1) != Extent::Enough {
            gaps.extend(open.iter().flat_map(|it| it.users.clone()));
        }
        let cramped = self.counts.iter().filter(|&&(count, _)| room.extent(count as usize) != Extent::Enough);
        gaps.extend(cramped.filter_map(|(_, user)| user.gap()));
    }

    /// Literals that pass the same tests and miss the same imposed ranges share one concept.
    fn place_literals(&self, symbols: &Symbols, normal: &mut NormalForm, gaps: &mut Vec<Gap>) {
        let mut profiles: FxHashMap<Vec<Clause>, Concept> = FxHashMap::default();
        for constant in values(normal) {
            let Some(literal) = symbols.as_literal(constant) else { continue };
            let passed = self.tested.list.iter().filter(|it| it.range.contains(literal) == Some(true));
            let missed = self.imposed.list.iter().filter(|it| it.range.contains(literal) == Some(false));
            let profile = |concept| {
                let passed = passed.clone().map(move |it| Clause::Sub(concept, it.concept));
                passed.chain(missed.clone().map(move |it| Clause::And(concept, it.concept, Concept::NOTHING)))
            };
            let key: Vec<Clause> = profile(Concept::LITERAL).collect();
            if !key.is_empty() {
                let concept = *profiles.entry(key).or_insert_with(|| {
                    let concept = normal.fresh();
                    profile(concept).for_each(|clause| define(normal, clause));
                    concept
                });
                define(normal, Clause::Member(concept, constant));
            } else if DataValue::of(literal).is_none() {
                gaps.push(Gap::Limit(format!("`{}` is no value of <{}>", literal.lexical, literal.datatype)));
            }
        }
    }
}

fn define(normal: &mut NormalForm, clause: Clause) {
    normal.clauses.push((clause, Origin::Definition));
}

fn is_within(inner: &DataRange, outer: &DataRange) -> bool {
    DataRange::intersection([inner.clone(), outer.clone().complement()]).is_empty()
}

/// The constants that are values of roles.
fn values(normal: &NormalForm) -> Vec<Constant> {
    let value = |(clause, _): &(Clause, Origin)| match *clause {
        Clause::Value(_, _, value) | Clause::Related(_, _, value) => Some(value),
        _ => None,
    };
    let mut values: Vec<Constant> = normal.clauses.iter().filter_map(value).collect();
    values.sort_unstable();
    values.dedup();
    values
}
