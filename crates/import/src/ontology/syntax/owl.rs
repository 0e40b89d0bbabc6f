//! The syntaxes of OWL that horned-owl reads.

use credalign_model::Diagnostic;
use horned_owl::error::{HornedError, Location};
use horned_owl::io::{ParserConfiguration, obo, ofn, omn, owx};
use horned_owl::model::{AnnotatedComponent, Build, MutableOntology, Ontology, RcStr};

use super::{Input, Syntax, components};
use crate::ontology::graph::Graph;

type Item = AnnotatedComponent<RcStr>;

pub fn parse(input: &Input, syntax: Syntax, graph: &mut Graph) -> Result<(), Diagnostic> {
    let mut configuration = ParserConfiguration::new(Build::new_rc());
    configuration.local_only = true;
    let mut bytes = input.text.as_bytes();
    let read: Result<(InOrder, _), _> = match syntax {
        Syntax::OwlXml => owx::reader::read(&mut bytes, configuration),
        Syntax::Manchester => omn::reader::read(bytes, configuration),
        Syntax::Obo => obo::reader::read(&mut bytes, configuration),
        _ => ofn::reader::read(&mut bytes, configuration),
    };
    let (items, _) = read.map_err(|error| match error {
        HornedError::ParserError(cause, location) => input.malformed(syntax, cause, offset(&location)),
        HornedError::ValidityError(cause, location) => input.malformed(syntax, cause, offset(&location)),
        other => input.malformed(syntax, other, None),
    })?;
    items.into_iter().for_each(|item| components::add(graph, &item.component));
    Ok(())
}

fn offset(location: &Location) -> Option<usize> {
    match location {
        Location::BytePosition(at) => Some(*at as usize),
        Location::ByteSpan(span) => Some(span.start as usize),
        Location::Unknown => None,
    }
}

/// Components in the order of the file, where horned-owl's own containers have the order of a hash table.
#[derive(Default)]
struct InOrder(Vec<Item>);

impl IntoIterator for InOrder {
    type Item = Item;
    type IntoIter = std::vec::IntoIter<Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl Ontology<RcStr> for InOrder {
    type ComponentIter<'c> = std::slice::Iter<'c, Item>;

    fn iter(&self) -> Self::ComponentIter<'_> {
        self.0.iter()
    }
}

impl MutableOntology<RcStr> for InOrder {
    fn insert<AA: Into<Item>>(&mut self, item: AA) -> bool {
        self.0.push(item.into());
        true
    }

    fn take(&mut self, item: &Item) -> Option<Item> {
        self.0.iter().rposition(|known| known == item).map(|at| self.0.remove(at))
    }
}
