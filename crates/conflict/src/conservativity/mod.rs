//! Conservativity violations: subsumptions between two classes of one ontology that only the alignment brings about.

mod probes;
#[cfg(test)]
mod tests;

use credalign_horn::{Classifier, Horn};
use credalign_model::{Budget, Gap, Oracle, Predicate, Subject, Verdict};
use credalign_tableau::Tableau;

use crate::{Finder, Logic};
use probes::Probes;

/// For each predicate, the classes of its own ontology that are above it or equivalent to it, sorted.
type Above = Vec<Vec<Predicate>>;

/// A subsumption that the correspondences add inside one ontology.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The class below.
    pub subclass: Predicate,
    /// The class above.
    pub superclass: Predicate,
    /// Whether it follows from another violation and the ontology's own hierarchy.
    pub is_inherited: bool,
}

/// The violations among the classes that stay satisfiable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Violations {
    /// Sorted by subclass, then superclass.
    pub found: Vec<Violation>,
    /// Whether every axiom and cell was used, so that none was missed.
    pub is_complete: bool,
}

impl Finder<'_> {
    /// The violations that follow from the Horn axioms; `None` if time ran out or a limit was passed.
    ///
    /// Under [`Logic::Full`], those that the ontology's other axioms entail without any correspondence are left out.
    pub fn violations(&mut self) -> Option<Violations> {
        let broken = self.incoherence().unsatisfiable;
        let mut classes = self.classes.clone();
        classes.retain(|class| !class.is_built_in() && broken.binary_search(class).is_err());
        let reasoners = &self.reasoners;
        reasoners.budget.report(format_args!("looking for conservativity violations"));
        let mut classifier = reasoners.build(false, Classifier::new);
        let mut added = self.classify(&mut classifier, &classes, &reasoners.switches.all_but(&[]))?;
        let before = self.classify(&mut classifier, &classes, &reasoners.switches.only(&[]))?;
        added.iter_mut().zip(&before).for_each(|(added, before)| added.retain(|it| before.binary_search(it).is_err()));
        let gaps = classifier.gaps();
        if reasoners.last().logic == Logic::Full && gaps.iter().any(|gap| !matches!(gap, Gap::Switch(_))) {
            self.keep_new(&classes, &mut added)?;
        }
        let found = classes.iter().flat_map(|&subclass| {
            let (before, added) = (&before, &added);
            added[subclass.index()].iter().map(move |&superclass| Violation {
                subclass,
                superclass,
                is_inherited: is_inherited(subclass, superclass, before, added),
            })
        });
        let is_complete = gaps.is_empty() && reasoners.switches.beyond_owl.is_empty() && reasoners.kb.unread.is_empty();
        Some(Violations { found: found.collect(), is_complete })
    }

    /// For each violation, a minimal set of correspondences that brings it about; none if time ran out.
    pub fn causes_of(&self, violations: &[Violation]) -> Vec<Vec<usize>> {
        let (switches, budget) = (&self.reasoners.switches, &self.reasoners.budget);
        let questions = violations.iter().map(|it| (it.subclass, std::slice::from_ref(&it.superclass)));
        let probes = Probes::new(self.reasoners.kb, questions);
        let mut horn = probes.reasoner(&switches.axioms, &self.reasoners.namesakes, Horn::new);
        let mut needed = |probe, on: &[bool], budget: &Budget| match horn.test(Subject::Class(probe), on, budget) {
            Verdict::Clash(clash) => Some(clash.switches),
            Verdict::Satisfiable | Verdict::Unknown(_) => None,
        };
        // All the first proofs share one setting of the switches, and so their work.
        let all = switches.all_but(&[]);
        let proofs: Vec<_> = probes.classes.iter().map(|&probe| needed(probe, &all, budget)).collect();
        let shrink = |(&probe, proof): (&Predicate, Option<Vec<u32>>)| {
            let mut proof = proof.unwrap_or_default();
            for spared in proof.clone() {
                let rest: Vec<_> = proof.iter().copied().filter(|&switch| switch != spared).collect();
                if rest.len() < proof.len() {
                    proof = needed(probe, &switches.only(&rest), budget).unwrap_or(proof);
                }
            }
            let mut cause: Vec<usize> = proof.into_iter().map(|switch| switches.correspondence(switch)).collect();
            cause.dedup();
            if budget.is_spent() { Vec::new() } else { cause }
        };
        probes.classes.iter().zip(proofs).map(shrink).collect()
    }

    fn classify(&self, classifier: &mut Classifier, classes: &[Predicate], on: &[bool]) -> Option<Above> {
        let symbols = &self.reasoners.kb.symbols;
        let mut above = vec![Vec::new(); symbols.predicates().len()];
        for &class in classes {
            let mut all = classifier.subsumers(class, on, &self.reasoners.budget).ok()?;
            all.retain(|&other| !other.is_built_in() && symbols.ontology(other) == symbols.ontology(class));
            above[class.index()] = all;
        }
        Some(above)
    }

    /// Keeps the subsumptions that the ontologies alone do not entail in OWL 2 DL. Nearly always, one test shows that
    /// of all those of a class.
    fn keep_new(&self, classes: &[Predicate], added: &mut Above) -> Option<()> {
        let all: Vec<_> = classes.iter().map(|&class| (class, &*added[class.index()])).collect();
        let doubtful = self.entailed(all.into_iter().filter(|(_, above)| !above.is_empty()).collect())?;
        let singles = doubtful.into_iter().flat_map(|(class, above)| above.chunks(1).map(move |one| (class, one)));
        let old: Vec<_> = self.entailed(singles.collect())?.into_iter().map(|(class, one)| (class, one[0])).collect();
        old.into_iter().for_each(|(class, above)| added[class.index()].retain(|&other| other != above));
        Some(())
    }

    /// The items whose class is below the union of the others with no correspondence; `None` if one is left open.
    fn entailed<'q>(&self, items: Vec<(Predicate, &'q [Predicate])>) -> Option<Vec<(Predicate, &'q [Predicate])>> {
        if items.is_empty() {
            return Some(items);
        }
        let probes = Probes::new(self.reasoners.kb, items.iter().copied());
        let mut tableau = probes.reasoner(&[], &self.reasoners.namesakes, Tableau::new);
        let mut entailed = Vec::new();
        for (item, &probe) in items.into_iter().zip(&probes.classes) {
            match tableau.test(Subject::Class(probe), &[], &self.reasoners.budget) {
                Verdict::Clash(_) => entailed.push(item),
                Verdict::Satisfiable => {}
                Verdict::Unknown(_) => return None,
            }
        }
        Some(entailed)
    }
}

/// ```text
///  A ⊏ A′    A′ ⊑ B is added          A ⊑ B′ is added    B′ ⊏ B
/// ───────────────────────────        ───────────────────────────
///     A ⊑ B is inherited                 A ⊑ B is inherited
/// ```
fn is_inherited(subclass: Predicate, superclass: Predicate, before: &Above, added: &Above) -> bool {
    let has = |lists: &Above, class: Predicate, other| lists[class.index()].binary_search(&other).is_ok();
    let is_strictly_below = |lower, upper| has(before, lower, upper) && !has(before, upper, lower);
    let mut parents = before[subclass.index()].iter().filter(|&&parent| is_strictly_below(subclass, parent));
    parents.any(|&parent| has(added, parent, superclass))
        || added[subclass.index()].iter().any(|&nearer| is_strictly_below(nearer, superclass))
}
