//! From the identifiers of an OBO file to IRIs.

use rustc_hash::FxHashMap;

use super::stanza::{Stanza, unescape};
use crate::ontology::vocabulary as v;

const OBO: &str = "http://purl.obolibrary.org/obo/";

pub struct Ids<'a> {
    ontology: Option<&'a str>,
    idspaces: FxHashMap<&'a str, &'a str>,
    /// The relations with a short name, each with the identifier that its `xref` gives it.
    shorthands: FxHashMap<&'a str, &'a str>,
}

impl<'a> Ids<'a> {
    pub fn new(stanzas: &[Stanza<'a>]) -> Self {
        let header = &stanzas[0];
        let idspace = |value: &'a str| {
            let mut words = value.split_whitespace();
            Some((words.next()?, words.next()?))
        };
        let shorthand = |typedef: &Stanza<'a>| {
            let id = typedef.values("id").next().filter(|id| !id.contains(':'))?;
            let xrefs = typedef.values("xref").filter_map(|value| value.split_whitespace().next());
            Some((id, xrefs.min_by_key(|xref| !xref.starts_with("BFO:") && !xref.starts_with("RO:"))?))
        };
        Self {
            ontology: header.values("ontology").next(),
            idspaces: v::PREFIXES.into_iter().chain(header.values("idspace").filter_map(idspace)).collect(),
            shorthands: stanzas.iter().filter(|stanza| stanza.kind == "Typedef").filter_map(shorthand).collect(),
        }
    }

    pub fn iri(&self, id: &str) -> String {
        let id = unescape(self.shorthands.get(id).unwrap_or(&id));
        let Some((prefix, local)) = id.split_once(':') else {
            return format!("{OBO}{}#{id}", self.ontology.unwrap_or("TEMP"));
        };
        match self.idspaces.get(prefix) {
            Some(namespace) => [namespace, local].concat(),
            None if local.starts_with("//") || prefix == "urn" => id,
            None if local.contains('_') => format!("{OBO}{prefix}#_{local}"),
            None => format!("{OBO}{prefix}_{local}"),
        }
    }
}

/// The IRI of an ontology that a header names by its short name, by a file name or by an IRI.
pub fn ontology_iri(name: &str, base: &str) -> String {
    if name.contains(':') {
        name.to_owned()
    } else if name.ends_with(".obo") || name.ends_with(".owl") {
        format!("{}/{name}", base.rsplit_once('/').map_or(base, |(folder, _)| folder))
    } else {
        format!("{OBO}{name}.owl")
    }
}
