//! Which roles and chains of roles can imply which, if all switches are on.

use credalign_model::{Axiom, Characteristic, Predicate, Role, Symbols};
use rustc_hash::FxHashMap;

use crate::reason::Reason;

/// The paths that imply one role, each kind with its origins.
#[derive(Debug, Default)]
pub struct Implicants {
    pub subroles: Vec<(Role, Reason)>,
    pub transitivity: Vec<Reason>,
    pub chains: Vec<(Box<[Role]>, Reason)>,
}

/// The longest kind of path that can imply a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Complexity {
    Simple,
    Transitive,
    Chained,
}

/// Every statement is here twice, the second time for the inverse roles.
#[derive(Debug, Default)]
pub struct Hierarchy {
    inclusions: Vec<(Role, Role, Reason)>,
    implicants: FxHashMap<Role, Implicants>,
    /// By [`Role::index`].
    complexity: Vec<Complexity>,
    /// For each role that is not simple, a transitive or chained one that implies it.
    sources: FxHashMap<Role, Role>,
    uses_top_role: bool,
}

impl Hierarchy {
    pub fn new(symbols: &Symbols, axioms: &[(&Axiom, Reason)]) -> Self {
        let mut hierarchy = Self::default();
        let top = Role::from(Predicate::TOP_OBJECT);
        hierarchy.include(&[top, top], top, Reason::NONE);
        hierarchy.include(&[top.inverted()], top, Reason::NONE);
        hierarchy.uses_top_role = false;
        axioms.iter().for_each(|&(axiom, origin)| hierarchy.add(axiom, origin));
        hierarchy.classify(symbols.predicates().len() * 2);
        hierarchy
    }

    /// Each r ⊑ s with its origin.
    pub fn inclusions(&self) -> &[(Role, Role, Reason)] {
        &self.inclusions
    }

    /// What implies a role that is not simple.
    pub fn implicants(&self, role: Role) -> &Implicants {
        &self.implicants[&role]
    }

    /// Whether only single edges imply the role.
    pub fn is_simple(&self, role: Role) -> bool {
        self.complexity[role.index()] == Complexity::Simple
    }

    /// A transitive or chained role that implies this one, unless it is simple.
    pub fn source_of_paths(&self, role: Role) -> Option<Role> {
        self.sources.get(&role).copied()
    }

    /// Whether a chain other than r ∘ r ⊑ r helps to imply the role.
    pub fn is_chained(&self, role: Role) -> bool {
        self.complexity[role.index()] == Complexity::Chained
    }

    pub fn uses_top_role(&self) -> bool {
        self.uses_top_role
    }

    fn add(&mut self, axiom: &Axiom, origin: Reason) {
        let mut include = |path: &[Role], sup: Role| {
            if !matches!(sup.property, Predicate::TOP_OBJECT | Predicate::TOP_DATA) {
                self.include(path, sup, origin);
            }
        };
        let mut equate = |first: Role, second: Role| {
            include(&[first], second);
            include(&[second], first);
        };
        match *axiom {
            Axiom::EquivalentProperties(ref roles) => roles.windows(2).for_each(|pair| equate(pair[0], pair[1])),
            Axiom::InverseProperties(first, second) => equate(first, second.inverted()),
            Axiom::SubPropertyOf(sub, sup) => include(&[sub], sup),
            Axiom::PropertyChain(ref chain, sup) => include(chain, sup),
            Axiom::Characteristic(role, Characteristic::Symmetric) => include(&[role.inverted()], role),
            Axiom::Characteristic(role, Characteristic::Transitive) => include(&[role, role], role),
            _ => {}
        }
    }

    fn include(&mut self, path: &[Role], sup: Role, origin: Reason) {
        self.uses_top_role |= path.iter().any(|role| role.property == Predicate::TOP_OBJECT);
        let backwards: Box<[Role]> = path.iter().rev().map(|role| role.inverted()).collect();
        for (path, sup) in [(path, sup), (&backwards, sup.inverted())] {
            let implicants = self.implicants.entry(sup).or_default();
            match *path {
                [sub] if sub == sup || implicants.subroles.last() == Some(&(sub, origin)) => {}
                [sub] => {
                    implicants.subroles.push((sub, origin));
                    self.inclusions.push((sub, sup, origin));
                }
                [first, second] if first == sup && second == sup => implicants.transitivity.push(origin),
                _ => implicants.chains.push((path.into(), origin)),
            }
        }
    }

    fn classify(&mut self, roles: usize) {
        self.complexity = vec![Complexity::Simple; roles];
        let mut above: FxHashMap<Role, Vec<Role>> = FxHashMap::default();
        self.inclusions.iter().for_each(|&(sub, sup, _)| above.entry(sub).or_default().push(sup));
        let mut open = Vec::new();
        for (&role, implicants) in &self.implicants {
            open.extend(implicants.transitivity.first().map(|_| (role, Complexity::Transitive, role)));
            open.extend(implicants.chains.first().map(|_| (role, Complexity::Chained, role)));
        }
        while let Some((role, complexity, source)) = open.pop() {
            if self.complexity[role.index()] < complexity {
                self.complexity[role.index()] = complexity;
                self.sources.insert(role, source);
                open.extend(above.get(&role).into_iter().flatten().map(|&sup| (sup, complexity, source)));
            }
        }
    }
}
