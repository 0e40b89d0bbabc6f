//! Grounding from the facts upwards: each atom that may hold fires the rules that it completes.

use std::collections::VecDeque;

use credalign_model::{Budget, Condition, Constant, Diagnostic, Origin, Predicate, Rule, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::atoms::{AtomId, Binding, UNBOUND, substitute, unify};
use super::join::{Join, Positions};
use super::{Ground, Status, Stored, Twins, distribution};
use crate::graph::Lists;
use crate::{Datalog, Stop};

/// The most ground rules. They take about 4 GB.
pub const MAX_RULES: usize = 30_000_000;

/// The predicate of the picks. Its argument is the number of the atom that is picked.
const PICK: Predicate = Predicate(u32::MAX - 1);

/// What becomes of a lone choice with probability 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folding {
    /// It is a fact.
    Fold,
    /// It stays a choice, so that one can ask what would hold without it.
    Keep,
}

/// Grounds the program for the leaders of the twins.
///
/// # Errors
/// If there are more than [`MAX_RULES`] ground rules, or the budget is spent.
pub fn ground(
    datalog: &Datalog,
    symbols: &Symbols,
    twins: &Twins,
    folding: Folding,
    budget: &Budget,
) -> Result<Ground, Diagnostic> {
    budget.report(format_args!("grounding"));
    let mut grounder = Grounder {
        datalog,
        symbols,
        budget,
        ground: Ground::default(),
        queue: VecDeque::new(),
        found: Vec::new(),
        steps: 0,
    };
    grounder.add_choices(folding);
    grounder.add_facts(twins);
    if let Err(rule) = grounder.saturate() {
        return Err(if budget.is_spent() {
            Diagnostic::new("stopped before the rules were grounded").hint("allow more time with --timeout")
        } else {
            let head = rule.head.first().map(|head| head.predicate).filter(|p| p.index() < symbols.predicates().len());
            let culprit =
                head.map(|head| format!(", the last of them for `{}`", symbols.spell(head))).unwrap_or_default();
            Diagnostic::new(format!("the rules have more than {MAX_RULES} ground instances{culprit}"))
                .hint("bind each variable by a positive atom, ask about less data, or use --database")
        });
    }
    let mut ground = grounder.ground;
    let heads = (0..).zip(ground.rules()).flat_map(|(id, rule)| rule.heads.iter().map(move |&head| (head, id)));
    ground.by_head = Lists::from_pairs(ground.atoms.count(), heads);
    Ok(ground)
}

struct Grounder<'a> {
    datalog: &'a Datalog,
    symbols: &'a Symbols,
    budget: &'a Budget,
    ground: Ground,
    /// Atoms that have yet to fire rules. Certain ones come first, since they make other rules needless.
    queue: VecDeque<AtomId>,
    found: Vec<Constant>,
    steps: u64,
}

/// Positive body atoms, as (rule, position), by their predicate and their first constant with its place.
type Triggers = FxHashMap<(Predicate, Option<(usize, Constant)>), Vec<(u32, u32)>>;

impl<'a> Grounder<'a> {
    fn add_choices(&mut self, folding: Folding) {
        for (alternative, source) in (0..).zip(&self.datalog.alternatives) {
            let probabilities = distribution(source);
            let folds = folding == Folding::Fold || source.choices.len() > 1;
            for ((value, (choice, _)), &probability) in (0..).zip(&source.choices).zip(&probabilities) {
                let atom = self.atom(choice.predicate, &[]);
                if probability == 1.0 && folds {
                    self.raise(atom, Status::Certain);
                } else if probability > 0.0 {
                    self.raise(atom, Status::Choice { alternative, value });
                }
            }
            self.ground.alternatives.push(probabilities);
        }
    }

    fn add_facts(&mut self, twins: &Twins) {
        let datalog = self.datalog;
        for fact in datalog.facts.iter().filter(|fact| twins.leads(fact.subject)) {
            let atom = self.atom(fact.predicate, &fact.constants().collect::<Binding>());
            self.add(&[atom], &[], &[], fact.origin);
        }
        let bodies = datalog.rules.iter().flat_map(|rule| &rule.body).filter_map(Condition::atom);
        let used: FxHashSet<Predicate> = bodies.map(|atom| atom.predicate).chain([Predicate::THING]).collect();
        for constant in self.symbols.constants().filter(|&constant| twins.leads(constant)) {
            let sort = if self.symbols.as_literal(constant).is_some() { datalog.literal } else { Predicate::THING };
            for predicate in [sort, datalog.any].into_iter().filter(|predicate| used.contains(predicate)) {
                let atom = self.atom(predicate, &[constant]);
                self.add(&[atom], &[], &[], Origin::Logic);
            }
        }
    }

