//! `credalign eval`

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};
use credalign::{Cell, Evaluated, Evaluation, Scores};

use super::Status;
use crate::args::{self, NamedFile, ReadingArgs, ScoringArgs, TableFormatArgs, named_file};
use crate::console::{Field, Table, Text};

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum List {
    Right,
    Wrong,
    Missed,
}

/// Score alignments against a reference: precision, recall and F1
#[derive(Args, Debug)]
#[command(
    after_help = "Example:\n  credalign eval hmatch.rdf falcon.rdf --reference reference.rdf --list wrong,missed"
)]
pub struct Eval {
    /// The alignments to score
    #[arg(required = true, value_name = "[MATCHER=]FILE", value_parser = named_file(), value_hint = ValueHint::FilePath)]
    alignment: Vec<NamedFile>,

    /// The right cells; its `?` cells are neither right nor wrong
    #[arg(long, value_name = "FILE")]
    reference: PathBuf,

    /// Also give recall+: recall on the cells that this alignment misses
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,

    /// List these cells; in CSV, in place of the scores. JSON always has them
    #[arg(long, value_name = "WHICH,...", value_delimiter = ',')]
    list: Vec<List>,

    /// An ontology; with both, scores are also given by kind
    #[arg(short, long, help_heading = "Inputs", value_name = "[NAME=]FILE", value_parser = named_file())]
    #[arg(value_hint = ValueHint::FilePath)]
    ontology: Vec<NamedFile>,

    #[command(flatten)]
    reading: ReadingArgs,

    #[command(flatten)]
    scoring: ScoringArgs,

    #[command(flatten)]
    format: TableFormatArgs,
}

impl Eval {
    pub fn run(self) -> Result<Status> {
        let inputs = self.reading.add_to(args::with_files(args::interactive(), &self.ontology, &self.alignment));
        let result = inputs.eval(&self.reference, self.baseline.as_deref(), self.scoring.scoring())?;
        let table = || if self.list.is_empty() { self.scores(&result, true) } else { self.cells(&result) };
        self.format.print(&result, &result.warnings, |text| self.lay_out(&result, text), table)?;
        Ok(Status::Done)
    }

    fn lay_out(&self, result: &Evaluation, text: &mut Text) {
        text.table(&self.scores(result, false));
        if !self.list.is_empty() {
            text.blank();
            text.table(&self.cells(result));
        }
    }

    /// One row for each alignment, and one for each of its kinds. For people, the kinds are set in below it.
    fn scores(&self, result: &Evaluation, is_csv: bool) -> Table {
        let kind = is_csv.then_some("kind");
        let extras =
            ["ignored", "best_threshold", "best_f1"].into_iter().chain(self.baseline.as_ref().map(|_| "recall+"));
        let mut table = Table::new(["alignment"].into_iter().chain(kind).chain(SCORES).chain(extras.clone()));
        for evaluated @ Evaluated { alignment, best_threshold: best, .. } in &result.results {
            let numbers = [best.map(|best| best.threshold), best.map(|best| best.scores.f1), evaluated.recall_plus];
            let own = [evaluated.ignored.into()].into_iter().chain(numbers.map(optional)).take(extras.clone().count());
            let head = [alignment.as_str()].into_iter().chain(kind.map(|_| "all"));
            table.row(head.map(Field::from).chain(fields(evaluated.scores)).chain(own));
            for part in &evaluated.kinds {
                let head = if is_csv {
                    vec![alignment.clone(), part.kind.to_string()]
                } else {
                    vec![format!("  {}", part.kind)]
                };
                table.row(
                    head.into_iter()
                        .map(Field::from)
                        .chain(fields(part.scores))
                        .chain(extras.clone().map(|_| "".into())),
                );
            }
        }
        table
    }

    fn cells(&self, result: &Evaluation) -> Table {
        let mut table = Table::new(["alignment", "outcome", "entity1", "relation", "entity2", "measure"]);
        for Evaluated { alignment, right, wrong, missed, .. } in &result.results {
            let lists =
                [(List::Right, "right", right), (List::Wrong, "wrong", wrong), (List::Missed, "missed", missed)];
            for (_, outcome, cells) in lists.into_iter().filter(|(list, ..)| self.list.contains(list)) {
                for cell in cells {
                    let [first, second] = self.entities(cell);
                    let texts = [alignment, outcome, &first, &cell.relation, &second].map(Field::from);
                    table.row(texts.into_iter().chain([cell.measure.into()]));
                }
            }
        }
        table
    }

    /// IRIs for a program; for people, short names with their labels.
    fn entities(&self, cell: &Cell) -> [String; 2] {
        if self.format.is_csv() {
            return [cell.entity1.clone(), cell.entity2.clone()];
        }
        [(&cell.name1, &cell.label1), (&cell.name2, &cell.label2)].map(|(name, label)| match label {
            Some(label) if *label != name.replace('_', " ") && label != name => format!("{name} \"{label}\""),
            _ => name.clone(),
        })
    }
}

/// The header of [`fields`].
pub(super) const SCORES: [&str; 6] = ["precision", "recall", "f1", "tp", "fp", "fn"];

pub(super) fn fields(scores: Scores) -> [Field; 6] {
    let Scores { precision, recall, f1, right, wrong, missed, .. } = scores;
    [precision.into(), recall.into(), f1.into(), right.into(), wrong.into(), missed.into()]
}

/// The value, or an empty field.
pub(super) fn optional(value: Option<impl Into<Field>>) -> Field {
    value.map_or("".into(), Into::into)
}
