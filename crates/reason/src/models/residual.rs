//! What the well-founded model leaves undefined, in parts that share no atom.

use credalign_model::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::Stop;
use crate::diagram::Node;
use crate::graph::Lists;
use crate::label::{Clause, Labels};

/// The parts of a labelled cone. A part is named by its first atom.
pub(super) struct Parts {
    /// For each atom of the cone, its part, if it is undefined somewhere.
    pub of_atom: Vec<Option<u32>>,
    /// For each part, its clauses.
    pub clauses: Lists,
}

impl Parts {
    pub fn of(labels: &Labels<'_>) -> Self {
        let (cone, is_undefined) = (labels.cone, |atom: &u32| !labels.labels[*atom as usize].is_settled());
        let (mut sets, mut members) = (UnionFind::new(cone.atoms.len()), Vec::new());
        for (index, clause) in (0..).zip(&cone.clauses) {
            let first = clause
                .atoms()
                .find(is_undefined)
                .filter(|_| clause.heads.is_empty() || clause.heads.iter().any(is_undefined));
            if let Some(first) = first {
                clause.atoms().filter(is_undefined).for_each(|atom| sets.unite(first as usize, atom as usize));
                members.push((first, index));
            }
        }
        let mut part = |atom: u32| sets.find(atom as usize) as u32;
        let clauses =
            Lists::from_pairs(cone.atoms.len(), members.into_iter().map(|(atom, clause)| (part(atom), clause)));
        Self {
            of_atom: (0..cone.atoms.len() as u32).map(|atom| is_undefined(&atom).then(|| part(atom))).collect(),
            clauses,
        }
    }
}

/// Some parts, as a program over their undefined atoms alone.
#[derive(Default)]
pub(super) struct Residual {
    /// For an undefined atom of the cone, its number here.
    pub numbers: FxHashMap<u32, u32>,
    /// The rules, each with the worlds in which its other atoms let it apply.
    pub rules: Vec<(Clause, Node)>,
}

impl Residual {
    pub fn of(labels: &mut Labels<'_>, parts: &Parts, chosen: &[u32]) -> Result<Self, Stop> {
        let mut residual = Self::default();
        for clause in
            chosen.iter().flat_map(|&part| parts.clauses.get(part)).map(|&at| &labels.cone.clauses[at as usize])
        {
            let mut conditions = Vec::new();
            let [heads, positive, negative] =
                [(&clause.heads, false), (&clause.positive, true), (&clause.negative, false)].map(|(atoms, sign)| {
                    let mut undefined = SmallVec::new();
                    for &atom in atoms {
                        let (label, next) = (labels.labels[atom as usize], residual.numbers.len() as u32);
                        if label.is_settled() {
                            conditions.push(label.sure.signed(sign));
                        } else {
                            undefined.push(*residual.numbers.entry(atom).or_insert(next));
                        }
                    }
                    undefined
                });
            let switch = labels.diagram.all(conditions)?;
            if switch != Node::FALSE {
                residual.rules.push((Clause { id: clause.id, heads, positive, negative }, switch));
            }
        }
        Ok(residual)
    }
}
