//! Answering queries from a database.

use std::collections::HashMap;

use credalign_model::{Diagnostic, Query};
use credalign_reason::{Asking, Table, rounded, stars};
use credalign_sql::{Reader, Sorted, Sorter, Statement, Target};

use super::names::Names;
use super::pages::{Source, pack, unwritable};
use super::{Database, Pages};
use crate::program::Prepared;
use crate::query::{List, Template};
use crate::{Answers, Error, Problem, QueryOptions, Result};

/// How many clashes an error shows.
const SHOWN: usize = 5;

impl Problem {
    /// The answers to the queries, with the data in a database. One read-only transaction first looks for clashes, and
    /// then runs the statement of each query. The answers wait in a temporary file, so that any number takes little memory.
    ///
    /// # Errors
    ///
    /// As [`sql`](Self::sql); if the database cannot be read or has a clash; and if explanations are asked for.
    pub fn query_database(
        &self,
        database: &Database,
        queries: impl IntoIterator<Item: AsRef<str>>,
        options: &QueryOptions,
    ) -> Result<Pages> {
        let (asking, budget) = (options.checked()?, self.budget());
        if asking.explained > 0 {
            let fault = Diagnostic::new("answers from a database cannot be explained");
            return Err(Error::input(fault.hint("give the triples about one individual with -d, and no --database")));
        }
        let failed = |fault| if budget.is_spent() { Error::limit(fault) } else { Error::input(fault) };
        let texts: Vec<String> = queries.into_iter().map(|text| text.as_ref().to_owned()).collect();
        let target = Target {
            dialect: database.address.dialect(),
            table: &database.table,
            bare_names: &[],
            sorted: false,
            depth: database.depth,
        };
        let mut reader = database.address.read(target.table, &budget).map_err(failed)?;

        // The rules and the queries are read twice: to learn their names, and with the individuals that these mean.
        let mut prepared = self.generate(&budget, true)?;
        let mut trial = prepared.clone().with_rule_files(self)?;
        let is_open = !trial.parse(&texts)?.iter().all(Query::is_ground);
        budget.report(format_args!("looking up names in {}", database.address));
        let mut names = Names::read(&mut reader, &trial.symbols, &target, is_open).map_err(failed)?;
        names.namesakes.iter().for_each(|iri| _ = prepared.symbols.individual(iri));
        let mut prepared = prepared.with_rule_files(self)?;
        let queries = prepared.parse(&texts)?;
        prepared.warnings.extend(names.warning());
        names.adopt(&prepared.symbols);

        let statements = queries.iter().map(|query| prepared.statement(self, Some(query), &target, &budget));
        let statements = statements.collect::<Result<Vec<_>>>()?;
        let consistency = prepared.statement(self, None, &Target { depth: None, ..target }, &budget)?;
        budget.report(format_args!("looking for clashes in {}", database.address));
        if let Some(clashes) = clashes(&mut reader, &consistency).map_err(failed)? {
            return Err(Error::finding(clashes));
        }
        let mut sources = Vec::new();
        for (query, statement) in queries.iter().zip(statements) {
            budget.report(format_args!("asking {} for {}", database.address, query.text));
            let (list, stars) = self.empty_list(&prepared, query, &statement);
            let sorted = fetch(&mut reader, &statement, &names, &stars, asking).map_err(failed)?;
            sources.push(Source { list, sorted });
        }
        let Prepared { complete, ignored, warnings, .. } = prepared;
        Pages::new(
            Answers { semantics: self.options.semantics, complete, lists: Vec::new(), ignored, warnings },
            sources,
        )
    }

    /// A list without answers, and the name for each IRI that its wildcard may find.
    fn empty_list(&self, prepared: &Prepared, query: &Query, statement: &Statement) -> (List, HashMap<String, String>) {
        let (symbols, mut table) = (&prepared.symbols, Table::default());
        table.columns.clone_from(&statement.columns);
        let stars = || stars(query, symbols).into_iter().flatten();
        let labels = stars().filter_map(|star| Some((symbols.spell(star), self.label_of_code(star)?.to_owned())));
        let list = List {
            query: query.text.clone(),
            template: Template::new(query, symbols),
            table,
            labels: labels.collect(),
            explanations: Vec::new(),
        };
        (list, stars().map(|star| (symbols.iri(star).to_string(), symbols.spell(star))).collect())
    }
}

/// What the search for clashes finds, if anything.
fn clashes(reader: &mut Reader, statement: &Statement) -> Result<Option<Diagnostic>, Diagnostic> {
    let (mut first, mut count) = (Vec::new(), 0);
    reader.rows(&statement.text, &mut |row| {
        count += 1;
        first.push(match &row.texts[..] {
            [individual, reason] if !individual.is_empty() => format!("{individual}: {reason}"),
            texts => texts.concat(),
        });
        first.sort();
        first.truncate(SHOWN);
        Ok(())
    })?;
    first.extend((count > SHOWN).then(|| format!("and {} more", count - SHOWN)));
    let fault = Diagnostic::new(format!("the table is inconsistent in some total choice\n  {}", first.join("\n  ")));
    let hint = "`credalign sql --consistency` gives the statement that lists all; with the data in -d files, cells \
                that clash on it count as a conflict";
    Ok((count > 0).then(|| fault.hint(hint)))
}

/// The answers that are asked for, spelled and in order.
fn fetch(
    reader: &mut Reader,
    statement: &Statement,
    names: &Names,
    stars: &HashMap<String, String>,
    asking: &Asking,
) -> Result<Sorted, Diagnostic> {
    let is_ground = statement.columns.is_empty();
    let mut sorter = Sorter::new(asking.top.filter(|_| !is_ground).unwrap_or(usize::MAX)).map_err(unwritable)?;
    let mut record = Vec::new();
    reader.rows(&statement.text, &mut |row| {
        let [lower, upper] = row.numbers[..] else {
            return Err(Diagnostic::new("the table holds a value that is not text"));
        };
        let bounds = [lower, upper].map(|bound| if bound > 0.0 { rounded(bound) } else { 0.0 });
        if !is_ground && bounds[0] < asking.min {
            return Ok(());
        }
        let spell = |(column, text): (&String, &String)| {
            (column == "*").then(|| stars.get(text).cloned()).flatten().unwrap_or_else(|| names.spell(text))
        };
        pack(&mut record, bounds, statement.columns.iter().zip(&row.texts).map(spell));
        sorter.push(&record).map_err(unwritable)
    })?;
    sorter.finish().map_err(unwritable)
}
