//! Role chains and transitivity, compiled into the ∀ clauses that they carry along.
//!
//! The paths that imply a role form a regular language. Its automaton runs on fresh concepts: a step along an edge is
//! a ∀ clause, and a silent step is a subsumption that has the origin of the role axiom which allows it.

use credalign_model::{Gap, Role};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Clause, Concept, NormalForm, Origin};

/// The most clauses that the automata may add.
const CLAUSE_LIMIT: usize = 4_000_000;
/// The deepest nesting of automata.
const DEPTH_LIMIT: usize = 64;

impl NormalForm {
    /// Adds ∀ clauses so that the concepts of all individuals follow without the [`Clause::Chain`]s, which stay.
    ///
    /// A chain that makes the role box irregular becomes a gap.
    pub fn unfold_chains(&mut self) {
        let roles = RoleBox::of(&self.clauses);
        if roles.complex.is_empty() {
            return;
        }
        let carried = |(clause, origin): &(Clause, Origin)| match *clause {
            Clause::All(given, role, filler) if roles.carries(given, role) => Some((given, role, filler, *origin)),
            _ => None,
        };
        let restrictions: Vec<_> = self.clauses.iter().filter_map(carried).collect();
        let limit = self.clauses.len() + CLAUSE_LIMIT;
        let mut automata = Automata { roles: &roles, normal: self, open: Vec::new(), limit, gaps: Vec::new() };
        let mut starts = FxHashMap::default();
        for (given, role, filler, origin) in restrictions {
            let start = *starts.entry((role, filler)).or_insert_with(|| automata.build(role, filler, None));
            automata.silent(given, start, origin);
        }
        let gaps = automata.gaps;
        self.leave_out(gaps);
    }
}

/// The role axioms by the role that they imply, each in both directions.
#[derive(Default)]
struct RoleBox {
    subroles: FxHashMap<Role, Vec<(Role, Origin)>>,
    chains: FxHashMap<Role, Vec<(Vec<Role>, Origin)>>,
    complex: FxHashSet<Role>,
    only_transitivity: bool,
}

impl RoleBox {
    fn of(clauses: &[(Clause, Origin)]) -> Self {
        let mut roles = Self { only_transitivity: true, ..Self::default() };
        let mut superroles: FxHashMap<Role, Vec<Role>> = FxHashMap::default();
        for (clause, origin) in clauses {
            if let Clause::SubRole(sub, sup) = *clause {
                for (sub, sup) in [(sub, sup), (sub.inverted(), sup.inverted())] {
                    roles.subroles.entry(sup).or_default().push((sub, *origin));
                    superroles.entry(sub).or_default().push(sup);
                }
            } else if let Clause::Chain(chain, sup) = clause {
                let backwards = chain.iter().rev().map(|role| role.inverted()).collect();
                roles.chains.entry(*sup).or_default().push((chain.to_vec(), *origin));
                roles.chains.entry(sup.inverted()).or_default().push((backwards, *origin));
                roles.only_transitivity &= chain.iter().all(|role| role == sup);
            }
        }
        let mut pending: Vec<Role> = roles.chains.keys().copied().collect();
        while let Some(role) = pending.pop() {
            if roles.complex.insert(role) {
                pending.extend(superroles.get(&role).into_iter().flatten());
            }
        }
        roles
    }

    /// Whether `given ⊑ ∀role.B` says more of paths than of their last edges.
    fn carries(&self, given: Concept, role: Role) -> bool {
        self.complex.contains(&role) && !(given == Concept::THING && self.only_transitivity)
    }
}

/// An automaton that is being built.
#[derive(Clone, Copy)]
struct Open {
    role: Role,
    start: Concept,
    end: Concept,
    /// The inclusion of its role in that of the enclosing automaton; none if it is a link of a chain.
    inclusion: Option<Origin>,
}

struct Automata<'a> {
    roles: &'a RoleBox,
    normal: &'a mut NormalForm,
    open: Vec<Open>,
    limit: usize,
    gaps: Vec<Gap>,
}

impl Automata<'_> {
    fn silent(&mut self, from: Concept, to: Concept, origin: Origin) {
        self.normal.clauses.push((Clause::Sub(from, to), origin));
    }

    /// A fresh concept that means ∀role.target.
    fn build(&mut self, role: Role, target: Concept, inclusion: Option<Origin>) -> Concept {
        let this = Open { role, start: self.normal.fresh(), end: self.normal.fresh(), inclusion };
        self.normal.clauses.push((Clause::All(this.start, role, this.end), Origin::Definition));
        self.silent(this.end, target, Origin::Definition);
        let roles = self.roles;
        self.open.push(this);
        for (chain, origin) in roles.chains.get(&role).into_iter().flatten() {
            self.add_chain(this, chain, *origin);
        }
        for &(sub, origin) in roles.subroles.get(&role).into_iter().flatten() {
            if roles.complex.contains(&sub) {
                self.add_subrole(this, sub, origin);
            }
        }
        self.open.pop();
        this.start
    }

    fn is_full(&self) -> bool {
        self.open.len() >= DEPTH_LIMIT || self.normal.clauses.len() >= self.limit
    }

    fn add_chain(&mut self, this: Open, chain: &[Role], origin: Origin) {
        let (from, links, to) = match chain {
            [first, second] if *first == this.role && *second == this.role => (this.end, &[][..], this.start),
            [first, rest @ ..] if *first == this.role => (this.end, rest, this.end),
            [rest @ .., last] if *last == this.role => (this.start, rest, this.start),
            _ => (this.start, chain, this.end),
        };
        if self.is_full() || self.open.iter().any(|open| links.contains(&open.role)) {
            return self.gaps.extend(origin.gap());
        }
        let first = links.iter().rev().fold(to, |next, &link| self.build(link, next, None));
        self.silent(from, first, origin);
    }

    fn add_subrole(&mut self, this: Open, sub: Role, origin: Origin) {
        match self.open.iter().position(|open| open.role == sub) {
            Some(outer) => self.close_cycle(this, outer, origin),
            None if self.is_full() => self.gaps.extend(origin.gap()),
            None => {
                let start = self.build(sub, this.end, Some(origin));
                self.silent(this.start, start, origin);
            }
        }
    }

    /// Where all inclusions on a cycle hold, its roles are one, and the inner automaton may use the outer.
    fn close_cycle(&mut self, this: Open, outer: usize, origin: Origin) {
        let inclusions: Option<Vec<Origin>> = self.open[outer + 1..].iter().map(|open| open.inclusion).collect();
        let Some(inclusions) = inclusions else { return self.gaps.extend(origin.gap()) };
        self.silent(this.start, self.open[outer].start, origin);
        let mut from = self.open[outer].end;
        for inclusion in inclusions {
            let next = self.normal.fresh();
            self.silent(from, next, inclusion);
            from = next;
        }
        self.silent(from, this.end, origin);
    }
}
