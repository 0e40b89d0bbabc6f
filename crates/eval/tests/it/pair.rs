//! Two ontologies, and matchers' cells between them.

use credalign_eval::{Candidates, Example, Reference, Scope};
use credalign_model::{Cell, Correspondence, Kind, KnowledgeBase, Mapping, Ontology, OntologyId, Relation, Side, Vote};

/// The cell between `http://a#left` and `http://b#right`.
pub fn cell(left: &str, relation: Relation, right: &str, measure: f64) -> Cell {
    Cell::new(&*format!("http://a#{left}"), &*format!("http://b#{right}"), relation, measure)
}

pub fn equal(left: &str, right: &str) -> Cell {
    cell(left, Relation::Equivalent, right, 1.0)
}

#[derive(Clone)]
pub struct Pair {
    pub kb: KnowledgeBase,
    pub mapping: Mapping,
}

impl Pair {
    /// The ontologies have just the classes that the matchers' cells name.
    pub fn new(runs: &[(&str, Vec<Cell>)]) -> Self {
        let mut pair = Self { kb: KnowledgeBase::default(), mapping: Mapping::default() };
        (0..2).for_each(|_| _ = pair.kb.symbols.add_ontology(Ontology::default()));
        for (matcher, (name, cells)) in runs.iter().enumerate() {
            pair.mapping.matchers.push(name.to_string());
            cells.iter().for_each(|cell| pair.add(cell, Vote { matcher, number: 0, measure: cell.measure }));
        }
        pair
    }

    fn add(&mut self, cell: &Cell, vote: Vote) {
        let all = &mut self.mapping.correspondences;
        if let Some(known) = all.iter_mut().find(|known| known.cell.key() == cell.key()) {
            return known.votes.push(vote);
        }
        let [left, right] = [(0, &cell.entity1), (1, &cell.entity2)].map(|(ontology, entity)| {
            Side::Class(self.kb.symbols.predicate(Some(OntologyId(ontology)), entity.to_string(), Kind::Class).into())
        });
        all.push(Correspondence {
            left,
            right,
            relation: cell.relation.clone(),
            votes: vec![vote],
            cell: cell.clone(),
        });
    }

    pub fn candidates(&self) -> Candidates {
        Candidates::new(&self.kb, &self.mapping, None)
    }

    pub fn example(&self, reference: &[Cell]) -> Example {
        Example::new(self.candidates(), &self.mapping, &Reference::new(reference, &self.kb.symbols, Scope::default()))
    }

    pub fn position(&self, cell: &Cell) -> usize {
        self.mapping.correspondences.iter().position(|known| known.cell.key() == cell.key()).unwrap()
    }
}
