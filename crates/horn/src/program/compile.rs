//! From clauses to propositional rules.

use credalign_model::{Constant, Kind, Role, Symbols, Theory};
use rustc_hash::FxHashMap;

use super::nominals::Nominals;
use super::roles::{Roles, both_ways};
use super::{Arrival, Bound, Existential, Join, Link, Meaning, Program, Universal};
use crate::data::{Chain, Data, Key, Vocabulary};
use crate::{Clause, Concept, Origin, normalise};

/// What a program must be able to derive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// ⊥
    Clashes,
    /// ⊥ and all named classes.
    Subsumers,
}

/// The restrictions, each of which has one concept.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Restriction {
    Some(Role, Concept),
    All(Role, Concept),
    AtMostOne(Role, Concept),
    Parent(Concept),
}

pub(super) struct Compiler<'a> {
    pub symbols: &'a Symbols,
    pub roles: Roles,
    pub meanings: Vec<Meaning>,
    pub links: Vec<(Concept, Link)>,
    pub joins: Vec<(Concept, Join)>,
    /// If the first can lead to the goal, so can the second, by the exchange between neighbours.
    pub needs: Vec<(Concept, Concept)>,
    pub existentials: Vec<Existential>,
    pub universals: Vec<Universal>,
    pub bounds: Vec<Bound>,
    pub arrivals: FxHashMap<Role, Arrival>,
    pub nominals: Nominals,
    keys: Vec<Key>,
    chains: Vec<Chain>,
    restrictions: FxHashMap<Restriction, Concept>,
}

impl Program {
    pub fn new(theory: Theory<'_>, goal: Goal) -> Self {
        let mut normal = normalise(theory);
        normal.unfold_chains();
        let mut compiler = Compiler::new(theory.symbols, Roles::of(&normal.clauses, theory.symbols), normal.concepts);
        let mut gaps = Vec::new();
        for (clause, origin) in &normal.clauses {
            gaps.extend(compiler.roles.gap(clause, *origin, theory.symbols));
            compiler.add(clause, *origin);
        }
        compiler.describe_nominals(&normal.clauses, theory.namesakes);
        normal.leave_out(gaps);
        let blank = compiler.fresh(Meaning::Local);
        let relevant = compiler.keep_module(goal);
        let vocabulary = Vocabulary {
            relevant: &relevant,
            arrivals: &compiler.arrivals,
            nominals: &compiler.nominals,
            shares_literals: compiler.roles.shares_literals,
        };
        let data = Data::new(theory, &normal.clauses, &vocabulary, std::mem::take(&mut compiler.keys));
        let data = Data { chains: std::mem::take(&mut compiler.chains), ..data };
        compiler.finish(blank, data, normal.gaps)
    }
}

impl<'a> Compiler<'a> {
    fn new(symbols: &'a Symbols, roles: Roles, concepts: u32) -> Self {
        Self {
            symbols,
            roles,
            meanings: vec![Meaning::Local; concepts as usize],
            links: Vec::new(),
            joins: Vec::new(),
            needs: Vec::new(),
            existentials: Vec::new(),
            universals: Vec::new(),
            bounds: Vec::new(),
            arrivals: FxHashMap::default(),
            nominals: Nominals::default(),
            keys: Vec::new(),
            chains: Vec::new(),
            restrictions: FxHashMap::default(),
        }
    }

    pub fn fresh(&mut self, meaning: Meaning) -> Concept {
        self.meanings.push(meaning);
        Concept(self.meanings.len() as u32 - 1)
    }

    pub fn link(&mut self, sub: Concept, concept: Concept, origin: Origin) {
        self.links.push((sub, Link { concept, origin }));
    }

    pub fn define(&mut self, sub: Concept, sup: Concept) {
        self.link(sub, sup, Origin::Definition);
    }

    pub fn join(&mut self, first: Concept, other: Concept, conclusion: Concept, origin: Origin) {
        if first == other {
            self.link(first, conclusion, origin);
        } else {
            self.joins.push((first, Join { other, conclusion, origin }));
        }
    }

