//! `credalign batch`

use anyhow::Result;
use clap::{Args, ValueEnum};
use credalign::{Case, CaseStatus, Comparison, Ranked};

use super::Status;
use super::eval::{SCORES, fields, optional};
use crate::args::{ReportArgs, TableFormatArgs, TrackArgs};
use crate::console::{Field, Style, Table, Text, count};
use crate::destination;

/// The level at which the summary calls a difference significant.
const SIGNIFICANCE: f64 = 0.05;

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Which {
    /// One row for each matcher
    Matchers,
    /// One row for each matcher and kind of entity
    Kinds,
    /// One row for each matcher and pair
    Cases,
    /// McNemar's test for every two matchers
    Comparisons,
}

/// Evaluate a whole track: every matcher on every pair
#[derive(Args, Debug)]
#[command(after_help = "Example:\n  credalign batch --ontologies ontologies --references reference --runs runs/2024")]
pub struct Batch {
    /// Print just this table [default: a summary; in CSV, the matchers]. JSON always has all
    #[arg(long)]
    table: Option<Which>,

    #[command(flatten)]
    track: TrackArgs,

    #[command(flatten)]
    format: TableFormatArgs,

    #[command(flatten)]
    report: ReportArgs,
}

impl Batch {
    pub fn run(self) -> Result<Status> {
        let track = self.track.track();
        if let Some(report) = &self.report.report {
            destination::check([report], &track.files()?)?;
        }
        let batch = self.track.inputs().batch(&track)?;
        self.report.write(|| batch.report())?;
        let table = || match self.table.unwrap_or(Which::Matchers) {
            Which::Matchers => matchers(&batch.matchers),
            Which::Kinds => kinds(&batch.matchers),
            Which::Cases => cases(&batch.cases),
            Which::Comparisons => comparisons(&batch.comparisons),
        };
        let lay_out = |text: &mut Text| if self.table.is_some() { text.table(&table()) } else { summary(&batch, text) };
        self.format.print(&batch, &batch.warnings, lay_out, table)?;
        Ok(Status::Done)
    }
}

fn summary(batch: &credalign::Batch, text: &mut Text) {
    text.table(&matchers(&batch.matchers));
    let neighbours = batch.matchers.windows(2).filter_map(|two| {
        batch.comparisons.iter().find(|test| test.first == two[0].name && test.second == two[1].name)
    });
    let (clear, close): (Vec<_>, Vec<_>) = neighbours.partition(|test| test.adjusted_p_value < SIGNIFICANCE);
    if !batch.comparisons.is_empty() {
        text.blank();
        text.line(format_args!(
            "McNemar's test between neighbours in the ranking, at {SIGNIFICANCE} after Holm's adjustment:"
        ));
        let mut table = Table::indented(2);
        clear.into_iter().chain(close).for_each(|test| table.row(verdict(test)));
        text.table(&table);
    }
    let marked: Vec<&Case> = batch.cases.iter().filter(|case| case.status != CaseStatus::Ok).collect();
    if !marked.is_empty() {
        text.blank();
        text.styled(Style::Warning, format_args!("{}:", count(marked.len(), "case is marked", "cases are marked")));
        let mut table = Table::indented(2);
        for case in marked {
            table.row([&*case.matcher, &case.pair, &case.status.to_string(), cause(case)].map(Field::from));
        }
        text.table(&table);
    }
    let open = batch.cases.iter().flat_map(|case| &case.coherence).filter(|found| !found.complete).count();
    if open > 0 {
        let cases = count(open, "case", "cases");
        text.blank();
        text.line(format_args!(
            "In {cases} the search for conflicts left axioms unused or did not finish, and may have missed some."
        ));
    }
}

fn verdict(test: &Comparison) -> [Field; 3] {
    let winner = if test.first_better > test.second_better { &test.first } else { &test.second };
    let finding = if test.adjusted_p_value < SIGNIFICANCE {
        format!("{winner} makes fewer errors")
    } else {
        "no significant difference".to_owned()
    };
    let p = if test.adjusted_p_value < 0.001 {
        "p < 0.001".to_owned()
    } else {
        format!("p = {:.3}", test.adjusted_p_value)
    };
    [format!("{} and {}", test.first, test.second), p, finding].map(Field::from)
}

/// The first line of the case's error.
fn cause(case: &Case) -> &str {
    case.error.as_deref().and_then(|error| error.lines().next()).unwrap_or("")
}

fn matchers(matchers: &[Ranked]) -> Table {
    let more = ["macro_f1", "repaired_f1", "incoherent", "violations", "cases", "failed"];
    let mut table = Table::new(["matcher"].into_iter().chain(SCORES).chain(more));
    for ranked in matchers {
        let numbers = [ranked.macro_f1, ranked.repaired_f1].map(Field::from);
        let counts = [ranked.incoherent, ranked.violations, ranked.cases, ranked.failed].map(Field::from);
        table.row([ranked.name.as_str().into()].into_iter().chain(fields(ranked.scores)).chain(numbers).chain(counts));
    }
    table
}

fn kinds(matchers: &[Ranked]) -> Table {
    let mut table = Table::new(["matcher", "kind"].into_iter().chain(SCORES));
    for Ranked { name, kinds, .. } in matchers {
        for part in kinds {
            table.row([name.clone(), part.kind.to_string()].map(Field::from).into_iter().chain(fields(part.scores)));
        }
    }
    table
}

fn cases(cases: &[Case]) -> Table {
    let more = ["repaired_f1", "removed", "unsatisfiable", "violations", "coherent", "complete", "error"];
    let mut table = Table::new(["matcher", "pair", "status"].into_iter().chain(SCORES).chain(more));
    for case in cases {
        let found = case.coherence.as_ref();
        let reasoned = [
            optional(found.map(|found| found.repaired.f1)),
            optional(found.map(|found| found.removed)),
            optional(found.map(|found| found.unsatisfiable)),
            optional(found.and_then(|found| found.violations)),
            optional(found.map(|found| found.coherent.to_string())),
            optional(found.map(|found| found.complete.to_string())),
            cause(case).into(),
        ];
        let names = [&*case.matcher, &case.pair, &case.status.to_string()].map(Field::from);
        table.row(names.into_iter().chain(fields(case.scores)).chain(reasoned));
    }
    table
}

fn comparisons(tests: &[Comparison]) -> Table {
    let mut table = Table::new(["first", "second", "first_better", "second_better", "p_value", "adjusted_p_value"]);
    for test in tests {
        let names = [&*test.first, &test.second].map(Field::from);
        let counts = [test.first_better, test.second_better].map(Field::from);
        let p_values = [test.p_value, test.adjusted_p_value].map(|p_value| Field::Number(p_value, 4));
        table.row(names.into_iter().chain(counts).chain(p_values));
    }
    table
}
