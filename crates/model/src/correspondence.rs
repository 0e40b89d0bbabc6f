//! Cells that were found in the ontologies, united over the matchers.

use crate::{Axiom, Cell, ClassExpression, Constant, PropertyExpression, Relation};

/// Which way rules run. Forward is from an earlier ontology to a later one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Both ways.
    #[default]
    Both,
    /// Only from the earlier ontology.
    Forward,
    /// Only from the later ontology.
    Backward,
}

/// One of the statements that a correspondence makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Half {
    /// left ⊑ right
    Forward,
    /// right ⊑ left
    Backward,
    /// What has no direction: disjointness, and the equality of individuals.
    Whole,
}

/// One side of a correspondence. Both sides are of one variant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    /// A class or a class expression.
    Class(ClassExpression),
    /// A property or a property expression.
    Property(PropertyExpression),
    /// An individual.
    Individual(Constant),
}

/// One matcher's cell for a correspondence.
#[derive(Clone, Debug, PartialEq)]
pub struct Vote {
    /// The matcher, as a position in [`Mapping::matchers`].
    pub matcher: usize,
    /// The cell's number among its matcher's cells, from 1: the 3 of `hmatch_3`. Cells that were left out keep theirs.
    pub number: u32,
    /// Its confidence.
    pub measure: f64,
}

/// What one or more matchers say of two entities.
#[derive(Clone, Debug, PartialEq)]
pub struct Correspondence {
    /// The side in the earlier ontology.
    pub left: Side,
    /// The side in the later ontology.
    pub right: Side,
    /// `=`, `<`, `>` or `%`.
    pub relation: Relation,
    /// At most one for each matcher, in the order of the matchers.
    pub votes: Vec<Vote>,
    /// The cell to write or print: left to right, with the ontologies' own IRIs, the united measure and all metadata.
    pub cell: Cell,
}

impl Correspondence {
    /// The probability that some matcher's cell holds: 1 − ∏(1 − p).
    pub fn measure(&self) -> f64 {
        self.votes.iter().fold(0.0, |united, vote| united + vote.measure - united * vote.measure)
    }

    /// The statements that it makes in the directions in which rules run.
    pub fn halves(&self, direction: Direction) -> &'static [Half] {
        match (&self.relation, direction) {
            (Relation::Disjoint, _) => &[Half::Whole],
            _ if matches!(self.left, Side::Individual(_)) => &[Half::Whole],
            (Relation::Equivalent, Direction::Both) => &[Half::Forward, Half::Backward],
            (Relation::Equivalent | Relation::Below, Direction::Both | Direction::Forward) => &[Half::Forward],
            (Relation::Equivalent | Relation::Above, Direction::Both | Direction::Backward) => &[Half::Backward],
            _ => &[],
        }
    }

    /// The half's subclass side and superclass side.
    pub fn sides(&self, half: Half) -> (&Side, &Side) {
        if half == Half::Backward { (&self.right, &self.left) } else { (&self.left, &self.right) }
    }

    /// The half as OWL axioms, or `None` if OWL cannot say it.
    pub fn axioms(&self, half: Half) -> Option<Vec<Axiom>> {
        let disjoint = self.relation == Relation::Disjoint;
        Some(vec![match self.sides(half) {
            (Side::Class(a), Side::Class(b)) if disjoint => Axiom::DisjointClasses([a.clone(), b.clone()].into()),
            (Side::Class(a), Side::Class(b)) => Axiom::SubClassOf(a.clone(), b.clone()),
            (Side::Individual(a), Side::Individual(b)) if disjoint => Axiom::DifferentIndividuals([*a, *b].into()),
            (Side::Individual(a), Side::Individual(b)) => Axiom::SameIndividual([*a, *b].into()),
            (Side::Property(r), Side::Property(s)) if disjoint => return r.disjointness(s),
            (Side::Property(r), Side::Property(s)) => return r.inclusion(s),
            _ => return None,
        }])
    }
}

/// All usable cells of all matchers. Its order does not depend on the order of files or cells.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mapping {
    /// The matchers' names, sorted.
    pub matchers: Vec<String>,
    /// The correspondences, sorted by their cells' entity1, entity2 and relation.
    pub correspondences: Vec<Correspondence>,
}
