//! Which predicates can matter to a goal.

use credalign_model::{Condition, Predicate, Rule};

use super::ontology::Parts;
use super::{Datalog, Goal};
use crate::graph::Lists;

pub(super) struct Relevance {
    relevant: Vec<bool>,
    /// Whether constraints matter.
    pub constraints: bool,
}

impl Relevance {
    pub fn of(datalog: &Datalog, goal: &Goal) -> Self {
        Self::search(datalog, datalog.rules.iter(), Vec::new(), goal)
    }

    /// As [`Self::of`], before the existentials are compiled away.
    pub fn with_existentials(datalog: &Datalog, parts: &Parts, rules: &[Rule], goal: &Goal) -> Self {
        // A successor matters through its edge; through its class if that may clash or merge with a neighbour.
        let merging = Predicate(datalog.predicate_count() as u32);
        let mut needs: Vec<_> = parts.only.iter().map(|&only| (merging, only)).collect();
        for existential in &parts.existentials {
            needs.extend([(existential.role.property, existential.trigger), (existential.role.property, merging)]);
            if goal.constraints || !parts.only.is_empty() {
                needs.extend([existential.filler, existential.sort].map(|class| (class, existential.trigger)));
                needs.push((existential.filler, merging));
            }
        }
        Self::search(datalog, parts.named.iter().chain(&parts.local).chain(&parts.unnamed).chain(rules), needs, goal)
    }

    fn search<'a>(
        datalog: &Datalog,
        rules: impl Iterator<Item = &'a Rule>,
        mut needs: Vec<(Predicate, Predicate)>,
        goal: &Goal,
    ) -> Self {
        let count = datalog.predicate_count() + 1;
        let Some(mut pending) = goal.predicates.clone() else {
            return Self { relevant: vec![true; count], constraints: goal.constraints };
        };
        pending.extend([Predicate::SAME_AS, datalog.beyond]);
        for rule in rules {
            let body = || rule.body.iter().filter_map(Condition::atom).chain(&rule.head).map(|atom| atom.predicate);
            // Under answer sets, a rule with `not` or `|` can take answer sets away as a constraint does.
            let guesses = rule.head.len() > 1 || rule.body.iter().any(|part| matches!(part, Condition::Not(_)));
            if goal.constraints && (rule.head.is_empty() || (guesses && goal.semantics.has_answer_sets())) {
                pending.extend(body());
            }
            needs.extend(rule.head.iter().flat_map(|head| body().map(|needed| (head.predicate, needed))));
        }
        let needs = Lists::from_pairs(count, needs.iter().map(|&(head, needed)| (head.0, needed.0)));
        let mut relevant = vec![false; count];
        while let Some(predicate) = pending.pop() {
            if !std::mem::replace(&mut relevant[predicate.index()], true) {
                pending.extend(needs.get(predicate.0).iter().copied().map(Predicate));
            }
        }
        Self { relevant, constraints: goal.constraints }
    }

    /// Drops the existentials whose successors have nothing relevant to tell their parents. A successor speaks through
    /// its edge, by a clash, or by needing more than rules can do. Those in a `satisfiable` class have no clash alone.
    pub fn prune_existentials(&self, parts: &mut Parts, datalog: &Datalog, goal: &Goal, satisfiable: &[Predicate]) {
        let mut heads = parts.unnamed.iter().flat_map(|rule| &rule.head);
        let may_go_beyond = goal.disjunction || heads.any(|head| head.predicate == datalog.beyond);
        parts.existentials.retain(|existential| {
            let may_clash = self.constraints && satisfiable.binary_search(&existential.filler).is_err();
            self.has(existential.trigger) && (self.has(existential.role.property) || may_clash || may_go_beyond)
        });
    }

    pub fn has(&self, predicate: Predicate) -> bool {
        self.relevant.get(predicate.index()).copied().unwrap_or(true)
    }

    pub fn keeps(&self, rule: &Rule) -> bool {
        rule.head.first().map_or(self.constraints, |head| self.has(head.predicate))
    }
}
