//! Labels for the atoms that depend on the choices alone.

use credalign_model::{Condition, Predicate, Rule};
use credalign_reason::diagram::{Diagram, Node};
use credalign_reason::graph::Lists;
use credalign_reason::ground::distribution;
use credalign_reason::label::split;
use credalign_reason::{Datalog, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Obstacle;

/// The worlds in which each guard holds. A guard is an atom without arguments whose rules speak only of guards.
pub struct Guards(FxHashMap<Predicate, Node>);

impl Guards {
    /// Labels the guards that the roots depend on.
    pub fn new(datalog: &Datalog, roots: &[Predicate], diagram: &mut Diagram) -> Result<Self, Obstacle> {
        let count = datalog.predicate_count();
        let heads = (0..).zip(&datalog.rules).filter_map(|(at, rule)| Some((rule.head.first()?.predicate.0, at)));
        let by_head = Lists::from_pairs(count, heads);
        let rules = |predicate: u32| by_head.get(predicate).iter().map(|&at| &datalog.rules[at as usize]);
        // An extra node in front leads to the roots, so that the components come in the order of a search from them.
        let needs =
            (0..count as u32).flat_map(|head| rules(head).flat_map(atoms).map(move |body| (head + 1, body.0 + 1)));
        let components =
            Lists::from_pairs(count + 1, roots.iter().map(|root| (0, root.0 + 1)).chain(needs)).components();
        let reached = components.iter().take_while(|component| *component != [0]);
        let components: Vec<Vec<u32>> =
            reached.map(|component| component.iter().map(|node| node - 1).collect()).collect();

        let mut is_guard = vec![false; count];
        let mut is_nullary = vec![false; count];
        for atom in
            datalog.rules.iter().flat_map(|rule| rule.head.iter().chain(rule.body.iter().filter_map(Condition::atom)))
        {
            is_nullary[atom.predicate.index()] = atom.terms.is_empty();
        }
        for component in &components {
            let is_fixed = |part: &Condition| {
                part.atom()
                    .is_some_and(|atom| is_guard[atom.predicate.index()] || component.contains(&atom.predicate.0))
            };
            let holds = component
                .iter()
                .all(|&it| is_nullary[it as usize] && rules(it).flat_map(|rule| &rule.body).all(is_fixed));
            component.iter().for_each(|&it| is_guard[it as usize] = holds);
        }

        let mut guards = Self(
            components
                .iter()
                .flatten()
                .filter(|&&it| is_guard[it as usize])
                .map(|&it| (Predicate(it), Node::FALSE))
                .collect(),
        );
        let mut variables = Variables::new(datalog, &is_guard);
        // Choices are declared where a rule about individuals first needs them, which keeps related ones together.
        let users =
            components.iter().flatten().filter(|&&it| !is_guard[it as usize]).flat_map(|&it| rules(it)).flat_map(atoms);
        let mut seen = FxHashSet::default();
        for guard in users.chain(roots.iter().copied()).filter(|guard| is_guard[guard.index()]) {
            let (mut pending, mut cone) = (vec![guard], Vec::new());
            while let Some(next) = pending.pop() {
                if seen.insert(next) {
                    cone.push(next);
                    pending.extend(rules(next.0).flat_map(atoms));
                }
            }
            variables.declare(&cone, diagram, &mut guards.0)?;
        }
        for component in components.iter().filter(|component| is_guard[component[0] as usize]) {
            guards.settle(&component.iter().flat_map(|&it| rules(it)).collect::<Vec<_>>(), diagram)?;
        }
        Ok(guards)
    }

    /// The least fixpoint of the rules of one strongly connected component.
    fn settle(&mut self, rules: &[&Rule], diagram: &mut Diagram) -> Result<(), Obstacle> {
        let is_own = |predicate| rules.iter().any(|rule| rule.head[0].predicate == predicate);
        let denies_own = |part: &Condition| matches!(part, Condition::Not(atom) if is_own(atom.predicate));
        if let Some(rule) = rules.iter().find(|rule| rule.body.iter().any(denies_own)) {
            return Err(Obstacle::Negation((*rule).clone()));
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in rules {
                let (head, body) = (rule.head[0].predicate, self.label(&rule.body, diagram)?);
                let union = diagram.or(self.0[&head], body)?;
                changed |= self.0.insert(head, union) != Some(union);
            }
        }
        Ok(())
    }

    /// Whether the predicate is a guard.
    pub fn has(&self, predicate: Predicate) -> bool {
        self.0.contains_key(&predicate)
    }

    /// The worlds in which the guards among the conditions hold.
    pub fn label(&self, body: &[Condition], diagram: &mut Diagram) -> Result<Node, Stop> {
        let label = |part: &Condition| Some(self.0.get(&part.atom()?.predicate)?.signed(part.positive().is_some()));
        diagram.all(body.iter().filter_map(label))
    }
}

fn atoms(rule: &Rule) -> impl Iterator<Item = Predicate> {
    rule.body.iter().filter_map(Condition::atom).map(|atom| atom.predicate)
}

/// The alternatives that have no variables yet.
struct Variables<'a> {
    datalog: &'a Datalog,
    /// For each choice, its alternative.
    undeclared: FxHashMap<Predicate, usize>,
    /// For a choice that does nothing but make one guard true, that guard.
    votes: FxHashMap<Predicate, Predicate>,
}

