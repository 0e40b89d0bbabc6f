//! The models of one total choice, and tight answers, as the papers define them.

use std::collections::BTreeSet;

use super::chase::Ontology;
use super::language::{Atom, Atoms, Condition, Event, Input, MINUS_P, P, Question, Rule};

/// The true atoms, and those that are not false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Model(pub Atoms, pub Atoms);

/// An ontology and ground rules.
pub struct Program<'a> {
    pub ontology: &'a Ontology,
    pub rules: Vec<Rule>,
    /// The atomic choices that hold.
    pub chosen: Atoms,
    pub is_tolerant: bool,
}

impl Program<'_> {
    /// Whether the ontology with the inputs is inconsistent, and whether it entails the question.
    fn ask(&self, inputs: &[Input], question: Question, atoms: Atoms) -> (bool, bool) {
        let (mut added, mut denied) = (0, 0);
        for (&(class, sign, lent), x) in inputs.iter().flat_map(|input| [(input, 0), (input, 1)]) {
            match (sign, Atom(lent, [x, 0]).is_in(atoms)) {
                ('+', true) => added |= Atom(class, [x, 0]).bit(),
                ('-', true) | ('?', false) => denied |= Atom(class, [x, 0]).bit(),
                _ => {}
            }
        }
        let clashes = |atoms: Atoms, supposed: u32| {
            let entailed = self.ontology.suppose(atoms, supposed);
            !entailed.is_consistent || entailed.atoms & denied != 0
        };
        let follows = match question {
            Question::Member(atom) => atom.is_in(self.ontology.close(added).atoms),
            Question::NonMember(atom) => clashes(added | atom.bit(), 0),
            Question::Inclusion(sub, sup) => {
                clashes(added, 1 << sub) || self.ontology.suppose(added, 1 << sub).supposed >> sup & 1 == 1
            }
        };
        (clashes(added, 0), follows || clashes(added, 0))
    }

    fn holds(&self, condition: &Condition, atoms: Atoms) -> bool {
        match condition {
            Condition::Atom(atom) => atom.is_in(atoms),
            Condition::Dl(inputs, question) => self.ask(inputs, *question, atoms).1,
        }
    }

    /// Whether the body holds, with its negative part read in `assumed`.
    fn applies(&self, rule: &Rule, atoms: Atoms, assumed: Atoms) -> bool {
        let is_tolerable = |condition: &Condition| match condition {
            Condition::Dl(inputs, question) if self.is_tolerant => {
                self.ask(&[], *question, atoms).1 || !self.ask(inputs, *question, atoms).0
            }
            _ => true,
        };
        rule.positive.iter().all(|condition| self.holds(condition, atoms) && is_tolerable(condition))
            && !rule.negative.iter().any(|condition| self.holds(condition, assumed))
    }

    fn is_consistent(&self, atoms: Atoms) -> bool {
        let contradicts = |atom: Atom| atom.is_in(atoms) && Atom(MINUS_P, atom.1).is_in(atoms);
        self.ontology.close(atoms).is_consistent && !Atom::all(P).any(contradicts)
    }

    /// The least model of the ontology without ⊥ and of the Gelfond-Lifschitz reduct.
    fn gamma(&self, assumed: Atoms) -> Atoms {
        fixpoint(self.chosen, |atoms| {
            let heads = self.rules.iter().filter(|rule| self.applies(rule, atoms, assumed)).flat_map(|rule| &rule.head);
            self.ontology.close(heads.fold(atoms, |atoms, head| atoms | head.bit())).atoms
        })
    }

    /// The well-founded model, if its true atoms are consistent.
    pub fn well_founded(&self) -> Option<Model> {
        let sure = fixpoint(0, |atoms| self.gamma(self.gamma(atoms)));
        let possible = self.gamma(sure);
        let is_broken = self.rules.iter().any(|rule| rule.head.is_empty() && self.applies(rule, sure, possible));
        (self.is_consistent(sure) && !is_broken).then_some(Model(sure, possible))
    }

    /// The interpretations that are minimal models of the ontology and of their own FLP reducts, or t-reducts.
    pub fn answer_sets(&self) -> Vec<Model> {
        // A minimal model is what the ontology makes of some heads.
        let mut candidates = BTreeSet::from([self.ontology.close(self.chosen).atoms]);
        for head in self.rules.iter().flat_map(|rule| &rule.head) {
            let more: Vec<_> = candidates.iter().map(|atoms| self.ontology.close(atoms | head.bit()).atoms).collect();
            candidates.extend(more);
        }
        let satisfies = |atoms: Atoms, rule: &Rule| {
            rule.head.iter().any(|head| head.is_in(atoms)) || !self.applies(rule, atoms, atoms)
        };
        let is_model = |&atoms: &Atoms| self.is_consistent(atoms) && self.rules.iter().all(|it| satisfies(atoms, it));
        let is_minimal = |&atoms: &Atoms| {
            let reduct: Vec<_> = self.rules.iter().filter(|rule| self.applies(rule, atoms, atoms)).collect();
            let mut smaller = candidates.range(..atoms).filter(|&&other| other & !atoms == 0);
            !smaller.any(|&other| reduct.iter().all(|rule| satisfies(other, rule)))
        };
        candidates.iter().copied().filter(is_model).filter(is_minimal).map(|atoms| Model(atoms, atoms)).collect()
    }
}

