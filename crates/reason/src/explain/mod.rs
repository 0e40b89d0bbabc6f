//! Why an answer has its bounds: its likeliest derivations, and how far each choice moves it.

mod proof;
mod steps;

use credalign_model::{Event, Origin};

use self::proof::Proofs;
pub(crate) use self::steps::Speller;
pub use self::steps::{Inconsistency, Step};
use crate::answer::{Question, Tally, rounded};
use crate::diagram::{Mass, Node, World};
use crate::ground::AtomId;
use crate::label::{Labels, Owner};
use crate::models::Models;
use crate::{Bounds, Stop};

/// How many derivations are sought, and how many of them are shown.
const SOUGHT: usize = 24;
const SHOWN: usize = 3;
/// The most influences that are shown.
const INFLUENCES: usize = 20;

/// The account of one answer.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The likeliest derivations of the event that were found, the likeliest first.
    pub derivations: Vec<Derivation>,
    /// The lone choices that move the answer most.
    pub influences: Vec<Influence>,
}

/// One way in which an event follows.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// The probability that all its choices hold and nothing blocks it.
    pub probability: f64,
    /// Each step comes after those that it needs.
    pub steps: Vec<Step>,
}

/// What an answer would be if one choice were decided.
#[derive(Clone, Debug)]
pub struct Influence {
    /// The choice.
    pub choice: String,
    /// Its cell or line.
    pub origin: Origin,
    /// Its probability.
    pub probability: f64,
    /// The answer if it is false.
    pub without: Bounds,
    /// The answer if it is true.
    pub with: Bounds,
}

/// The atoms that an event rests on, and the worlds that its negations need.
#[derive(Default)]
struct Support {
    cost: u64,
    atoms: Vec<AtomId>,
    negations: Vec<Event<AtomId>>,
}

impl Speller<'_> {
    pub(crate) fn explain(&self, models: &mut Models<'_>, question: &Question) -> Result<Explanation, Stop> {
        let (sets, exact) = Tally::sets(models, question)?;
        let derivations = self.derivations(&mut models.labels, &question.event, sets[1])?;
        Ok(Explanation { derivations, influences: self.influences(&mut models.labels, sets, exact)? })
    }

    /// Takes a likely world that no derivation covers yet, and the likeliest proof in it, again and again.
    fn derivations(
        &self,
        labels: &mut Labels<'_>,
        event: &Event<AtomId>,
        within: Node,
    ) -> Result<Vec<Derivation>, Stop> {
        let label = labels.event(event)?;
        let (mut open, mut found) = (labels.diagram.and(label.possible, within)?, Vec::<Derivation>::new());
        for _ in 0..SOUGHT {
            let Some(world) = labels.diagram.likely_world(open).filter(|_| labels.diagram.mass(open) > Mass::ZERO)
            else {
                break;
            };
            let is_strict = labels.diagram.contains(label.sure, &world);
            let proofs = Proofs::new(labels, &world, is_strict);
            let Some(support) = support(&proofs, event, &world) else { break };
            let (steps, mut needed) = (self.steps(&proofs, &support.atoms), needs(&proofs, &support.atoms));
            for negation in &support.negations {
                let label = labels.event(negation)?;
                needed.push(if is_strict { label.sure } else { label.possible });
            }
            let covered = labels.diagram.all(needed)?;
            open = labels.diagram.and(open, !covered)?;
            let chosen = labels
                .diagram
                .exists(covered, |variable| matches!(labels.owners[variable as usize], Owner::Pick(_)))?;
            if found.iter().all(|known| known.steps != steps) {
                found.push(Derivation { probability: rounded(labels.diagram.mass(chosen).probability()), steps });
            }
        }
        found.sort_by(|a, b| b.probability.total_cmp(&a.probability));
        found.truncate(SHOWN);
        Ok(found)
    }

    fn influences(&self, labels: &mut Labels<'_>, sets: [Node; 4], exact: bool) -> Result<Vec<Influence>, Stop> {
        let mut influences = Vec::new();
        for variable in std::collections::BTreeSet::from_iter(sets.iter().flat_map(|&set| labels.diagram.support(set)))
        {
            let Owner::Alternative(alternative) = labels.owners[variable as usize] else { continue };
            let alternative = &self.datalog.alternatives[alternative as usize];
            let [(ref choice, probability)] = alternative.choices[..] else { continue };
            let mut given = |value| {
                let [a, b, c, d] = sets.map(|set| labels.diagram.given(set, variable, value));
                Ok(Tally::count(&mut labels.diagram, ([a?, b?, c?, d?], exact)).bounds())
            };
            let (choice, origin) = (self.predicate(choice.predicate).unwrap_or_default(), alternative.origin);
            influences.push(Influence { choice, origin, probability, without: given(false)?, with: given(true)? });
        }
        let shift = |it: &Influence| {
            rounded((it.with.lower - it.without.lower).abs() + (it.with.upper - it.without.upper).abs())
        };
        influences.retain(|influence| influence.with != influence.without);
        influences.sort_by(|a, b| shift(b).total_cmp(&shift(a)).then_with(|| a.choice.cmp(&b.choice)));
        influences.truncate(INFLUENCES);
        Ok(influences)
    }
}

/// The cheapest way in which the event holds in the world.
fn support(proofs: &Proofs<'_>, event: &Event<AtomId>, world: &World) -> Option<Support> {
    match event {
        Event::Atom(atom) => Some(Support { cost: proofs.cost(*atom)?, atoms: vec![*atom], negations: Vec::new() }),
        Event::Not(_) => {
            holds(proofs, event, true, world).then(|| Support { negations: vec![event.clone()], ..Support::default() })
        }
        Event::Or(parts) => {
            parts.iter().filter_map(|part| support(proofs, part, world)).min_by_key(|support| support.cost)
        }
        Event::And(parts) => parts.iter().try_fold(Support::default(), |mut all, part| {
            let part = support(proofs, part, world)?;
            all.cost = all.cost.saturating_add(part.cost);
            all.atoms.extend(part.atoms);
            all.negations.extend(part.negations);
            Some(all)
        }),
    }
}

/// Whether the event, or with `false` its opposite, counts as true in the world.
fn holds(proofs: &Proofs<'_>, event: &Event<AtomId>, sign: bool, world: &World) -> bool {
    match (event, sign) {
        (Event::Atom(atom), _) => {
            let label = proofs.labels.atom(*atom);
            proofs.labels.diagram.contains(proofs.side(if sign { label } else { !label }), world)
        }
        (Event::Not(inner), _) => holds(proofs, inner, !sign, world),
        (Event::And(parts), true) | (Event::Or(parts), false) => {
            parts.iter().all(|part| holds(proofs, part, sign, world))
        }
        (Event::And(parts) | Event::Or(parts), _) => parts.iter().any(|part| holds(proofs, part, sign, world)),
    }
}

/// The sets of worlds that the proofs of the roots need, for their choices and their negations.
fn needs(proofs: &Proofs<'_>, roots: &[AtomId]) -> Vec<Node> {
    let mut needs = Vec::new();
    for atom in proofs.atoms(roots) {
        match proofs.reason(atom) {
            Some(rule) => needs.extend(proofs.conditions(rule, atom)),
            None => needs.push(proofs.labels.atom(atom).sure),
        }
    }
    needs
}
