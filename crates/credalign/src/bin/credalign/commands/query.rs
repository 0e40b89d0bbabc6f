//! `credalign query`

use anyhow::Result;
use clap::Args;
use credalign::{Answer, Answers, QueryOptions};

use super::{Status, answers, conflicts};
use crate::args::{ProgramArgs, TableFormatArgs, load, probability};
use crate::console::{Field, Table};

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

    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    format: TableFormatArgs,
}

impl Query {
    pub fn run(self) -> Result<Status> {
        let problem = load(&self.program.inputs())?;
        let options = QueryOptions::new().min(self.min.unwrap_or(0.0)).epsilon(self.epsilon.unwrap_or(0.0));
        let options = self.top.into_iter().fold(options.explain(self.explain), QueryOptions::top);
        let found = Box::leak(Box::new(problem.query_with(&self.queries, &options)?));
        let text = |text: &mut _| found.by_query().for_each(|(query, list)| answers::lay_out(text, query, list));
        self.format.print_in_parts(found, &found.warnings, text, || tables(found))?;
        conflicts::warn_of_ignored(&found.ignored);
        Ok(Status::Done)
    }
}

/// The answers as CSV, a few at a time. Each variable of any query has a column.
fn tables(found: &Answers) -> impl Iterator<Item = Table> {
    let mut variables: Vec<&str> = Vec::new();
    for (variable, _) in found.by_query().filter_map(|(_, mut list)| list.next()).flat_map(|first| first.bindings) {
        variables.extend((!variables.contains(&variable)).then_some(variable));
    }
    let header = Table::new(["query"].iter().chain(&variables).chain(&["lower", "upper", "exact"]).copied());
    let row = move |answer: Answer<'_>| -> Vec<Field> {
        let value =
            |variable: &&str| answer.bindings.iter().find(|(name, _)| name == variable).map_or("", |&(_, value)| value);
        let names = [answer.query].into_iter().chain(variables.iter().map(value)).map(Field::from);
        names.chain([answer.lower.into(), answer.upper.into(), answer.exact.to_string().into()]).collect()
    };
    let mut rows = found.iter().map(row).peekable();
    let part = move || {
        let mut table = rows.peek().map(|_| Table::default())?;
        rows.by_ref().take(4096).for_each(|row| table.row(row));
        Some(table)
    };
    [header].into_iter().chain(std::iter::from_fn(part))
}
