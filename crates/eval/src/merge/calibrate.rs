//! Putting a model's probabilities in the place of the matchers' measures.

use std::collections::BTreeMap;

use credalign_model::{KnowledgeBase, Mapping};

use super::features::{Background, named};
use super::{Candidates, Model};

/// Changes the measures so that each correspondence holds with the probability that the model gives it.
///
/// Its n cells get 1 − ⁿ√(1 − p) each. Matchers agree far too often to be independent, so calibrating each cell on
/// its own and uniting them would make almost everything certain.
pub fn calibrate(model: &Model, kb: &KnowledgeBase, mapping: &mut Mapping) {
    let background = Background::new(kb);
    let mut pairs: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (at, correspondence) in mapping.correspondences.iter().enumerate() {
        let ontologies = named(correspondence).map(|pair| pair.map(|entity| kb.symbols.ontology(entity)));
        pairs.entry(ontologies.filter(|_| kb.symbols.ontologies.len() > 2)).or_default().push(at);
    }
    for positions in pairs.into_values() {
        let correspondences: Vec<_> = positions.iter().map(|&at| &mapping.correspondences[at]).collect();
        let candidates = Candidates::among(&background, &mapping.matchers, &correspondences, None);
        for (at, probability) in positions.into_iter().zip(model.probabilities(&candidates)) {
            let correspondence = &mut mapping.correspondences[at];
            let each = 1.0 - (1.0 - probability).powf(1.0 / correspondence.votes.len() as f64);
            correspondence.votes.iter_mut().for_each(|vote| vote.measure = each);
            correspondence.cell.measure = probability;
        }
    }
}
