//! dl-atoms, answered by a private copy of the ontologies' rules for each list of inputs (Lukasiewicz, Probabilistic
//! Description Logic Programs; Pührer, Heymans and Eiter).

use credalign_model::{
    Atom, Condition, DlAtom, DlInput, DlQuestion, Gap, Operator, Origin, Predicate, Rule, Symbols, Term,
};
use rustc_hash::FxHashMap;

use super::relevance::Relevance;
use super::{Datalog, Fact, Goal, equality, unary, variables};
use crate::Semantics;

/// Replaces each dl-atom in `rules` by an auxiliary atom. `datalog` holds the rules and facts of the ontologies.
pub(super) fn expand(datalog: &mut Datalog, rules: &mut Vec<Rule>, semantics: Semantics, symbols: &Symbols) {
    let is_dl_atom = |condition: &Condition| matches!(condition, Condition::Dl(..));
    if !rules.iter().flat_map(|rule| &rule.body).any(is_dl_atom) {
        return;
    }
    let mut ontology = datalog.rules.clone();
    ontology.extend(equality::rules(datalog, &datalog.rules, &Goal::default(), symbols));
    let facts = datalog.facts.clone();
    let mut expander = Expander { datalog, symbols, ontology, facts, views: FxHashMap::default(), made: Vec::new() };
    let (mut answers, mut confined) = (FxHashMap::default(), Vec::new());
    for condition in rules.iter_mut().flat_map(|rule| &mut rule.body) {
        let Condition::Dl(holds, atom) = condition else { continue };
        // An input that clashes makes `not DL[…]` false under every semantics.
        let tolerant = *holds && semantics == Semantics::Tolerant;
        let key = (atom.inputs.clone(), atom.question, tolerant);
        let answer = *answers.entry(key).or_insert_with(|| expander.answer(atom, tolerant));
        confined
            .extend(atom.inputs.iter().filter(|it| it.operator == Operator::Confine).map(|it| (it.predicate, answer)));
        let atom = Atom::new(answer, atom.terms.iter().copied());
        *condition = if *holds { Condition::Holds(atom) } else { Condition::Not(atom) };
    }
    rules.append(&mut expander.made);
    if semantics.has_answer_sets() {
        report_loops_through_confinement(datalog, rules, &confined);
    }
}

/// `?=` is read as default negation. That is exact unless the lent predicate depends on the dl-atom itself.
fn report_loops_through_confinement(datalog: &mut Datalog, rules: &[Rule], confined: &[(Predicate, Predicate)]) {
    let whole = Datalog { rules: [datalog.rules.as_slice(), rules].concat(), facts: Vec::new(), ..datalog.clone() };
    let loops = |&(lent, answer): &(Predicate, Predicate)| {
        Relevance::of(&whole, &Goal { predicates: Some(vec![lent]), ..Goal::default() }).has(answer)
    };
    if confined.iter().any(loops) {
        let text = "a predicate lent with ?= depends on its own dl-atom, so answer sets that only the FLP reduct allows are missed";
        datalog.gaps.push(Gap::Limit(text.into()));
    }
}

/// The ontologies with some inputs added.
#[derive(Clone)]
struct View {
    /// Its predicate `n` is number `offset + n`.
    offset: u32,
    /// Holds if it is inconsistent.
    clash: Atom,
    rules: Vec<Rule>,
}

struct Expander<'a> {
    datalog: &'a mut Datalog,
    symbols: &'a Symbols,
    ontology: Vec<Rule>,
    facts: Vec<Fact>,
    views: FxHashMap<Vec<DlInput>, View>,
    made: Vec<Rule>,
}

