//! The search for a model: apply rules, guess where they leave a choice, and jump back from a clash to the latest guess
//! that it rests on.

mod blocking;
mod data;
mod expansion;
mod keys;
mod merging;
mod propagation;

use credalign_model::{Budget, Constant, Gap, Switch};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Graph, Mark, NodeId};
use crate::reason::{Premise, Reason};
use crate::rules::{Assertion, Atom, Rules, Tag};

const MOST_BYTES: usize = 2 << 30;
const STEPS_BETWEEN_CHECKS: u64 = 1 << 12;
/// After so many clashes that involve shared successors, sharing is given up without waiting for proof that it fails.
const MOST_DOUBTS: u32 = 30;

/// What a model must hold.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    /// A member of this class.
    pub member: Option<Atom>,
    pub assertions: &'a [(Assertion, Reason)],
}

pub enum Outcome {
    /// There is a model. It stays one as long as these switches are off.
    Model(Vec<Switch>),
    /// These axioms and switches, sorted, leave none.
    Clash(Vec<Reason>),
    /// A nominal came up whose individual is not in the goal.
    NeedsIndividuals,
    Unknown(Gap),
}

/// What outlasts one search.
#[derive(Debug, Default)]
pub struct Memory {
    graph: Graph,
    /// By node, as of the last review.
    blocked: Vec<bool>,
    /// The at-least restrictions whose successors are no longer shared.
    pub unshared: FxHashSet<Atom>,
    /// Whether sorted data ranges have a value in common.
    inhabited: FxHashMap<Vec<u32>, bool>,
    /// The steps of all searches.
    pub steps: u64,
    /// The most that they may take if there is no deadline.
    pub most_steps: u64,
    /// By atom: axioms and switches that are known to leave the class empty.
    pub lemmas: Vec<Option<Box<[Reason]>>>,
}

impl Memory {
    /// The atoms that hold of something in the model that was just found.
    pub fn inhabited_atoms(&self) -> impl Iterator<Item = Atom> {
        let nodes = self.graph.nodes().filter(|&node| self.graph[node].is_alive() && !self.blocked[node.index()]);
        nodes.flat_map(|node| &self.graph[node].label).copied()
    }
}

/// Why rules stop being applied.
#[derive(Clone, Copy, Debug)]
enum Halt {
    Clash(Reason),
    Model,
    NeedsIndividuals,
    Stopped,
    TooLarge,
    TooLong,
    /// Data values could not be counted or compared.
    Undecided,
}

type Step<T = ()> = Result<T, Halt>;

#[derive(Clone, Copy, Debug)]
enum Guess {
    Member(NodeId, Atom),
    Same(NodeId, NodeId),
}

pub struct Search<'a> {
    rules: &'a Rules,
    on: &'a [bool],
    budget: &'a Budget,
    memory: &'a mut Memory,
    graph: Graph,
    /// The open guesses, each with the state before it.
    guesses: Vec<(Guess, Mark)>,
    /// The switches that would have had an effect if they were on.
    skipped: Vec<Switch>,
    /// How often each atom was guessed in vain.
    failures: FxHashMap<Atom, u32>,
    doubts: u32,
    steps: u64,
    next_check: u64,
}

impl<'a> Search<'a> {
    pub fn run(
        rules: &'a Rules,
        memory: &'a mut Memory,
        goal: Goal<'_>,
        on: &'a [bool],
        budget: &'a Budget,
    ) -> Outcome {
        let graph = std::mem::take(&mut memory.graph);
        let (guesses, skipped, failures) = Default::default();
        let mut search =
            Self { rules, on, budget, memory, graph, guesses, skipped, failures, doubts: 0, steps: 0, next_check: 0 };
        let outcome = search.decide(goal);
        search.memory.steps += search.steps;
        search.memory.graph = search.graph;
        outcome
    }

