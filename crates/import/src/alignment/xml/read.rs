//! Alignment XML, read as tolerant XML rather than as strict RDF.

use std::borrow::Cow;
use std::collections::BTreeSet;

use credalign_model::{Alignment, Cell, Diagnostic, Entity, Expression, Place, Sort};

use super::tree::{self, Element};
use super::{ALIGN, COLUMNS, edoal_read};
use crate::alignment::fields::{self, Measures};
use crate::alignment::not_an_alignment;
use crate::spelling::percent_decoded;
use crate::wording::some_of;

/// The children of an alignment that are not metadata.
const FRAME: [&str; 7] = ["xml", "level", "type", "onto1", "onto2", "uri1", "uri2"];
/// The children of a cell that are not metadata.
const FIELDS: [&str; 5] = ["entity1", "entity2", "relation", "measure", "type"];

pub(in crate::alignment) fn read(text: &str, file: &str, warnings: &mut Vec<String>) -> Result<Alignment, Diagnostic> {
    let text = escape_bare_relations(text);
    let document = tree::parse(&text, file)?;
    let mut reader = Reader { text: &text, file, ..Reader::default() };
    reader.visit(&document, "")?;
    if !reader.found && reader.alignment.cells.is_empty() {
        return Err(not_an_alignment(&text, file));
    }
    reader.measures.report(file, warnings);
    if !reader.unread.is_empty() {
        warnings.push(format!("{file}: these parts of cells are not read: {}", some_of(reader.unread, 5)));
    }
    Ok(reader.alignment)
}

/// People write `<relation><</relation>`, which is not XML.
fn escape_bare_relations(text: &str) -> Cow<'_, str> {
    let (mut mended, mut copied) = (String::new(), 0);
    for at in memchr::memmem::find_iter(text.as_bytes(), "relation>") {
        let content = text[at + "relation>".len()..].trim_start();
        if content.strip_prefix('<').is_some_and(|rest| rest.trim_start().starts_with("</")) {
            let bare = text.len() - content.len();
            mended.extend([&text[copied..bare], "&lt;"]);
            copied = bare + 1;
        }
    }
    if copied == 0 { text.into() } else { (mended + &text[copied..]).into() }
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    file: &'a str,
    alignment: Alignment,
    /// Whether the file has an `Alignment` element.
    found: bool,
    measures: Measures,
    unread: BTreeSet<&'a str>,
}

impl<'a> Reader<'a> {
    fn visit(&mut self, element: &Element<'a>, base: &str) -> Result<(), Diagnostic> {
        let base = element.attribute("base").unwrap_or(base);
        if is_a(element, "Cell") || element.child("entity1").is_some() || element.child("entity2").is_some() {
            let cell = self.cell(element, base)?;
            self.alignment.cells.push(cell);
            return Ok(());
        }
        if is_a(element, "Alignment") && !self.found {
            self.found = true;
            self.header(element);
        }
        element.children.iter().try_for_each(|child| self.visit(child, base))
    }

    fn header(&mut self, element: &Element<'a>) {
        let ontology = |name| {
            let child = element.child(name)?;
            Some(child.children.first().unwrap_or(child).value()).filter(|iri| !iri.is_empty()).map(str::to_owned)
        };
        self.alignment.ontologies =
            [["onto1", "uri1"], ["onto2", "uri2"]].map(|names| names.into_iter().find_map(ontology));
        let notes = element.children.iter().filter(|child| !is_among(child, &FRAME) && child.name != "map");
        self.alignment.metadata = notes.filter_map(note).collect();
    }

    fn cell(&mut self, element: &Element<'a>, base: &str) -> Result<Cell, Diagnostic> {
        let (text, file) = (self.text, self.file);
        let place = |at: &Element<'_>| Place::span(file, text, at.start..at.start + 1);
        let side = |name| {
            let fault = |cause: String| Diagnostic::new(cause).at(place(element));
            if element.children.iter().filter(|child| child.name == name).count() > 1 {
                return Err(
                    fault(format!("this cell has more than one `{name}`")).hint("give each pair its own `Cell`")
                );
            }
            entity(element, name, base).ok_or_else(|| fault(format!("this cell has no `{name}`")))
        };
        let ((entity1, sort1), (entity2, sort2)) = (side("entity1")?, side("entity2")?);
        let relation = fields::relation(element.child("relation").and_then(|r| r.children.first()).map_or_else(
            || element.field("relation").unwrap_or(""),
            |nested| if nested.value().is_empty() { nested.name } else { nested.value() },
        ));
        let measure = element.field("measure").unwrap_or("");
        let measure = self.measures.read(measure, || place(element.child("measure").unwrap_or(element)))?;
        let mut cell = Cell::new(entity1, entity2, relation, measure);
        for child in element.children.iter().filter(|child| !is_among(child, &FIELDS)) {
            cell.metadata.extend(note(child));
            if !child.children.is_empty() {
                self.unread.insert(child.name);
            }
        }
        cell.set_sorts([sort1, sort2]);
        Ok(cell)
    }
}

/// One side of a cell, and its sort if EDOAL gives one to a plain IRI.
fn entity(cell: &Element<'_>, name: &str, base: &str) -> Option<(Entity, Option<Sort>)> {
    let (mut entity, sort) = match cell.child(name).and_then(|side| side.children.first()) {
        None => (cell.field(name).filter(|iri| !iri.is_empty())?.into(), None),
        Some(node) if node.name == "Description" && !node.value().is_empty() => (node.value().into(), None),
        Some(node) => match edoal_read::expression(node) {
            Expression::Named(sort, iri) => (Entity::Iri(iri), Some(sort)),
            complex => (Entity::Complex(Box::new(complex)), None),
        },
    };
    if !base.is_empty() {
        entity.rename(&mut |iri| {
            if iri.starts_with('#') {
                iri.insert_str(0, base.trim_end_matches('#'));
            }
        });
    }
    Some((entity, sort))
}

fn is_a(element: &Element<'_>, class: &str) -> bool {
    let types = || element.children.iter().filter(|child| child.name == "type");
    element.name.eq_ignore_ascii_case(class)
        || element.name == "Description" && types().any(|stated| stated.value().ends_with(class))
}

fn is_among(element: &Element<'_>, names: &[&str]) -> bool {
    names.iter().any(|name| element.name.eq_ignore_ascii_case(name))
}

/// An element without children, as a key and a value.
fn note(element: &Element<'_>) -> Option<(String, String)> {
    let key = match element.namespace.as_deref().unwrap_or(ALIGN) {
        COLUMNS => percent_decoded(&element.name.replace('.', "%")).into_owned(),
        namespace if namespace == ALIGN.trim_end_matches('#') => [ALIGN, element.name].concat(),
        namespace => [namespace, element.name].concat(),
    };
    (element.children.is_empty() && !element.value().is_empty()).then(|| (key, element.value().to_owned()))
}
