//! Correspondences as bundles of axioms that can be switched off.

use credalign_model::{Axiom, Half, Mapping, Relation, Switch};

use crate::Options;
use crate::hitting::Weight;

/// A measure of 1 as a weight. Measures count to nine places, and can be halved exactly.
pub const UNIT: f64 = 2e9;

pub fn weight(measure: f64) -> Weight {
    2 * (measure * UNIT / 2.0).round() as Weight
}

/// A correspondence, or one direction of an `=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    /// Its position in the mapping.
    pub correspondence: usize,
    /// The direction, if only one is meant.
    pub half: Option<Half>,
}

/// The parts that can be removed, in the order of the mapping. Each list has one entry for each switch.
#[derive(Debug, Default)]
pub struct Switches {
    pub parts: Vec<Part>,
    pub axioms: Vec<Vec<Axiom>>,
    pub weights: Vec<Weight>,
    /// The correspondences that OWL cannot say in full.
    pub beyond_owl: Vec<usize>,
}

impl Switches {
    pub fn new(mapping: &Mapping, options: &Options) -> Self {
        let mut switches = Self::default();
        for (correspondence, found) in mapping.correspondences.iter().enumerate() {
            let (halves, weight) = (found.halves(options.direction), weight(found.measure()));
            let axioms: Vec<_> = halves.iter().map(|&half| found.axioms(half)).collect();
            if axioms.iter().any(Option::is_none) {
                switches.beyond_owl.push(correspondence);
            }
            if options.weaken && found.relation == Relation::Equivalent && halves != [Half::Whole] {
                for (&half, axioms) in halves.iter().zip(axioms) {
                    switches.add(Part { correspondence, half: Some(half) }, axioms.unwrap_or_default(), weight / 2);
                }
            } else {
                let axioms = axioms.into_iter().flatten().flatten().collect();
                switches.add(Part { correspondence, half: None }, axioms, weight);
            }
        }
        switches
    }

    fn add(&mut self, part: Part, axioms: Vec<Axiom>, weight: Weight) {
        if !axioms.is_empty() {
            self.parts.push(part);
            self.axioms.push(axioms);
            self.weights.push(weight);
        }
    }

    pub fn len(&self) -> usize {
        self.parts.len()
    }

    pub fn correspondence(&self, switch: Switch) -> usize {
        self.parts[switch as usize].correspondence
    }

    /// The switches that must be on for the part to hold.
    pub fn of(&self, part: Part) -> impl Iterator<Item = Switch> {
        let start = self.parts.partition_point(|other| other.correspondence < part.correspondence);
        let own = self.parts[start..].iter().take_while(move |other| other.correspondence == part.correspondence);
        let overlaps = move |other: &Part| part.half.zip(other.half).is_none_or(|(wanted, half)| wanted == half);
        (start as Switch..).zip(own).filter(move |(_, other)| overlaps(other)).map(|(switch, _)| switch)
    }

    /// One flag for each switch, set for these alone.
    pub fn only(&self, some: &[Switch]) -> Vec<bool> {
        let mut on = vec![false; self.len()];
        some.iter().for_each(|&switch| on[switch as usize] = true);
        on
    }

    /// One flag for each switch, set for all but these.
    pub fn all_but(&self, some: &[Switch]) -> Vec<bool> {
        let mut on = vec![true; self.len()];
        some.iter().for_each(|&switch| on[switch as usize] = false);
        on
    }
}
