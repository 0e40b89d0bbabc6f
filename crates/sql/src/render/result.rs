//! The last SELECT of a statement.

use credalign_model::{Atom, OWL};

use super::{Rows, Writer};
use crate::Dialect;
use crate::dialect::list;
use crate::rewrite::pattern;

/// How the error starts that a statement raises when it has followed a recursion too few times.
pub const TOO_DEEP: &str = "the recursion needs a greater --depth at ";

impl Writer<'_> {
    /// The last SELECT, after the definitions that it needs.
    pub(super) fn result(&mut self, columns: &[String], with_bounds: bool, sorted: bool) -> String {
        let (plan, facts) = (self.plan, self.facts());
        let (members, facts) =
            self.has_twins().then(|| self.twins(&facts)).map_or((None, facts), |it| (Some(it.0), it.1));
        let (mut found, last) = (None, plan.layers.layers.len() + 1);
        for layer in 1..last {
            found = Some(self.layer(layer, &facts, found.as_ref()));
        }
        let roots: Vec<Atom> = plan.roots.all().map(|root| pattern(root).0).collect();
        let holds = self.holds(&roots, last, &facts, found.as_ref());
        let counted = self.counted(&holds, 2 * last - 1);
        let mut select = match columns {
            [] => self.ground(&counted),
            _ => self.open(&counted, members, columns, with_bounds),
        };
        if !with_bounds {
            select += &format!(
                "\nUNION ALL SELECT DISTINCT t.subject, 'the table has owl:sameAs, which SQL cannot follow' FROM {} t \
                 WHERE t.predicate = '{OWL}sameAs' AND t.subject <> t.object",
                self.table
            );
        }
        let order = with_bounds.then(|| "lower_bound DESC".to_owned()).into_iter();
        let order = list(order.chain((1..=columns.len()).map(|at| at.to_string())), ", ");
        if sorted && !columns.is_empty() { format!("{select}\nORDER BY {order}") } else { select }
    }

    /// Defines `counted(pattern, a0, …, chance)` with the instances of the roots whose probability is above 0.
    fn counted(&mut self, holds: &Rows, level: usize) -> String {
        let (roots, dialect, chances) = (&self.plan.roots, self.dialect, self.chances(&holds.name, level));
        // Naming the chance keeps an engine from raising the error before it has the chance.
        let pattern = roots.deeper.as_ref().map_or("h.pattern".to_owned(), |_| {
            let (last, raise) = (roots.all().count() - 1, dialect.raise(&format!("'{TOO_DEEP}' || h.a0")));
            format!("CASE WHEN h.pattern = '{last}' AND c.chance > 0 THEN {raise} ELSE h.pattern END")
        });
        let select = format!(
            "SELECT {pattern} AS pattern, {}c.chance FROM {} h {} {chances} c ON c.formula = h.formula",
            list((0..holds.width).map(|at| format!("h.a{at}, ")), ""),
            holds.name,
            dialect.join()
        );
        if roots.all().count() > 1 { self.define("counted", select) } else { self.define_lazily("counted", select) }
    }

    /// One row, even where the data says nothing.
    fn ground(&self, counted: &str) -> String {
        let dialect = self.dialect;
        let sum =
            |n| format!("(SELECT coalesce(sum(chance), {}) FROM {counted} WHERE pattern = '{n}')", dialect.real("0"));
        let given = self.plan.roots.given.as_ref().map_or_else(|| dialect.real("1"), |_| sum(1));
        let [lower, upper] = ["1", "0"].map(|impossible| {
            format!(
                "CASE WHEN given > 0 THEN {} ELSE {} END",
                self.at_most_1("event / given"),
                dialect.real(impossible)
            )
        });
        let once = if dialect == Dialect::Spark { "" } else { " LIMIT 1 OFFSET 0" };
        format!(
            "SELECT {lower} AS lower_bound, {upper} AS upper_bound\nFROM (SELECT {} AS event, {given} AS given{once}) r",
            sum(0)
        )
    }

    /// A row for each binding. With `members`, the last column has stand-ins until the very end.
    fn open(&mut self, counted: &str, members: Option<String>, columns: &[String], with_bounds: bool) -> String {
        let (roots, dialect, join) = (&self.plan.roots, self.dialect, self.dialect.join());
        let (mut from, mut chance) = (format!("{counted} h0"), "h0.chance".to_owned());
        if let Some(given) = &roots.given {
            let position = |term| roots.answer.terms.iter().position(|other| other == term).unwrap_or(0);
            let same =
                given.terms.iter().enumerate().map(|(at, term)| format!(" AND h1.a{at} = h0.a{}", position(term)));
            from += &format!(" {join} {counted} h1 ON h1.pattern = '1'{}", list(same, ""));
            chance += " / h1.chance";
        }
        chance = self.at_most_1(&chance);
        let mut values: Vec<String> = (0..columns.len()).map(|at| format!("h0.a{at}")).collect();
        if let Some(tags) = &roots.tags {
            let rows: Vec<_> = tags.iter().enumerate().map(|(at, text)| vec![at.to_string(), text.clone()]).collect();
            from += &format!(
                " {join} {} g ON g.tag = h0.a0",
                self.constants("tags", &["tag".into(), "meaning".into()], &rows)
            );
            values[0] = "g.meaning".into();
        }
        from += " WHERE h0.pattern = '0'";
        if let Some(members) = members {
            let (first, last) = (&values[0], values.len() - 1);
            let select = format!("SELECT {first} AS meaning, {} AS twin, {chance} AS chance FROM {from}", values[last]);
            from = format!("{members} m {join} {} s ON s.twin = m.twin", self.define("shared", select));
            (values[0], chance) = ("s.meaning".into(), "s.chance".into());
            values[last] = "m.a0".into();
        }
        let mut fields: Vec<String> =
            values.iter().zip(columns).map(|(value, name)| format!("{value} AS {}", dialect.name(name))).collect();
        if with_bounds {
            fields.extend(["lower_bound", "upper_bound"].map(|name| format!("{chance} AS {name}")));
        } else {
            fields.reverse();
        }
        format!("SELECT {}\nFROM {from}", fields.join(", "))
    }

    fn at_most_1(&self, chance: &str) -> String {
        format!(
            "{}({chance}, {})",
            if self.dialect == Dialect::Sqlite { "min" } else { "least" },
            self.dialect.real("1")
        )
    }
}