    fn decide(&mut self, goal: Goal<'_>) -> Outcome {
        let mut step = self.start(goal);
        loop {
            let limit = |text: &str| Outcome::Unknown(Gap::Limit(text.into()));
            step = match step {
                Ok(()) => self.advance(),
                Err(Halt::Clash(reason)) => {
                    let mut premises = self.graph.reasons.unfold(reason);
                    match (self.suspect(&premises), premises.last().and_then(|last| last.premise())) {
                        (Some(restriction), _) => {
                            self.memory.unshared.insert(restriction);
                            self.start(goal)
                        }
                        (None, Some(Premise::Guess(depth))) => {
                            premises.pop();
                            self.refute(depth as usize, premises)
                        }
                        _ => return Outcome::Clash(premises),
                    }
                }
                Err(Halt::Model) => {
                    self.skipped.sort_unstable();
                    self.skipped.dedup();
                    return Outcome::Model(std::mem::take(&mut self.skipped));
                }
                Err(Halt::NeedsIndividuals) => return Outcome::NeedsIndividuals,
                Err(Halt::Stopped) => return Outcome::Unknown(Gap::Stopped),
                Err(Halt::TooLarge) => return limit("a model outgrew the memory that the full check may use"),
                Err(Halt::Undecided) => {
                    return limit("the values of some data ranges could not be counted or compared");
                }
                Err(Halt::TooLong) => {
                    return limit("the full check gave up on a hard case; with a timeout it goes on until that ends");
                }
            };
        }
    }

    /// Begins again with a graph that holds only the goal.
    fn start(&mut self, goal: Goal<'_>) -> Step {
        self.graph.roll_back(Mark::default());
        self.guesses.clear();
        self.skipped.clear();
        self.doubts = 0;
        for &(assertion, origin) in goal.assertions {
            if self.is_on(origin) {
                self.assert(assertion, origin)?;
            }
        }
        if let Some(class) = goal.member {
            let member = self.graph.add_node(None, Atom::THING);
            self.graph.add(member, class, Reason::NONE, Reason::NONE);
        }
        Ok(())
    }

    fn assert(&mut self, assertion: Assertion, origin: Reason) -> Step {
        match assertion {
            Assertion::Member(individual, atom) => {
                let node = self.individual(individual)?;
                self.graph.add(node, atom, origin, Reason::NONE);
            }
            Assertion::Edge(from, role, to) => {
                let (from, to) = (self.individual(from)?, self.individual(to)?);
                self.graph.connect(from, role, to, origin, Reason::NONE);
            }
            Assertion::Tagged(individual, tag) => {
                let node = self.individual(individual)?;
                self.graph.tag(node, tag, origin).map_err(Halt::Clash)?;
            }
            Assertion::Same(first, second) => {
                let (first, second) = (self.individual(first)?, self.individual(second)?);
                self.merge(first, second, origin)?;
            }
        }
        Ok(())
    }

    fn individual(&mut self, individual: Constant) -> Step<NodeId> {
        if let Some(node) = self.graph.individuals.get(individual) {
            return Ok(node);
        }
        let node = self.graph.add_node(None, Atom::THING);
        self.graph.individuals.push(individual, node);
        if let Some(&Some(tag)) = self.rules.names.get(individual.index()) {
            self.graph.add(node, Atom::NAMED, Reason::NONE, Reason::NONE);
            self.graph.tag(node, tag, Reason::NONE).map_err(Halt::Clash)?;
        }
        Ok(node)
    }

    /// Draws all direct consequences, then applies the most urgent of the other rules once.
    fn advance(&mut self) -> Step {
        self.propagate()?;
        self.spend(1)?;
        if let Some((node, atom)) = self.graph.limits.front() {
            self.enforce_limit(node, atom)
        } else if let Some((node, atom)) = self.graph.demands.front() {
            self.graph.demands.finish_front();
            self.expand(node, atom)
        } else if let Some((node, clause, reason)) = self.graph.disjunctions.front() {
            self.choose(node, clause, reason)
        } else if self.review_children()? || self.apply_keys()? {
            Ok(())
        } else {
            self.check_data_values()?;
            Err(Halt::Model)
        }
    }

