//! The variables of a diagram: which alternative each belongs to, and their order.
//!
//! An alternative stands the nearer to the root the later a rule last uses it. Each rule then adds nodes on top of the
//! labels of its body, and an alternative that many rules share is decided before the choices that it switches.

use rustc_hash::FxHashMap;

use super::{Clause, Cone, Label, Labels};
use crate::Stop;
use crate::diagram::{Diagram, Node};
use crate::ground::Status;

/// The choices and picks of the cone, from the root down.
fn order(cone: &Cone<'_>) -> Vec<u32> {
    let is_guard = |atom: u32| cone.ground.atoms.arguments(cone.atoms[atom as usize]).is_empty();
    let (mut seen, mut order, mut pending) = (vec![false; cone.atoms.len()], Vec::new(), Vec::new());
    let clauses = cone.by_component.iter().flatten().map(|&clause| &cone.clauses[clause as usize]);
    let guarded = |clause: &&Clause| clause.heads.iter().any(|&head| !is_guard(head));
    // A guard is used where its last user is, so clauses for guards come into it only if nothing uses them.
    let uses =
        clauses.clone().filter(|clause| !guarded(clause)).chain(clauses.filter(guarded)).chain(cone.constraints());
    pending.extend(0..cone.atoms.len() as u32);
    pending.extend(uses.flat_map(Clause::body));
    while let Some(atom) = pending.pop() {
        if std::mem::replace(&mut seen[atom as usize], true) {
            continue;
        }
        match cone.ground.status(cone.atoms[atom as usize]) {
            Status::Choice { .. } | Status::Pick => order.push(atom),
            _ if is_guard(atom) => {
                let bodies = cone.by_head.get(atom).iter().flat_map(|&clause| cone.clauses[clause as usize].body());
                let (choices, others): (Vec<u32>, Vec<u32>) =
                    bodies.partition(|&atom| cone.by_head.get(atom).is_empty());
                pending.extend(others.into_iter().chain(choices));
            }
            _ => {}
        }
    }
    order
}

impl Labels<'_> {
    /// Makes the variables, and labels the choices and picks. Without `picks`, each pick that matters is undefined.
    pub(super) fn declare(&mut self, picks: bool) -> Result<(), Stop> {
        let (cone, order) = (self.cone, order(self.cone));
        let status = |atom: u32| cone.ground.status(cone.atoms[atom as usize]);
        let mut values: FxHashMap<u32, Vec<(u32, u32)>> = FxHashMap::default();
        for &atom in &order {
            if let Status::Choice { alternative, value } = status(atom) {
                values.entry(alternative).or_default().push((value, atom));
            }
        }
        let has_picks = order.iter().any(|&atom| status(atom) == Status::Pick);
        let constrained = (has_picks && cone.is_whole).then(|| cone.constrained());
        for atom in order {
            match status(atom) {
                Status::Choice { alternative, .. } => {
                    values.remove(&alternative).map_or(Ok(()), |values| self.encode(alternative, values))?;
                }
                _ if constrained.as_ref().is_some_and(|reached| !reached[atom as usize]) => {
                    self.labels[atom as usize] = Label::TRUE
                }
                _ if picks => {
                    self.labels[atom as usize] = Label::exactly(self.diagram.variable(1.0, 1.0)?);
                    self.owners.push(Owner::Pick(atom));
                }
                _ => (self.labels[atom as usize], self.is_exact) = (Label::UNDEFINED, false),
            }
        }
        Ok(())
    }

    /// Gives an alternative a balanced tree of variables. The values that the cone does not use count as one.
    fn encode(&mut self, alternative: u32, mut used: Vec<(u32, u32)>) -> Result<(), Stop> {
        used.sort_unstable();
        let probabilities = &self.cone.ground.alternatives[alternative as usize];
        let is_unused = |&(value, _): &(u32, &f64)| used.binary_search_by_key(&value, |&(value, _)| value).is_err();
        let rest: f64 = (0..).zip(probabilities).filter(is_unused).map(|(_, probability)| probability).sum();
        let mut weights: Vec<f64> = used.iter().map(|&(value, _)| probabilities[value as usize]).collect();
        weights.extend((rest > 0.0 || used.len() == 1).then_some(rest));
        let mut leaves = Vec::new();
        split(&mut self.diagram, &weights, Node::TRUE, &mut leaves)?;
        self.owners.extend((1..weights.len()).map(|_| Owner::Alternative(alternative)));
        used.iter().zip(leaves).for_each(|(&(_, atom), leaf)| self.labels[atom as usize] = Label::exactly(leaf));
        Ok(())
    }
}

/// Adds the worlds of each value, within `above`, to `leaves`.
pub fn split(diagram: &mut Diagram, weights: &[f64], above: Node, leaves: &mut Vec<Node>) -> Result<(), Stop> {
    if weights.len() == 1 {
        leaves.push(above);
        return Ok(());
    }
    let (first, second) = weights.split_at(weights.len() / 2);
    let variable = diagram.variable(second.iter().sum(), first.iter().sum())?;
    for (half, side) in [(first, variable), (second, !variable)] {
        let within = diagram.and(above, side)?;
        split(diagram, half, within, leaves)?;
    }
    Ok(())
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// A part of the decision among an alternative's values.
    Alternative(u32),
    /// A pick, by its position in the cone.
    Pick(u32),
}
