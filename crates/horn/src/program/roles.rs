//! What may be true of roles when all switches are on.

use credalign_model::{Gap, Kind, Role, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Clause, Origin};

#[derive(Default)]
pub struct Roles {
    /// Those that an edge to an unnamed successor may have.
    pub unnamed: FxHashSet<Role>,
    /// Those that an edge between named individuals or literals may have.
    pub named: FxHashSet<Role>,
    /// Those that a class may give a loop.
    pub looped: FxHashSet<Role>,
    /// Those that a chain implies.
    complex: FxHashSet<Role>,
    /// Those whose edges can add up to one that is counted or compared, which OWL 2 DL forbids.
    pub composed: FxHashSet<Role>,
    /// Whether some clause is about loops.
    pub has_loops: bool,
    /// Whether some clause can make two individuals one.
    pub has_merges: bool,
    /// Whether it can matter that two individuals have the same literal.
    pub shares_literals: bool,
    /// Whether it can matter that two data properties have the same literal.
    compares_literals: bool,
}

impl Roles {
    pub fn of(clauses: &[(Clause, Origin)], symbols: &Symbols) -> Self {
        let mut roles = Self::default();
        let mut superroles: FxHashMap<Role, Vec<Role>> = FxHashMap::default();
        let mut bounded = Vec::new();
        let is_data = |role: Role| symbols.kind(role.property) == Kind::DataProperty;
        for (clause, _) in clauses {
            match *clause {
                Clause::SubRole(sub, sup) => {
                    superroles.entry(sub).or_default().push(sup);
                    superroles.entry(sub.inverted()).or_default().push(sup.inverted());
                }
                Clause::Some(_, role, _) => roles.unnamed.extend([role]),
                Clause::Value(_, role, _) => {
                    roles.unnamed.insert(role);
                    roles.named.extend(both_ways(role).into_iter().filter(|_| !is_data(role)));
                }
                Clause::Related(property, ..) => roles.named.extend(both_ways(property.into())),
                Clause::Loop(_, role) => roles.looped.extend(both_ways(role)),
                Clause::Chain(_, role) => roles.complex.extend(both_ways(role)),
                Clause::AtMostOne(_, role, _) => bounded.push(role),
                Clause::FromLoop(..) => roles.has_loops = true,
                Clause::Equal(..) => roles.has_merges = true,
                Clause::DisjointRoles(role, _) => roles.compares_literals |= is_data(role),
                Clause::Key(..) => roles.shares_literals = true,
                _ => {}
            }
        }
        for set in [&mut roles.unnamed, &mut roles.named, &mut roles.looped, &mut roles.complex] {
            close(set, &superroles);
        }
        roles.find_composed(clauses);
        roles.has_loops |= !roles.looped.is_empty();
        roles.has_merges |= !bounded.is_empty();
        roles.shares_literals |= bounded.iter().any(|&role| is_data(role) && role.inverse);
        roles.allow_merges(&bounded);
        roles
    }

    fn find_composed(&mut self, clauses: &[(Clause, Origin)]) {
        let mut parts: FxHashMap<Role, Vec<Role>> = FxHashMap::default();
        let mut restricted = Vec::new();
        for (clause, _) in clauses {
            match clause {
                Clause::SubRole(sub, sup) => parts.entry(*sup).or_default().push(*sub),
                Clause::Chain(chain, sup) => parts.entry(*sup).or_default().extend(chain),
                Clause::AtMostOne(_, role, _) | Clause::FromLoop(role, _) => restricted.push(*role),
                Clause::DisjointRoles(r, s) => restricted.extend([*r, *s]),
                Clause::Key(_, roles) => restricted.extend(roles),
                _ => {}
            }
        }
        restricted.retain(|role| self.complex.contains(role));
        while let Some(role) = restricted.pop() {
            for role in both_ways(role).into_iter().filter(|&role| self.composed.insert(role)) {
                restricted.extend(parts.get(&role).into_iter().flatten());
            }
        }
    }

    /// When a successor turns out to be the parent or a named neighbour, the edge to that one takes on its roles.
    fn allow_merges(&mut self, bounded: &[Role]) {
        let all: Vec<Role> = self.unnamed.iter().copied().flat_map(both_ways).collect();
        if bounded.iter().any(|&role| both_ways(role).iter().all(|role| self.unnamed.contains(role))) {
            self.unnamed.extend(&all);
        }
        if bounded.iter().any(|role| self.unnamed.contains(role) && self.named.contains(role)) {
            self.named.extend(&all);
        }
    }

    /// Why saturation may miss a consequence of the clause.
    pub fn gap(&self, clause: &Clause, origin: Origin, symbols: &Symbols) -> Option<Gap> {
        let complex = |role| self.complex.contains(role);
        let cause = match clause {
            Clause::AtMostOne(_, role, _) | Clause::FromLoop(role, _) if complex(role) => COMPLEX,
            Clause::DisjointRoles(r, s) if complex(r) || complex(s) => COMPLEX,
            Clause::AtMostOne(_, role, _) if self.looped.contains(role) => "a number restriction counts a loop",
            Clause::Value(_, _, value) if symbols.as_literal(*value).is_none() => NOMINAL,
            Clause::Value(..) if self.shares_literals || self.compares_literals => NOMINAL,
            Clause::Equal(..) => NOMINAL,
            _ => return None,
        };
        Some(origin.gap().unwrap_or_else(|| Gap::Limit(format!("{cause}, which the Horn search follows only in part"))))
    }
}

const COMPLEX: &str = "a restriction is on a property that a chain or transitivity implies";
const NOMINAL: &str = "a class expression names an individual or a value";

pub fn both_ways(role: Role) -> [Role; 2] {
    [role, role.inverted()]
}

fn close(roles: &mut FxHashSet<Role>, superroles: &FxHashMap<Role, Vec<Role>>) {
    let mut pending: Vec<Role> = roles.iter().copied().collect();
    while let Some(role) = pending.pop() {
        pending.extend(superroles.get(&role).into_iter().flatten().filter(|&&sup| roles.insert(sup)));
    }
}
