//! RDF/XML, read straight into interned terms. It checks no more than it needs to find the triples.

use std::rc::Rc;

use credalign_model::Diagnostic;
use rustc_hash::FxHashMap;

use super::xml::{self, Attribute, Content, Handler};
use super::{Input, check_namespace};
use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let document = Element { state: State::Nodes, scoped: false };
    let mut reader = Reader {
        graph,
        open: vec![document],
        scopes: vec![Scope { base: input.base.into(), language: "".into(), prefixes: Vec::new() }],
        namespaces: FxHashMap::default(),
        terms: FxHashMap::default(),
        text: String::new(),
        buffer: String::new(),
    };
    xml::walk(input, &mut reader)
}

/// What may stand inside an open element.
enum State {
    /// Nodes, at the top.
    Nodes,
    /// The properties of a subject, of which so many were `rdf:li`.
    Properties { subject: Term, items: u32 },
    /// The value of a property: a text or a node.
    Value { subject: Term, predicate: Term, datatype: Option<Term> },
    /// More nodes for a property that has a value.
    Valued { subject: Term, predicate: Term },
    /// The members of a list. The next cell, or `rdf:nil`, is the object of `subject` and `predicate`.
    Collection { subject: Term, predicate: Term },
}

struct Element {
    state: State,
    /// Whether it has a scope of its own.
    scoped: bool,
}

/// What `xml:base`, `xml:lang` and `xmlns` say about an element and its content.
struct Scope<'a> {
    base: Rc<str>,
    language: Rc<str>,
    prefixes: Vec<&'a str>,
}

/// The attributes of an element that are syntax.
#[derive(Default)]
struct Marks<'t> {
    node: Option<Term>,
    id: Option<&'t str>,
    datatype: Option<Term>,
    parse_type: Option<&'t str>,
    /// Whether other attributes state properties.
    has_properties: bool,
}

struct Reader<'a, 'g> {
    graph: &'g mut Graph,
    open: Vec<Element>,
    scopes: Vec<Scope<'a>>,
    /// For each prefix its namespaces, the innermost last.
    namespaces: FxHashMap<&'a str, Vec<String>>,
    /// The names met since the namespaces last changed.
    terms: FxHashMap<&'a str, Term>,
    text: String,
    buffer: String,
}

impl<'a> Handler<'a> for Reader<'a, '_> {
    fn open(&mut self, name: &'a str, attributes: &[Attribute<'a>]) -> Result<Content, String> {
        let scoped = attributes.iter().any(|(key, _)| key.starts_with("xml"));
        if scoped {
            self.enter_scope(attributes)?;
        }
        let (name, marks) = (self.term(name)?, self.marks(attributes)?);
        let state = match self.open.last().map_or(&State::Nodes, |parent| &parent.state) {
            State::Nodes if name == v::ROOT => State::Nodes,
            &State::Properties { subject, .. } => self.property(subject, name, &marks, attributes)?,
            _ => self.node(name, &marks, attributes)?,
        };
        let verbatim = marks.parse_type.is_some() && matches!(state, State::Value { .. });
        self.open.push(Element { state, scoped });
        self.text.clear();
        Ok(if verbatim { Content::Verbatim } else { Content::Parsed })
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        match self.open.last() {
            Some(Element { state: State::Value { .. }, .. }) => self.text.push_str(text),
            _ if text.trim_ascii_start().trim_start().is_empty() => {}
            _ => return Err("text stands where only elements may".into()),
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        let Some(Element { state, scoped }) = self.open.pop() else { return Ok(()) };
        match state {
            State::Value { subject, predicate, datatype } => {
                let text = xml::with_line_feeds(&self.text);
                let value = match datatype {
                    Some(datatype) => self.graph.typed(&text, datatype),
                    None => self.graph.tagged(&text, self.scopes.last().map_or("", |scope| &scope.language)),
                };
                self.graph.add(subject, predicate, value);
            }
            State::Collection { subject, predicate } => self.graph.add(subject, predicate, v::NIL),
            _ => {}
        }
        if scoped {
            self.leave_scope();
        }
        Ok(())
    }
}

