//! Each layer as two relations: what holds so far, and what its joins find.
//!
//! All joins of one shape share one SELECT, and all paths one join with a table of constants. So the statement's
//! structure grows with the depth of the rules, and not with their number.

use std::collections::BTreeMap;

use credalign_model::{Atom, Comparison, Condition, Predicate, Term};
use rustc_hash::FxHashMap;

use super::{Rows, Writer, formula};
use crate::dialect::list;
use crate::rewrite::{Feed, Join, pattern};

/// Columns of constants. One that has the same text in all rows is left out, and the text is used in its place.
struct Columns {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Columns {
    /// Adds a column, or returns its only text.
    fn add(&mut self, name: &str, texts: Vec<String>) -> Option<String> {
        if texts.iter().all(|text| *text == texts[0]) {
            return Some(texts.into_iter().next().unwrap_or_default());
        }
        self.names.push(name.to_owned());
        self.rows.iter_mut().zip(texts).for_each(|(row, text)| row.push(text));
        None
    }
}

impl Writer<'_> {
    /// Defines `holds(pattern, a0, …, formula)`: each instance of each pattern once, with the worlds in which it holds.
    /// Patterns go by their positions. `found` has the facts, and then the rows of each layer so far.
    pub(super) fn holds(&mut self, patterns: &[Atom], found: &[Rows]) -> Rows {
        let (plan, layer) = (self.plan, found.len());
        let width = patterns.iter().map(|it| pattern(it).1.len()).max().unwrap_or(0);
        let mut by_origin: BTreeMap<usize, Vec<(usize, &Feed)>> = BTreeMap::new();
        for (number, target) in patterns.iter().enumerate() {
            for feed in &plan.layers.feeds[target] {
                let latest = |join| {
                    plan.layers.layers[..layer - 1].iter().rposition(|joins| joins.contains(&join)).map(|at| at + 1)
                };
                feed.join
                    .map_or(Some(0), latest)
                    .into_iter()
                    .for_each(|origin| by_origin.entry(origin).or_default().push((number, feed)));
            }
        }
        if by_origin.is_empty() {
            by_origin.insert(0, Vec::new());
        }
        let selects: Vec<String> = by_origin
            .iter()
            .map(|(&origin, feeds)| self.follow(feeds, &found[origin], origin, (layer, width)))
            .collect();
        let keys = list((0..width).map(|at| format!("a{at}")).chain(["pattern".to_owned()]), ", ");
        let any = formula::any(self.dialect, "formula", 2 * layer - 1);
        let select = format!(
            "SELECT {keys}, {any} AS formula FROM (\n    {}\n  ) u GROUP BY {keys}",
            selects.join("\n    UNION ALL ")
        );
        Rows { name: self.define(&format!("holds{layer}"), select), width }
    }

    /// The instances that the feeds give from the rows of one origin.
    fn follow(
        &mut self,
        feeds: &[(usize, &Feed)],
        rows: &Rows,
        origin: usize,
        (layer, width): (usize, usize),
    ) -> String {
        let dialect = self.dialect;
        let sources = feeds.iter().map(|(_, feed)| vec![feed.path.from.predicate.0.to_string()]);
        let mut columns = Columns { names: vec!["source".into()], rows: sources.collect() };
        // A column of terms has `?n` for column n of the row, or a constant.
        let mut column = |name: String, text: &dyn Fn(usize, &Feed) -> String| {
            let texts: Vec<String> = feeds.iter().map(|&(number, feed)| text(number, feed)).collect();
            let used: Vec<usize> = (0..rows.width).filter(|at| texts.contains(&format!("?{at}"))).collect();
            match (columns.add(&name, texts), &used[..]) {
                (Some(_), [at]) => format!("f.a{at}"),
                (Some(text), _) => dialect.text(&text),
                (None, []) => format!("p.{name}"),
                (None, _) => format!(
                    "CASE p.{name} {} ELSE p.{name} END",
                    list(used.iter().map(|at| format!("WHEN '?{at}' THEN f.a{at}")), " ")
                ),
            }
        };
        let spell = |feed: &Feed, term: Term| {
            let position =
                feed.path.from.terms.iter().position(|&other| other == term).filter(|_| term.variable().is_some());
            position.map_or_else(|| self.spell(term), |at| format!("?{at}"))
        };
        let mut fields = vec![column("pattern".into(), &|number, _| number.to_string()) + " AS pattern"];
        for at in 0..width {
            let field = column(format!("out{at}"), &|_, feed| {
                feed.path.to.terms.get(at).map(|&term| spell(feed, term)).unwrap_or_default()
            });
            fields.push(format!("{field} AS a{at}"));
        }
        let mut conditions = vec!["p.source = f.source".to_owned()];
        for at in 0..rows.width {
            let own = format!("f.a{at}");
            let needed = column(format!("in{at}"), &|_, feed| {
                feed.path.from.terms.get(at).map_or(format!("?{at}"), |&term| spell(feed, term))
            });
            conditions.extend((needed != own).then(|| format!("{own} = {needed}")));
        }
        let label = column("label".into(), &|_, feed| self.nodes.spell(feed.label));
        let formulas: Vec<String> = (origin > 0).then(|| "f.formula".to_owned()).into_iter().chain([label]).collect();
        let paths = self.constants(&format!("paths{layer}_{origin}"), &columns.names, &columns.rows);
        let formula = formula::all(&formulas, 2 * layer - 2);
        format!(
            "SELECT {}, {formula} AS formula FROM {} f {} {paths} p ON {}",
            fields.join(", "),
            rows.name,
            dialect.join(),
            conditions.join(" AND ")
        )
    }