    fn add(&mut self, clause: &Clause, origin: Origin) {
        let (sub, sup) = match *clause {
            Clause::Sub(sub, sup) => (sub, sup),
            Clause::And(first, second, conclusion) => return self.join(first, second, conclusion, origin),
            Clause::Some(sub, role, filler) => (sub, self.existential(role, filler, None)),
            Clause::All(sub, role, filler) if is_top(sub) => (self.arrival(role).target, filler),
            Clause::All(sub, role, filler) => return self.restrict(sub, role, filler, origin),
            Clause::AtMostOne(sub, role, filler) => {
                (if is_top(sub) { self.arrival(role.inverted()).target } else { sub }, self.bound(role, filler))
            }
            Clause::Value(sub, role, value) => {
                let nominal = self.nominal(value);
                (sub, self.existential(role, nominal, self.symbols.as_literal(value).is_none().then_some(value)))
            }
            Clause::Equal(sub, individual) => (sub, self.nominal(individual)),
            Clause::Loop(sub, role) => (sub, self.arrival(role).looped),
            Clause::FromLoop(role, sup) => (self.arrival(role).looped, sup),
            Clause::SubRole(sub, sup) => return self.include(sub, sup, origin),
            Clause::DisjointRoles(r, s) => return self.separate(r, s, origin),
            Clause::Key(class, ref roles) => return self.key(class, roles, origin),
            Clause::Chain(ref roles, implied) => return self.chain(roles, implied, origin),
            Clause::Member(..) | Clause::Related(..) | Clause::Same(..) => return,
        };
        self.link(sub, sup, origin);
    }

    pub fn arrival(&mut self, role: Role) -> Arrival {
        if let Some(&known) = self.arrivals.get(&role) {
            return known;
        }
        let looped = self.fresh(Meaning::Local);
        for role in both_ways(role) {
            let arrival = Arrival { via: self.fresh(Meaning::Local), target: self.fresh(Meaning::Local), looped };
            self.arrivals.insert(role, arrival);
            if self.roles.has_loops {
                self.define(looped, arrival.target);
                self.needs.push((looped, arrival.via));
            }
        }
        self.arrivals[&role]
    }

    /// r and s, and then r⁻ and s⁻.
    fn arrival_pairs(&mut self, r: Role, s: Role) -> [(Arrival, Arrival); 2] {
        [(r, s), (r.inverted(), s.inverted())].map(|(r, s)| (self.arrival(r), self.arrival(s)))
    }

    fn include(&mut self, sub: Role, sup: Role, origin: Origin) {
        for (sub, sup) in self.arrival_pairs(sub, sup) {
            self.link(sub.via, sup.via, origin);
            self.link(sub.target, sup.target, origin);
            if self.roles.has_loops {
                self.link(sub.looped, sup.looped, origin);
            }
        }
    }

    fn separate(&mut self, r: Role, s: Role, origin: Origin) {
        for (r, s) in self.arrival_pairs(r, s) {
            self.join(r.via, s.via, Concept::NOTHING, origin);
            if self.roles.has_loops {
                self.join(r.looped, s.looped, Concept::NOTHING, origin);
            }
        }
    }

    fn interned(&mut self, restriction: Restriction, make: impl FnOnce(&mut Self) -> Concept) -> Concept {
        if let Some(&known) = self.restrictions.get(&restriction) {
            return known;
        }
        let concept = make(self);
        self.restrictions.insert(restriction, concept);
        concept
    }

    fn existential(&mut self, role: Role, filler: Concept, value: Option<Constant>) -> Concept {
        self.interned(Restriction::Some(role, filler), |this| {
            let concept = this.fresh(Meaning::Some(this.existentials.len() as u32));
            let (ahead, back) = (this.arrival(role), this.arrival(role.inverted()));
            let is_data = this.symbols.kind(role.property) == Kind::DataProperty && !role.inverse;
            let seed = this.fresh(Meaning::Local);
            let mut existential = Existential { role, seed, body: seed, fold: Concept::THING, value };
            if this.roles.has_merges {
                existential.body = this.fresh(Meaning::Local);
                existential.fold = this.parent(existential.body);
                this.define(seed, existential.body);
                this.define(existential.fold, back.via);
            }
            this.define(concept, back.target);
            this.define(seed, ahead.via);
            for part in [filler, ahead.target, if is_data { Concept::LITERAL } else { Concept::THING }] {
                this.define(existential.body, part);
            }
            this.needs.push((seed, concept));
            this.existentials.push(existential);
            concept
        })
    }

