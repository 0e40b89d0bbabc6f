//! Labels and synonyms: the only annotations that are kept.

use std::sync::Arc;

use credalign_model::{Kind, Predicate};

use super::names::Names;
use crate::ontology::graph::Graph;
use crate::ontology::vocabulary as v;

/// The labels of classes and properties. Labels come before synonyms, and English before other languages.
pub fn collect(graph: &Graph, names: &Names) -> impl Iterator<Item = (Predicate, Arc<str>)> + use<> {
    let mut ranks: [Vec<_>; 2 * v::NAMING.len()] = Default::default();
    for &[subject, predicate, object] in graph.triples() {
        let Some(rank) = v::NAMING.iter().position(|&naming| naming == predicate) else { continue };
        // Ontologies converted from OBO before 2011 make each synonym a node with a label.
        let Some((text, language)) = graph.text(object).or_else(|| graph.text(graph.object(object, v::LABEL)?)) else {
            continue;
        };
        let english =
            matches!(language.as_bytes(), [] | [b'e' | b'E', b'n' | b'N'] | [b'e' | b'E', b'n' | b'N', b'-', ..]);
        let kinds = [Kind::Class, Kind::ObjectProperty, Kind::DataProperty];
        let entities = kinds.into_iter().filter_map(|kind| names.known(subject, kind));
        let entities = entities.filter(|entity| !entity.is_built_in() && !text.trim().is_empty());
        ranks[2 * rank + usize::from(!english)].extend(entities.map(|entity| (entity, text.trim().into())));
    }
    ranks.into_iter().flatten()
}