    /// Defines `found(source, a0, …, formula)` with the rows of the joins of the next layer.
    pub(super) fn layer(&mut self, found: &[Rows]) -> Rows {
        let (plan, layer) = (self.plan, found.len());
        let (mut patterns, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut shapes: BTreeMap<(Atom, Vec<Condition>), Vec<Vec<String>>> = BTreeMap::new();
        for Join { rows, body, .. } in plan.layers.layers[layer - 1].iter().map(|&join| &plan.layers.joins[join]) {
            let (mut row, mut shape) = (vec![rows.predicate.0.to_string()], body.clone());
            for part in &mut shape {
                let (Condition::Holds(atom) | Condition::Not(atom)) = part else { continue };
                let (target, variables) = pattern(atom);
                let number = numbers.entry(target).or_insert_with_key(|target| {
                    patterns.push(target.clone());
                    patterns.len() - 1
                });
                row.push(number.to_string());
                *atom = Atom::new(Predicate::THING, variables);
            }
            shapes.entry((Atom { predicate: Predicate::THING, ..rows.clone() }, shape)).or_default().push(row);
        }
        let holds = self.holds(&patterns, found);
        let width = shapes.keys().map(|(rows, _)| rows.terms.len()).max().unwrap_or(0);
        let mut selects = Vec::new();
        for (number, ((rows, body), joins)) in shapes.iter().enumerate() {
            let names: Vec<String> =
                ["source".to_owned()].into_iter().chain((1..joins[0].len()).map(|at| format!("p{}", at - 1))).collect();
            let joins = self.constants(&format!("joins{layer}_{number}"), &names, joins);
            selects.push(self.join(rows, body, &joins, &holds.name, (layer, width)));
        }
        Rows { name: self.define_lazily(&format!("found{layer}"), selects.join("\n  UNION ALL ")), width }
    }

    /// The rows of all joins of one shape. Column `pn` of `joins` has the pattern of atom n.
    fn join(
        &self,
        rows: &Atom,
        body: &[Condition],
        joins: &str,
        holds: &str,
        (layer, width): (usize, usize),
    ) -> String {
        let (mut from, mut conditions, mut formulas) = (format!("{joins} j"), vec!["TRUE".to_owned()], Vec::new());
        let mut bound: FxHashMap<Term, String> = FxHashMap::default();
        for (number, (part, atom)) in body.iter().filter_map(|part| Some((part, part.atom()?))).enumerate() {
            let mut on = vec![format!("h{number}.pattern = j.p{number}")];
            for (at, &variable) in atom.terms.iter().enumerate() {
                let column = format!("h{number}.a{at}");
                let first = bound.entry(variable).or_insert(column.clone());
                on.extend((*first != column).then(|| format!("{column} = {first}")));
            }
            let (own, is_positive) = (format!("h{number}.formula"), part.positive().is_some());
            from += &format!(
                " {} {holds} h{number} ON {}",
                if is_positive { self.dialect.join() } else { "LEFT JOIN" },
                on.join(" AND ")
            );
            conditions.extend((!is_positive).then(|| format!("coalesce({own}, 'F') <> 'T'")));
            formulas.push(if is_positive {
                own
            } else {
                format!("coalesce({}, 'T')", formula::not(&own, 2 * layer - 1))
            });
        }
        let value = |term: &Term| bound.get(term).cloned().unwrap_or_else(|| self.dialect.text(&self.spell(*term)));
        for part in body {
            let Condition::Compare(left, comparison, right) = part else { continue };
            let (left, right) = (value(left), value(right));
            conditions.push(match comparison {
                Comparison::Equal => format!("{left} = {right}"),
                Comparison::Unequal | Comparison::Differ | Comparison::Namesakes => format!("{left} <> {right}"),
                Comparison::Less => self.order(&left, "<", &right),
                Comparison::LessOrEqual => self.order(&left, "<=", &right),
            });
        }
        formulas.extend(formulas.is_empty().then(|| "'T'".to_owned()));
        let fields = list(
            (0..width).map(|at| format!("{} AS a{at}, ", rows.terms.get(at).map_or_else(|| "''".into(), value))),
            "",
        );
        format!(
            "SELECT j.source, {fields}{} AS formula\n    FROM {from} WHERE {}",
            formula::all(&formulas, 2 * layer),
            conditions.join(" AND ")
        )
    }
}
