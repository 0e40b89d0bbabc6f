//! What unnamed individuals entail for named ones, as rules that need no unnamed individual.
//!
//! Each existential gets a context: a parent and its unnamed child. Rules run on the pair, and whatever they need to
//! know of the parent is assumed. A conclusion about the parent becomes a new rule, whose body is the existential's
//! trigger with the assumptions. It holds of every individual, so the contexts use it in turn.
//!
//! The sets of assumptions can be exponentially many. Small ones come first, and a limit ends the search with a gap.

use std::collections::VecDeque;

use credalign_model::{Atom, Budget, Condition, Gap, Origin, Predicate, Role, Rule, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::ontology::{Existential, Parts};
use super::relevance::Relevance;
use super::{Datalog, unary};

/// The most conclusions that are drawn or tried in all contexts together.
const WORK_LIMIT: usize = 10_000_000;
/// Those with assumptions get as much work as the others took, and this much more.
const ASSUMING_WORK: usize = 300_000;

/// What may hold in a context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Claim {
    Child(Predicate),
    /// From the parent to the child.
    Edge(Role),
    Parent(Predicate),
    Clash,
}

/// Classes of the parent, sorted.
type Assumptions = SmallVec<[Predicate; 4]>;

/// A rule, with its variables bound to the parent and the child.
struct Inference {
    premises: SmallVec<[Claim; 2]>,
    basis: Basis,
    conclusion: Claim,
}

/// What a conclusion rests on.
#[derive(Clone, Default)]
struct Basis {
    assumptions: Assumptions,
    /// Atoms without arguments, which depend on the choices.
    guards: SmallVec<[Predicate; 2]>,
    origins: SmallVec<[Origin; 4]>,
}

#[derive(Clone)]
struct Conclusion {
    assumptions: Assumptions,
    /// Holds when the conclusion does; none if it always does.
    guard: Option<Predicate>,
    origin: Origin,
}

/// All rules for named individuals: those of the parts, and those that stand in for the existentials.
pub(super) fn compile_away(datalog: &mut Datalog, parts: Parts, relevance: &Relevance, budget: &Budget) -> Vec<Rule> {
    let mut calculus = Calculus {
        datalog,
        existentials: &parts.existentials,
        only: parts.only.iter().copied().collect(),
        inferences: Vec::new(),
        by_premise: FxHashMap::default(),
        conclusions: FxHashMap::default(),
        holders: FxHashMap::default(),
        merges: FxHashMap::default(),
        pending: VecDeque::new(),
        unlearned: Vec::new(),
        made: Vec::new(),
        width: 0,
        deferred: Vec::new(),
        work: 0,
        limit: WORK_LIMIT,
    };
    if !parts.existentials.is_empty() {
        for rule in parts.local.iter().chain(&parts.unnamed).filter(|rule| relevance.keeps(rule)) {
            calculus.learn(rule);
        }
        let gap = calculus.saturate(budget).err();
        calculus.datalog.gaps.extend(gap);
    }
    let mut rules = parts.local;
    rules.extend(parts.named);
    rules.append(&mut calculus.made);
    rules
}

struct Calculus<'a> {
    datalog: &'a mut Datalog,
    existentials: &'a [Existential],
    only: FxHashSet<Predicate>,
    inferences: Vec<Inference>,
    by_premise: FxHashMap<Claim, Vec<usize>>,
    /// By context, which is a position in `existentials`.
    conclusions: FxHashMap<(usize, Claim), Vec<Conclusion>>,
    /// The contexts in which a claim holds.
    holders: FxHashMap<Claim, Vec<usize>>,
    /// For a context and an "at most one" restriction: the class of the parents whose one successor is this child.
    merges: FxHashMap<(usize, Predicate), Predicate>,
    pending: VecDeque<(usize, Claim, Conclusion)>,
    /// New rules that the contexts have yet to use.
    unlearned: Vec<Rule>,
    made: Vec<Rule>,
    /// The most assumptions that a conclusion may have for now. Those with more are deferred.
    width: usize,
    deferred: Vec<(usize, Claim, Basis)>,
    work: usize,
    limit: usize,
}

