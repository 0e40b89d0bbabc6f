//! The definitions, applied to every subset.

use credalign_model::{Axiom, AxiomId, Budget, Namesakes, Oracle, Predicate, Subject, Theory};
use credalign_tableau::Tableau;

use super::generator::Input;
use crate::Part;

/// What these axioms break: the unsatisfiable classes, or everything.
pub fn broken(input: &Input, fixed: &[AxiomId], parts: &[Part]) -> Vec<Subject> {
    let cells = [parts.iter().flat_map(|&part| axioms(input, part)).collect()];
    let classes: Vec<Predicate> = input.kb.symbols.classes().collect();
    let findings = tableau(input, fixed, &cells).sweep(&classes, &[true], &Budget::default());
    assert_eq!(findings.gaps, [], "seed {}", input.seed);
    findings.clashes.into_iter().map(|clash| clash.subject).collect()
}

/// For each subset of the parts, by its bit mask, whether it is coherent.
pub fn coherence(input: &Input, parts: &[Part]) -> Vec<bool> {
    let fixed: Vec<AxiomId> = input.kb.numbered().map(|(id, _)| id).collect();
    let before = broken(input, &fixed, &[]);
    let classes: Vec<_> = input.kb.symbols.classes().filter(|&it| !before.contains(&Subject::Class(it))).collect();
    let switches: Vec<_> = parts.iter().map(|&part| axioms(input, part)).collect();
    let mut tableau = tableau(input, &fixed, &switches);
    let is_coherent = |mask: usize| {
        let on: Vec<bool> = (0..parts.len()).map(|at| mask >> at & 1 == 1).collect();
        tableau.sweep(&classes, &on, &Budget::default()).clashes.is_empty()
    };
    (0..1 << parts.len()).map(is_coherent).collect()
}

/// The masks of the minimal incoherent subsets.
pub fn conflicts(is_coherent: &[bool]) -> Vec<usize> {
    let is_minimal = |mask: usize| members(mask).all(|at| is_coherent[mask ^ 1 << at]);
    (0..is_coherent.len()).filter(|&mask| !is_coherent[mask] && is_minimal(mask)).collect()
}

pub fn whole_parts(input: &Input) -> Vec<Part> {
    (0..input.mapping.correspondences.len()).map(|correspondence| Part { correspondence, half: None }).collect()
}

pub fn members(mask: usize) -> impl Iterator<Item = usize> {
    (0..usize::BITS as usize).filter(move |at| mask >> at & 1 == 1)
}

pub fn mask(members: impl IntoIterator<Item = usize>) -> usize {
    members.into_iter().fold(0, |mask, at| mask | 1 << at)
}

fn axioms(input: &Input, part: Part) -> Vec<Axiom> {
    let found = &input.mapping.correspondences[part.correspondence];
    let halves = found.halves(input.options.direction).iter().filter(|&&it| part.half.is_none_or(|half| half == it));
    halves.flat_map(|&half| found.axioms(half).unwrap()).collect()
}

fn tableau(input: &Input, fixed: &[AxiomId], switches: &[Vec<Axiom>]) -> Tableau {
    let fixed: Vec<_> = fixed.iter().map(|&id| (id, input.kb.axiom(id))).collect();
    Tableau::new(Theory { symbols: &input.kb.symbols, fixed: &fixed, switches, namesakes: &Namesakes::default() })
}
