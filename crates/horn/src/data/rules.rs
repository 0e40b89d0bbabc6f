//! The inferences at one named individual.

use credalign_model::Gap;

use super::IndividualId;
use super::saturate::{Claim, Network, Place};
use crate::Concept;
use crate::program::Meaning;
use crate::saturation::{Cause, ContextId, Engine, Fact, Inference};

/// The most pairs of neighbours that are compared at one individual.
pub(super) const MOST_PAIRS: usize = 5_000_000;

pub(super) type Found = Vec<Inference<Claim>>;

/// An individual with the contexts of itself and of the edges to its neighbours.
pub(super) struct Star {
    pub centre: IndividualId,
    /// The outputs of its context.
    facts: Vec<Fact>,
    /// Each neighbour, once for each role of the edge to it.
    edges: Vec<(IndividualId, Concept)>,
}

impl Star {
    fn shown(&self, fact: Fact) -> Claim {
        Claim::Shown(Place::Individual(self.centre), fact)
    }

    /// The neighbours by a role, each with the claim that it is one.
    pub fn neighbours(&self, via: Concept) -> impl Iterator<Item = (IndividualId, Claim)> {
        self.edges
            .iter()
            .filter(move |edge| edge.1 == via)
            .map(move |edge| (edge.0, has_role(self.centre, edge.0, via)))
    }
}

fn has_role(from: IndividualId, to: IndividualId, via: Concept) -> Claim {
    Claim::Shown(Place::Edge(from, to), Fact::Is(via))
}

fn is_in(individual: IndividualId, concept: Concept) -> Claim {
    Claim::Shown(Place::Individual(individual), Fact::Is(concept))
}

fn told(individual: IndividualId, concept: Concept) -> Claim {
    Claim::Told(Place::Individual(individual), concept)
}

impl Network {
    /// Lists inferences so that each premise holds already or is the conclusion of an earlier one.
    pub(super) fn infer_at(&self, centre: IndividualId, engine: &mut Engine, found: &mut Found) -> Result<(), Gap> {
        let star = self.read_contexts(centre, engine, found)?;
        self.infer_edges(centre, found);
        self.infer_equalities(centre, found);
        self.extend_paths(&star, &engine.rules.on, found)?;
        for &fact in &star.facts {
            let Fact::Is(concept) = fact else { continue };
            match self.program.meaning(concept) {
                Meaning::All(universal) => {
                    let universal = self.program.universals[universal as usize];
                    found.extend(star.neighbours(universal.via).map(|(neighbour, edge)| {
                        Inference::plain(told(neighbour, universal.filler), [star.shown(fact), edge])
                    }));
                }
                Meaning::AtMostOne(_) => self.infer_merges(&star, concept, engine, found)?,
                Meaning::Nominal(name) => {
                    found.push(Inference::plain(
                        Claim::Same(centre, self.program.data.nominals[&name]),
                        [star.shown(fact)],
                    ));
                }
                Meaning::Some(_) => {
                    let existential = self.program.existential(concept);
                    let edge = |name| Claim::Related(centre, existential.role, self.program.data.nominals[&name]);
                    found.extend(existential.value.map(|name| Inference::plain(edge(name), [star.shown(fact)])));
                }
                _ => {}
            }
        }
        self.infer_from_keys(centre, engine, found)
    }

    fn read_contexts(&self, centre: IndividualId, engine: &mut Engine, found: &mut Found) -> Result<Star, Gap> {
        let known = &self.known[centre as usize];
        let mut read = |place, context: ContextId, engine: &Engine| {
            for (output, fact) in engine.contexts.outputs(context) {
                let shown = Claim::Shown(place, fact);
                found.push(Inference::new(shown, Cause::Context(output), []));
                match (place, fact) {
                    (_, Fact::CLASH) => found.push(Inference::plain(Claim::Clash, [shown])),
                    (Place::Edge(from, to), Fact::Is(via)) if from == to => {
                        if let Meaning::Via(Some(looped)) = self.program.meaning(via) {
                            found.push(Inference::plain(told(from, looped), [shown]));
                        }
                    }
                    _ => {}
                }
            }
        };
        let context = engine.context(self.program.data.individuals[centre as usize].top, &known.told)?;
        read(Place::Individual(centre), context, engine);
        let mut star = Star { centre, facts: engine.contexts[context].outputs.to_vec(), edges: Vec::new() };
        for &neighbour in &known.neighbours {
            let context = engine.context(self.program.blank, &self.edges[&(centre, neighbour)])?;
            read(Place::Edge(centre, neighbour), context, engine);
            let role = |fact: &Fact| if let Fact::Is(via) = *fact { Some((neighbour, via)) } else { None };
            star.edges.extend(engine.contexts[context].outputs.iter().filter_map(role));
        }
        Ok(star)
    }

    /// ```text
    ///                  r(a, b)
    /// ───────────────────────────────────────────────────
    ///  r⁻(b, a)    ∃r⁻.⊤(b)    the edge (a, b) has role r
    /// ```
    fn infer_edges(&self, a: IndividualId, found: &mut Found) {
        for &(role, b) in &self.known[a as usize].related {
            let arrival = self.program.arrivals[&role];
            let conclusions = [
                Claim::Related(b, role.inverted(), a),
                told(b, arrival.target),
                Claim::Told(Place::Edge(a, b), arrival.via),
            ];
            found.extend(conclusions.map(|conclusion| Inference::plain(conclusion, [Claim::Related(a, role, b)])));
        }
    }

