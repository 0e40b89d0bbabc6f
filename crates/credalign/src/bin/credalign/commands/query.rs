//! `credalign query`

use std::cell::OnceCell;
use std::num::NonZeroUsize;

use anyhow::Result;
use clap::Args;
use credalign::{Answer, Answers, Database, Pages, QueryOptions};

use super::{Status, answers, conflicts};
use crate::args::{ProgramArgs, ReportArgs, TableFormatArgs, load, probability};
use crate::console::{Field, Table};
use crate::destination;

/// Give the lower and upper probability of queries
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  credalign query 'Book(pub)' -o source.owl -o target.owl -d data.owl -a hmatch.rdf falcon.rdf"
)]
pub struct Query {
    /// Such as 'Book(pub)', 'target:*(X)' or 'Book(pub) | Collection(pub), not Thesis(pub)'
    #[arg(value_name = "QUERY", required = true)]
    queries: Vec<String>,

    /// Give only the first K answers of a query with variables
    #[arg(long, value_name = "K")]
    top: Option<usize>,

    /// Give only the answers of a query with variables whose lower bound is at least P
    #[arg(long, value_name = "P", value_parser = probability)]
    min: Option<f64>,

    /// Where the tight answer is hard to find, settle for an interval of this width that contains it
    #[arg(long, value_name = "E", value_parser = probability)]
    epsilon: Option<f64>,

    /// Show the likeliest derivations of each answer, and how far each cell moves it
    #[arg(long)]
    explain: bool,

    /// Take the data from sqlite:FILE or postgres://USER@HOST:PORT/DATABASE, with the password in PGPASSWORD
    #[arg(long, value_name = "URL")]
    database: Option<String>,

    /// The database's table of triples
    #[arg(long, value_name = "NAME", default_value = "triples", requires = "database")]
    table: String,

    /// In the database, follow a recursion for N rounds; data that needs more is an error
    #[arg(long, value_name = "N", requires = "database")]
    depth: Option<NonZeroUsize>,

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    format: TableFormatArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Query {
    pub fn run(self) -> Result<Status> {
        let database = self.database.as_deref().map(Database::new).transpose()?;
        let database = database.map(|it| self.depth.into_iter().map(NonZeroUsize::get).fold(it, Database::depth));
        let problem = load(&self.program.inputs())?;
        destination::check(&self.report.report, problem.files())?;
        let explain = self.explain || (self.report.report.is_some() && database.is_none());
        let options = QueryOptions::new().min(self.min.unwrap_or(0.0)).epsilon(self.epsilon.unwrap_or(0.0));
        let options = self.top.into_iter().fold(options.explain(explain), QueryOptions::top);
        let pages: &Pages = Box::leak(Box::new(match database {
            Some(database) => problem.query_database(&database.table(self.table), &self.queries, &options)?,
            None => problem.query_with(&self.queries, &options)?.into(),
        }));
        if let Some(file) = &self.report.report {
            destination::write(file, &pages.report(problem)?)?;
        }
        let (found, failure) = (pages.first(), &OnceCell::new());
        let rest = |query| pages.rest(query).map_while(move |page| page.map_err(|error| failure.set(error)).ok());
        let text = |text: &mut _| {
            for (at, (query, list)) in found.by_query().enumerate() {
                answers::lay_out(text, query, list.map(|answer| shown(answer, self.explain)), rest(at));
            }
        };
        self.format.print_in_parts(pages, &found.warnings, text, || tables(found, rest))?;
        conflicts::warn_of_ignored(&found.ignored);
        failure.get().map_or(Ok(Status::Done), |error| Err(error.clone().into()))
    }
}

/// The answer without an explanation that was found for the report alone.
fn shown(mut answer: Answer<'_>, explain: bool) -> Answer<'_> {
    answer.explanation = answer.explanation.filter(|_| explain);
    answer
}

/// The answers as CSV, a few at a time. Each variable of any query has a column. `rest` gives a query's further pages.
fn tables<P: Iterator<Item = Answers>>(found: &Answers, rest: impl Fn(usize) -> P) -> impl Iterator<Item = Table> {
    let mut variables: Vec<&str> = Vec::new();
    for (variable, _) in found.by_query().filter_map(|(_, mut list)| list.next()).flat_map(|first| first.bindings) {
        variables.extend((!variables.contains(&variable)).then_some(variable));
    }
    let header = Table::new(["query"].iter().chain(&variables).chain(&["lower", "upper", "exact"]).copied());
    let parts = found.by_query().enumerate().flat_map(move |(at, (_, mut list))| {
        let (variables, again) = (variables.clone(), variables.clone());
        let first = std::iter::from_fn(move || (list.len() > 0).then(|| part(list.by_ref().take(4096), &variables)));
        first.chain(rest(at).map(move |page| part(page.iter(), &again)))
    });
    [header].into_iter().chain(parts)
}

fn part<'a>(answers: impl Iterator<Item = Answer<'a>>, variables: &[&str]) -> Table {
    let mut table = Table::default();
    for answer in answers {
        let value =
            |variable: &&str| answer.bindings.iter().find(|(name, _)| name == variable).map_or("", |&(_, value)| value);
        let names = [answer.query].into_iter().chain(variables.iter().map(value)).map(Field::from);
        table.row(names.chain([answer.lower.into(), answer.upper.into(), answer.exact.to_string().into()]));
    }
    table
}
