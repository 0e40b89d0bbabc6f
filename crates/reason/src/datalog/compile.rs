//! The steps from a knowledge base and a program to Datalog.

use credalign_horn::normalise;
use credalign_model::{
    Atom, Axiom, AxiomId, Budget, Condition, Constant, KnowledgeBase, Namesakes, Origin, Predicate, Program, Reach,
    Rule, Symbols, Term, Theory, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ontology::{self, Parts};
use super::relevance::Relevance;
use super::{
    Datalog, Fact, defeasible, disjunction, dl_atoms, equality, guards, has_blank_nodes, rollup, unary, unnamed,
};
use crate::Semantics;

/// What the program will be asked. Rules that cannot matter to it are left out.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    /// The predicates of interest; `None` for all.
    pub predicates: Option<Vec<Predicate>>,
    /// Whether consistency is of interest too.
    pub constraints: bool,
    /// Some classes that are known to be satisfiable in the ontologies alone, sorted.
    pub satisfiable: Vec<Predicate>,
    /// The semantics.
    pub semantics: Semantics,
    /// Whether unions in the ontologies become disjunctive rules.
    pub disjunction: bool,
    /// When to stop. That leaves a [`Gap::Stopped`](credalign_model::Gap::Stopped).
    pub budget: Budget,
}

/// Compiles the ontologies, the data and the program into plain rules. `symbols` extends those of `kb`.
pub fn compile(kb: &KnowledgeBase, symbols: &Symbols, program: &Program, goal: &Goal) -> Datalog {
    let (mut switches, mut conditions, mut rules) = (Vec::new(), Vec::new(), Vec::new());
    for rule in &program.rules {
        match (rule.reach == Reach::Unnamed).then(|| rollup::axiom(rule, symbols)).flatten() {
            Some((axiom, condition)) => {
                switches.push(vec![axiom]);
                conditions.push(Rule { head: [].into_iter().collect(), body: condition, ..rule.clone() });
            }
            None => rules.push(rule.clone()),
        }
    }
    let (switches, conditions) = guards::unite_switches(switches, conditions);
    let (mut datalog, mut parts) = read_axioms(kb, symbols, program, switches, conditions, &mut rules);
    let has_dl_atoms = rules.iter().flat_map(|rule| &rule.body).any(|part| matches!(part, Condition::Dl(..)));
    if goal.disjunction {
        disjunction::add(&mut datalog, &mut parts, kb, symbols, has_dl_atoms);
    }
    name_choices(&mut datalog, program, symbols, &mut rules);
    let mut rules = guards::factor(&mut datalog, rules);
    rules.extend(classical_constraints(symbols));
    defeasible::add(&mut datalog, &mut parts, &mut rules, symbols);

    let goal = &Goal { constraints: goal.constraints || !datalog.selectable.is_empty(), ..goal.clone() };
    let everything = Goal { constraints: true, ..Goal::default() };
    let relevance =
        Relevance::with_existentials(&datalog, &parts, &rules, if has_dl_atoms { &everything } else { goal });
    let cells_spare_unnamed = program.rules.iter().all(|rule| rule.reach == Reach::Named);
    relevance.prune_existentials(&mut parts, &datalog, goal, if cells_spare_unnamed { &goal.satisfiable } else { &[] });
    datalog.rules = unnamed::compile_away(&mut datalog, parts, &relevance, &goal.budget);
    let (plain, mut disjunctive) = datalog.rules.drain(..).partition(|rule| rule.head.len() < 2);
    datalog.rules = plain;
    dl_atoms::expand(&mut datalog, &mut rules, goal.semantics, symbols);
    datalog.rules.append(&mut disjunctive);
    datalog.rules.append(&mut rules);
    let equality = equality::rules(&datalog, &datalog.rules, goal, symbols);
    datalog.rules.extend(equality);

    let any = datalog.any;
    datalog.rules.iter_mut().for_each(|rule| bind_free_variables(rule, any));
    let relevance = Relevance::of(&datalog, goal);
    datalog.rules.retain(|rule| relevance.keeps(rule));
    datalog.facts.retain(|fact| relevance.has(fact.predicate));
    datalog
}