impl Expander<'_> {
    /// The predicate that holds of the arguments for which the dl-atom does.
    fn answer(&mut self, atom: &DlAtom, tolerant: bool) -> Predicate {
        let answer = Atom::new(self.datalog.fresh(), variables(atom.terms.len()));
        self.datalog.spellings.insert(answer.predicate, self.symbols.spell_dl(atom));
        let view = self.view(&atom.inputs);
        let entailed = self.entailed(&view, atom);
        let derive = |from: Atom| Rule::new([answer.clone()], [from], Origin::Logic);
        if tolerant && !atom.inputs.is_empty() {
            let plain = self.view(&[]);
            let plainly_entailed = self.entailed(&plain, atom);
            self.made.extend([derive(entailed).and(Condition::Not(view.clash)), derive(plainly_entailed)]);
        } else {
            self.made.extend([derive(entailed), derive(view.clash)]);
        }
        answer.predicate
    }

    fn is_sort(&self, predicate: Predicate) -> bool {
        [Predicate::THING, self.datalog.literal, self.datalog.any, self.datalog.beyond].contains(&predicate)
    }

    fn shift(&self, predicate: Predicate, offset: u32) -> Predicate {
        if self.is_sort(predicate) { predicate } else { Predicate(predicate.0 + offset) }
    }

    fn view(&mut self, inputs: &[DlInput]) -> View {
        if let Some(view) = self.views.get(inputs) {
            return view.clone();
        }
        let atoms =
            self.ontology.iter().flat_map(|rule| rule.head.iter().chain(rule.body.iter().filter_map(Condition::atom)));
        let used = atoms.map(|atom| atom.predicate).chain(self.facts.iter().map(|fact| fact.predicate));
        let count = used.map(|predicate| predicate.0 + 1).fold(self.symbols.predicates().len() as u32, u32::max);
        let offset = self.datalog.predicates;
        self.datalog.predicates += count;
        let clash = Atom::new(self.datalog.fresh(), []);
        let mut rules = self.ontology.clone();
        let lent = inputs.iter().filter(|input| input.operator == Operator::Add);
        if self.ontology.iter().flat_map(|rule| &rule.head).any(|head| head.predicate == Predicate::SAME_AS) {
            let lent = lent.map(|input| (input.entity, self.symbols.kind(input.entity).arity()));
            rules.extend(equality::congruence(Predicate::SAME_AS, lent));
        }
        for rule in &mut rules {
            let body = rule
                .body
                .iter_mut()
                .filter_map(|part| if let Condition::Holds(atom) = part { Some(atom) } else { None });
            body.chain(&mut rule.head).for_each(|atom| atom.predicate = self.shift(atom.predicate, offset));
            if rule.head.is_empty() {
                rule.head.push(clash.clone());
            }
        }
        for input in inputs {
            let terms = variables(self.symbols.kind(input.entity).arity());
            let (entity, lent) =
                (Atom::new(self.shift(input.entity, offset), terms.clone()), Atom::new(input.predicate, terms));
            match input.operator {
                Operator::Add => self.made.push(Rule::new([entity], [lent], Origin::Logic)),
                Operator::Deny => rules.push(Rule::new([clash.clone()], [entity, lent], Origin::Logic)),
                Operator::Confine => {
                    let named = lent.terms.iter().map(|&term| unary(self.datalog.any, term));
                    let body: Vec<Atom> = [entity].into_iter().chain(named).collect();
                    rules.push(Rule::new([clash.clone()], body, Origin::Logic).and(Condition::Not(lent)));
                }
            }
        }
        let facts: Vec<Fact> =
            self.facts.iter().map(|fact| Fact { predicate: self.shift(fact.predicate, offset), ..*fact }).collect();
        self.datalog.facts.extend(facts);
        self.made.extend(rules.iter().cloned());
        self.views.entry(inputs.to_vec()).or_insert(View { offset, clash, rules }).clone()
    }

    /// An atom over the first variables that holds where the view, if it is consistent, entails the question.
    fn entailed(&mut self, view: &View, atom: &DlAtom) -> Atom {
        let (arity, shift) = (atom.terms.len(), |this: &Self, predicate| this.shift(predicate, view.offset));
        match atom.question {
            DlQuestion::Member(entity) => Atom::new(shift(self, entity), variables(arity)),
            DlQuestion::NonMember(entity) => {
                let mut supposed = self.suppose(view, arity);
                let fact = supposed.atom(self.datalog, &Atom::new(shift(self, entity), variables(arity)), 0);
                let individual = unary(Predicate::THING, Term::X);
                self.made.push(Rule::new([fact], [individual], Origin::Logic));
                supposed.atom(self.datalog, &view.clash, 0)
            }
            DlQuestion::Inclusion(sub, sup) => self.included(view, shift(self, sub), shift(self, sup)),
        }
    }

    /// Supposes that a new individual is in `sub`, and looks for it in `sup` or for a clash.
    fn included(&mut self, view: &View, sub: Predicate, sup: Predicate) -> Atom {
        let someone = self.datalog.witness();
        let (mut supposed, answer) = (self.suppose(view, 0), Atom::new(self.datalog.fresh(), []));
        let [sub, thing, sup] = [sub, Predicate::THING, sup].map(|class| unary(class, Term::Constant(someone)));
        for fact in [sub, thing] {
            self.made.push(Rule::new([supposed.atom(self.datalog, &fact, 0)], [], Origin::Logic));
        }
        for outcome in [&sup, &view.clash] {
            self.made.push(Rule::new([answer.clone()], [supposed.atom(self.datalog, outcome, 0)], Origin::Logic));
        }
        answer
    }

    /// Rules that derive what follows in the view from one more fact, which `parameters` extra arguments name.
    fn suppose(&mut self, view: &View, parameters: usize) -> Supposed {
        let mut supposed = Supposed { parameters, names: FxHashMap::default() };
        for rule in &view.rules {
            let first = rule.variable_count() as u32;
            let head = supposed.atom(self.datalog, &rule.head[0], first);
            let is_open = |&position: &usize| {
                rule.body[position]
                    .positive()
                    .is_some_and(|atom| !atom.terms.is_empty() && atom.predicate != self.datalog.any)
            };
            let open: Vec<usize> = (0..rule.body.len()).filter(is_open).collect();
            if open.len() > MAX_SUPPOSED {
                self.datalog
                    .gaps
                    .push(Gap::Limit("a dl-atom left out a rule of the ontologies with too long a body".into()));
                continue;
            }
            // Each non-empty subset of the body may rest on the supposed fact.
            for subset in 1..1_u32 << open.len() {
                let mut body = rule.body.clone();
                for (_, &position) in open.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1) {
                    if let Condition::Holds(atom) = &mut body[position] {
                        *atom = supposed.atom(self.datalog, atom, first);
                    }
                }
                self.made.push(Rule { head: [head.clone()].into(), body, ..*rule });
            }
        }
        supposed
    }
}

/// The longest body whose subsets are spelled out.
const MAX_SUPPOSED: usize = 10;

/// The predicates for what follows from a supposed fact.
struct Supposed {
    parameters: usize,
    names: FxHashMap<Predicate, Predicate>,
}

impl Supposed {
    /// The atom under the supposition that the variables from `first` on name.
    fn atom(&mut self, datalog: &mut Datalog, atom: &Atom, first: u32) -> Atom {
        let predicate = *self.names.entry(atom.predicate).or_insert_with(|| datalog.fresh());
        let parameters = (first..first + self.parameters as u32).map(Term::Variable);
        Atom::new(predicate, parameters.chain(atom.terms.iter().copied()))
    }
}