    /// Makes one head of a clause hold. After a guess the clause stays due, in case the guess is refuted.
    fn choose(&mut self, node: NodeId, clause: u32, reason: Reason) -> Step {
        let heads = &self.rules.clauses[clause as usize].heads;
        if !self.graph[node].is_alive() || heads.iter().any(|&head| self.graph.has(node, head)) {
            self.graph.disjunctions.finish_front();
            return Ok(());
        }
        self.spend(heads.len())?;
        let open = || heads.iter().copied().filter(|&head| self.graph.refuted.get((node, head)).is_none());
        let best = open().min_by_key(|head| self.failures.get(head));
        if let (Some(best), Some(_)) = (best, open().nth(1)) {
            return self.guess(Guess::Member(node, best));
        }
        let refutations = heads.iter().filter_map(|&head| self.graph.refuted.get((node, head)));
        let reason = self.graph.reasons.join_all(refutations.chain([reason]));
        self.graph.add(node, best.ok_or(Halt::Clash(reason))?, reason, Reason::NONE);
        Ok(())
    }

    fn guess(&mut self, guess: Guess) -> Step {
        let reason = Premise::Guess(self.guesses.len() as u32).into();
        self.guesses.push((guess, self.graph.mark()));
        match guess {
            Guess::Member(node, atom) => self.graph.add(node, atom, reason, Reason::NONE),
            Guess::Same(first, second) => self.merge(first, second, reason)?,
        }
        Ok(())
    }

    /// Takes back a guess and all after it, and learns its opposite from the other premises of the clash.
    fn refute(&mut self, depth: usize, premises: Vec<Reason>) -> Step {
        let (guess, mark) = self.guesses[depth];
        self.guesses.truncate(depth);
        self.graph.roll_back(mark);
        self.spend(premises.len())?;
        let reason = self.graph.reasons.join_all(premises);
        match guess {
            Guess::Member(node, atom) => {
                *self.failures.entry(atom).or_default() += 1;
                self.graph.refuted.push((node, atom), reason);
                Ok(())
            }
            Guess::Same(first, second) => self.distinguish(&[first, second], reason),
        }
    }

    /// The restriction whose successors should no longer be shared, after a clash with these premises.
    fn suspect(&mut self, premises: &[Reason]) -> Option<Atom> {
        let shared = premises.iter().filter_map(|reason| match reason.premise() {
            Some(Premise::Sharing(restriction)) => Some(restriction),
            _ => None,
        });
        let latest = shared.max_by_key(|&restriction| self.graph.shared.get(restriction))?;
        self.doubts += 1;
        let has_guess = matches!(premises.last()?.premise(), Some(Premise::Guess(_)));
        (!has_guess || self.doubts > MOST_DOUBTS).then_some(latest)
    }

    /// Makes the nodes pairwise different.
    fn distinguish(&mut self, nodes: &[NodeId], reason: Reason) -> Step {
        let family = self.rules.families + self.graph.serial();
        let mut numbered = (0..).zip(nodes);
        numbered
            .try_for_each(|(number, &node)| self.graph.tag(node, Tag { family, number }, reason))
            .map_err(Halt::Clash)
    }

    /// Whether a rule with this origin applies. Call it only when the rule would have an effect.
    fn is_on(&mut self, origin: Reason) -> bool {
        let off = origin.switch().filter(|&switch| !self.on[switch as usize]);
        self.skipped.extend(off);
        off.is_none()
    }

    fn spend(&mut self, steps: usize) -> Step {
        self.steps += steps as u64;
        if self.steps < self.next_check { Ok(()) } else { self.check_limits() }
    }

    #[cold]
    fn check_limits(&mut self) -> Step {
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        if self.skipped.len() > 2 * self.on.len() {
            self.skipped.sort_unstable();
            self.skipped.dedup();
        }
        if self.budget.is_spent() {
            Err(Halt::Stopped)
        } else if self.graph.bytes() > MOST_BYTES {
            Err(Halt::TooLarge)
        } else if self.memory.steps + self.steps > self.memory.most_steps && self.budget.remaining().is_none() {
            Err(Halt::TooLong)
        } else {
            Ok(())
        }
    }
}