/// The axioms, and the rules that act as axioms, as clauses. Each switch gets a guard, defined in `rules`.
fn read_axioms(
    kb: &KnowledgeBase,
    symbols: &Symbols,
    program: &Program,
    mut switches: Vec<Vec<Axiom>>,
    conditions: Vec<Vec<Rule>>,
    rules: &mut Vec<Rule>,
) -> (Datalog, Parts) {
    // One more switch, which stays off, shows the literals of the rules to the data ranges.
    let literals = constants_of(program).filter(|&constant| symbols.as_literal(constant).is_some());
    switches.push(literals.map(|literal| Axiom::PropertyAssertion(Predicate::SAME_AS, literal, literal)).collect());
    let related = related_names(kb, symbols, program);
    let may_merge = !related.is_empty() || has_blank_nodes(symbols);
    let namesakes = Namesakes::from_pairs(related);
    let fixed: Vec<(AxiomId, &Axiom)> = kb.numbered().collect();
    let mut normal = normalise(Theory { symbols, fixed: &fixed, switches: &switches, namesakes: &namesakes });
    normal.unfold_chains();
    let [literal, any, beyond] = [0, 1, 2].map(|offset| Predicate(normal.concepts + offset));
    let mut datalog = Datalog {
        rules: Vec::new(),
        facts: Vec::new(),
        alternatives: Vec::new(),
        literal,
        any,
        gaps: std::mem::take(&mut normal.gaps),
        beyond,
        selectable: FxHashSet::default(),
        spellings: FxHashMap::default(),
        namesakes,
        predicates: normal.concepts + 3,
        constants: symbols.constants().len() as u32,
        several: Vec::new(),
    };
    let mut guards = Vec::new();
    for alternatives in conditions {
        let guard = Atom::new(datalog.fresh(), []);
        let define = |rule| Rule { head: [guard.clone()].into(), reach: Reach::Named, ..rule };
        rules.extend(alternatives.into_iter().map(define));
        guards.push(guard);
    }
    let parts = ontology::translate(&mut datalog, &normal.clauses, &guards, may_merge, symbols);
    forget_loose_blank_nodes(&mut datalog, kb);
    (datalog, parts)
}

/// Ontologies in OBO's style type thousands of blank nodes that only hold annotations. They are no answer to a query.
fn forget_loose_blank_nodes(datalog: &mut Datalog, kb: &KnowledgeBase) {
    let is_blank = |constant: &Constant| {
        constant.index() < kb.symbols.constants().len() && matches!(kb.symbols.value(*constant), Value::Blank(_))
    };
    let matters = |fact: &&Fact| {
        fact.object.is_some() || matches!(fact.origin, Origin::Axiom(id) if kb.source(id).ontology.is_none())
    };
    let kept: FxHashSet<Constant> =
        datalog.facts.iter().filter(matters).flat_map(Fact::constants).filter(is_blank).collect();
    datalog.facts.retain(|fact| !is_blank(&fact.subject) || kept.contains(&fact.subject));
}

fn constants_of(program: &Program) -> impl Iterator<Item = Constant> {
    let choices = program.alternatives.iter().flat_map(|alternative| &alternative.choices);
    let terms = program.rules.iter().flat_map(Rule::terms).chain(choices.flat_map(|(atom, _)| atom.terms.clone()));
    terms.filter_map(Term::constant)
}

/// The pairs of names that `owl:sameAs` may relate.
fn related_names(kb: &KnowledgeBase, symbols: &Symbols, program: &Program) -> Vec<(Constant, Constant)> {
    let mut pairs = Vec::new();
    for (_, axiom) in kb.numbered() {
        if let Axiom::SameIndividual(names) = axiom {
            pairs.extend(names.windows(2).map(|pair| (pair[0], pair[1])));
        }
    }
    let choices = program.alternatives.iter().flat_map(|alternative| alternative.choices.iter().map(|(atom, _)| atom));
    let heads = program.rules.iter().flat_map(|rule| &rule.head);
    for atom in heads.chain(choices).filter(|atom| atom.predicate == Predicate::SAME_AS) {
        if let [Term::Constant(a), Term::Constant(b)] = atom.terms[..] {
            pairs.push((a, b));
        } else {
            // A rule with variables may relate any two individuals.
            let individuals: Vec<_> = symbols.constants().filter(|&c| symbols.as_literal(c).is_none()).collect();
            return individuals.windows(2).map(|pair| (pair[0], pair[1])).collect();
        }
    }
    pairs
}

/// Copies the alternatives, with an auxiliary atom for each choice that has arguments.
fn name_choices(datalog: &mut Datalog, program: &Program, symbols: &Symbols, rules: &mut Vec<Rule>) {
    for mut alternative in program.alternatives.iter().cloned() {
        for (choice, _) in alternative.choices.iter_mut().filter(|(choice, _)| !choice.terms.is_empty()) {
            let name = Atom::new(datalog.fresh(), []);
            datalog.spellings.insert(name.predicate, symbols.spell_atom(choice));
            rules.push(Rule::new([std::mem::replace(choice, name.clone())], [name], alternative.origin));
        }
        datalog.alternatives.push(alternative);
    }
}

/// `:- p(X), -p(X).`
fn classical_constraints(symbols: &Symbols) -> impl Iterator<Item = Rule> {
    symbols.predicates().filter_map(|negation| {
        let atom = |predicate| Atom::new(predicate, super::variables(symbols.kind(negation).arity()));
        Some(Rule::new([], [atom(symbols.negated(negation)?), atom(negation)], Origin::Logic))
    })
}

/// Lets each variable that no positive atom binds range over all constants.
fn bind_free_variables(rule: &mut Rule, any: Predicate) {
    loop {
        let positive = || rule.body.iter().filter_map(Condition::positive);
        let is_free = |term: &Term| term.variable().is_some() && !positive().any(|atom| atom.terms.contains(term));
        let Some(free) = rule.terms().find(is_free) else { return };
        rule.body.push(Condition::Holds(unary(any, free)));
    }
}
