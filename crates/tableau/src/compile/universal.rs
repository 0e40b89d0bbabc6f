//! Universal restrictions over paths. The graph has no edge for a path, so atoms travel along it instead.

use credalign_model::Role;

use super::Compiler;
use crate::reason::Reason;
use crate::rules::{Atom, Meaning};

/// Automata can grow exponentially with the depth of the hierarchy.
const MOST_AUTOMATA: usize = 500_000;
const DEEPEST_NESTING: usize = 100;

/// An automaton under construction. Its states are atoms: `end` reaches the nodes to which the role leads from `start`.
#[derive(Clone, Copy)]
struct Automaton {
    role: Role,
    start: Atom,
    end: Atom,
    /// If the role is a subrole of the enclosing automaton's, the origin of that inclusion.
    inclusion: Option<Reason>,
}

impl Compiler<'_> {
    /// An atom for ∀r.A.
    pub(super) fn universal(&mut self, role: Role, filler: Atom) -> Atom {
        if let Some(&atom) = self.universals.get(&(role, filler)) {
            return atom;
        }
        let atom = self.follow(role, filler, None, &mut Vec::new());
        self.universals.insert((role, filler), atom);
        atom
    }

    /// An atom that sends `target` along every path that implies the role.
    fn follow(&mut self, role: Role, target: Atom, inclusion: Option<Reason>, open: &mut Vec<Automaton>) -> Atom {
        if !self.hierarchy.is_chained(role) {
            return self.follow_transitive(role, target);
        }
        if open.iter().any(|automaton| automaton.role == role) {
            self.note_limit(role, "is implied by a chain that depends on it, which is outside OWL 2 DL");
        } else if self.automata >= MOST_AUTOMATA || open.len() >= DEEPEST_NESTING {
            self.note_limit(role, "is implied by too many chains");
        } else {
            self.automata += 1;
            let automaton = Automaton { role, start: self.fresh_atom(), end: self.fresh_atom(), inclusion };
            self.add_clause(&[automaton.end], &[target], Reason::NONE);
            open.push(automaton);
            self.add_transitions(automaton, open);
            open.pop();
            return automaton.start;
        }
        self.atom(Meaning::All(role, target))
    }

    /// ```text
    ///  ∀r.A    s ⊑ r        ∀r.A    r ∘ r ⊑ r
    /// ───────────────      ───────────────────
    ///      ∀s.A                 ∀r.∀r.A
    /// ```
    fn follow_transitive(&mut self, role: Role, target: Atom) -> Atom {
        let (hierarchy, mut open) = (self.hierarchy, vec![role]);
        while let Some(role) = open.pop() {
            let atom = self.atom(Meaning::All(role, target));
            if hierarchy.is_simple(role) || self.universals.insert((role, target), atom).is_some() {
                continue;
            }
            for &origin in &hierarchy.implicants(role).transitivity {
                let onwards = self.atom(Meaning::All(role, atom));
                self.add_clause(&[atom], &[onwards], origin);
            }
            for &(sub, origin) in
                hierarchy.implicants(role).subroles.iter().filter(|(sub, _)| !hierarchy.is_simple(*sub))
            {
                let narrower = self.atom(Meaning::All(sub, target));
                self.add_clause(&[atom], &[narrower], origin);
                open.push(sub);
            }
        }
        self.atom(Meaning::All(role, target))
    }

    fn add_transitions(&mut self, Automaton { role, start, end, .. }: Automaton, open: &mut Vec<Automaton>) {
        let (hierarchy, edge) = (self.hierarchy, self.atom(Meaning::All(role, end)));
        let implicants = hierarchy.implicants(role);
        self.add_clause(&[start], &[edge], Reason::NONE);
        implicants.transitivity.iter().for_each(|&origin| self.add_clause(&[end], &[start], origin));
        for &(sub, origin) in implicants.subroles.iter().filter(|(sub, _)| !hierarchy.is_simple(*sub)) {
            let entry =
                self.close_cycle(sub, origin, open).unwrap_or_else(|| self.follow(sub, end, Some(origin), open));
            self.add_clause(&[start], &[entry], origin);
        }
        for (chain, origin) in &implicants.chains {
            let (from, path, to) = match &chain[..] {
                [first, rest @ ..] if *first == role => (end, rest, end),
                [rest @ .., last] if *last == role => (start, rest, start),
                whole => (start, whole, end),
            };
            let entry = path.iter().rev().fold(to, |target, &step| self.follow(step, target, None, open));
            self.add_clause(&[from], &[entry], *origin);
        }
    }

    /// If inclusions alone lead down from an open automaton for `sub` to the innermost, the roles are equivalent as long
    /// as all those inclusions hold. Then that automaton serves again, and this returns its start.
    fn close_cycle(&mut self, sub: Role, origin: Reason, open: &[Automaton]) -> Option<Atom> {
        let position = open.iter().position(|automaton| automaton.role == sub)?;
        let inclusions: Vec<Reason> =
            open[position + 1..].iter().map(|inner| inner.inclusion).collect::<Option<_>>()?;
        let guarded = inclusions.into_iter().fold(open[position].end, |from, inclusion| {
            let to = self.fresh_atom();
            self.add_clause(&[from], &[to], inclusion);
            to
        });
        self.add_clause(&[guarded], &[open.last()?.end], origin);
        Some(open[position].start)
    }
}
