//! Tells the syntax from the first lines of a text.

use std::fmt;

use credalign_model::Diagnostic;
use quick_xml::events::Event;

const MANCHESTER_FRAMES: [&str; 8] =
    ["Prefix", "Ontology", "Class", "ObjectProperty", "DataProperty", "AnnotationProperty", "Individual", "Datatype"];
const OBO_STARTS: [&str; 13] = [
    "saved-by:",
    "auto-generated-by:",
    "subsetdef:",
    "idspace:",
    "remark:",
    "format-version:",
    "data-version:",
    "ontology:",
    "date:",
    "default-namespace:",
    "[Term]",
    "[Typedef]",
    "[Instance]",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    RdfXml,
    /// N-Triples, N-Quads and TriG as well.
    Turtle,
    JsonLd,
    OwlXml,
    Functional,
    Manchester,
    Obo,
}

impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::RdfXml => "RDF/XML",
            Self::Turtle => "Turtle or N-Triples",
            Self::JsonLd => "JSON-LD",
            Self::OwlXml => "OWL/XML",
            Self::Functional => "OWL functional syntax",
            Self::Manchester => "Manchester syntax",
            Self::Obo => "OBO",
        })
    }
}

pub fn detect(text: &str) -> Result<Syntax, Diagnostic> {
    let start = skip_comments(text);
    let (word, rest) =
        start.split_at(start.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c)).unwrap_or(start.len()));
    let opens = |bracket: char, next: &[char]| {
        start.strip_prefix(bracket).is_some_and(|rest| rest.trim_start().starts_with(next))
    };
    if is_xml(start) {
        xml_dialect(start)
    } else if matches!(word, "Prefix" | "Ontology") && rest.trim_start().starts_with('(') {
        Ok(Syntax::Functional)
    } else if MANCHESTER_FRAMES.contains(&word) && rest.starts_with(':') {
        Ok(Syntax::Manchester)
    } else if OBO_STARTS.iter().any(|tag| start.starts_with(tag)) {
        Ok(Syntax::Obo)
    } else if opens('{', &['"', '}']) || opens('[', &['{']) {
        Ok(Syntax::JsonLd)
    } else if start.is_empty()
        || start.starts_with(['@', '<', '[', '(', '{'])
        || rest.starts_with(':')
        || ["prefix", "base", "version"].contains(&word.to_lowercase().as_str())
    {
        Ok(Syntax::Turtle)
    } else {
        Err(unknown("the file is in no syntax of OWL or RDF"))
    }
}

fn unknown(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message)
        .hint("ontologies and data may be RDF/XML, Turtle, N-Triples, JSON-LD, OWL/XML, functional, Manchester or OBO")
}

fn skip_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with(['#', '!']) {
        rest = rest.split_once(['\n', '\r']).map_or("", |(_, rest)| rest.trim_start());
    }
    rest
}

/// An IRI in angle brackets holds no white space, and a root element has a namespace declaration after some.
fn is_xml(start: &str) -> bool {
    let tag = start.split_once('>').map_or(start, |(tag, _)| tag);
    let is_element = || tag.contains("xmlns") || (start.trim_end().ends_with('>') && !tag.contains("//"));
    start.starts_with("<?") || start.starts_with("<!") || (start.starts_with('<') && is_element())
}

fn xml_dialect(text: &str) -> Result<Syntax, Diagnostic> {
    let mut reader = quick_xml::Reader::from_str(text);
    let mut next_tag = || loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => break Some(tag),
            Ok(Event::Eof) | Err(_) => break None,
            Ok(_) => {}
        }
    };
    let Some(root) = next_tag() else { return Ok(Syntax::RdfXml) };
    let has_cells =
        || ["entity1", "onto1"].iter().any(|tag| text.contains(tag)) && text.contains("heterogeneity/alignment");
    let is_alignment = |name: &str| name == "Alignment" && has_cells();
    let name = root.local_name().into_inner();
    if is_alignment(name) || next_tag().is_some_and(|child| is_alignment(child.local_name().into_inner())) {
        Err(Diagnostic::new("the file is an alignment, not an ontology or data").hint("give it with -a"))
    } else if name == "Ontology" && !root.contains(":about") {
        Ok(Syntax::OwlXml)
    } else if name == "RDF" || root.contains("22-rdf-syntax-ns") || root.contains("&rdf;") {
        Ok(Syntax::RdfXml)
    } else {
        Err(unknown(format!("the file is XML, but its root element <{}> is not of RDF or OWL", root.name().0)))
    }
}
