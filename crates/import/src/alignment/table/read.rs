//! Rows to cells.

use credalign_model::{Alignment, Cell, Diagnostic, Place, Relation};
use csv::StringRecord;

use super::layout::{self, Layout, is_comment, unbracketed, unquoted};
use super::{SORTS, restored};
use crate::alignment::fields::{self, Measures};
use crate::alignment::{not_an_alignment, sssom};
use crate::wording::{counted, some_of};

/// `header_beside` gives the name and text of the SSSOM header that stands in a file of its own, if one does.
pub(in crate::alignment) fn read(
    text: &str,
    file: &str,
    header_beside: impl FnOnce(&mut Vec<String>) -> Result<Option<(String, String)>, Diagnostic>,
    warnings: &mut Vec<String>,
) -> Result<Alignment, Diagnostic> {
    let layout = Layout::find(text).ok_or_else(|| not_an_alignment(text, file))?;
    let table = Table { text, file, others: layout.others(), layout };
    table.check_header()?;
    let mut alignment = Alignment { cells: table.cells(warnings)?, ..Alignment::default() };
    let (layout, above) = (&table.layout, &text[..table.layout.start]);
    if layout.is_sssom {
        let inside = comments(above, layout.delimiter);
        let beside = if inside.contains("curie_map") { None } else { header_beside(warnings)? };
        for (name, yaml) in [(file.to_owned(), inside)].into_iter().chain(beside) {
            alignment.metadata.extend(sssom::parse_header(&yaml, &name, warnings)?);
        }
        sssom::interpret(&mut alignment, file, warnings);
    } else {
        table.warn_of_guesses(above, warnings);
    }
    Ok(alignment)
}

/// The text of the comments, line for line, without the quotes and empty fields that a spreadsheet adds.
fn comments(above: &str, delimiter: u8) -> String {
    let uncommented = |line: &str| {
        let line = line.trim_end_matches([char::from(delimiter), ' ']);
        let line = if line.starts_with('"') { layout::split(line, delimiter).concat() } else { line.to_owned() };
        line.trim_start().strip_prefix('#').unwrap_or("").to_owned() + "\n"
    };
    above.replace("\r\n", "\n").split_terminator(['\n', '\r']).map(uncommented).collect()
}

struct Table<'a> {
    text: &'a str,
    file: &'a str,
    layout: Layout,
    others: Vec<(usize, String)>,
}

