//! Rewritings that keep the grounding small: one rule for each correspondence, not for each matcher's cell.

use credalign_model::{Atom, Axiom, Condition, Origin, Reach, Rule};
use rustc_hash::FxHashMap;

use super::Datalog;

/// Whether the condition is an atom without arguments, such as a choice.
pub(super) fn is_guard(condition: &Condition) -> bool {
    condition.atom().is_some_and(|atom| atom.terms.is_empty())
}

/// The items by key, in the order in which the keys first occur.
fn grouped<K: std::hash::Hash + Eq + Clone, V>(items: impl IntoIterator<Item = (K, V)>) -> Vec<(K, Vec<V>)> {
    let (mut positions, mut groups) = (FxHashMap::default(), Vec::<(K, Vec<V>)>::new());
    for (key, value) in items {
        let position = *positions.entry(key).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[position].1.push(value);
    }
    groups
}

/// One switch for equal axioms, with the conditions of which any one turns it on.
pub(super) fn unite_switches(switches: Vec<Vec<Axiom>>, conditions: Vec<Rule>) -> (Vec<Vec<Axiom>>, Vec<Vec<Rule>>) {
    grouped(switches.into_iter().zip(conditions)).into_iter().unzip()
}

/// Rules that differ only in their positive guards become one, whose guard holds when the guards of any one do.
pub(super) fn factor(datalog: &mut Datalog, rules: Vec<Rule>) -> Vec<Rule> {
    let is_switch = |condition: &Condition| is_guard(condition) && condition.positive().is_some();
    let is_open = |rule: &Rule| rule.terms().any(|term| term.variable().is_some());
    let (guarded, mut factored): (Vec<Rule>, Vec<Rule>) =
        rules.into_iter().partition(|rule| rule.body.iter().any(is_switch) && is_open(rule));
    let split = guarded.into_iter().map(|rule| {
        let (guards, rest): (Vec<_>, Vec<_>) = rule.body.into_iter().partition(is_switch);
        ((rule.head, rest, rule.reach), (guards, rule.origin))
    });
    let mut names: FxHashMap<Vec<(Vec<Condition>, Origin)>, Atom> = FxHashMap::default();
    for ((head, mut body, reach), mut cases) in grouped(split) {
        if cases.len() == 1 {
            let (guards, origin) = cases.remove(0);
            body.extend(guards);
            factored.push(Rule { head, body, origin, reach });
            continue;
        }
        let name = names.entry(cases).or_insert_with_key(|cases| {
            let name = Atom::new(datalog.fresh(), []);
            let case = |(body, origin): &(Vec<Condition>, Origin)| Rule {
                head: [name.clone()].into(),
                body: body.clone(),
                origin: *origin,
                reach: Reach::Named,
            };
            factored.extend(cases.iter().map(case));
            name
        });
        body.push(Condition::Holds(name.clone()));
        factored.push(Rule { head, body, origin: Origin::Logic, reach });
    }
    factored
}