    /// Fires rules until no new atom may hold; or gives the rule at which it had to stop.
    fn saturate(&mut self) -> Result<(), &'a Rule> {
        let rules = &self.datalog.rules;
        let unbound: Vec<Binding> = rules.iter().map(|rule| smallvec![UNBOUND; rule.variable_count()]).collect();
        let mut triggers = Triggers::default();
        for (index, rule) in (0..).zip(rules) {
            for (position, atom) in (0..).zip(&rule.body).filter_map(|(at, part)| Some((at, part.positive()?))) {
                let key = atom.terms.iter().enumerate().find_map(|(at, term)| Some((at, term.constant()?)));
                triggers.entry((atom.predicate, key)).or_default().push((index, position));
            }
            if rule.body.iter().all(|part| part.positive().is_none()) {
                self.fire(rule, (AtomId::MAX, u32::MAX), &unbound[index as usize]).map_err(|Stop| rule)?;
            }
        }
        let keyed: FxHashSet<Predicate> =
            triggers.keys().filter_map(|&(predicate, key)| key.map(|_| predicate)).collect();
        while let Some(atom) = self.queue.pop_front() {
            if !self.ground.atoms.list(atom) {
                continue;
            }
            let (predicate, arguments) =
                (self.ground.atoms.predicate(atom), Binding::from(self.ground.atoms.arguments(atom)));
            let keys = arguments.iter().copied().enumerate().filter(|_| keyed.contains(&predicate)).map(Some);
            for &(index, position) in keys.chain([None]).filter_map(|key| triggers.get(&(predicate, key))).flatten() {
                let rule = &rules[index as usize];
                let terms = rule.body[position as usize].atom().map_or(&[][..], |atom| &atom.terms);
                if let Some(binding) = unify(terms, &arguments, &unbound[index as usize]) {
                    self.fire(rule, (atom, position), &binding).map_err(|Stop| rule)?;
                }
            }
        }
        Ok(())
    }

    fn fire(&mut self, rule: &Rule, new: (AtomId, u32), binding: &[Constant]) -> Result<(), Stop> {
        let mut found = std::mem::take(&mut self.found);
        let mut join = Join {
            datalog: self.datalog,
            symbols: self.symbols,
            budget: self.budget,
            atoms: &self.ground.atoms,
            rule,
            new,
            found: &mut found,
            count: 0,
            room: MAX_RULES.checked_sub(self.ground.rules.len()).ok_or(Stop)?,
            steps: &mut self.steps,
        };
        join.extend(
            &(0..rule.body.len() as u32).filter(|&position| position != new.1).collect::<Positions>(),
            binding,
        )?;
        for index in 0..join.count {
            self.instantiate(rule, &found[index * binding.len()..][..binding.len()]);
        }
        found.clear();
        self.found = found;
        Ok(())
    }

    fn instantiate(&mut self, rule: &Rule, binding: &[Constant]) {
        let [mut heads, mut positive, mut negative] = [(); 3].map(|()| SmallVec::<[AtomId; 4]>::new());
        heads.extend(rule.head.iter().map(|atom| self.atom(atom.predicate, &substitute(atom, binding))));
        if heads.iter().any(|&head| self.ground.status(head) == Status::Certain) {
            return;
        }
        for (condition, atom) in rule.body.iter().filter_map(|condition| Some((condition, condition.atom()?))) {
            let part = if condition.positive().is_some() { &mut positive } else { &mut negative };
            part.push(self.atom(atom.predicate, &substitute(atom, binding)));
        }
        if rule.head.first().is_some_and(|head| self.datalog.selectable.contains(&head.predicate)) {
            let pick = self.atom(PICK, &[Constant(heads[0])]);
            self.ground.status[pick as usize] = Status::Pick;
            positive.push(pick);
        }
        heads.sort_unstable();
        heads.dedup();
        if !heads.iter().any(|head| positive.contains(head)) {
            self.add(&heads, &positive, &negative, rule.origin);
        }
    }

    fn add(&mut self, heads: &[AtomId], positive: &[AtomId], negative: &[AtomId], origin: Origin) {
        let ground = &mut self.ground;
        let is_certain = |atom: &AtomId| ground.status(*atom) == Status::Certain;
        if heads.iter().chain(negative).any(is_certain) {
            return;
        }
        let certain = heads.len() == 1 && negative.is_empty() && positive.iter().all(is_certain);
        ground.constraints.extend(heads.is_empty().then_some(ground.rules.len() as u32));
        let cuts = [&[], heads, positive, negative].map(|part| {
            ground.literals.extend_from_slice(part);
            ground.literals.len() as u32
        });
        ground.rules.push(Stored { cuts, origin });
        heads.iter().for_each(|&head| self.raise(head, if certain { Status::Certain } else { Status::Possible }));
    }

    fn atom(&mut self, predicate: Predicate, arguments: &[Constant]) -> AtomId {
        let atom = self.ground.atoms.intern(predicate, arguments);
        self.ground.status.resize(self.ground.atoms.count(), Status::Absent);
        atom
    }

    fn raise(&mut self, atom: AtomId, status: Status) {
        match (status, self.ground.status(atom)) {
            (Status::Certain, _) => self.queue.push_front(atom),
            (_, Status::Absent) => self.queue.push_back(atom),
            _ => return,
        }
        self.ground.status[atom as usize] = status;
    }
}