impl<'a> Reader<'a, '_> {
    fn node(&mut self, class: Term, marks: &Marks, attributes: &[Attribute<'a>]) -> Result<State, String> {
        let node = match (marks.node, marks.id) {
            (Some(node), _) => node,
            (None, Some(id)) => self.resource(&["#", id.trim_ascii()].concat())?,
            (None, None) => self.graph.blank(),
        };
        if let Some(Element { state, .. }) = self.open.last_mut() {
            match *state {
                State::Value { subject, predicate, .. } | State::Valued { subject, predicate } => {
                    self.graph.add(subject, predicate, node);
                    *state = State::Valued { subject, predicate };
                }
                State::Collection { subject, predicate } => {
                    let cell = self.graph.add_blank(&[(v::FIRST, node)]);
                    self.graph.add(subject, predicate, cell);
                    *state = State::Collection { subject: cell, predicate: v::REST };
                }
                State::Nodes | State::Properties { .. } => {}
            }
        }
        if class != v::DESCRIPTION {
            self.graph.add(node, v::TYPE, class);
        }
        if marks.has_properties {
            self.attribute_properties(node, attributes)?;
        }
        Ok(State::Properties { subject: node, items: 0 })
    }

    /// An `rdf:ID` here would name the statement, which says nothing in OWL.
    fn property(
        &mut self,
        subject: Term,
        name: Term,
        marks: &Marks,
        attributes: &[Attribute<'a>],
    ) -> Result<State, String> {
        let predicate = match self.open.last_mut() {
            Some(Element { state: State::Properties { items, .. }, .. }) if name == v::ITEM => {
                *items += 1;
                self.graph.named(&format!("{}_{items}", v::RDF))
            }
            _ => name,
        };
        Ok(match marks.parse_type {
            Some("Collection" | "daml:collection") => State::Collection { subject, predicate },
            Some("Resource") => {
                let object = self.graph.blank();
                self.graph.add(subject, predicate, object);
                State::Properties { subject: object, items: 0 }
            }
            Some(_) => State::Value { subject, predicate, datatype: Some(v::XML_LITERAL) },
            None if marks.node.is_some() || marks.has_properties => {
                let object = marks.node.unwrap_or_else(|| self.graph.blank());
                self.graph.add(subject, predicate, object);
                if marks.has_properties {
                    self.attribute_properties(object, attributes)?;
                }
                State::Valued { subject, predicate }
            }
            None => State::Value { subject, predicate, datatype: marks.datatype },
        })
    }

    fn marks<'t>(&mut self, attributes: &'t [Attribute<'a>]) -> Result<Marks<'t>, String> {
        let mut marks = Marks::default();
        for (key, value) in attributes {
            match self.key(key)? {
                Some(v::ABOUT | v::REFERENCE) => marks.node = Some(self.resource(value)?),
                Some(v::NODE_ID) => marks.node = Some(self.graph.labelled(value)),
                Some(v::ID) => marks.id = Some(value),
                Some(v::VALUE_DATATYPE) => marks.datatype = Some(self.resource(value)?),
                Some(v::PARSE_TYPE) => marks.parse_type = Some(value),
                Some(_) => marks.has_properties = true,
                None => {}
            }
        }
        Ok(marks)
    }

    fn attribute_properties(&mut self, subject: Term, attributes: &[Attribute<'a>]) -> Result<(), String> {
        for (key, value) in attributes {
            let (predicate, object) = match self.key(key)? {
                None | Some(v::ABOUT | v::REFERENCE | v::NODE_ID | v::ID | v::VALUE_DATATYPE | v::PARSE_TYPE) => {
                    continue;
                }
                Some(v::TYPE) => (v::TYPE, self.resource(value)?),
                Some(other) => {
                    (other, self.graph.tagged(value, self.scopes.last().map_or("", |scope| &scope.language)))
                }
            };
            self.graph.add(subject, predicate, object);
        }
        Ok(())
    }

    /// The term for an attribute's name, unless it means nothing to RDF. Early files leave out `rdf:`.
    fn key(&mut self, key: &'a str) -> Result<Option<Term>, String> {
        Ok(match key {
            "about" => Some(v::ABOUT),
            "resource" => Some(v::REFERENCE),
            "ID" => Some(v::ID),
            "parseType" => Some(v::PARSE_TYPE),
            "nodeID" => Some(v::NODE_ID),
            "datatype" => Some(v::VALUE_DATATYPE),
            "type" => Some(v::TYPE),
            _ if key.starts_with("xml") || !key.bytes().any(|byte| byte == b':') => None,
            _ => Some(self.term(key)?),
        })
    }

    fn term(&mut self, name: &'a str) -> Result<Term, String> {
        if let Some(&term) = self.terms.get(name) {
            return Ok(term);
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let Some(namespace) = self.namespaces.get(prefix).and_then(|all| all.last()) else {
            let colon = if prefix.is_empty() { "" } else { ":" };
            return Err(format!("`{name}` is in no namespace, since no xmlns{colon}{prefix} is declared"));
        };
        let term = self.graph.named(&[namespace, local].concat());
        self.terms.insert(name, term);
        Ok(term)
    }

    fn resource(&mut self, reference: &str) -> Result<Term, String> {
        let base = self.scopes.last().map_or("", |scope| &scope.base);
        Ok(self.graph.named(xml::resolve(base, reference, &mut self.buffer)?))
    }

    fn enter_scope(&mut self, attributes: &[Attribute<'a>]) -> Result<(), String> {
        let Some(outer) = self.scopes.last() else { return Ok(()) };
        let mut scope = Scope { base: outer.base.clone(), language: outer.language.clone(), prefixes: Vec::new() };
        if let Some((_, base)) = attributes.iter().find(|(key, _)| *key == "xml:base") {
            scope.base = check_namespace(xml::resolve(&outer.base, base, &mut self.buffer)?)?.into();
        }
        for (key, value) in attributes {
            match key.split_once(':').unwrap_or((key, "")) {
                ("xml", "lang") => scope.language = check_namespace(value)?.into(),
                ("xmlns", prefix) => {
                    let namespace = check_namespace(xml::resolve(&scope.base, value, &mut self.buffer)?)?;
                    self.namespaces.entry(prefix).or_default().push(namespace.to_owned());
                    scope.prefixes.push(prefix);
                    self.terms = FxHashMap::default();
                }
                _ => {}
            }
        }
        self.scopes.push(scope);
        Ok(())
    }

    fn leave_scope(&mut self) {
        for prefix in self.scopes.pop().into_iter().flat_map(|scope| scope.prefixes) {
            self.namespaces.get_mut(prefix).and_then(Vec::pop);
            self.terms = FxHashMap::default();
        }
    }
}
