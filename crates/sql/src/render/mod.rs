//! A plan as one SELECT.
//!
//! ```text
//!  triples → facts → holds1 → found1 → holds2 → … → holdsN → chances → the result
//! ```
//! Each row carries a [`formula`] for the worlds in which it holds, and [`chances`] counts each distinct one once.

mod census;
mod chances;
mod facts;
mod formula;
mod layers;
mod nodes;

use credalign_model::{Atom, Condition, Diagnostic};
use credalign_reason::Failure;

pub use self::census::local_names;
use self::nodes::Nodes;
use crate::dialect::list;
use crate::rewrite::Plan;
use crate::{Dialect, Target};

/// A relation with the columns `a0` and so on.
struct Rows {
    name: String,
    width: usize,
}

struct Writer<'a> {
    plan: &'a Plan,
    nodes: Nodes,
    dialect: Dialect,
    /// The table of triples, quoted.
    table: String,
    /// The names that stand for any individual with that local name.
    bare_names: &'a [String],
    prefix: &'static str,
    definitions: Vec<String>,
}

/// The statement. It has the `columns` and, for a query, the bounds.
pub fn render(plan: &mut Plan, target: &Target<'_>, columns: &[String], with_bounds: bool) -> Result<String, Failure> {
    if 2 * plan.layers.layers.len() + 1 > formula::MAX_LEVEL {
        let message = format!(
            "rules with joins are nested {} deep, and SQL follows {}",
            plan.layers.layers.len(),
            formula::MAX_LEVEL / 2
        );
        return Err(Failure::Limit(
            Diagnostic::new(message).hint("`credalign query` with the data in -d files has no such limit"),
        ));
    }
    let joins = plan.layers.layers.iter().flatten().map(|&join| &plan.layers.joins[join]);
    let with_negation = joins.flat_map(|join| &join.body).any(|part| matches!(part, Condition::Not(_)));
    let nodes =
        Nodes::new(&mut plan.diagram, plan.layers.feeds.values().flatten().map(|feed| feed.label), with_negation);
    let mut writer = Writer {
        plan,
        nodes,
        dialect: target.dialect,
        table: target.dialect.table(target.table),
        bare_names: target.bare_names,
        prefix: prefix(target),
        definitions: Vec::new(),
    };
    let select = writer.result(columns, with_bounds, target.sorted);
    let recursive = if target.dialect == Dialect::Spark { "" } else { " RECURSIVE" };
    Ok(format!("WITH{recursive}\n{}\n{select}", writer.definitions.join(",\n")))
}

/// What starts the name of each CTE, so that none hides the table.
fn prefix(target: &Target<'_>) -> &'static str {
    if target.table.starts_with('_') { "c_" } else { "_" }
}

impl Writer<'_> {
    fn name(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    /// Defines a relation that is computed once, and that SQLite may index.
    fn define(&mut self, name: &str, select: String) -> String {
        let hint = if self.dialect == Dialect::Spark { "" } else { " MATERIALIZED" };
        self.definitions.push(format!("{} AS{hint} (\n  {select})", self.name(name)));
        self.name(name)
    }

    /// Defines a relation that the engine need not store.
    fn define_lazily(&mut self, name: &str, select: String) -> String {
        self.definitions.push(format!("{} AS (\n  {select})", self.name(name)));
        self.name(name)
    }

    fn constants(&mut self, name: &str, columns: &[String], rows: &[Vec<String>]) -> String {
        self.define(name, self.dialect.rows(columns, rows))
    }

    /// The last SELECT, after the definitions that it needs.
    fn result(&mut self, columns: &[String], with_bounds: bool, sorted: bool) -> String {
        let (plan, dialect, join) = (self.plan, self.dialect, self.dialect.join());
        let mut found = vec![self.facts()];
        for _ in &plan.layers.layers {
            found.push(self.layer(&found));
        }
        let roots: Vec<&Atom> = [&plan.roots.answer].into_iter().chain(&plan.roots.given).collect();
        let holds =
            self.holds(&roots.iter().map(|root| crate::rewrite::pattern(root).0).collect::<Vec<_>>(), &found).name;
        let chances = self.chances(&holds, 2 * found.len() - 1);
        let at_most_1 = |chance: &str| {
            format!("{}({chance}, {})", if dialect == Dialect::Sqlite { "min" } else { "least" }, dialect.real("1"))
        };
        let bounds = |lower: &str, upper: &str| [format!("{lower} AS lower_bound"), format!("{upper} AS upper_bound")];
        let of = |pattern: usize| {
            format!(
                "{holds} h{pattern} {join} {chances} c{pattern} ON c{pattern}.formula = h{pattern}.formula AND h{pattern}.pattern = '{pattern}'"
            )
        };

        if columns.is_empty() {
            // A ground query has one row, even where the data says nothing.
            let sum = |pattern| {
                format!("(SELECT coalesce(sum(c{pattern}.chance), {}) FROM {})", dialect.real("0"), of(pattern))
            };
            let given = plan.roots.given.as_ref().map_or_else(|| dialect.real("1"), |_| sum(1));
            let bound = |impossible| {
                format!("CASE WHEN given > 0 THEN {} ELSE {} END", at_most_1("event / given"), dialect.real(impossible))
            };
            let once = if dialect == Dialect::Spark { "" } else { " LIMIT 1 OFFSET 0" };
            return format!(
                "SELECT {}\nFROM (SELECT {} AS event, {given} AS given{once}) r",
                bounds(&bound("1"), &bound("0")).join(", "),
                sum(0)
            );
        }
        let (mut from, mut chance) = (of(0), "c0.chance".to_owned());
        if let Some(given) = &plan.roots.given {
            let position = |term| plan.roots.answer.terms.iter().position(|other| other == term).unwrap_or(0);
            let same = list(
                given.terms.iter().enumerate().map(|(at, term)| format!(" AND h1.a{at} = h0.a{}", position(term))),
                "",
            );
            from +=
                &format!(" {join} {holds} h1 ON h1.pattern = '1'{same} {join} {chances} c1 ON c1.formula = h1.formula");
            chance += " / c1.chance";
        }
        let mut values: Vec<String> = (0..columns.len()).map(|at| format!("h0.a{at}")).collect();
        if let Some(tags) = &plan.roots.tags {
            let rows: Vec<_> = tags.iter().enumerate().map(|(at, text)| vec![at.to_string(), text.clone()]).collect();
            from += &format!(
                " {join} {} g ON g.tag = h0.a0",
                self.constants("tags", &["tag".into(), "meaning".into()], &rows)
            );
            values[0] = "g.meaning".into();
        }
        let mut fields: Vec<String> =
            values.iter().zip(columns).map(|(value, name)| format!("{value} AS {}", dialect.name(name))).collect();
        let mut order: Vec<String> = (1..=columns.len()).map(|at| at.to_string()).collect();
        if with_bounds {
            fields.extend(bounds(&at_most_1(&chance), &at_most_1(&chance)));
            order.insert(0, "lower_bound DESC".into());
        } else {
            fields.reverse();
        }
        format!(
            "SELECT {}\nFROM {from}{}",
            fields.join(", "),
            if sorted { format!("\nORDER BY {}", order.join(", ")) } else { String::new() }
        )
    }
}
