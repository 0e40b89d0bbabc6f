//! Puts cells into one form so that they can be compared, also those that name unknown entities.

use credalign_model::{Alignment, Entity, Kind, Ontology, OntologyId, Symbols};

use crate::spelling::Spelling;
use crate::wording::counted;

/// Stands in for the ontologies where there are none: the first has each entity1, the second each entity2.
pub fn symbols_of(reference: &Alignment) -> Symbols {
    let mut symbols = Symbols::default();
    let [first, second] = [(); 2].map(|()| symbols.add_ontology(Ontology::default()));
    for cell in &reference.cells {
        for (ontology, entity) in [(first, &cell.entity1), (second, &cell.entity2)] {
            for iri in entity.iris() {
                symbols.predicate(Some(ontology), iri, Kind::Class);
            }
        }
    }
    symbols
}

/// The alignment with the ontologies' spelling and direction, sorted, each cell once at its highest measure.
///
/// `namespaces` replace the start of IRIs first. Denied mappings claim nothing, and are left out.
pub fn normalise(
    alignment: &Alignment,
    symbols: &Symbols,
    namespaces: &[(String, String)],
    warnings: &mut Vec<String>,
) -> Alignment {
    let mut spelling = Spelling::new(symbols, namespaces);
    let mut normal = alignment.clone();
    normal.cells.retain(|cell| cell.relation.denied().is_none());
    if normal.cells.len() < alignment.cells.len() {
        let denials = counted(alignment.cells.len() - normal.cells.len(), "denied mapping");
        warnings.push(format!("{}: left out {denials}", alignment.file));
    }
    for cell in &mut normal.cells {
        spelling.correct(symbols, cell);
        let [first, second] = [&cell.entity1, &cell.entity2].map(|entity| span(entity, symbols, &spelling));
        if first.0 >= second.1 && first.1 > second.0 {
            cell.turn();
        }
    }
    normal.cells.sort_by(|a, b| a.key().cmp(&b.key()).then(b.measure.total_cmp(&a.measure)));
    normal.cells.dedup_by(|later, earlier| later.key() == earlier.key());
    spelling.report(warnings);
    normal
}

/// The first and the last ontology that the entity may belong to.
fn span(entity: &Entity, symbols: &Symbols, spelling: &Spelling<'_>) -> (u16, u16) {
    let iri = entity.iris().first().copied().unwrap_or("");
    let mut homes: Vec<OntologyId> = symbols.find(iri).iter().filter_map(|&found| symbols.ontology(found)).collect();
    if homes.is_empty() {
        homes = spelling.owners(iri);
    }
    let last = symbols.ontologies.len().saturating_sub(1) as u16;
    (homes.iter().min().map_or(0, |id| id.0), homes.iter().max().map_or(last, |id| id.0))
}