fn fixpoint(mut atoms: Atoms, step: impl Fn(Atoms) -> Atoms) -> Atoms {
    loop {
        let next = step(atoms);
        if std::mem::replace(&mut atoms, next) == next {
            return atoms;
        }
    }
}

impl Model {
    /// -1 if the event is false, 0 if it is undefined and 1 if it is true.
    fn value(self, event: &Event) -> i8 {
        match event {
            Event::Atom(atom) => i8::from(atom.is_in(self.0)) + i8::from(atom.is_in(self.1)) - 1,
            Event::Not(inner) => -self.value(inner),
            Event::And(parts) => parts.iter().map(|part| self.value(part)).min().unwrap_or(1),
            Event::Or(parts) => parts.iter().map(|part| self.value(part)).max().unwrap_or(-1),
        }
    }
}

/// Each total choice's probability, with its models.
pub type Worlds = Vec<(f64, Vec<Model>)>;

/// Each way to take one value of each alternative, with its probability if that is above 0.
pub fn total_choices(alternatives: &[Vec<(usize, f64)>]) -> Vec<(f64, Atoms)> {
    let mut totals = vec![(1.0, 0)];
    for choices in alternatives {
        let none = (1.0 - choices.iter().map(|choice| choice.1).sum::<f64>(), 0);
        let values = || choices.iter().map(|&(choice, p)| (p, Atom(choice, [0, 0]).bit())).chain([none]);
        let extend =
            |&(p, chosen): &(f64, Atoms)| values().filter(|v| v.0 > 1e-9).map(move |v| (p * v.0, chosen | v.1));
        totals = totals.iter().flat_map(extend).collect();
    }
    totals
}

/// Theorem 4 and Definition 2 of Lukasiewicz, Predoiu and Stuckenschmidt.
pub fn tight(worlds: &Worlds, event: &Event, condition: Option<&Event>) -> [f64; 2] {
    let masses = |event: Event| {
        let event = Event::And(condition.cloned().into_iter().chain([event]).collect());
        let mass = |holds: &dyn Fn(&[Model]) -> bool| -> f64 {
            worlds.iter().filter(|(_, models)| holds(models)).map(|(probability, _)| probability).sum()
        };
        let surely = mass(&|models| models.iter().all(|model| model.value(&event) == 1));
        (surely, mass(&|models| models.iter().any(|model| model.value(&event) >= 0)))
    };
    let ((a, b), (c, d)) = (masses(event.clone()), masses(Event::Not(Box::new(event.clone()))));
    match (b == 0.0, d == 0.0) {
        (true, true) => [1.0, 0.0],
        (true, false) => [0.0, 0.0],
        (false, true) => [1.0, 1.0],
        (false, false) => [a / (a + d), b / (b + c)],
    }
}
