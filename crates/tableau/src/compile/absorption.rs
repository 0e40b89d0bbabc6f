//! From concepts to clauses. As much as possible is absorbed into a clause's body, where it costs no guess.

use credalign_model::Role;
use smallvec::SmallVec;

use super::Compiler;
use super::concept::{Concept, Form};
use crate::reason::Reason;
use crate::rules::{Atom, Clause, Meaning};

type Atoms = SmallVec<[Atom; 4]>;

impl Compiler<'_> {
    /// C ⊑ D
    pub(super) fn include(&mut self, sub: Concept, sup: Concept, origin: Reason) {
        let parts = self.concepts.conjuncts(sup);
        for case in self.concepts.conjuncts(!sub) {
            if parts.len() > 1 && !self.is_absorbable(!case) {
                self.disjunction(&[], &[case, sup], origin);
            } else {
                parts.iter().for_each(|&part| self.disjunction(&[], &[case, part], origin));
            }
        }
    }

    /// A₁ ⊓ … ⊓ Aₙ ⊑ C
    pub(super) fn require(&mut self, body: &[Atom], concept: Concept, origin: Reason) {
        self.concepts.conjuncts(concept).into_iter().for_each(|part| self.disjunction(body, &[part], origin));
    }

    /// A₁ ⊓ … ⊓ Aₙ ⊑ C₁ ⊔ … ⊔ Cₘ
    fn disjunction(&mut self, body: &[Atom], cases: &[Concept], origin: Reason) {
        let excluded: SmallVec<[Concept; 4]> = cases.iter().flat_map(|&case| self.concepts.conjuncts(!case)).collect();
        let (mut body, mut heads) = (Atoms::from_slice(body), Atoms::new());
        let mut needs_edge = SmallVec::<[Role; 2]>::new();
        for concept in excluded {
            if self.is_absorbable(concept) {
                body.push(self.implied(concept));
                continue;
            }
            heads.push(self.implying(!concept));
            match self.concepts.form(concept) {
                Form::AtLeast(_, role, _) if !concept.negated && !self.hierarchy.is_chained(role) => {
                    needs_edge.push(role)
                }
                _ => {}
            }
        }
        // ∀r.C and ≤n r.C hold of a node without an r-edge, so the clause can wait for one.
        if body.is_empty() || heads.len() > 1 {
            body.extend(needs_edge.into_iter().map(|role| self.source(role)));
        }
        self.add_clause(&body, &heads, origin);
    }

    /// Whether clauses with one head can find the members of the concept.
    fn is_absorbable(&self, concept: Concept) -> bool {
        match (self.concepts.form(concept), concept.negated) {
            (Form::Atom(atom), false) => !matches!(self.rules.meaning(atom), Meaning::Range(_)),
            (Form::And(parts), false) => parts.into_iter().all(|part| self.is_absorbable(part)),
            (Form::And(parts), true) => parts.into_iter().all(|part| self.is_absorbable(!part)),
            (Form::AtLeast(count, _, filler), false) => count == 1 && self.is_absorbable(filler),
            (Form::Atom(_) | Form::AtLeast(..), true) => false,
        }
    }

    /// An atom that every member of an absorbable concept gets.
    fn implied(&mut self, concept: Concept) -> Atom {
        let form = self.concepts.form(concept);
        if let Form::Atom(atom) = form {
            if let Meaning::Loop(role) = self.rules.meaning(atom) {
                self.demand_simple(role, "is irreflexive or in a self restriction");
            }
            return atom;
        }
        if let Some(&atom) = self.implied.get(&concept) {
            return atom;
        }
        let atom = match form {
            Form::AtLeast(_, role, filler) => match self.implied(filler) {
                Atom::THING | Atom::LITERAL => self.source(role),
                filler => self.predecessor_of(role, filler),
            },
            _ => {
                let atom = self.fresh_atom();
                self.include(concept, atom.into(), Reason::NONE);
                atom
            }
        };
        self.implied.insert(concept, atom);
        atom
    }

    /// An atom Q with ∃r.⊤ ⊑ Q.
    pub(super) fn source(&mut self, role: Role) -> Atom {
        if let Some(atom) = self.rules.role(role).source {
            return atom;
        }
        let is_chained = self.hierarchy.is_chained(role);
        let atom = if is_chained { self.predecessor_of(role, Atom::THING) } else { self.fresh_atom() };
        self.rules.roles[role.index()].source = Some(atom);
        atom
    }

    /// An atom Q with ∃r.A ⊑ Q, which is A ⊑ ∀r⁻.Q.
    fn predecessor_of(&mut self, role: Role, filler: Atom) -> Atom {
        let atom = self.fresh_atom();
        let backwards = self.universal(role.inverted(), atom);
        self.add_clause(&[filler], &[backwards], Reason::NONE);
        atom
    }

    /// An atom whose nodes are made members of the concept.
    pub(super) fn implying(&mut self, concept: Concept) -> Atom {
        let form = self.concepts.form(concept);
        match (&form, concept.negated) {
            (Form::Atom(atom), false) => return *atom,
            (Form::Atom(Atom::THING), true) => return Atom::NOTHING,
            _ => {}
        }
        if let Some(&atom) = self.implying.get(&concept) {
            return atom;
        }
        let atom = match (form, concept.negated) {
            (Form::AtLeast(count, role, filler), false) => {
                let filler = self.implying(filler);
                self.atom(Meaning::AtLeast(count, role, filler))
            }
            (Form::AtLeast(1, role, filler), true) => {
                let outside = self.opposite(role, filler);
                let outside = self.implying(outside);
                self.universal(role, outside)
            }
            (Form::AtLeast(count, role, filler), true) => self.at_most(count - 1, role, filler),
            _ => {
                let atom = self.fresh_atom();
                self.require(&[atom], concept, Reason::NONE);
                atom
            }
        };
        self.implying.insert(concept, atom);
        atom
    }

    /// ≤n r.C counts the neighbours with one atom. If clauses cannot derive that, each neighbour must decide.
    fn at_most(&mut self, count: u32, role: Role, filler: Concept) -> Atom {
        self.demand_simple(role, "is functional or counted");
        let is_absorbable = self.is_absorbable(filler);
        let counted = match self.rules.role(role).is_data {
            _ if is_absorbable => self.implied(filler),
            true => self.implying(filler),
            false => self.fresh_atom(),
        };
        self.rules.atoms[counted.index()].counted = !matches!(counted, Atom::THING | Atom::LITERAL);
        let atom = self.atom(Meaning::AtMost(count, role, counted));
        if !is_absorbable {
            let (outside, deciding) = (self.opposite(role, filler), self.fresh_atom());
            self.disjunction(&[deciding], &[outside, counted.into()], Reason::NONE);
            let all_decide = self.atom(Meaning::All(role, deciding));
            self.add_clause(&[atom], &[all_decide], Reason::NONE);
        }
        atom
    }

    pub(super) fn add_clause(&mut self, body: &[Atom], heads: &[Atom], origin: Reason) {
        let tidy = |atoms: &[Atom], idle: Atom| {
            let mut atoms: Atoms = atoms.iter().copied().filter(|&atom| atom != idle).collect();
            atoms.sort_unstable();
            atoms.dedup();
            atoms
        };
        let (mut body, mut heads) = (tidy(body, Atom::THING), tidy(heads, Atom::NOTHING));
        if heads.iter().any(|head| *head == Atom::THING || body.contains(head)) {
            return;
        }
        if body.is_empty() {
            body.push(Atom::THING);
        }
        if let (&[sub], &[sup]) = (&body[..], &heads[..]) {
            return self.rules.atoms[sub.index()].implies.push((sup, origin));
        }
        heads.sort_by_key(|&head| self.cost(head));
        for (position, atom) in body.iter().enumerate() {
            let partner = body[(position + 1) % body.len()];
            self.rules.atoms[atom.index()].triggers.push((self.rules.clauses.len() as u32, partner));
        }
        self.rules.clauses.push(Clause { body, heads, origin });
    }

    /// How much a guess tends to bring with it. A named class brings all its superclasses and their restrictions.
    fn cost(&self, head: Atom) -> u8 {
        match self.rules.meaning(head) {
            Meaning::All(..) | Meaning::AtMost(..) | Meaning::Range(_) => 0,
            Meaning::AtLeast(1, ..) => 1,
            Meaning::Plain | Meaning::Loop(_) | Meaning::Nothing => 2,
            Meaning::AtLeast(..) | Meaning::Nominal(_) => 3,
        }
    }
}
