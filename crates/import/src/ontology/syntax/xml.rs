//! Streams the elements of an XML document, with its entities expanded, for RDF/XML and OWL/XML.

use std::borrow::Cow;

use credalign_model::Diagnostic;
use oxiri::Iri;
use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use super::Input;
use crate::entities::Entities;

/// The name of an attribute, with its prefix, and its value.
pub type Attribute<'a> = (&'a str, Cow<'a, str>);

/// How the content of an element is to be read.
#[derive(PartialEq)]
pub enum Content {
    Parsed,
    /// As one text, markup included.
    Verbatim,
}

/// Receives a document. An error is its cause; the place is added to it.
pub trait Handler<'a> {
    fn open(&mut self, name: &'a str, attributes: &[Attribute<'a>]) -> Result<Content, String>;
    fn text(&mut self, text: &str) -> Result<(), String>;
    fn close(&mut self) -> Result<(), String>;
}

pub fn walk<'a>(input: &Input<'a>, handler: &mut impl Handler<'a>) -> Result<(), Diagnostic> {
    let mut reader = Reader::from_str(input.text);
    reader.config_mut().allow_dangling_amp = true;
    let mut entities = Entities::new(input.text.len());
    let (mut attributes, mut depth) = (Vec::new(), 0_usize);
    loop {
        let start = reader.buffer_position() as usize;
        let malformed = |error, reader: &Reader<_>| input.malformed(error, Some(reader.error_position() as usize));
        let event = reader.read_event().map_err(|error| malformed(error, &reader))?;
        let raw = input.text.get(start..reader.buffer_position() as usize).unwrap_or("");
        let fault = |cause: String| input.malformed(cause, Some(start + raw.len() - raw.trim_start().len()));
        match &event {
            Event::Start(tag) | Event::Empty(tag) => {
                // The same text as the event's, but borrowed for as long as the document.
                let (content, name_length) = (raw.get(1..=tag.len()).unwrap_or(""), tag.name().0.len());
                read_attributes(content, name_length, &mut entities, &mut attributes).map_err(fault)?;
                let wanted = handler.open(content.get(..name_length).unwrap_or(""), &attributes).map_err(fault)?;
                if matches!(event, Event::Start(_)) {
                    if wanted == Content::Parsed {
                        depth += 1;
                        continue;
                    }
                    let span = reader.read_to_end(tag.name()).map_err(|error| malformed(error, &reader))?;
                    handler
                        .text(input.text.get(span.start as usize..span.end as usize).unwrap_or(""))
                        .map_err(fault)?;
                }
                handler.close()
            }
            Event::End(_) => {
                depth = depth.saturating_sub(1);
                handler.close()
            }
            Event::Text(_) => handler.text(raw),
            Event::CData(text) => handler.text(text),
            Event::GeneralRef(_) => entities.expand(raw).and_then(|text| handler.text(&text)),
            Event::DocType(_) => {
                entities.declare(raw);
                Ok(())
            }
            Event::Eof if depth > 0 => return Err(input.cut_off()),
            Event::Eof => return Ok(()),
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => Ok(()),
        }
        .map_err(fault)?;
    }
}

fn read_attributes<'a>(
    tag: &'a str,
    name_length: usize,
    entities: &mut Entities<'a>,
    attributes: &mut Vec<Attribute<'a>>,
) -> Result<(), String> {
    attributes.clear();
    for attribute in Attributes::new(tag, name_length).with_checks(false) {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = match attribute.value {
            Cow::Borrowed(value) => entities.expand(value)?,
            owned => owned,
        };
        attributes.push((attribute.key.0, value));
    }
    Ok(())
}

/// The IRI that a reference stands for. `buffer` holds it if it is not the reference itself.
pub fn resolve<'r>(base: &str, reference: &'r str, buffer: &'r mut String) -> Result<&'r str, String> {
    let reference = reference.trim_ascii();
    let scheme = reference.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !b"+-.".contains(&byte));
    if scheme.is_some_and(|length| length > 0 && reference.as_bytes()[length] == b':') {
        return Ok(reference);
    }
    if let Some((entity, _)) = reference.strip_prefix('&').and_then(|rest| rest.split_once(';')) {
        return Err(format!("the entity `&{entity};` is not declared"));
    }
    buffer.clear();
    if reference.is_empty() || reference.starts_with('#') {
        buffer.extend([base.split_once('#').map_or(base, |(document, _)| document), reference]);
    } else {
        Iri::parse_unchecked(base).resolve_into_unchecked(reference, buffer);
    }
    Ok(buffer)
}

/// The text with its line ends as XML defines them.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").into() } else { text.into() }
}
