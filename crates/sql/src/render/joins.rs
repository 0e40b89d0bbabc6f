//! What the joins of one layer find.
//!
//! SQLite and Spark copy a CTE for each mention of it, so what they compile multiplies from layer to layer. A layer
//! therefore mentions what holds as seldom as it can, and hands on the rows of earlier layers itself.

use std::collections::BTreeMap;

use credalign_model::{Atom, Comparison, Condition, Predicate, Term};
use rustc_hash::FxHashMap;

use super::columns::Columns;
use super::{Rows, Writer, formula};
use crate::dialect::list;
use crate::rewrite::pattern;

/// A join, with the number of each atom's pattern.
struct Numbered {
    rows: Atom,
    /// Each atom has just the variables of its pattern, and no predicate of its own.
    body: Vec<Condition>,
    patterns: Vec<String>,
}

impl Numbered {
    /// Whether the first atom has all variables, so that the others are only looked up.
    fn is_guarded(&self) -> bool {
        let is_bound = |first: &Atom, atom: &Atom| atom.terms.iter().all(|term| first.terms.contains(term));
        self.body[0]
            .positive()
            .is_some_and(|first| self.body.iter().all(|it| it.atom().is_some_and(|it| is_bound(first, it))))
    }

    /// The column of the first atom that has term `at` of an atom.
    fn column(&self, atom: Option<&Atom>, at: usize) -> String {
        let position =
            atom.and_then(|atom| self.body[0].terms().iter().position(|term| Some(term) == atom.terms.get(at)));
        position.map(|position| format!("?{position}")).unwrap_or_default()
    }
}

impl Writer<'_> {
    /// Defines `found(source, a0, …, formula)` with the rows of the joins up to the next layer, which counts from 1.
    pub(super) fn layer(&mut self, layer: usize, facts: &Rows, found: Option<&Rows>) -> Rows {
        let plan = self.plan;
        let own = plan.layers.layers[layer - 1].iter().map(|&join| &plan.layers.joins[join]);
        let kept =
            plan.layers.kept(layer - 1, plan.roots.all()).map(|rows| (rows, vec![Condition::Holds(rows.clone())]));
        let (mut patterns, mut numbers, mut joins) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (rows, body) in own.map(|join| (&join.rows, join.body.clone())).chain(kept) {
            let mut join = Numbered { rows: rows.clone(), body, patterns: Vec::new() };
            for part in &mut join.body {
                let (Condition::Holds(atom) | Condition::Not(atom)) = part else { continue };
                let (target, variables) = pattern(atom);
                let number = numbers.entry(target).or_insert_with_key(|target| {
                    patterns.push(target.clone());
                    patterns.len() - 1
                });
                join.patterns.push(number.to_string());
                *atom = Atom::new(Predicate::THING, variables);
            }
            joins.push(join);
        }
        let holds = self.holds(&patterns, layer, facts, found);
        let width = joins.iter().map(|join| join.rows.terms.len()).max().unwrap_or(0);
        let (guarded, others): (Vec<_>, Vec<_>) = joins.iter().partition(|join| join.is_guarded());
        let mut selects = Vec::from_iter((!guarded.is_empty()).then(|| self.guarded(&guarded, &holds, (layer, width))));
        let mut shapes: BTreeMap<_, Vec<Vec<String>>> = BTreeMap::new();
        for Numbered { rows, body, patterns } in others {
            shapes
                .entry((&rows.terms, body))
                .or_default()
                .push([&[rows.predicate.0.to_string()], &patterns[..]].concat());
        }
        for (number, ((rows, body), joins)) in shapes.iter().enumerate() {
            let names: Vec<String> =
                ["source".to_owned()].into_iter().chain((1..joins[0].len()).map(|at| format!("p{}", at - 1))).collect();
            let joins = self.constants(&format!("joins{layer}_{number}"), &names, joins);
            selects.push(self.join(rows, body, &joins, &holds.name, (layer, width)));
        }
        let mentions = selects.iter().map(|select| select.matches(&format!(" {} ", holds.name)).count());
        self.copies = self.copies.saturating_mul(mentions.sum());
        Rows { name: self.define_lazily(&format!("found{layer}"), selects.join("\n  UNION ALL ")), width }
    }

    /// The rows of all guarded joins. An atom that one lacks counts as a negative one without instances.
    fn guarded(&mut self, joins: &[&Numbered], holds: &Rows, (layer, width): (usize, usize)) -> String {
        let (dialect, all) = (self.dialect, || joins.iter());
        let mut columns = Columns::new("pattern", all().map(|join| join.patterns[0].clone()), holds.width, dialect);
        let mut fields =
            vec![columns.add("source", all().map(|join| join.rows.predicate.0.to_string())) + " AS source"];
        for at in 0..width {
            let field = columns.add(&format!("out{at}"), all().map(|join| join.column(Some(&join.rows), at)));
            fields.push(format!("{field} AS a{at}"));
        }
        let (mut lookups, mut conditions, mut formulas) =
            (String::new(), vec!["TRUE".to_owned()], vec!["f.formula".into()]);
        for n in 1..all().map(|join| join.body.len()).max().unwrap_or(0) {
            let pattern =
                columns.add(&format!("pattern{n}"), all().map(|it| it.patterns.get(n).cloned().unwrap_or_default()));
            lookups += &format!("\n    LEFT JOIN {} h{n} ON h{n}.pattern = {pattern}", holds.name);
            for at in 0..holds.width {
                let keys = all().map(|join| join.column(join.body.get(n).and_then(Condition::atom), at));
                lookups += &format!(" AND h{n}.a{at} = {}", columns.add(&format!("key{n}_{at}"), keys));
            }
            let signs =
                all().map(|join| join.body.get(n).and_then(Condition::positive).map_or("-", |_| "+").to_owned());
            let (sign, own) = (columns.add(&format!("sign{n}"), signs), format!("h{n}.formula"));
            conditions
                .push(format!("CASE {sign} WHEN '+' THEN {own} IS NOT NULL ELSE coalesce({own}, 'F') <> 'T' END"));
            formulas.push(format!(
                "CASE {sign} WHEN '+' THEN {own} ELSE coalesce({}, 'T') END",
                formula::not(&own, 2 * layer - 1)
            ));
        }
        format!(
            "SELECT {}, {} AS formula\n    FROM {} f {} {} p ON p.pattern = f.pattern{lookups} WHERE {}",
            fields.join(", "),
            formula::all(&formulas, 2 * layer),
            holds.name,
            dialect.join(),
            columns.define(&format!("joins{layer}"), self),
            conditions.join(" AND ")
        )
    }

    /// The rows of all joins of one shape. Column `pn` of `joins` has the pattern of atom n.
    fn join(
        &self,
        rows: &[Term],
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
        let fields =
            list((0..width).map(|at| format!("{} AS a{at}, ", rows.get(at).map_or_else(|| "''".into(), value))), "");
        format!(
            "SELECT j.source, {fields}{} AS formula\n    FROM {from} WHERE {}",
            formula::all(&formulas, 2 * layer),
            conditions.join(" AND ")
        )
    }
}
