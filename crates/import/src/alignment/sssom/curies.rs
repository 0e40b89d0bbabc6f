//! Prefixes, to expand CURIEs and to make them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::CURIE_MAP;
use crate::spelling::{OBO, namespace, percent_decoded_from};

const BUILT_IN: [(&str, &str); 7] = [
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
    ("rdfs", "http://www.w3.org/2000/01/rdf-schema#"),
    ("semapv", "https://w3id.org/semapv/vocab/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("sssom", "https://w3id.org/sssom/"),
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
];

/// Each prefix with its namespace.
pub(super) struct Curies(pub BTreeMap<String, String>);

impl Curies {
    /// The built-in prefixes, and those that the metadata declares.
    pub(super) fn of(metadata: &[(String, String)]) -> Self {
        let declared = metadata.iter().filter(|(key, _)| key == CURIE_MAP).filter_map(|(_, pair)| pair.split_once(' '));
        Self(BUILT_IN.into_iter().chain(declared).map(|(prefix, iri)| (prefix.to_owned(), iri.to_owned())).collect())
    }

    /// The IRI, or else the prefix that is not declared.
    pub(super) fn expand<'a>(&self, curie: &'a str) -> Result<String, &'a str> {
        match curie.split_once(':') {
            Some((prefix, local)) if !local.starts_with("//") => match self.0.get(prefix) {
                Some(namespace) => Ok([namespace.as_str(), &from_ascii(local)].concat()),
                None if prefix == "urn" => Ok(curie.to_owned()),
                None => Err(prefix),
            },
            _ => Ok(curie.to_owned()),
        }
    }

    /// The CURIE, with a new prefix if no known one fits.
    pub(super) fn compress(&mut self, iri: &str) -> String {
        let fitting = self.0.iter().filter(|(_, namespace)| iri.starts_with(*namespace));
        if let Some((prefix, namespace)) = fitting.max_by_key(|(_, namespace)| namespace.len()) {
            return format!("{prefix}:{}", to_ascii(&iri[namespace.len()..]));
        }
        let length = match (iri.strip_prefix(OBO).and_then(|id| id.split_once('_')), namespace(iri)) {
            (Some((_, number)), OBO) => iri.len() - number.len(),
            (_, "") => iri.rfind(':').map_or(0, |colon| colon + 1),
            (_, namespace) => namespace.len(),
        };
        let (namespace, local) = iri.split_at(length);
        if namespace.is_empty() {
            return iri.to_owned();
        }
        let prefix = self.new_prefix(namespace);
        self.0.insert(prefix.clone(), namespace.to_owned());
        format!("{prefix}:{}", to_ascii(local))
    }

    /// The last telling word of the namespace, numbered if it is taken.
    fn new_prefix(&self, namespace: &str) -> String {
        const DULL: [&str; 9] = ["http", "https", "owl", "rdf", "org", "com", "net", "onto", "ontology"];
        let is_telling = |word: &&str| word.starts_with(|c: char| c.is_ascii_alphabetic()) && !DULL.contains(word);
        let word = namespace.rsplit(|c: char| !c.is_ascii_alphanumeric()).find(is_telling).unwrap_or("ns");
        let numbered = |number| if number == 1 { word.to_owned() } else { format!("{word}{number}") };
        (1..).map(numbered).find(|prefix| !self.0.contains_key(prefix)).unwrap_or_default()
    }
}

/// The local name as a URI spells it: the SSSOM toolkit drops a row whose CURIE has other characters.
fn to_ascii(local: &str) -> String {
    let encode = |byte: u8| match byte {
        b'!'..=b'~' if !br#""<>[\]^`{|}"#.contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    local.bytes().map(encode).collect()
}

/// The local name as an IRI spells it, with the characters beyond ASCII decoded.
fn from_ascii(local: &str) -> Cow<'_, str> {
    percent_decoded_from(0x80, local)
}
