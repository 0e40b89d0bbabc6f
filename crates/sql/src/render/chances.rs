//! The probability of each distinct formula.
//!
//! The nodes of a formula share choices, so their probabilities cannot just be multiplied. The statement walks down
//! all of them at once. A state is a formula with a weight. One step decides the state's first variable both ways,
//! moves the nodes that test it to their children, simplifies, and adds up the states that have become equal. A state
//! that is down to one node ends with that node's known probability.
//!
//! SQLite and PostgreSQL loop with a recursive CTE, and Spark with `aggregate`.

use super::Writer;
use super::formula::{letter, simplified, spaced};
use super::nodes::{LEAST, lookup};
use crate::Dialect;
use crate::dialect::list;

/// One step from one state, as named values of which each may use the earlier ones.
struct Step {
    /// The value `side` takes both 0 and 1.
    values: Vec<(String, Option<String>)>,
    formula: String,
    weight: String,
}

impl Writer<'_> {
    /// Defines `chances(formula, chance)` for the distinct formulas of a relation. One that never holds has no row.
    pub(super) fn chances(&mut self, relation: &str, level: usize) -> String {
        let formulas = format!("SELECT DISTINCT formula FROM {relation}");
        let select = match self.dialect {
            _ if self.nodes.is_empty() => format!("SELECT 'T' AS formula, {} AS chance", self.dialect.real("1")),
            Dialect::Spark => self.fold(&formulas, level),
            _ => self.recurse(&formulas, level),
        };
        self.define("chances", select)
    }

    fn recurse(&mut self, formulas: &str, level: usize) -> String {
        let dialect = self.dialect;
        let (walk, states) = (self.name("walk"), dialect.words("w.states", "s"));
        let colon = dialect.position("s.value", "':'");
        let (formula, weight) =
            (format!("substr(s.value, {colon} + 1)"), dialect.real(&format!("substr(s.value, 1, {colon} - 1)")));
        let step = self.step(&formula, &weight, level);
        let value = |(name, value): &(String, Option<String>)| match (dialect, value) {
            (Dialect::Sqlite, Some(value)) => format!("json_each(json_array({value})) {name}"),
            (Dialect::Sqlite, None) => format!("json_each('[0,1]') {name}"),
            (_, Some(value)) => format!("LATERAL (SELECT {value} OFFSET 0) {name}(value)"),
            (_, None) => format!("(VALUES (0), (1)) {name}(value)"),
        };
        let values = list(step.values.iter().map(value), "\n      CROSS JOIN ");
        // The open states are picked first: the others have no node to look up.
        let open = format!("(SELECT s.value FROM {states} WHERE s.value NOT LIKE '%T' LIMIT {}) s", i64::MAX);
        let open = if dialect == Dialect::Postgres { open } else { states.clone() };
        let next = format!(
            "SELECT {} AS formula, sum({}) AS weight\n      FROM {open}\n      CROSS JOIN {values}\n      WHERE s.value NOT LIKE '%T' GROUP BY 1",
            step.formula, step.weight
        );
        let next = format!(
            "SELECT {} FROM (\n      {next}) n WHERE n.formula <> 'F'",
            dialect.joined("n.weight || ':' || n.formula", " ")
        );
        let select = format!(
            "SELECT formula, '1:' || formula AS states FROM ({formulas}) f\n  UNION ALL\n  SELECT w.formula, ({next})\n  FROM {walk} w WHERE w.states IS NOT NULL"
        );
        self.define("walk", select);
        format!(
            "SELECT w.formula, sum({weight}) AS chance FROM {walk} w CROSS JOIN {states} WHERE s.value LIKE '%T' GROUP BY w.formula"
        )
    }

    fn fold(&self, formulas: &str, level: usize) -> String {
        let step = self.step("s.formula", "s.weight", level);
        let state = |formula: &str, weight: &str| format!("named_struct('formula', {formula}, 'weight', {weight})");
        let sum = |states: &str, formula: &str| {
            format!("aggregate({states}, 0D, (total, t) -> total + IF(t.formula = {formula}, t.weight, 0D))")
        };
        let bind = |inner: String, (name, value): &(String, Option<String>)| {
            format!("flatten(transform(array({}), {name} ->\n      {inner}))", value.as_deref().unwrap_or("0, 1"))
        };
        let next = step.values.iter().rev().fold(format!("array({})", state(&step.formula, &step.weight)), bind);
        let next = format!("flatten(transform(states, s -> IF(s.formula = 'T', array(s), {next})))");
        let distinct = "array_remove(array_distinct(transform(next, t -> t.formula)), 'F')";
        let merged = format!(
            "transform(array({next}), next -> transform({distinct}, g -> {}))[0]",
            state("g", &sum("next", "g"))
        );
        // Each step moves at least one node, and decides one variable.
        let leaves = format!("size(split({}, ' '))", spaced("f.formula", 1..=level, false));
        let steps = format!("sequence(1, least({}, {} * {leaves}))", self.nodes.lasts.len(), self.nodes.depth);
        let start = format!("array({})", state("f.formula", "1D"));
        let walk = format!(
            "aggregate({steps}, {start}, (states, i) -> IF(forall(states, s -> s.formula = 'T'), states,\n    {merged}))"
        );
        // A generator is evaluated once, where a filter on a column would repeat the walk.
        format!("SELECT f.formula, c.weight AS chance FROM ({formulas}) f LATERAL VIEW explode({walk}) e AS c")
    }

    fn step(&self, formula: &str, weight: &str, level: usize) -> Step {
        let (dialect, nodes, mut values) = (self.dialect, &self.nodes, Vec::new());
        let mut bind = |name: &str, value: Option<String>| {
            values.push((name.to_owned(), value));
            dialect.value(name)
        };
        let integer = |text: &str| format!("CAST({text} AS INTEGER)");
        let word = dialect.value("e");
        let first = dialect.least_word(&spaced(formula, 1..=level, false), &format!("abs({})", integer(&word)));
        let variable = bind("tested", Some(integer(&lookup(dialect, &nodes.variables, &first))));
        let last = bind("highest", Some(integer(&lookup(dialect, &nodes.lasts, &variable))));
        let side = bind("side", None);
        let child = lookup(dialect, &nodes.children, &format!("({} + {}) * 2 + {side}", integer(&word), nodes.offset));
        let is_letter = dialect.position(&format!("'{}'", String::from_iter((1..=level).map(letter))), &word);
        let moved = format!(
            "CASE WHEN {is_letter} > 0 THEN {word} WHEN abs({}) > {last} THEN {word} ELSE {child} END",
            integer(&word)
        );
        let mut next = bind("moved", Some(dialect.map_words(&spaced(formula, 1..=level, true), &moved)));
        for inner in 1..level {
            let simpler =
                dialect.map_words(&spaced(&next, inner + 1..=level, true), &simplified(dialect, &word, inner));
            next = bind(&format!("simpler{inner}"), Some(simpler));
        }
        let sorted = bind("ordered", Some(dialect.sort_words(&spaced(&next, level..=level, false), letter(level))));
        let next = bind("rest", Some(simplified(dialect, &sorted, level)));
        let is_node = format!("{next} NOT IN ('T', 'F') AND {} = {next}", spaced(&next, 1..=level, false));
        let mass = dialect.real(&lookup(dialect, &nodes.masses, &format!("{} + {}", integer(&next), nodes.offset)));
        let chance = dialect.real(&lookup(dialect, &nodes.weights, &format!("{variable} * 2 + {side}")));
        let floored = |product: String| {
            format!("{}({product}, {LEAST:e})", if dialect == Dialect::Sqlite { "max" } else { "greatest" })
        };
        let weight = floored(format!(
            "{} * CASE WHEN {is_node} THEN {mass} ELSE 1 END",
            floored(format!("{weight} * {chance}"))
        ));
        Step { values, formula: format!("CASE WHEN {is_node} THEN 'T' ELSE {next} END"), weight }
    }
}