impl Calculus<'_> {
    fn saturate(&mut self, budget: &Budget) -> Result<(), Gap> {
        for (context, existential) in self.existentials.iter().enumerate() {
            let claims =
                [Claim::Child(existential.filler), Claim::Child(existential.sort), Claim::Edge(existential.role)];
            claims.into_iter().for_each(|claim| self.conclude(context, claim, Basis::default()));
        }
        for step in 1_usize.. {
            if self.work > self.limit {
                break;
            } else if step.is_multiple_of(1 << 14) && budget.is_spent() {
                return Err(Gap::Stopped);
            } else if let Some((context, claim, conclusion)) = self.pending.pop_front() {
                for position in 0..self.by_premise.get(&claim).map_or(0, Vec::len) {
                    self.infer(context, self.by_premise[&claim][position], Some((claim, &conclusion)));
                }
            } else if let Some(rule) = self.unlearned.pop() {
                self.learn(&rule);
            } else if self.deferred.is_empty() {
                return Ok(());
            } else {
                (self.width, self.limit) = (self.width + 1, self.limit.min(2 * self.work + ASSUMING_WORK));
                for (context, claim, basis) in std::mem::take(&mut self.deferred) {
                    self.conclude(context, claim, basis);
                }
            }
        }
        Err(Gap::Limit("reasoning about unnamed individuals passed its limit".into()))
    }

    /// Adds the inferences of a rule: with X as the child and, if it has a Y, with X as the parent.
    fn learn(&mut self, rule: &Rule) {
        for &child in [Term::X, Term::Y].iter().take(rule.variable_count()) {
            let claim = |atom: &Atom| match atom.terms[..] {
                [only] if only == child => Claim::Child(atom.predicate),
                [subject, _] => Claim::Edge(Role { property: atom.predicate, inverse: subject == child }),
                _ => Claim::Parent(atom.predicate),
            };
            let (mut premises, mut basis) =
                (SmallVec::new(), Basis { origins: smallvec![rule.origin], ..Basis::default() });
            for atom in rule.body.iter().filter_map(Condition::atom) {
                match claim(atom) {
                    _ if atom.terms.is_empty() => basis.guards.push(atom.predicate),
                    Claim::Parent(class) => basis.assumptions.push(class),
                    premise => premises.push(premise),
                }
            }
            let index = self.inferences.len();
            premises.iter().for_each(|&premise| self.by_premise.entry(premise).or_default().push(index));
            let rarest = premises.iter().map(|premise| self.holders.get(premise).map_or(&[][..], Vec::as_slice));
            let contexts = rarest.min_by_key(|contexts| contexts.len()).unwrap_or(&[]).to_vec();
            self.inferences.push(Inference {
                premises,
                basis,
                conclusion: rule.head.first().map_or(Claim::Clash, claim),
            });
            contexts.into_iter().for_each(|context| self.infer(context, index, None));
        }
    }

    /// Draws the inference from all conclusions in the context, or from those combinations that have the new one.
    fn infer(&mut self, context: usize, index: usize, new: Option<(Claim, &Conclusion)>) {
        let inference = &self.inferences[index];
        if !inference.premises.iter().all(|&premise| self.conclusions.contains_key(&(context, premise))) {
            return;
        }
        let mut bases = vec![inference.basis.clone()];
        for &premise in &inference.premises {
            let options = match new {
                Some((claim, conclusion)) if claim == premise => std::slice::from_ref(conclusion),
                _ => &self.conclusions[&(context, premise)],
            };
            self.work += bases.len() * options.len();
            if self.work > self.limit {
                return;
            }
            bases = bases.iter().flat_map(|basis| options.iter().map(|option| basis.with(option))).collect();
        }
        let claim = inference.conclusion;
        bases.into_iter().for_each(|basis| self.conclude(context, claim, basis));
    }

    fn conclude(&mut self, context: usize, claim: Claim, mut basis: Basis) {
        let claim = if claim == Claim::Child(Predicate::NOTHING) { Claim::Clash } else { claim };
        basis.assumptions.retain(|class| *class != self.existentials[context].trigger);
        basis.assumptions.sort_unstable();
        basis.assumptions.dedup();
        let covers = |known: &Conclusion| {
            known.guard.is_none() && known.assumptions.iter().all(|a| basis.assumptions.contains(a))
        };
        let known = |claim| self.conclusions.get(&(context, claim)).map_or(&[][..], Vec::as_slice);
        let is_assumed = matches!(claim, Claim::Parent(class) if basis.assumptions.contains(&class));
        self.work += known(claim).len() / 8;
        if is_assumed || known(claim).iter().any(covers) || known(Claim::Clash).iter().any(covers) {
            return;
        } else if basis.assumptions.len() > self.width {
            return self.deferred.push((context, claim, basis));
        }
        let same =
            known(claim).iter().find(|known| known.assumptions == basis.assumptions).and_then(|known| known.guard);
        let (origin, guards) =
            (self.datalog.unite(basis.origins), basis.guards.iter().map(|&guard| Atom::new(guard, [])));
        if let Some(guard) = same {
            return self.made.push(Rule::new([Atom::new(guard, [])], guards, origin));
        }
        let guard = (!basis.guards.is_empty()).then(|| self.datalog.fresh());
        self.made.extend(guard.map(|guard| Rule::new([Atom::new(guard, [])], guards, origin)));
        let origin = if guard.is_some() { Origin::Logic } else { origin };
        let conclusion = Conclusion { assumptions: basis.assumptions, guard, origin };
        let known = self.conclusions.entry((context, claim)).or_insert_with(|| {
            self.holders.entry(claim).or_default().push(context);
            Vec::new()
        });
        if guard.is_none() {
            known.retain(|weaker| !conclusion.assumptions.iter().all(|a| weaker.assumptions.contains(a)));
        }
        known.push(conclusion.clone());
        self.pass_up(context, claim, &conclusion);
        self.pending.push_back((context, claim, conclusion));
    }

    /// Makes a rule of a conclusion that says something of the parent.
    fn pass_up(&mut self, context: usize, claim: Claim, conclusion: &Conclusion) {
        let head = match claim {
            Claim::Clash => None,
            Claim::Parent(class) => Some(class),
            Claim::Child(class) if class == self.datalog.beyond => Some(class),
            Claim::Edge(role) if !role.inverse && self.only.contains(&role.property) => {
                Some(self.merge(context, role.property))
            }
            Claim::Child(_) | Claim::Edge(_) => return,
        };
        let classes = [self.existentials[context].trigger].into_iter().chain(conclusion.assumptions.iter().copied());
        let body = classes.map(|class| unary(class, Term::X)).chain(conclusion.guard.map(|guard| Atom::new(guard, [])));
        self.add(Rule::new(head.map(|class| unary(class, Term::X)), body, conclusion.origin));
    }

    /// ```text
    ///  X's child for ∃r.B is its only one    Y is its only one
    /// ──────────────────────────────────────────────────────────
    ///                    r(X, Y)    B(Y)
    /// ```
    fn merge(&mut self, context: usize, only: Predicate) -> Predicate {
        if let Some(&known) = self.merges.get(&(context, only)) {
            return known;
        }
        let (parents, existential) = (self.datalog.fresh(), self.existentials[context]);
        self.merges.insert((context, only), parents);
        let class = (existential.filler != existential.sort).then(|| unary(existential.filler, Term::Y));
        for head in class.into_iter().chain([Atom::of_role(existential.role, Term::X, Term::Y)]) {
            self.add(Rule::new([head], [unary(parents, Term::X), Atom::new(only, [Term::X, Term::Y])], Origin::Logic));
        }
        parents
    }

    fn add(&mut self, rule: Rule) {
        self.unlearned.push(rule.clone());
        self.made.push(rule);
    }
}

impl Basis {
    fn with(&self, conclusion: &Conclusion) -> Self {
        let mut basis = self.clone();
        basis.assumptions.extend_from_slice(&conclusion.assumptions);
        basis.guards.extend(conclusion.guard);
        basis.origins.push(conclusion.origin);
        basis
    }
}
