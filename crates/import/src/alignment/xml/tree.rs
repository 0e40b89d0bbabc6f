//! Tolerant XML, as a tree that borrows from the text.

use std::borrow::Cow;
use std::rc::Rc;

use credalign_model::{Diagnostic, Place};
use quick_xml::Reader;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::entities::Entities;

/// How deep elements may nest.
const MAX_DEPTH: usize = 200;

#[derive(Default)]
pub(super) struct Element<'a> {
    /// The local name.
    pub name: &'a str,
    pub namespace: Option<Rc<str>>,
    /// By local name, without the declarations of namespaces.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
    pub children: Vec<Self>,
    /// The text before the first child.
    pub text: Cow<'a, str>,
    /// The byte at which it starts.
    pub start: usize,
}

impl Element<'_> {
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name.eq_ignore_ascii_case(name))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    /// The resource that it names, or else its text.
    pub(super) fn value(&self) -> &str {
        self.attribute("resource").or_else(|| self.attribute("about")).unwrap_or(&self.text).trim()
    }

    /// The value of a child or an attribute: RDF allows both.
    pub(super) fn field(&self, name: &str) -> Option<&str> {
        self.child(name).map(Self::value).or_else(|| self.attribute(name))
    }
}

/// Reads the text into a nameless element that holds the root.
pub(super) fn parse<'a>(text: &'a str, file: &str) -> Result<Element<'a>, Diagnostic> {
    let mut builder = Builder { entities: Entities::new(text.len()), open: vec![Element::default()], scopes: vec![] };
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    // The reader's positions do not count a byte order mark.
    let offset = text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len();
    let fault = |cause: String, at: usize| Diagnostic::new(cause).at(Place::span(file, text, at..at + 1));
    loop {
        let start = offset + reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            fault(format!("the XML is malformed: {error}"), offset + reader.error_position() as usize)
        })?;
        let raw = text.get(start..offset + reader.buffer_position() as usize).unwrap_or("");
        match event {
            Event::Start(_) => builder.open(inside(raw, "<", ">"), start),
            Event::Empty(_) => builder.open(inside(raw, "<", "/>"), start).map(|()| builder.close()),
            Event::End(_) => {
                builder.close();
                Ok(())
            }
            Event::Text(_) | Event::GeneralRef(_) => builder.entities.expand(raw).map(|text| builder.append(text)),
            Event::CData(_) => {
                builder.append(inside(raw, "<![CDATA[", "]]>").into());
                Ok(())
            }
            Event::DocType(_) => {
                builder.entities.declare(raw);
                Ok(())
            }
            Event::Eof => break,
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => Ok(()),
        }
        .map_err(|cause| fault(cause, start))?;
    }
    let last = builder.open.pop().unwrap_or_default();
    if builder.open.is_empty() {
        return Ok(last);
    }
    Err(fault(format!("the file ends before this `{}` element does", last.name), last.start)
        .hint("the file seems to be cut off: copy or write it again"))
}

fn inside<'a>(raw: &'a str, opening: &str, closing: &str) -> &'a str {
    raw.strip_prefix(opening).and_then(|rest| rest.strip_suffix(closing)).unwrap_or(raw)
}

struct Builder<'a> {
    entities: Entities<'a>,
    open: Vec<Element<'a>>,
    /// The declared prefixes, each with its namespace and the depth of its element.
    scopes: Vec<(&'a str, Rc<str>, usize)>,
}

impl<'a> Builder<'a> {
    fn open(&mut self, tag: &'a str, start: usize) -> Result<(), String> {
        if self.open.len() > MAX_DEPTH {
            return Err(format!("elements nest deeper than the limit of {MAX_DEPTH}"));
        }
        let name_length = tag.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(tag.len());
        let (prefix, name) = split_name(&tag[..name_length]);
        let mut element = Element { name, start, ..Element::default() };
        for attribute in Attributes::new(tag, name_length).with_checks(false) {
            let attribute = attribute.map_err(|error| format!("the XML is malformed: {error}"))?;
            let value = match attribute.value {
                Cow::Borrowed(value) => self.entities.expand(value)?,
                owned => owned,
            };
            match split_name(attribute.key.0) {
                ("", "xmlns") => self.scopes.push(("", value.into(), self.open.len())),
                ("xmlns", prefix) => self.scopes.push((prefix, value.into(), self.open.len())),
                (_, key) => element.attributes.push((key, value)),
            }
        }
        element.namespace = self.scopes.iter().rev().find(|scope| scope.0 == prefix).map(|scope| scope.1.clone());
        self.open.push(element);
        Ok(())
    }

    fn close(&mut self) {
        let Some(element) = self.open.pop() else { return };
        while self.scopes.pop_if(|scope| scope.2 >= self.open.len()).is_some() {}
        if let Some(parent) = self.open.last_mut() {
            parent.children.push(element);
        }
    }

    fn append(&mut self, text: Cow<'a, str>) {
        if let Some(element) = self.open.last_mut().filter(|element| element.children.is_empty()) {
            element.text += text;
        }
    }
}

fn split_name(name: &str) -> (&str, &str) {
    name.bytes().position(|byte| byte == b':').map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}
