//! The rows of the sources, read from the table of triples.

use std::collections::BTreeSet;

use credalign_model::{Literal, Term, Value, XSD};

use super::census::Census;
use super::{Rows, Writer};
use crate::Dialect;
use crate::dialect::list;
use crate::rewrite::{Feed, Source};
use crate::terms::{TYPE, encode, suffix};

/// The most constants by which a statement picks its triples.
const MAX_FOCUS: usize = 100;

impl Writer<'_> {
    /// Defines `facts(source, a0, a1)` with the rows that the feeds start at.
    pub(super) fn facts(&mut self) -> Rows {
        let plan = self.plan;
        let mut feeds: Vec<(&Source, &Feed)> = plan
            .layers
            .feeds
            .values()
            .flatten()
            .filter_map(|feed| Some((plan.sources.get(&feed.path.from.predicate)?, feed)))
            .collect();
        feeds.sort_by_key(|(_, feed)| feed.path.from.predicate);
        let of = |wanted: fn(&Source) -> bool| {
            feeds.iter().filter(|(source, _)| wanted(source)).copied().collect::<Vec<_>>()
        };
        let number = |feed: &Feed| feed.path.from.predicate.0;
        let (subject, object) = (self.individual("t.subject"), self.individual("t.object"));
        let mut selects = Vec::new();

        let classes = of(|source| matches!(source, Source::Class(_)));
        if !classes.is_empty() {
            let from = self.through("classes", "object", &classes);
            selects.push(format!("SELECT v.source, {subject} AS a0, '' AS a1 FROM {from} AND t.predicate = '{TYPE}'"));
        }
        let properties = of(|source| matches!(source, Source::Property(..)));
        if !properties.is_empty() {
            let from = self.through("properties", "predicate", &properties);
            let value = format!("CASE WHEN v.is_data = 'T' THEN {LITERAL} ELSE {object} END");
            selects.push(format!("SELECT v.source, {subject} AS a0, {value} AS a1 FROM {from}"));
        }
        let (table, census) = (self.table.clone(), Census::new(&plan.symbols, self.dialect));
        let values = format!("(SELECT DISTINCT {LITERAL} AS a0 FROM {table} t WHERE {}) l", census.literal);
        let mut seen = BTreeSet::new();
        for &(source, feed) in feeds.iter().filter(|(_, feed)| seen.insert(number(feed))) {
            let select = |column: &str, rest: String| {
                format!("SELECT '{}' AS source, {column} AS a0, '' AS a1{rest}", number(feed))
            };
            match source {
                Source::Individuals => {
                    selects.extend(census.individuals.iter().map(|(column, test)| {
                        select(&self.individual(column), format!(" FROM {table} t WHERE {test}"))
                    }))
                }
                Source::Literals => selects.push(select("l.a0", format!(" FROM {values}"))),
                Source::Unit => selects.push(select("''", String::new())),
                Source::Class(_) | Source::Property(..) | Source::Kind(_) => {}
            }
        }
        let kinds = of(|source| matches!(source, Source::Kind(_)));
        if !kinds.is_empty() {
            let (kinds, join) = (self.vocabulary("kinds", &kinds), self.dialect.join());
            selects.push(format!(
                "SELECT v.source, l.a0, '' AS a1 FROM {values} {join} {kinds} v ON v.iri = {}",
                self.kind("l.a0")
            ));
        }
        selects.extend(selects.is_empty().then(|| "SELECT '' AS source, '' AS a0, '' AS a1 WHERE 1 = 0".to_owned()));
        let is_read_once = plan.layers.layers.is_empty() || self.has_twins();
        let define = if is_read_once { Self::define_lazily } else { Self::define };
        Rows { name: define(self, "facts", selects.join("\n  UNION ALL ")), width: 2 }
    }

    /// Defines a table of the sources by their IRIs.
    fn vocabulary(&mut self, name: &str, feeds: &[(&Source, &Feed)]) -> String {
        let row = |&(source, feed): &(&Source, &Feed)| {
            let is_data = if matches!(source, Source::Property(_, true)) { "T" } else { "F" };
            Some(vec![feed.path.from.predicate.0.to_string(), source.iri()?.to_owned(), is_data.to_owned()])
        };
        let mut feeds = feeds.to_vec();
        feeds.dedup_by_key(|(source, _)| *source);
        self.constants(
            name,
            &["source", "iri", "is_data"].map(String::from),
            &feeds.iter().filter_map(row).collect::<Vec<_>>(),
        )
    }

    /// `… WHERE …` for the triples `t` whose column is the IRI of a source `v`, written so that indexes can find them.
    fn through(&mut self, name: &str, column: &str, feeds: &[(&Source, &Feed)]) -> String {
        let vocabulary = self.vocabulary(name, feeds);
        let iris: BTreeSet<String> =
            feeds.iter().filter_map(|(source, _)| Some(self.dialect.text(source.iri()?))).collect();
        let mut conditions = vec![match self.dialect {
            Dialect::Sqlite => format!("t.{column} IN (SELECT iri FROM {vocabulary})"),
            _ if iris.len() <= MAX_FOCUS => format!("t.{column} IN ({})", list(iris, ", ")),
            _ => "TRUE".to_owned(),
        }];
        // Where each feed names an individual, only the triples about those are read.
        let named = |(_, feed): &(&Source, &Feed)| {
            let is_iri = |term: &Term| {
                term.constant().is_some_and(|it| {
                    it.index() < self.plan.symbols.constants().len() && self.plan.symbols.value(it).iri().is_some()
                })
            };
            let position = feed.path.from.terms.iter().position(is_iri)?;
            Some(format!(
                "t.{} = {}",
                ["subject", "object"][position],
                self.dialect.text(&self.spell(feed.path.from.terms[position]))
            ))
        };
        let focus = feeds.iter().map(named).collect::<Option<BTreeSet<_>>>().filter(|focus| focus.len() <= MAX_FOCUS);
        conditions.extend(focus.map(|focus| format!("({})", list(focus, " OR "))));
        format!(
            "{} t {} {vocabulary} v ON v.iri = t.{column} WHERE {}",
            self.table,
            self.dialect.join(),
            conditions.join(" AND ")
        )
    }

    /// An individual of the table. One that has a bare name of the program as its local name goes by that.
    fn individual(&self, column: &str) -> String {
        let local = self.dialect.after_last(column, "#/");
        match list(self.bare_names.iter().map(|name| self.dialect.text(name)), ", ") {
            names if names.is_empty() => column.to_owned(),
            names => format!("CASE WHEN {local} IN ({names}) THEN {local} ELSE {column} END"),
        }
    }

    fn kind(&self, literal: &str) -> String {
        let (kinds, dialect) = (&self.plan.kinds, self.dialect);
        let among = |texts: &[String]| list(texts.iter().map(|text| dialect.text(text)), ", ");
        let (tail, number) = (dialect.after_last(literal, "\""), dialect.number(&self.lexical(literal)));
        let below = list(
            kinds.bounds.iter().enumerate().map(|(at, bound)| format!("WHEN {number} < {bound:e} THEN '{at}'")),
            " ",
        );
        format!(
            "CASE WHEN {literal} IN ({}) THEN '-' WHEN {tail} IN ({}) THEN {tail} || CASE {below} ELSE '{}' END WHEN {tail} IN ({}) THEN {tail} WHEN {tail} LIKE '@%' THEN '@' ELSE '?' END",
            among(&kinds.known),
            among(&suffixes(&["integer", "decimal"])),
            kinds.bounds.len(),
            among(&kinds.suffixes),
        )
    }

    /// The text of a literal, between its quotes.
    pub(super) fn lexical(&self, literal: &str) -> String {
        format!("substr({literal}, 2, length({literal}) - length({}) - 2)", self.dialect.after_last(literal, "\""))
    }

    /// `<` or `<=`, which hold only between two numbers or two other literals of one datatype.
    pub(super) fn order(&self, left: &str, sign: &str, right: &str) -> String {
        let dialect = self.dialect;
        let numeric =
            list(suffixes(&["integer", "decimal", "double", "float"]).iter().map(|text| dialect.text(text)), ", ");
        let [(a, a_tail), (b, b_tail)] =
            [left, right].map(|literal| (self.lexical(literal), dialect.after_last(literal, "\"")));
        format!(
            "CASE WHEN {left} NOT LIKE '\"%\"%' OR {right} NOT LIKE '\"%\"%' THEN FALSE \
             WHEN {a_tail} IN ({numeric}) AND {b_tail} IN ({numeric}) THEN {} {sign} {} \
             WHEN {a_tail} = {b_tail} OR ({a_tail} LIKE '@%' AND {b_tail} LIKE '@%') THEN {} {sign} {b} ELSE FALSE END",
            dialect.number(&a),
            dialect.number(&b),
            dialect.bytewise(&a),
        )
    }

    /// A constant as a statement's rows spell it, or `?n` for variable n.
    pub(super) fn spell(&self, term: Term) -> String {
        match term {
            Term::Variable(number) => format!("?{number}"),
            crate::rewrite::NOBODY => String::new(),
            Term::Constant(tag) if tag.0 >= crate::rewrite::FIRST_TAG => {
                (tag.0 - crate::rewrite::FIRST_TAG).to_string()
            }
            Term::Constant(witness) if witness.index() >= self.plan.symbols.constants().len() => {
                encode(&Value::Blank(format!("?{}", witness.0).into()))
            }
            Term::Constant(constant) => encode(self.plan.symbols.value(constant)),
        }
    }
}

/// The object of the triple `t` as a literal. One without quotes is a plain string.
const LITERAL: &str = r#"CASE WHEN t.object LIKE '"%"%' THEN t.object ELSE '"' || t.object || '"' END"#;

fn suffixes(datatypes: &[&str]) -> Vec<String> {
    datatypes
        .iter()
        .map(|name| suffix(&Literal { datatype: format!("{XSD}{name}").into(), ..Literal::string("") }))
        .collect()
}