impl<'a> Variables<'a> {
    fn new(datalog: &'a Datalog, is_guard: &[bool]) -> Self {
        let choices = datalog
            .alternatives
            .iter()
            .enumerate()
            .flat_map(|(at, it)| it.choices.iter().map(move |(atom, _)| (atom.predicate, at)));
        let mut uses: FxHashMap<Predicate, Option<Predicate>> = FxHashMap::default();
        for rule in &datalog.rules {
            let is_vote = matches!(rule.body[..], [Condition::Holds(_)]);
            let guard = rule.head.first().map(|head| head.predicate).filter(|head| is_vote && is_guard[head.index()]);
            atoms(rule).for_each(|atom| _ = uses.entry(atom).and_modify(|only| *only = None).or_insert(guard));
        }
        let votes = uses.into_iter().filter_map(|(atom, guard)| Some((atom, guard?))).collect();
        Self { datalog, undeclared: choices.collect(), votes }
    }

    /// Labels the choices among the atoms. Wide alternatives come first, and the votes for one guard share a variable.
    fn declare(
        &mut self,
        atoms: &[Predicate],
        diagram: &mut Diagram,
        labels: &mut FxHashMap<Predicate, Node>,
    ) -> Result<(), Stop> {
        let mut alternatives: Vec<usize> = atoms.iter().filter_map(|atom| self.undeclared.get(atom).copied()).collect();
        alternatives
            .sort_unstable_by_key(|&at| (self.datalog.alternatives[at].choices.len() == 1, std::cmp::Reverse(at)));
        alternatives.dedup();
        let mut merged: Vec<(Vec<Predicate>, Vec<f64>)> = Vec::new();
        for alternative in alternatives.into_iter().map(|at| &self.datalog.alternatives[at]) {
            let (choices, weights): (Vec<_>, _) =
                (alternative.choices.iter().map(|(atom, _)| atom.predicate).collect(), distribution(alternative));
            choices.iter().for_each(|choice| _ = self.undeclared.remove(choice));
            let guard = |choices: &[Predicate]| self.votes.get(&choices[0]).filter(|_| choices.len() == 1);
            match merged.iter_mut().find(|(others, _)| guard(&choices).is_some() && guard(others) == guard(&choices)) {
                // The first vote then stands for all of them, and the others never hold.
                Some((_, first)) => *first = vec![first[0] + first[1] * weights[0], first[1] * weights[1]],
                None => merged.push((choices, weights)),
            }
        }
        for (choices, weights) in merged {
            let (possible, mut leaves): (Vec<usize>, _) =
                ((0..weights.len()).filter(|&at| weights[at] > 0.0).collect(), Vec::new());
            split(diagram, &possible.iter().map(|&at| weights[at]).collect::<Vec<_>>(), Node::TRUE, &mut leaves)?;
            labels.extend(possible.into_iter().zip(leaves).filter_map(|(at, leaf)| Some((*choices.get(at)?, leaf))));
        }
        Ok(())
    }
}
