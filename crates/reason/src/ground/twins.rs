//! Individuals that the program cannot tell apart, so that one is grounded for all.

use credalign_model::{Condition, Constant, Rule, Symbols, Term, UnionFind, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Datalog;
use crate::graph::Lists;

/// Sets of individuals with the same classes and no other facts. The first of each set leads it.
///
/// The default has no twins.
#[derive(Debug, Default)]
pub struct Twins {
    /// For each constant, those that it leads, itself included.
    led: Option<Lists>,
}

impl Twins {
    /// The twins of a program in which twins have the same atoms in every model. Those in `apart` have no twin.
    pub fn of(datalog: &Datalog, symbols: &Symbols, apart: impl IntoIterator<Item = Constant>) -> Self {
        if !datalog.selectable.is_empty() || !datalog.rules.iter().all(is_local) {
            return Self::default();
        }
        let count = symbols.constants().len();
        let mut alone: Vec<bool> = symbols.constants().map(|c| !matches!(symbols.value(c), Value::Iri(_))).collect();
        let related = datalog.facts.iter().filter(|fact| fact.object.is_some()).flat_map(|fact| fact.constants());
        let named = datalog.rules.iter().flat_map(Rule::terms).filter_map(Term::constant);
        for constant in related.chain(named).chain(apart).filter(|constant| constant.index() < count) {
            alone[constant.index()] = true;
        }
        let classes = Lists::from_pairs(count, datalog.facts.iter().map(|fact| (fact.subject.0, fact.predicate.0)));
        let mut leaders = FxHashMap::default();
        let pairs = (0..count as u32).map(|constant| {
            if alone[constant as usize] {
                return (constant, constant);
            }
            let mut key = SmallVec::<[u32; 4]>::from_slice(classes.get(constant));
            key.sort_unstable();
            (*leaders.entry(key).or_insert(constant), constant)
        });
        Self { led: Some(Lists::from_pairs(count, pairs)) }
    }

    /// Whether the constant is grounded.
    pub fn leads(&self, constant: Constant) -> bool {
        self.led.as_ref().is_none_or(|led| !led.get(constant.0).is_empty())
    }

    /// The constants that this one stands for, itself included.
    pub fn led_by(&self, leader: Constant) -> impl Iterator<Item = Constant> {
        let led = self.led.as_ref().map_or(&[][..], |led| &led.get(leader.0)[1..]);
        [leader].into_iter().chain(led.iter().copied().map(Constant))
    }
}

/// Whether the rule never relates an unrelated individual to another: atoms connect its variables, and no head has
/// both a variable and a constant.
fn is_local(rule: &Rule) -> bool {
    let mut sets = UnionFind::new(rule.variable_count());
    for atom in rule.body.iter().filter_map(Condition::positive) {
        atom.variables().zip(atom.variables().skip(1)).for_each(|(a, b)| sets.unite(a as usize, b as usize));
    }
    let mut roots = rule.terms().filter_map(Term::variable).map(|variable| sets.find(variable as usize));
    let first = roots.next();
    roots.all(|root| Some(root) == first)
        && rule.head.iter().all(|head| [0, head.terms.len()].contains(&head.variables().count()))
}