    /// The concept that says: the parent is in `class`.
    fn parent(&mut self, class: Concept) -> Concept {
        self.interned(Restriction::Parent(class), |this| {
            let concept = this.fresh(Meaning::Parent(class));
            this.needs.push((class, concept));
            concept
        })
    }

    fn universal(&mut self, role: Role, filler: Concept) -> Concept {
        self.interned(Restriction::All(role, filler), |this| {
            let concept = this.fresh(Meaning::All(this.universals.len() as u32));
            let via = this.arrival(role).via;
            this.universals.push(Universal { via, filler });
            this.needs.extend([(filler, concept), (concept, via)]);
            concept
        })
    }

    /// `sub ⊑ ∀role.filler` speaks of successors and named neighbours, of the parent, and of the individual itself.
    fn restrict(&mut self, sub: Concept, role: Role, filler: Concept, origin: Origin) {
        if self.roles.unnamed.contains(&role) || self.roles.named.contains(&role) {
            let universal = self.universal(role, filler);
            self.link(sub, universal, origin);
        }
        let back = self.arrival(role.inverted());
        if self.roles.unnamed.contains(&role.inverted()) {
            let parent = self.parent(filler);
            self.join(sub, back.via, parent, origin);
        }
        if self.roles.looped.contains(&role) {
            self.join(sub, back.looped, filler, origin);
        }
    }

    fn bound(&mut self, role: Role, filler: Concept) -> Concept {
        self.interned(Restriction::AtMostOne(role, filler), |this| {
            let concept = this.fresh(Meaning::AtMostOne(this.bounds.len() as u32));
            let (counted, parent_counted) = (this.fresh(Meaning::Counted(concept)), this.fresh(Meaning::ParentCounted));
            let (via, back) = (this.arrival(role).via, this.arrival(role.inverted()).via);
            let qualified = (!is_top(filler)).then(|| this.qualified(filler));
            if is_top(filler) {
                this.define(via, counted);
                this.define(back, parent_counted);
            } else {
                this.join(via, filler, counted, Origin::Definition);
                let announcement = this.universal(role.inverted(), parent_counted);
                this.define(filler, announcement);
            }
            this.bounds.push(Bound { via, qualified, parent_counted });
            this.needs.extend([(Concept::NOTHING, concept), (concept, counted), (concept, parent_counted)]);
            concept
        })
    }

    /// A concept by which named members of the class show that they are.
    fn qualified(&mut self, class: Concept) -> Concept {
        let concept = self.fresh(Meaning::Qualified);
        self.define(class, concept);
        self.needs.push((Concept::NOTHING, concept));
        concept
    }

    fn chain(&mut self, roles: &[Role], implied: Role, origin: Origin) {
        let ([first, others @ ..], true) = (roles, roles.len() > 1 && self.roles.composed.contains(&implied)) else {
            return;
        };
        let vias: Vec<Concept> = [first.inverted()].iter().chain(others).map(|&role| self.arrival(role).via).collect();
        for &via in &vias {
            self.needs.push((Concept::NOTHING, via));
            self.meanings[via.index()] = Meaning::Via(None);
        }
        self.arrival(implied);
        self.chains.push(Chain { vias, implied, origin });
    }

    fn key(&mut self, class: Concept, roles: &[Role], origin: Origin) {
        let vias: Vec<Concept> = roles.iter().map(|&role| self.arrival(role).via).collect();
        let class = self.qualified(class);
        for &via in &vias {
            self.needs.push((class, via));
            self.meanings[via.index()] = Meaning::Via(None);
        }
        self.keys.push(Key { class, vias, origin });
    }
}

fn is_top(concept: Concept) -> bool {
    concept == Concept::THING || concept == Concept::LITERAL
}
