//! Tables of constants that steer one SELECT through many cases.

use super::Writer;
use crate::Dialect;
use crate::dialect::list;

/// A table `p` whose rows say what to do with a row `f`. Its first column is what the two are joined by.
pub struct Columns {
    names: Vec<String>,
    rows: Vec<Vec<String>>,
    /// How many columns `a0` and so on `f` has.
    width: usize,
    dialect: Dialect,
}

impl Columns {
    pub fn new(key: &str, texts: impl Iterator<Item = String>, width: usize, dialect: Dialect) -> Self {
        Self { names: vec![key.to_owned()], rows: texts.map(|text| vec![text]).collect(), width, dialect }
    }

    /// The expression for a new column, in which `?n` stands for column n of `f`. If all rows have the same text, the
    /// table needs no column for it.
    pub fn add(&mut self, name: &str, texts: impl Iterator<Item = String>) -> String {
        let texts: Vec<String> = texts.collect();
        let used: Vec<usize> = (0..self.width).filter(|at| texts.contains(&format!("?{at}"))).collect();
        if texts.iter().all(|text| *text == texts[0]) {
            return used
                .first()
                .map_or_else(|| self.dialect.text(texts.first().map_or("", |it| it)), |at| format!("f.a{at}"));
        }
        self.names.push(name.to_owned());
        self.rows.iter_mut().zip(texts).for_each(|(row, text)| row.push(text));
        match list(used.iter().map(|at| format!("WHEN '?{at}' THEN f.a{at}")), " ") {
            cases if cases.is_empty() => format!("p.{name}"),
            cases => format!("CASE p.{name} {cases} ELSE p.{name} END"),
        }
    }

    /// Defines the table.
    pub(super) fn define(self, name: &str, writer: &mut Writer<'_>) -> String {
        writer.constants(name, &self.names, &self.rows)
    }
}
