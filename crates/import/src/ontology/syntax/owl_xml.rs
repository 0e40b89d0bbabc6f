//! OWL/XML.

use credalign_model::Diagnostic;

use super::prefixes::Prefixes;
use super::xml::{self, Attribute, Content, Handler};
use super::{Input, check_namespace, constructs};
use crate::ontology::graph::{Graph, Term};
use crate::ontology::vocabulary as v;

pub fn parse(input: &Input, graph: &mut Graph) -> Result<(), Diagnostic> {
    let mut reader = Reader {
        graph,
        base: input.base.to_owned(),
        prefixes: Prefixes::standard(),
        open: Vec::new(),
        arguments: Vec::new(),
        text: String::new(),
        language: String::new(),
    };
    xml::walk(input, &mut reader)
}

struct Reader<'a, 'g> {
    graph: &'g mut Graph,
    base: String,
    prefixes: Prefixes,
    /// The open elements, each with where its arguments begin. Attributes come before children.
    open: Vec<(&'a str, usize)>,
    arguments: Vec<Term>,
    /// The text and the language of the last element opened.
    text: String,
    language: String,
}

impl<'a> Handler<'a> for Reader<'a, '_> {
    fn open(&mut self, name: &'a str, attributes: &[Attribute<'a>]) -> Result<Content, String> {
        let name = name.rsplit_once(':').map_or(name, |(_, local)| local);
        let get = |wanted: &str| attributes.iter().find(|(key, _)| *key == wanted).map(|(_, value)| &**value);
        self.open.push((name, self.arguments.len()));
        self.text.clear();
        get("xml:lang").unwrap_or("").clone_into(&mut self.language);
        match name {
            "Prefix" => self.prefixes.declare(get("name").unwrap_or(""), get("IRI").ok_or("a prefix has no IRI")?)?,
            "Ontology" => {
                if let Some(base) = get("xml:base").or(get("ontologyIRI")) {
                    self.base = check_namespace(xml::resolve(&self.base, base, &mut String::new())?)?.to_owned();
                }
                let iris = ["ontologyIRI", "versionIRI"].into_iter().map_while(get).map(|iri| self.named(iri));
                let iris = iris.collect::<Result<Vec<_>, _>>()?;
                constructs::add_header(self.graph, &iris);
            }
            _ if constructs::is_ignored(name) || constructs::is_rule(name) => return Ok(Content::Verbatim),
            _ => attributes.iter().try_for_each(|(key, value)| self.attribute(key, value))?,
        }
        Ok(Content::Parsed)
    }

    fn text(&mut self, text: &str) -> Result<(), String> {
        self.text.push_str(text);
        Ok(())
    }

    fn close(&mut self) -> Result<(), String> {
        let Some((name, first_argument)) = self.open.pop() else { return Ok(()) };
        let text = std::mem::take(&mut self.text);
        let in_declaration = matches!(self.open.last(), Some(("Declaration", _)));
        let term = match (name, &self.arguments[first_argument..]) {
            ("Prefix", _) | ("Ontology", []) => None,
            (kind, &[entity]) if in_declaration && constructs::declare(self.graph, kind, entity).is_some() => None,
            ("Class" | "Datatype" | "NamedIndividual" | "AnonymousIndividual", [_]) => return Ok(()),
            ("ObjectProperty" | "DataProperty" | "AnnotationProperty", [_]) | ("FacetRestriction", [_, _]) => {
                return Ok(());
            }
            ("IRI", []) => Some(self.named(&text)?),
            ("AbbreviatedIRI", []) => Some(self.prefixes.expand(text.trim(), self.graph)?),
            ("Literal", [] | [v::PLAIN_LITERAL | v::LANGUAGE_STRING]) => {
                Some(self.graph.tagged(&xml::with_line_feeds(&text), &self.language))
            }
            ("Literal", &[datatype]) if !datatype.is_literal() => {
                Some(self.graph.typed(&xml::with_line_feeds(&text), datatype))
            }
            ("Import", []) => {
                let import = self.named(&text)?;
                constructs::add(self.graph, name, &[import])?
            }
            _ if constructs::is_ignored(name) => None,
            _ if constructs::is_rule(name) => {
                constructs::add_rule(self.graph);
                None
            }
            (_, arguments) => constructs::add(self.graph, name, arguments)?,
        };
        self.text = text;
        self.arguments.truncate(first_argument);
        self.arguments.extend(term);
        Ok(())
    }
}

impl Reader<'_, '_> {
    fn attribute(&mut self, key: &str, value: &str) -> Result<(), String> {
        let term = match key {
            "IRI" | "datatypeIRI" | "facet" => self.named(value)?,
            "abbreviatedIRI" => self.prefixes.expand(value.trim(), self.graph)?,
            "nodeID" => self.graph.labelled(value),
            "cardinality" => self.graph.tagged(value, ""),
            _ => return Ok(()),
        };
        self.arguments.push(term);
        Ok(())
    }

    /// Where the base ends in `#` or `/`, the OWL API writes what follows it, and reads it back by joining the two.
    fn named(&mut self, reference: &str) -> Result<Term, String> {
        if self.base.ends_with('#') && !reference.contains([':', '#', '&']) {
            return Ok(self.graph.named(&[&self.base, reference.trim()].concat()));
        }
        Ok(self.graph.named(xml::resolve(&self.base, reference, &mut String::new())?))
    }
}
