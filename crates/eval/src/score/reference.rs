//! A reference alignment, and how it judges cells.

use credalign_model::{Cell, Entity, Relation, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Category, Judged, Judgement, Outcome};

/// For which entities a reference lists all correspondences. A cell that it lacks is wrong only if it names one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Coverage {
    /// All entities.
    #[default]
    Complete,
    /// The entities that it names, on either side.
    Named,
    /// The entities that it names as entity1.
    Sources,
    /// The entities that it names as entity2.
    Targets,
}

/// Which cells are scored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// How complete the reference is.
    pub coverage: Coverage,
    /// Whether cells with another relation than `=` are left out.
    pub only_equivalences: bool,
    /// Whether cells with the same IRI on both sides are left out.
    pub skip_identical: bool,
}

impl Scope {
    fn has(self, cell: &Cell) -> bool {
        !(self.only_equivalences && cell.relation != Relation::Equivalent
            || self.skip_identical && cell.entity1 == cell.entity2)
    }
}

/// The cells that a matcher ought to find.
///
/// Its own cells and those that it judges must be normalised alike: one spelling, one direction, no duplicates.
#[derive(Clone, Debug)]
pub struct Reference<'a> {
    scope: Scope,
    symbols: &'a Symbols,
    expected: Vec<(&'a Cell, Category)>,
    positions: FxHashMap<(&'a Entity, &'a Entity, &'a Relation), usize>,
    neutral: FxHashSet<(&'a Entity, &'a Entity)>,
    named: [FxHashSet<&'a Entity>; 2],
}

impl<'a> Reference<'a> {
    /// A reference with these cells. The symbols give the categories.
    pub fn new(cells: &'a [Cell], symbols: &'a Symbols, scope: Scope) -> Self {
        let (neutral, firm): (Vec<&Cell>, Vec<&Cell>) = cells.iter().partition(|c| c.relation == Relation::Neutral);
        let firm = || firm.iter().copied().filter(|cell| scope.has(cell));
        Self {
            scope,
            symbols,
            expected: firm().map(|cell| (cell, Category::of(cell, symbols))).collect(),
            positions: firm().map(Cell::key).zip(0..).collect(),
            neutral: neutral.into_iter().map(|cell| (&cell.entity1, &cell.entity2)).collect(),
            named: [firm().map(|cell| &cell.entity1).collect(), firm().map(|cell| &cell.entity2).collect()],
        }
    }

    /// The cells to find, each with its category; no `?` cells.
    pub fn expected(&self) -> &[(&'a Cell, Category)] {
        &self.expected
    }

    /// Whether one cell is right.
    pub fn outcome(&self, cell: &Cell) -> Outcome {
        // Individuals belong to no one ontology, so nothing settles which way round their cells stand.
        let mirrored = || {
            let found = self.positions.get(&(&cell.entity2, &cell.entity1, &cell.relation))?;
            (self.expected[*found].1 == Category::Individuals).then_some(*found)
        };
        if let Some(position) = self.positions.get(&cell.key()).copied().or_else(mirrored) {
            return Outcome::Right(position);
        }
        let (source, target) = (self.named[0].contains(&cell.entity1), self.named[1].contains(&cell.entity2));
        let covered = match self.scope.coverage {
            Coverage::Complete => true,
            Coverage::Named => source || target,
            Coverage::Sources => source,
            Coverage::Targets => target,
        };
        let scored = covered && self.scope.has(cell) && !self.neutral.contains(&(&cell.entity1, &cell.entity2));
        if scored { Outcome::Wrong } else { Outcome::Ignored }
    }

    /// Judges an alignment.
    pub fn judge<'c>(&self, cells: impl IntoIterator<Item = &'c Cell>) -> Judgement<'c> {
        let mut found = vec![false; self.expected.len()];
        let judge = |cell| {
            let outcome = match self.outcome(cell) {
                Outcome::Right(position) if std::mem::replace(&mut found[position], true) => Outcome::Ignored,
                outcome => outcome,
            };
            Judged { cell, outcome, category: Category::of(cell, self.symbols) }
        };
        Judgement { cells: cells.into_iter().map(judge).collect(), found }
    }
}
