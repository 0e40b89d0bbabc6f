//! The inferences between named individuals, as rules without variables.

use credalign_model::{Gap, Subject};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inheritance::{ContextId, Source};
use super::label::{Entry, Set, union};
use super::rules::member;
use super::search::{Item, Search, SlotId};
use crate::data::{Claim, Network, Place};
use crate::saturation::{Cause, Engine, Fact, Inference};

/// An inference, seen from one of its premises.
#[derive(Debug)]
pub struct GroundRule {
    other_premise: Option<SlotId>,
    assumptions: Set,
    conclusion: (ContextId, Item),
}

/// Where the claims have their labels.
struct Addresses {
    /// The context of the claims that are about no one place.
    common: ContextId,
    places: FxHashMap<Place, ContextId>,
    claims: FxHashMap<Claim, u32>,
}

impl Search<'_> {
    /// Makes the data a subject of conflicts. The engine must go on beyond clashes.
    pub fn watch_data(&mut self, engine: &mut Engine) -> Result<(), Gap> {
        let inferences = Network::saturate(engine)?.all_inferences(engine)?;
        let common = self.contexts.add(Some(Subject::Everything), None);
        let mut addresses = Addresses { common, places: FxHashMap::default(), claims: FxHashMap::default() };
        for inference in towards_clash(&inferences) {
            let Cause::Clause(origin) = inference.cause else { continue };
            let Some(assumptions) = self.assumptions(origin) else { continue };
            let conclusion = self.address(inference.conclusion, &mut addresses);
            let [first, second] = inference.premises.map(|premise| {
                let (context, item) = self.address(premise?, &mut addresses);
                Some(self.slot(context, item))
            });
            if first.is_none() {
                self.offers.push((conclusion.0, conclusion.1, Entry { set: assumptions.clone(), note: Source::OWN }));
            }
            for (premise, other_premise) in [(first, second), (second, first)] {
                let Some(premise) = premise else { continue };
                let rule = GroundRule { other_premise, assumptions: assumptions.clone(), conclusion };
                self.ground_rules.entry(premise).or_default().push(rule);
            }
        }
        Ok(())
    }

    fn address(&mut self, claim: Claim, addresses: &mut Addresses) -> (ContextId, Item) {
        let (place, item) = match claim {
            Claim::Told(place, concept) => (place, member(concept)),
            Claim::Shown(place, fact) => (place, Item::Fact(fact)),
            Claim::Clash => return (addresses.common, Item::Fact(Fact::CLASH)),
            _ => {
                let next = addresses.claims.len() as u32;
                return (addresses.common, Item::Claim(*addresses.claims.entry(claim).or_insert(next)));
            }
        };
        let context = addresses.places.entry(place).or_insert_with(|| {
            let context = self.contexts.add(Some(Subject::Everything), None);
            if let Place::Individual(individual) = place {
                self.inherit(context, self.program.data.individuals[individual as usize].top, Set::new());
            }
            context
        });
        (*context, item)
    }

    pub fn apply_ground_rules(&mut self, premise: SlotId, set: &[u32]) {
        for rule in self.ground_rules.get(&premise).into_iter().flatten() {
            let set = union(set, &rule.assumptions);
            let offer = |set| (rule.conclusion.0, rule.conclusion.1, Entry { set, note: Source::OWN });
            match rule.other_premise.map(|slot| self.slots[slot as usize].label.entries()) {
                Some(entries) => self.offers.extend(entries.iter().map(|entry| offer(union(&set, &entry.set)))),
                None => self.offers.push(offer(set)),
            }
        }
    }
}

/// The inferences that can take part in a clash. What a place shows may rest on all that it was told.
fn towards_clash(inferences: &[Inference<Claim>]) -> Vec<&Inference<Claim>> {
    let goal = |claim| match claim {
        Claim::Told(place, _) | Claim::Shown(place, _) => Claim::Shown(place, Fact::CLASH),
        _ => claim,
    };
    let mut by_goal: FxHashMap<Claim, Vec<&Inference<Claim>>> = FxHashMap::default();
    inferences.iter().for_each(|inference| by_goal.entry(goal(inference.conclusion)).or_default().push(inference));
    let (mut needed, mut pending, mut seen) = (Vec::new(), vec![Claim::Clash], FxHashSet::default());
    while let Some(claim) = pending.pop() {
        for &inference in by_goal.get(&claim).into_iter().flatten() {
            pending.extend(inference.premises.into_iter().flatten().map(goal).filter(|&goal| seen.insert(goal)));
            needed.push(inference);
        }
    }
    needed
}