/// Loops over the words of a text, which has one space between each two. An expression calls each word `e`.
impl Dialect {
    /// How an expression refers to a word or to a named value.
    fn value(self, name: &str) -> String {
        if self == Self::Spark { name.to_owned() } else { format!("{name}.value") }
    }

    /// The words as a table, or in Spark as an array.
    pub(super) fn words(self, text: &str, name: &str) -> String {
        match self {
            Self::Sqlite => format!(r#"json_each('["' || replace({text}, ' ', '","') || '"]') {name}"#),
            Self::Postgres => format!("unnest(string_to_array({text}, ' ')) {name}(value)"),
            Self::Spark => format!("split({text}, ' ')"),
        }
    }

    /// The aggregate that joins texts in the order in which they come.
    pub(super) fn joined(self, text: &str, separator: &str) -> String {
        format!("{}({text}, '{separator}')", if self == Self::Sqlite { "group_concat" } else { "string_agg" })
    }

    fn map_words(self, text: &str, each: &str) -> String {
        match self {
            Self::Spark => format!("array_join(transform({}, e -> {each}), '')", self.words(text, "e")),
            _ => format!("(SELECT {} FROM {})", self.joined(each, ""), self.words(text, "e")),
        }
    }

    fn least_word(self, text: &str, each: &str) -> String {
        match self {
            Self::Spark => format!("array_min(transform({}, e -> {each}))", self.words(text, "e")),
            _ => format!("(SELECT min({each}) FROM {})", self.words(text, "e")),
        }
    }

    fn sort_words(self, text: &str, separator: char) -> String {
        let words = self.words(text, "e");
        match self {
            Self::Sqlite => {
                format!("(SELECT group_concat(value, '{separator}') FROM (SELECT e.value FROM {words} GROUP BY 1))")
            }
            Self::Postgres => format!("(SELECT string_agg(DISTINCT e.value, '{separator}') FROM {words})"),
            Self::Spark => format!("array_join(sort_array(array_distinct({words})), '{separator}')"),
        }
    }
}
