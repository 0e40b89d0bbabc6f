//! The rules that leave no choice and make no node.

use credalign_model::Role;

use super::{Halt, Search, Step};
use crate::graph::NodeId;
use crate::reason::Reason;
use crate::rules::{Atom, Meaning};

impl Search<'_> {
    /// Deals with every new fact and edge, oldest first, so that short proofs are found first.
    pub(super) fn propagate(&mut self) -> Step {
        loop {
            if let Some(((from, role, to), reason)) = self.graph.next_edge() {
                if self.graph[from].is_alive() && self.graph[to].is_alive() {
                    self.apply_role(from, role, to, reason)?;
                    self.apply_watchers(from, role, to, reason)?;
                }
            } else if let Some(((node, atom), reason)) = self.graph.next_fact() {
                if self.graph[node].is_alive() {
                    self.recall(node, atom, reason)?;
                    self.apply_clauses(node, atom, reason)?;
                    self.apply_meaning(node, atom, reason)?;
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Clashes at once if an earlier guess or an earlier question showed that the atom cannot hold.
    fn recall(&mut self, node: NodeId, atom: Atom, reason: Reason) -> Step {
        if let Some(Some(lemma)) = self.memory.lemmas.get(atom.index())
            && lemma.iter().filter_map(|premise| premise.switch()).all(|switch| self.on[switch as usize])
        {
            return Err(Halt::Clash(self.graph.reasons.join_all(lemma.iter().copied().chain([reason]))));
        }
        match self.graph.refuted.get((node, atom)) {
            Some(refutation) => Err(Halt::Clash(self.graph.reasons.join(reason, refutation))),
            None => Ok(()),
        }
    }

    /// ```text
    ///  A₁(x) … Aₘ(x)    A₁ ⊓ … ⊓ Aₘ ⊑ B₁ ⊔ … ⊔ Bₙ
    /// ─────────────────────────────────────────────
    ///              B₁(x) ∨ … ∨ Bₙ(x)
    /// ```
    fn apply_clauses(&mut self, node: NodeId, atom: Atom, reason: Reason) -> Step {
        let rules = &self.rules.atoms[atom.index()];
        self.spend(1 + (rules.implies.len() + rules.triggers.len()) / 4)?;
        for &(head, origin) in &rules.implies {
            if !self.graph.has(node, head) && self.is_on(origin) {
                self.graph.add(node, head, reason, origin);
            }
        }
        for &(position, partner) in &rules.triggers {
            if !self.graph.has(node, partner) {
                continue;
            }
            let clause = &self.rules.clauses[position as usize];
            let holds = |&atom: &Atom| self.graph.has(node, atom);
            if !clause.body.iter().all(holds) || clause.heads.iter().any(holds) || !self.is_on(clause.origin) {
                continue;
            }
            let reason = self.join_facts(node, &clause.body, clause.origin);
            match clause.heads[..] {
                [] => return Err(Halt::Clash(reason)),
                [head] => self.graph.add(node, head, reason, Reason::NONE),
                _ => self.graph.disjunctions.push((node, position, reason)),
            }
        }
        if rules.counted {
            self.recount_around(node, atom)?;
        }
        Ok(())
    }

    /// Joins the reasons for which the node has these atoms to another.
    pub(super) fn join_facts(&mut self, node: NodeId, atoms: &[Atom], other: Reason) -> Reason {
        atoms.iter().fold(other, |all, &atom| {
            let reason = self.graph.fact(node, atom).unwrap_or(Reason::NONE);
            self.graph.reasons.join(all, reason)
        })
    }

    fn apply_meaning(&mut self, node: NodeId, atom: Atom, reason: Reason) -> Step {
        match self.rules.meaning(atom) {
            Meaning::Plain => {}
            Meaning::Nothing => return Err(Halt::Clash(reason)),
            // A child may be blocked, so its demands wait for the next review.
            Meaning::AtLeast(..) if !self.graph[node].is_root() => {}
            Meaning::AtLeast(..) => self.graph.demands.push((node, atom)),
            Meaning::AtMost(..) => {
                self.graph.watch(node, atom, reason);
                self.graph.limits.push((node, atom));
            }
            Meaning::All(role, filler) => {
                self.graph.watch(node, atom, reason);
                self.spend(self.graph[node].edges.len() / 8)?;
                for position in 0..self.graph[node].edges.len() {
                    let edge = self.graph[node].edges[position];
                    if edge.role == role && self.graph[edge.to].is_alive() {
                        self.graph.add(edge.to, filler, reason, edge.reason);
                    }
                }
            }
            Meaning::Nominal(individual) => {
                let owner = self.graph.individuals.get(individual).ok_or(Halt::NeedsIndividuals)?;
                self.merge(node, owner, reason)?;
            }
            Meaning::Loop(role) => self.graph.connect(node, role, node, reason, Reason::NONE),
            Meaning::Range(_) => self.check_ranges(node)?,
        }
        Ok(())
    }

    /// Has each at-most restriction of a neighbour checked that now counts this node.
    fn recount_around(&mut self, node: NodeId, counted: Atom) -> Step {
        self.spend(self.graph[node].edges.len())?;
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            for position in 0..self.graph[edge.to].watchers.len() {
                let (watcher, _) = self.graph[edge.to].watchers[position];
                if let Meaning::AtMost(_, role, filler) = self.rules.meaning(watcher)
                    && (role, filler) == (edge.role.inverted(), counted)
                {
                    self.graph.limits.push((edge.to, watcher));
                }
            }
        }
        Ok(())
    }

    /// ```text
    ///  r(x, y)    r ⊑ s        r(x, y)    s(x, y)    r ⊓ s ⊑ ⊥        r(x, y)          r(x, x)
    /// ──────────────────      ─────────────────────────────────      ─────────      ────────────
    ///       s(x, y)                          ⊥                        ∃r.⊤(x)        ∃r.Self(x)
    /// ```
    fn apply_role(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) -> Step {
        let rules = self.rules.role(role);
        // The inverse edge has the same superroles, so one of the two is enough.
        for &(sup, origin) in rules.implies.iter().filter(|_| !role.inverse) {
            if self.graph.edge(from, sup, to).is_none() && self.is_on(origin) {
                self.graph.connect(from, sup, to, reason, origin);
            }
        }
        for &(other, origin) in &rules.excludes {
            if let Some(second) = self.graph.edge(from, other, to)
                && self.is_on(origin)
            {
                return Err(Halt::Clash(self.graph.reasons.join_all([reason, second, origin])));
            }
        }
        for atom in [rules.source, rules.looped.filter(|_| from == to)].into_iter().flatten() {
            self.graph.add(from, atom, reason, Reason::NONE);
        }
        Ok(())
    }

    /// ```text
    ///  ∀r.A(x)    r(x, y)
    /// ────────────────────
    ///         A(y)
    /// ```
    fn apply_watchers(&mut self, from: NodeId, role: Role, to: NodeId, reason: Reason) -> Step {
        for position in 0..self.graph[from].watchers.len() {
            let (watcher, watching) = self.graph[from].watchers[position];
            match self.rules.meaning(watcher) {
                Meaning::All(watched, filler) if watched == role => self.graph.add(to, filler, watching, reason),
                Meaning::AtMost(_, watched, _) if watched == role => self.graph.limits.push((from, watcher)),
                _ => {}
            }
        }
        self.spend(1 + self.graph[from].watchers.len() / 8)
    }
}
