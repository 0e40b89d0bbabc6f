//! A few axioms as a theory of their own, so that a question about them costs nothing for the size of the ontologies.

use credalign_horn::Horn;
use credalign_model::{
    Axiom, AxiomId, Budget, Clash, Constant, KnowledgeBase, Namesakes, Oracle, Predicate, Subject, Symbols, Theory,
    Verdict,
};
use credalign_tableau::Tableau;

use super::Explanation;
use crate::Logic;

/// More axioms than this are not tried one by one, which takes quadratic time.
const MOST_AXIOMS: usize = 1000;

/// Nor are they once the tableau has taken so many steps.
const MOST_STEPS: u64 = 5_000_000;

/// Each axiom is a switch. A last switch, which stays on, holds the cells.
pub struct Excerpt {
    ids: Vec<AxiomId>,
    switches: Vec<Vec<Axiom>>,
    symbols: Symbols,
    namesakes: Namesakes,
    /// For each predicate here, the one that it stands for.
    originals: Vec<Predicate>,
    subject: Subject,
}

impl Excerpt {
    pub fn new(
        kb: &KnowledgeBase,
        namesakes: &Namesakes,
        cells: &[&Axiom],
        ids: Vec<AxiomId>,
        subject: Subject,
    ) -> Self {
        let mut switches: Vec<Vec<Axiom>> = ids.iter().map(|&id| vec![kb.axiom(id).clone()]).collect();
        switches.push(cells.iter().copied().cloned().collect());
        let mut symbols = Symbols::default();
        symbols.ontologies.clone_from(&kb.symbols.ontologies);
        let mut originals: Vec<Predicate> = symbols.predicates().collect();
        let mut predicate = |name: &mut Predicate| {
            let (all, original) = (&kb.symbols, *name);
            *name = symbols.predicate(all.ontology(original), all.iri(original).clone(), all.kind(original));
            originals.extend((name.index() == originals.len()).then_some(original));
        };
        switches.iter_mut().flatten().for_each(|axiom| axiom.rename(&mut predicate, &mut |_| {}));
        let mut subject = subject;
        if let Subject::Class(class) = &mut subject {
            predicate(class);
        }
        let mut related = Vec::new();
        let mut constant = |name: &mut Constant| {
            let mut intern = |name: Constant| symbols.constant(kb.symbols.value(name).clone());
            related.push((intern(*name), intern(namesakes.representative(*name))));
            *name = intern(*name);
        };
        switches.iter_mut().flatten().for_each(|axiom| axiom.rename(&mut |_| {}, &mut constant));
        Self { ids, switches, symbols, namesakes: Namesakes::from_pairs(related), originals, subject }
    }

    /// A minimal set of the axioms, for the eligible class that seems to need the fewest.
    pub fn minimise(self, logic: Logic, is_eligible: impl Fn(Predicate) -> bool, budget: &Budget) -> Explanation {
        let Self { symbols, switches, namesakes, .. } = &self;
        let theory = Theory { symbols, fixed: &[], switches, namesakes };
        let full = (logic == Logic::Full)
            .then(|| self.minimise_with(Tableau::new(theory), |it| it.steps() > MOST_STEPS, &is_eligible, budget));
        // Outside OWL 2 DL, the Horn reasoner can see what the tableau does not.
        let found = full.flatten().or_else(|| self.minimise_with(Horn::new(theory), |_| false, &is_eligible, budget));
        found.unwrap_or_else(|| Explanation {
            subject: self.original(self.subject),
            axioms: self.ids.clone(),
            is_minimal: false,
        })
    }

    fn minimise_with<O: Oracle>(
        &self,
        mut oracle: O,
        is_tired: impl Fn(&O) -> bool,
        is_eligible: impl Fn(Predicate) -> bool,
        budget: &Budget,
    ) -> Option<Explanation> {
        let Self { symbols, switches, .. } = self;
        let is_candidate =
            |&class: &Predicate| Subject::Class(class) == self.subject || is_eligible(self.originals[class.index()]);
        let classes: Vec<Predicate> = symbols.classes().filter(is_candidate).collect();
        let clashes = oracle.sweep(&classes, &vec![true; switches.len()], budget).clashes;
        let mut clash = clashes.into_iter().min_by_key(|it| (it.switches.len(), it.subject != self.subject))?;
        let cells = self.ids.len() as u32;
        let mut is_minimal = clash.switches.len() <= MOST_AXIOMS;
        for spared in clash.switches.clone() {
            is_minimal &= !is_tired(&oracle);
            if is_minimal && spared != cells && clash.switches.contains(&spared) {
                let mut on = vec![false; switches.len()];
                clash.switches.iter().chain([&cells]).for_each(|&switch| on[switch as usize] = switch != spared);
                match oracle.test(clash.subject, &on, budget) {
                    Verdict::Clash(Clash { switches, .. }) => clash.switches = switches,
                    Verdict::Satisfiable => {}
                    Verdict::Unknown(_) => is_minimal = false,
                }
            }
        }
        let axioms = clash.switches.iter().filter_map(|&switch| self.ids.get(switch as usize)).copied().collect();
        Some(Explanation { subject: self.original(clash.subject), axioms, is_minimal })
    }

    fn original(&self, subject: Subject) -> Subject {
        match subject {
            Subject::Class(class) => Subject::Class(self.originals[class.index()]),
            Subject::Everything => subject,
        }
    }
}