impl Table<'_> {
    /// SSSOM has CURIEs in many columns, so their content cannot tell which one stands in for a missing entity.
    fn check_header(&self) -> Result<(), Diagnostic> {
        let above = self.text[..self.layout.start].trim_end();
        let at = above.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        let names = layout::split(&above[at..], self.layout.delimiter);
        let has = |column: &str| names.iter().any(|name| name == column);
        match ["subject_id", "object_id"].into_iter().find(|column| !has(column)) {
            Some(column) if self.layout.names.is_empty() && (has("subject_id") || has("object_id")) => {
                Err(self.fault(format!("this SSSOM table has no column `{column}`"), at))
            }
            _ => Ok(()),
        }
    }

    fn cells(&self, warnings: &mut Vec<String>) -> Result<Vec<Cell>, Diagnostic> {
        let Self { file, layout, .. } = self;
        let mut reader = layout::reader(&self.text[layout.start..], layout.delimiter);
        let (mut cells, mut measures, mut record) = (Vec::new(), Measures::default(), StringRecord::new());
        let (mut incomplete, mut end) = (Vec::new(), layout.start);
        let is_csv = matches!(layout.delimiter, b',' | b';');
        while reader.read_record(&mut record).map_err(|error| self.fault(error.to_string(), end))? {
            let start = std::mem::replace(&mut end, layout.start + reader.position().byte() as usize);
            self.check_quotes(&record, start..end)?;
            let row: Vec<&str> =
                record.iter().map(unquoted).map(|field| if is_csv { restored(field) } else { field }).collect();
            let entities = layout.entities.map(|column| row.get(column).copied().unwrap_or(""));
            let is_header = (layout.entities.iter().zip(entities))
                .all(|(&column, entity)| layout.names.get(column).is_some_and(|name| name == entity));
            if is_header || row.iter().all(|field| field.is_empty()) {
                continue;
            }
            let is_cell = !(entities.iter().any(|entity| unbracketed(entity).trim().is_empty())
                || layout.entities[0] == 0 && is_comment(row[0]));
            if is_cell {
                cells.push(self.cell(&row, entities, start, &mut measures)?);
            } else if !is_comment(row[0]) {
                incomplete.push(start);
            }
            if row.len() < layout.names.len() && end == self.text.len() && !self.text.ends_with(['\n', '\r']) {
                warnings.push(format!("{file}: the last row is short, so the file may be cut off"));
            }
        }
        if let Some(&first) = incomplete.first() {
            let (rows, line) = (counted(incomplete.len(), "row"), self.place(first).line.unwrap_or(1));
            warnings.push(format!("{file}: left out {rows} without two entities, the first on line {line}"));
        }
        if (1..cells.len()).contains(&measures.missing) {
            warnings.push(format!("{file}: took the measure for 1 in {} with none", counted(measures.missing, "row")));
        }
        measures.report(file, warnings);
        Ok(cells)
    }

    fn cell(&self, row: &[&str], ends: [&str; 2], at: usize, measures: &mut Measures) -> Result<Cell, Diagnostic> {
        let layout = &self.layout;
        let field = |column: Option<usize>| column.and_then(|column| row.get(column).copied()).unwrap_or("");
        let [entity1, entity2] = ends.map(unbracketed);
        let mut cell = Cell::new(entity1, entity2, Relation::Equivalent, 1.0);
        let (relation, measure) = if layout.names.is_empty() {
            self.unnamed_fields(row, at, &mut cell)?
        } else if row.iter().skip(layout.names.len()).any(|field| !field.is_empty()) {
            let cause = format!("this row has {} fields, but the header has {}", row.len(), layout.names.len());
            return Err(self.fault(cause, at).hint("put quotes around a field that contains the separator"));
        } else {
            (field(layout.relation), field(layout.measure))
        };
        cell.relation = fields::relation(relation);
        cell.measure = measures.read(measure, || self.place(at))?;
        match field(layout.modifier) {
            "" => {}
            modifier if modifier.eq_ignore_ascii_case("not") => cell.relation = cell.relation.denial(),
            modifier => return Err(self.fault(format!("the predicate_modifier `{modifier}` is not `Not`"), at)),
        }
        let notes = self.others.iter().map(|(column, name)| (name.as_str(), field(Some(*column))));
        let notes = notes.chain(layout.is_sssom.then_some(("predicate_id", relation)));
        cell.metadata.extend(notes.filter(|(_, value)| !value.is_empty()).map(|(k, v)| (k.to_owned(), v.to_owned())));
        Ok(cell)
    }

    /// Without a header, the fields after entity1 are told apart by their content. Gives the relation and the measure.
    fn unnamed_fields<'a>(
        &self,
        row: &[&'a str],
        at: usize,
        cell: &mut Cell,
    ) -> Result<(&'a str, &'a str), Diagnostic> {
        let [first, second] = self.layout.entities;
        let (mut words, mut numbers) = (Vec::new(), Vec::new());
        for (_, field) in row.iter().enumerate().filter(|&(at, field)| at > first && at != second && !field.is_empty())
        {
            match SORTS.iter().find(|(_, word)| word.eq_ignore_ascii_case(field)) {
                Some((sort, _)) => cell.set_sorts([Some(*sort); 2]),
                None if fields::number(field).is_some() => numbers.push(*field),
                None => words.push(*field),
            }
        }
        if words.len() > 1 || numbers.len() > 1 {
            let unclear = if words.len() > 1 { words } else { numbers };
            let fault = self.fault(format!("it is not clear what these fields mean: {}", some_of(unclear, 4)), at);
            return Err(fault.hint("name the columns in a first row: entity1, entity2, relation, measure"));
        }
        Ok((words.pop().unwrap_or(""), numbers.pop().unwrap_or("")))
    }

    /// A quote that is never closed would swallow the rows that follow.
    fn check_quotes(&self, record: &StringRecord, bytes: std::ops::Range<usize>) -> Result<(), Diagnostic> {
        let raw = self.text.get(bytes.clone()).unwrap_or("");
        let is_closed = |field: &str| raw.contains(&format!("\"{}\"", field.replace('"', "\"\"")));
        if record.iter().any(|field| field.contains(['\n', '\r']) && !is_closed(field)) {
            return Err(self.fault("a quote in this row is never closed".to_owned(), bytes.start));
        }
        Ok(())
    }

    fn warn_of_guesses(&self, above: &str, warnings: &mut Vec<String>) {
        let Self { file, layout, others, .. } = self;
        let has_text = |line: &&str| line.contains(char::is_alphanumeric) && !is_comment(line);
        if let Some(line) = above.split(['\n', '\r']).rfind(has_text).filter(|_| layout.names.is_empty()) {
            warnings.push(format!("{file}: `{line}` is no known header, so the columns are told apart by content"));
        }
        for (column, name, default) in [(layout.relation, "relation", "="), (layout.measure, "measure", "1")] {
            if column.is_none() && !others.is_empty() {
                let unread = some_of(others.iter().map(|(_, name)| name), 5);
                warnings.push(format!("{file}: no column is called {name}, so each is {default}; not used: {unread}"));
            }
        }
    }

    /// The place of the row that starts at this byte, or after the line ends there.
    fn place(&self, at: usize) -> Place {
        let at = at + self.text.bytes().skip(at).take_while(|byte| b"\r\n".contains(byte)).count();
        Place::span(self.file, self.text, at..at + 1)
    }

    fn fault(&self, cause: String, at: usize) -> Diagnostic {
        Diagnostic::new(cause).at(self.place(at))
    }
}
