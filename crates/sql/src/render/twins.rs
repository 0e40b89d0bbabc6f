//! Individuals with the same classes share one computation.
//!
//! Where no rule relates two individuals, the layers see one stand-in for each set of classes that occurs. Only the last
//! step of the statement goes back to the individuals. One that the program names stands for itself.

use std::collections::BTreeSet;

use credalign_model::{Condition, Term};

use super::{Rows, Writer};
use crate::Dialect;
use crate::rewrite::{FIRST_TAG, NOBODY, Source};

impl Writer<'_> {
    /// Whether the answers have one individual each, which depend on its classes alone.
    pub(super) fn has_twins(&self) -> bool {
        let plan = self.plan;
        let mut sources =
            plan.layers.feeds.values().flatten().filter_map(|it| plan.sources.get(&it.path.from.predicate));
        let is_local = |term: Term| term.variable().is_none_or(|number| number == 0);
        plan.roots.answer.terms.len() == 1 + usize::from(plan.roots.tags.is_some())
            && plan.roots.deeper.is_none()
            && sources.all(|source| matches!(source, Source::Class(_) | Source::Individuals | Source::Unit))
            && plan.layers.conditions().flat_map(Condition::terms).all(is_local)
    }

    /// Defines `members(a0, twin, sources)` for the individuals of `facts`, and returns it with the stand-ins' facts.
    pub(super) fn twins(&mut self, facts: &Rows) -> (String, Rows) {
        let (layers, dialect) = (&self.plan.layers, self.dialect);
        let ends = layers.feeds.values().flatten().flat_map(|feed| [&feed.path.from, &feed.path.to]);
        let terms = ends.flat_map(|atom| atom.terms.clone()).chain(layers.conditions().flat_map(Condition::terms));
        let named = terms.chain([NOBODY]).filter(|term| term.constant().is_some_and(|it| it.0 < FIRST_TAG));
        let named: BTreeSet<Vec<String>> = named.map(|term| vec![self.spell(term)]).collect();
        let named = self.constants("named", &["a0".into()], &Vec::from_iter(named));
        let sources = match dialect {
            // Spark computes this twice, and must get the same texts.
            Dialect::Spark => "array_join(array_sort(collect_set(source)), ' ')".to_owned(),
            _ => dialect.joined("source", " "),
        };
        // No text of the table has just one quote in front.
        let twin = format!("CASE WHEN {} > 0 THEN a0 ELSE '\"' || sources END", dialect.position("sources", "'='"));
        let all = format!("SELECT source, a0 FROM {} UNION ALL SELECT '=', a0 FROM {named}", facts.name);
        let members = self.define(
            "members",
            format!(
                "SELECT a0, {twin} AS twin, sources FROM (SELECT a0, {sources} AS sources FROM ({all}) u GROUP BY a0) m"
            ),
        );
        let (source, words) = match dialect {
            Dialect::Spark => ("e", format!("LATERAL VIEW explode({}) w AS e", dialect.words("m.sources", "e"))),
            _ => ("e.value", format!("CROSS JOIN {}", dialect.words("m.sources", "e"))),
        };
        let select = format!(
            "SELECT {source} AS source, m.twin AS a0 FROM (SELECT DISTINCT twin, sources FROM {members}) m {words}"
        );
        (members, Rows { name: self.define("twins", select), width: 1 })
    }
}
