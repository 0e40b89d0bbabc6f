//! Cells as OWL axioms, for ontology editors and reasoners.

mod rdf;

use credalign_model::{
    Axiom, Cell, Correspondence, Direction, Entity, Expression, Kind, PropertyExpression, Relation, Side, Sort, Symbols,
};

use crate::resolve::side_of;

/// An ontology in RDF/XML with the cells' axioms, each annotated with its measure.
pub(super) struct Bridge {
    pub text: String,
    /// For each cell, how many of its statements are there, and how many it makes.
    pub written: Vec<(usize, usize)>,
}

pub(super) fn write(cells: &[&Cell]) -> Bridge {
    let mut symbols = Symbols::default();
    let (mut all, mut written) = (Vec::new(), Vec::new());
    for cell in cells {
        let halves = correspondence(cell, &mut symbols).map_or(vec![None], |cell| halves(&cell, &symbols));
        written.push((halves.iter().flatten().count(), halves.len()));
        all.extend(halves.into_iter().flatten().flatten().map(|axiom| (axiom, cell.measure)));
    }
    Bridge { text: rdf::ontology(&symbols, &all), written }
}

/// Declares the cell's entities by the sorts that it gives them; a class where it gives none.
fn correspondence(cell: &Cell, symbols: &mut Symbols) -> Option<Correspondence> {
    let [first, second] = cell.sorts();
    let sort = first.or(second).unwrap_or(Sort::Class);
    let (left, left_sort) = side(&cell.entity1, sort, symbols)?;
    let (right, right_sort) = side(&cell.entity2, second.unwrap_or(sort), symbols)?;
    let is_ordered = matches!(cell.relation, Relation::Below | Relation::Above);
    let fits = left_sort == right_sort && !(is_ordered && sort == Sort::Instance);
    fits.then(|| Correspondence { left, right, relation: cell.relation.clone(), votes: Vec::new(), cell: cell.clone() })
}

fn side(entity: &Entity, sort: Sort, symbols: &mut Symbols) -> Option<(Side, Sort)> {
    let expression = match entity {
        Entity::Iri(iri) if sort == Sort::Instance => return Some((Side::Individual(symbols.individual(iri)), sort)),
        Entity::Iri(iri) => &Expression::Named(sort, iri.clone()),
        Entity::Complex(expression) => &**expression,
    };
    for part in expression.walk() {
        let (iri, kind) = match part {
            Expression::Named(Sort::Class, iri) => (iri, Kind::Class),
            Expression::Named(Sort::Relation, iri) => (iri, Kind::ObjectProperty),
            Expression::Named(Sort::Property, iri) => (iri, Kind::DataProperty),
            _ => continue,
        };
        symbols.predicate(None, iri.as_str(), kind);
    }
    side_of(symbols, expression)
}

/// The axioms of each statement that the correspondence makes; none where OWL 2 cannot say it.
fn halves(cell: &Correspondence, symbols: &Symbols) -> Vec<Option<Vec<Axiom>>> {
    let equivalence = match (&cell.left, &cell.right) {
        _ if cell.relation != Relation::Equivalent => None,
        (Side::Class(a), Side::Class(b)) => Some(Axiom::EquivalentClasses([a.clone(), b.clone()].into())),
        (Side::Property(PropertyExpression::Role(r)), Side::Property(PropertyExpression::Role(s))) => {
            Some(Axiom::EquivalentProperties([*r, *s].into()))
        }
        _ => None,
    };
    if let Some(axiom) = equivalence {
        return vec![Some(vec![axiom])];
    }
    let is_data_chain = |axiom: &Axiom| matches!(axiom, Axiom::PropertyChain(_, sup) if symbols.kind(sup.property) == Kind::DataProperty);
    let axioms = cell.halves(Direction::Both).iter().map(|&half| cell.axioms(half));
    axioms.map(|axioms| axioms.filter(|axioms| !axioms.iter().any(is_data_chain))).collect()
}