    /// ```text
    ///  a = b      a = b    a = c      a = b    C(a)      a = b    r(a, c)
    /// ───────    ────────────────    ───────────────    ──────────────────
    ///  b = a          b = c               C(b)               r(b, c)
    /// ```
    fn infer_equalities(&self, a: IndividualId, found: &mut Found) {
        let known = &self.known[a as usize];
        for &b in known.same.iter().filter(|&&b| b != a) {
            let same = Claim::Same(a, b);
            if self.differ(a, b) {
                found.push(Inference::plain(Claim::Clash, [same]));
                continue;
            }
            let copy = |from, to| Inference::plain(to, [same, from]);
            found.push(Inference::plain(Claim::Same(b, a), [same]));
            found.extend(known.same.iter().filter(|&&c| c != b).map(|&c| copy(Claim::Same(a, c), Claim::Same(b, c))));
            found.extend(known.told.iter().map(|&class| copy(told(a, class), told(b, class))));
            found.extend(known.related.iter().map(|&(r, c)| copy(Claim::Related(a, r, c), Claim::Related(b, r, c))));
        }
    }

    fn differ(&self, a: IndividualId, b: IndividualId) -> bool {
        let identity = |individual| self.program.data.individuals[individual as usize].identity;
        identity(a).zip(identity(b)).is_some_and(|(a, b)| a != b)
    }

    /// The named neighbours that a ≤1 concept counts are the same, and stand in for the successors that it counts.
    fn infer_merges(&self, star: &Star, name: Concept, engine: &mut Engine, found: &mut Found) -> Result<(), Gap> {
        let (bound, a) = (self.program.bound(name), star.centre);
        let mut soles = Vec::new();
        for (b, edge) in star.neighbours(bound.via) {
            let counted = Claim::Counted(a, name, b);
            found.push(match bound.qualified.map(|filler| is_in(b, filler)) {
                None => Inference::plain(counted, [edge]),
                Some(in_filler) if self.has(in_filler) => Inference::plain(counted, [edge, in_filler]),
                Some(_) => continue,
            });
            found.push(Inference::plain(Claim::Sole(a, name, b), [counted, is_in(a, name)]));
            soles.push(b);
        }
        for (b, c) in pairs(&soles, engine.rules.mode.stops_at_clash(), engine)? {
            found.push(Inference::plain(Claim::Same(b, c), [Claim::Sole(a, name, b), Claim::Sole(a, name, c)]));
        }
        for &fact in &star.facts {
            if let Fact::Sole { successor, bound } = fact
                && bound == name
            {
                let existential = self.program.existential(successor);
                for &b in &soles {
                    let conclusions = [Claim::Related(a, existential.role, b), told(b, existential.body)];
                    found.extend(
                        conclusions.map(|it| Inference::plain(it, [Claim::Sole(a, name, b), star.shown(fact)])),
                    );
                }
            }
        }
        Ok(())
    }

    /// Compares the named members of each key's class that have `value` as a named neighbour.
    fn infer_from_keys(&self, value: IndividualId, engine: &mut Engine, found: &mut Found) -> Result<(), Gap> {
        let is_named = |individual: IndividualId| self.program.data.individuals[individual as usize].identity.is_some();
        for (number, key) in (0..).zip(&self.program.data.keys).filter(|_| is_named(value)) {
            let Some(&first) = key.vias.first().filter(|_| key.origin.holds(&engine.rules.on)) else { continue };
            let owners = self.known[value as usize].neighbours.iter().copied();
            let owns = |&a: &IndividualId| self.has(is_in(a, key.class)) && self.has(has_role(a, value, first));
            let owners: Vec<IndividualId> = owners.filter(|&a| is_named(a)).filter(owns).collect();
            for (a, b) in pairs(&owners, engine.rules.mode.stops_at_clash() && key.vias.len() == 1, engine)? {
                let agree = |roles| Claim::Agree(a, b, number, roles);
                found.push(Inference::plain(agree(0), [is_in(a, key.class), is_in(b, key.class)]));
                let mut agreed = 0;
                for &via in &key.vias {
                    let shared =
                        |&&c: &&IndividualId| is_named(c) && [a, b].iter().all(|&it| self.has(has_role(it, c, via)));
                    let before = found.len();
                    for &c in self.known[a as usize].neighbours.iter().filter(shared) {
                        let share = Claim::Share(a, b, c, via);
                        found.push(Inference::plain(share, [has_role(a, c, via), has_role(b, c, via)]));
                        found.push(Inference::plain(agree(agreed + 1), [agree(agreed), share]));
                    }
                    if found.len() == before {
                        break;
                    }
                    agreed += 1;
                }
                if agreed as usize == key.vias.len() {
                    found.push(Inference::new(Claim::Same(a, b), Cause::Clause(key.origin), [agree(agreed)]));
                }
            }
        }
        Ok(())
    }
}

/// All pairs, or just those with the first individual.
fn pairs(
    individuals: &[IndividualId],
    first_only: bool,
    engine: &mut Engine,
) -> Result<Vec<(IndividualId, IndividualId)>, Gap> {
    let mut pairs = Vec::new();
    for (position, &a) in individuals.iter().enumerate().take(if first_only { 1 } else { usize::MAX }) {
        pairs.extend(individuals[position + 1..].iter().map(|&b| (a, b)));
        if pairs.len() > MOST_PAIRS {
            return Err(Gap::Limit("too many individuals share a value of a key or of a functional property".into()));
        }
        engine.check()?;
    }
    Ok(pairs)
}
