//! Finds the ontologies' own spelling of an IRI that a matcher spelled otherwise.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use credalign_model::{Cell, OntologyId, Symbols, Value, local_name};
use rustc_hash::FxHashMap;

/// The namespace of the OBO ontologies, in which `GO:0008150` is `GO_0008150`.
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";

/// The part of an IRI before its local name.
pub(crate) fn namespace(iri: &str) -> &str {
    &iri[..iri.len() - local_name(iri).len()]
}

/// The text with each `%` and two digits replaced by its byte; unchanged if that is not UTF-8.
pub fn percent_decoded(text: &str) -> Cow<'_, str> {
    percent_decoded_from(0, text)
}

/// As [`percent_decoded`], for the bytes from `least` upwards.
pub(crate) fn percent_decoded_from(least: u8, text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let digits = piece.get(..2).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        let byte = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok()).filter(|&byte| byte >= least);
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece.bytes().skip(if byte.is_some() { 2 } else { 0 }));
    }
    String::from_utf8(bytes).map_or(text.into(), Cow::Owned)
}

/// Replaces the longest old namespace that the IRI starts with by its new one.
pub fn replace_namespace(iri: &mut String, replacements: &[(String, String)]) {
    let fitting = replacements.iter().filter(|(old, _)| iri.starts_with(old));
    if let Some((old, new)) = fitting.max_by_key(|(old, _)| old.len()) {
        iri.replace_range(..old.len(), new);
    }
}

pub(crate) fn is_known(symbols: &Symbols, iri: &str) -> bool {
    !symbols.find(iri).is_empty() || symbols.find_individual(iri).is_some()
}

/// The namespaces and the percent-encoded IRIs of a table of symbols.
pub(crate) struct Spelling<'a> {
    replacements: &'a [(String, String)],
    /// By their decoded lower case: the namespaces, each with an ontology that uses it.
    namespaces: FxHashMap<String, BTreeSet<(String, Option<OntologyId>)>>,
    /// By their decoded spelling.
    encoded: FxHashMap<String, Arc<str>>,
    /// Each namespace that was met in another letter case, with the right one.
    recased: BTreeSet<(String, String)>,
}

impl<'a> Spelling<'a> {
    pub(crate) fn new(symbols: &Symbols, replacements: &'a [(String, String)]) -> Self {
        let mut spelling =
            Self { replacements, namespaces: <_>::default(), encoded: <_>::default(), recased: <_>::default() };
        let predicates = symbols.predicates().map(|predicate| (symbols.iri(predicate), symbols.ontology(predicate)));
        let individuals = symbols.constants().filter_map(|constant| match symbols.value(constant) {
            Value::Iri(iri) => Some((iri, None)),
            _ => None,
        });
        let mut previous = None;
        for (iri, ontology) in predicates.chain(individuals) {
            let own = namespace(iri);
            if previous.replace((own, ontology)) != Some((own, ontology)) {
                spelling.namespaces.entry(folded(own)).or_default().insert((own.to_owned(), ontology));
            }
            if let Cow::Owned(decoded) = percent_decoded(iri) {
                spelling.encoded.entry(decoded).or_insert_with(|| iri.clone());
            }
        }
        spelling
    }

    /// Gives the cell's entities the ontologies' spelling, as far as there is one.
    pub(crate) fn correct(&mut self, symbols: &Symbols, cell: &mut Cell) {
        for entity in [&mut cell.entity1, &mut cell.entity2] {
            entity.rename(&mut |iri| self.correct_iri(symbols, iri));
        }
    }

    fn correct_iri(&mut self, symbols: &Symbols, iri: &mut String) {
        replace_namespace(iri, self.replacements);
        if is_known(symbols, iri) {
            return;
        }
        let (written, local) = (namespace(iri), local_name(iri));
        let mut candidates: Vec<&str> = self.uses(iri).map(|(namespace, _)| namespace.as_str()).collect();
        if candidates.is_empty() || candidates.contains(&written) {
            candidates = vec![written];
        }
        let known = |namespace: &str| self.known_form(symbols, &[namespace, local].concat());
        let corrected = (candidates.iter().find_map(|namespace| known(namespace)))
            .or_else(|| self.known_form(symbols, iri))
            .or_else(|| self.known_form(symbols, &[OBO, &iri.replacen(':', "_", 1)].concat()))
            .unwrap_or_else(|| [candidates[0], &percent_decoded(local)].concat());
        let right = namespace(&corrected);
        if right != written && right.to_lowercase() == written.to_lowercase() {
            self.recased.insert((written.to_owned(), right.to_owned()));
        }
        *iri = corrected;
    }

    fn known_form(&self, symbols: &Symbols, iri: &str) -> Option<String> {
        let decoded = percent_decoded(iri);
        let plain = [iri, &decoded].into_iter().find(|form| is_known(symbols, form));
        plain.or_else(|| self.encoded.get(&*decoded).map(|iri| &**iri)).map(str::to_owned)
    }

    fn uses(&self, iri: &str) -> impl Iterator<Item = &(String, Option<OntologyId>)> {
        self.namespaces.get(&folded(namespace(iri))).into_iter().flatten()
    }

    /// The ontologies that have a class or property in the namespace of this IRI.
    pub(crate) fn owners(&self, iri: &str) -> Vec<OntologyId> {
        self.uses(iri).filter_map(|(_, ontology)| *ontology).collect()
    }

    /// Warns of the namespaces that were in another letter case.
    pub(crate) fn report(&self, warnings: &mut Vec<String>) {
        for (written, right) in &self.recased {
            let warning = format!("the namespace {written} is read as {right}, which differs only in letter case");
            if !warnings.contains(&warning) {
                warnings.push(warning);
            }
        }
    }
}

fn folded(namespace: &str) -> String {
    percent_decoded(namespace).to_lowercase()
}
