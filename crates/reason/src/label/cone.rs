//! The part of a ground program that some atoms and constraints depend on.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::graph::Lists;
use crate::ground::{AtomId, Ground, RuleId};

/// Positions in [`Cone::atoms`].
type Locals = SmallVec<[u32; 4]>;

/// A ground rule without its settled atoms.
#[derive(Clone, Debug)]
pub struct Clause {
    /// The rule.
    pub id: RuleId,
    /// Its heads.
    pub heads: Locals,
    /// Its positive body.
    pub positive: Locals,
    /// Its negative body.
    pub negative: Locals,
}

impl Clause {
    /// The atoms of its body.
    pub fn body(&self) -> impl DoubleEndedIterator<Item = u32> + Clone {
        self.positive.iter().chain(&self.negative).copied()
    }

    /// Its heads and its body.
    pub fn atoms(&self) -> impl Iterator<Item = u32> + Clone {
        self.heads.iter().copied().chain(self.body())
    }
}

/// Open atoms with all rules that may derive them, numbered anew.
#[derive(Debug)]
pub struct Cone<'a> {
    /// The whole program.
    pub ground: &'a Ground,
    /// The atoms.
    pub atoms: Vec<AtomId>,
    /// The rules and the constraints, in the order of grounding.
    pub clauses: Vec<Clause>,
    /// For each atom, the clauses that have it as a head.
    pub by_head: Lists,
    /// For each atom, the clauses that have it in their positive body.
    pub by_premise: Lists,
    /// The atoms of each strongly connected component, after those that it depends on.
    pub components: Lists,
    /// For each atom, its component.
    pub component: Vec<u32>,
    /// For each component, its clauses.
    pub by_component: Lists,
    /// The atoms whose rules were left out, sorted. Nothing is known of them.
    pub frontier: Vec<u32>,
    /// Whether it has all constraints and rules that bear on its atoms.
    pub is_whole: bool,
    local: FxHashMap<AtomId, u32>,
}

impl<'a> Cone<'a> {
    /// What the roots and the constraints depend on.
    pub fn new(ground: &'a Ground, roots: impl IntoIterator<Item = AtomId>, constraints: &[RuleId]) -> Self {
        Self { is_whole: true, ..Self::search(ground, roots, constraints, usize::MAX) }
    }

    /// The rules of only so many atoms: those nearest to the roots. Its labels need a [width](super::Effort::width).
    pub fn nearest(ground: &'a Ground, roots: impl IntoIterator<Item = AtomId>, reach: usize) -> Self {
        Self::search(ground, roots, &[], reach)
    }

    fn search(
        ground: &'a Ground,
        roots: impl IntoIterator<Item = AtomId>,
        constraints: &[RuleId],
        mut reach: usize,
    ) -> Self {
        let (mut atoms, mut local) = (Vec::new(), FxHashMap::default());
        let mut number = |atoms: &mut Vec<AtomId>, part: &[AtomId]| -> Locals {
            let open = part.iter().filter(|&&atom| ground.is_open(atom));
            let add = |&atom: &AtomId| {
                *local.entry(atom).or_insert_with(|| {
                    atoms.push(atom);
                    atoms.len() as u32 - 1
                })
            };
            open.map(add).collect()
        };
        roots.into_iter().for_each(|root| drop(number(&mut atoms, &[root])));
        let (mut clauses, mut shared, mut rules, mut next) = (Vec::new(), FxHashSet::default(), constraints, 0);
        let mut frontier = Vec::new();
        loop {
            for &id in rules {
                let rule = ground.rule(id);
                if !ground.is_idle(rule) && (rule.heads.len() < 2 || shared.insert(id)) {
                    let [heads, positive, negative] =
                        [rule.heads, rule.positive, rule.negative].map(|part| number(&mut atoms, part));
                    clauses.push(Clause { id, heads, positive, negative });
                }
            }
            let Some(&atom) = atoms.get(next) else { break };
            (rules, next) = (ground.rules_for(atom), next + 1);
            if !rules.is_empty() && reach == 0 {
                frontier.push(next as u32 - 1);
                rules = &[];
            }
            reach -= usize::from(!rules.is_empty());
        }
        clauses.sort_unstable_by_key(|clause| clause.id);
        let numbered = || (0..).zip(&clauses);
        let index = |part: fn(&Clause) -> &Locals| {
            Lists::from_pairs(
                atoms.len(),
                numbered().flat_map(|(at, clause)| part(clause).iter().map(move |&atom| (atom, at))),
            )
        };
        let needs = clauses
            .iter()
            .flat_map(|clause| clause.heads.iter().flat_map(|&head| clause.atoms().map(move |atom| (head, atom))));
        let components = Lists::from_pairs(atoms.len(), needs).components();
        let component = components.owners();
        let homes = numbered().filter_map(|(at, clause)| Some((component[*clause.heads.first()? as usize], at)));
        let by_component = Lists::from_pairs(components.iter().len(), homes);
        let (by_head, by_premise) = (index(|clause| &clause.heads), index(|clause| &clause.positive));
        Self {
            ground,
            atoms,
            clauses,
            by_head,
            by_premise,
            components,
            component,
            by_component,
            frontier,
            is_whole: false,
            local,
        }
    }

    /// The atom's position, unless it is settled or outside the cone.
    pub fn local(&self, atom: AtomId) -> Option<u32> {
        self.local.get(&atom).copied()
    }

    /// The clauses without a head.
    pub fn constraints(&self) -> impl DoubleEndedIterator<Item = &Clause> {
        self.clauses.iter().filter(|clause| clause.heads.is_empty())
    }

    /// Whether the clause's head depends on itself through the clause's negation.
    pub fn loops_through_negation(&self, clause: &Clause) -> bool {
        let component = |&atom: &u32| self.component[atom as usize];
        clause.heads.first().is_some_and(|head| clause.negative.iter().any(|atom| component(atom) == component(head)))
    }

    /// For each atom, whether a clause that can rule out a model depends on it.
    pub fn constrained(&self) -> Vec<bool> {
        let vetoes =
            self.clauses.iter().filter(|clause| clause.heads.is_empty() || self.loops_through_negation(clause));
        let (mut reached, mut pending) =
            (vec![false; self.atoms.len()], Vec::from_iter(vetoes.flat_map(Clause::atoms)));
        while let Some(atom) = pending.pop() {
            if !std::mem::replace(&mut reached[atom as usize], true) {
                pending.extend(self.by_head.get(atom).iter().flat_map(|&clause| self.clauses[clause as usize].atoms()));
            }
        }
        reached
    }
}
