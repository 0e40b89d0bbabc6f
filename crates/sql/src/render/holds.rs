//! What holds so far.
//!
//! All paths share one join with a table of constants. So the statement's structure grows with the depth of the rules,
//! and not with their number.

use credalign_model::{Atom, Term};

use super::columns::Columns;
use super::{Rows, Writer, formula};
use crate::dialect::list;
use crate::rewrite::{Feed, pattern};

impl Writer<'_> {
    /// Defines `holds(pattern, a0, …, formula)` for a layer: each instance of each pattern once, with the worlds in which
    /// it holds. Patterns go by their positions. `found` has the rows of the joins of the earlier layers.
    pub(super) fn holds(&mut self, patterns: &[Atom], layer: usize, facts: &Rows, found: Option<&Rows>) -> Rows {
        let width = patterns.iter().map(|it| pattern(it).1.len()).max().unwrap_or(0);
        let feeds = patterns
            .iter()
            .enumerate()
            .flat_map(|(at, it)| self.plan.layers.feeds[it].iter().map(move |feed| (at, feed)));
        let (direct, joined): (Vec<_>, Vec<_>) = feeds.partition(|(_, feed)| feed.join.is_none());
        let mut selects = vec![self.follow(&direct, facts, false, (layer, width))];
        selects.extend(found.map(|found| self.follow(&joined, found, true, (layer, width))));
        let keys = list((0..width).map(|at| format!("a{at}")).chain(["pattern".to_owned()]), ", ");
        let any = formula::any(self.dialect, "formula", 2 * layer - 1);
        let select = format!(
            "SELECT {keys}, {any} AS formula FROM (\n    {}\n  ) u GROUP BY {keys}",
            selects.join("\n    UNION ALL ")
        );
        Rows { name: self.define(&format!("holds{layer}"), select), width }
    }

    /// The instances that the feeds give from the facts or, if they are `joined`, from rows that have a formula.
    fn follow(
        &mut self,
        feeds: &[(usize, &Feed)],
        rows: &Rows,
        joined: bool,
        (layer, width): (usize, usize),
    ) -> String {
        let all = || feeds.iter().map(|&(_, feed)| feed);
        let sources = all().map(|feed| feed.path.from.predicate.0.to_string());
        let mut columns = Columns::new("source", sources, rows.width, self.dialect);
        let spell = |feed: &Feed, term: Term| {
            let position =
                feed.path.from.terms.iter().position(|&other| other == term).filter(|_| term.variable().is_some());
            position.map_or_else(|| self.spell(term), |at| format!("?{at}"))
        };
        let mut fields =
            vec![columns.add("pattern", feeds.iter().map(|(number, _)| number.to_string())) + " AS pattern"];
        for at in 0..width {
            let outs = all().map(|feed| feed.path.to.terms.get(at).map(|&term| spell(feed, term)).unwrap_or_default());
            fields.push(format!("{} AS a{at}", columns.add(&format!("out{at}"), outs)));
        }
        let mut conditions = vec!["p.source = f.source".to_owned()];
        for at in 0..rows.width {
            let ins =
                all().map(|feed| feed.path.from.terms.get(at).map_or(format!("?{at}"), |&term| spell(feed, term)));
            let (own, needed) = (format!("f.a{at}"), columns.add(&format!("in{at}"), ins));
            conditions.extend((needed != own).then(|| format!("{own} = {needed}")));
        }
        let label = columns.add("label", all().map(|feed| self.nodes.spell(feed.label)));
        let formulas: Vec<String> = joined.then(|| "f.formula".to_owned()).into_iter().chain([label]).collect();
        format!(
            "SELECT {}, {} AS formula FROM {} f {} {} p ON {}",
            fields.join(", "),
            formula::all(&formulas, 2 * layer - 2),
            rows.name,
            self.dialect.join(),
            columns.define(&format!("{}{layer}", if joined { "links" } else { "paths" }), self),
            conditions.join(" AND ")
        )
    }
}
