//! From axioms to rules.

mod absorption;
mod assertions;
mod concept;
mod hierarchy;
mod universal;

use credalign_model::{
    Axiom, Characteristic, ClassExpression, Constant, DataRange, Gap, Kind, Predicate, Role, Symbols, Theory,
};
use rustc_hash::FxHashMap;

use crate::reason::{Premise, Reason};
use crate::rules::{Assertion, Atom, Key, Meaning, RoleRules, Rules};
use concept::{Concept, Concepts};
use hierarchy::Hierarchy;

/// Up to so many disjoint classes get a clause for each pair.
const FEW_CLASSES: usize = 8;

pub fn compile(theory: Theory<'_>) -> Rules {
    let fixed = theory.fixed.iter().map(|&(id, axiom)| (axiom, Reason::from(Premise::Axiom(id))));
    let switched = (0..)
        .zip(theory.switches)
        .flat_map(|(switch, axioms)| axioms.iter().map(move |axiom| (axiom, Reason::from(Premise::Switch(switch)))));
    let (axioms, ill_formed): (Vec<_>, Vec<_>) =
        fixed.chain(switched).partition(|(axiom, _)| is_well_formed(axiom, theory.symbols));
    let hierarchy = Hierarchy::new(theory.symbols, &axioms);
    let mut compiler = Compiler::new(theory.symbols, &hierarchy);
    ill_formed.into_iter().for_each(|(_, origin)| compiler.note_unused(origin));
    for (axiom, origin) in axioms {
        compiler.is_exact = true;
        compiler.axiom(axiom, origin);
        if !compiler.is_exact {
            compiler.note_unused(origin);
        }
    }
    compiler.define_built_in_roles();
    compiler.group_assertions(theory.namesakes);
    compiler.rules.gaps.sort();
    compiler.rules.gaps.dedup();
    compiler.rules
}

/// Whether it keeps object and data properties apart.
fn is_well_formed(axiom: &Axiom, symbols: &Symbols) -> bool {
    let is_data = |role: &Role| symbols.kind(role.property) == Kind::DataProperty;
    let is_plain_data = |role: &Role| is_data(role) && !role.inverse && role.property != Predicate::TOP_DATA;
    let agree = |roles: &[Role]| !roles.iter().any(is_data) || roles.iter().all(is_plain_data);
    match axiom {
        Axiom::SubPropertyOf(sub, sup) => sup.property == Predicate::TOP_DATA || agree(&[*sub, *sup]),
        Axiom::EquivalentProperties(roles) | Axiom::DisjointProperties(roles) => agree(roles),
        Axiom::InverseProperties(first, second) => !is_data(first) && !is_data(second),
        Axiom::PropertyChain(chain, sup) => !chain.is_empty() && !chain.iter().chain([sup]).any(is_data),
        Axiom::Characteristic(role, kind) => !is_data(role) || *kind == Characteristic::Functional,
        _ => true,
    }
}

struct Compiler<'a> {
    symbols: &'a Symbols,
    hierarchy: &'a Hierarchy,
    rules: Rules,
    concepts: Concepts,
    assertions: Vec<(Assertion, Reason)>,
    by_meaning: FxHashMap<Meaning, Atom>,
    by_range: FxHashMap<DataRange, Atom>,
    complements: FxHashMap<Atom, Atom>,
    implying: FxHashMap<Concept, Atom>,
    implied: FxHashMap<Concept, Atom>,
    universals: FxHashMap<(Role, Atom), Atom>,
    /// Plain atoms that single out individuals for negative assertions.
    markers: FxHashMap<Constant, Atom>,
    automata: usize,
    uses_top_role: bool,
    /// Whether all of the current axiom has been understood.
    is_exact: bool,
}

impl<'a> Compiler<'a> {
    fn new(symbols: &'a Symbols, hierarchy: &'a Hierarchy) -> Self {
        let mut rules = Rules { families: 1, ..Rules::default() };
        rules.atoms = symbols.predicates().map(|_| Meaning::Plain.into()).collect();
        rules.atoms[Atom::NOTHING.index()].meaning = Meaning::Nothing;
        let is_data = |predicate| symbols.kind(predicate) == Kind::DataProperty;
        let directions = symbols.predicates().flat_map(|predicate| [is_data(predicate); 2]);
        rules.roles = directions.map(|is_data| RoleRules { is_data, ..RoleRules::default() }).collect();
        for &(sub, sup, origin) in hierarchy.inclusions() {
            rules.roles[sub.index()].implies.push((sup, origin));
        }
        Self {
            symbols,
            hierarchy,
            rules,
            concepts: Concepts::default(),
            assertions: Vec::new(),
            by_meaning: FxHashMap::default(),
            by_range: FxHashMap::default(),
            complements: [(Atom::LITERAL, Atom::NOTHING), (Atom::NOTHING, Atom::LITERAL)].into_iter().collect(),
            implying: FxHashMap::default(),
            implied: FxHashMap::default(),
            universals: FxHashMap::default(),
            markers: FxHashMap::default(),
            automata: 0,
            uses_top_role: hierarchy.uses_top_role(),
            is_exact: true,
        }
    }

    fn axiom(&mut self, axiom: &Axiom, origin: Reason) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (self.concept(sub), self.concept(sup));
                self.include(sub, sup, origin);
            }
            Axiom::EquivalentClasses(classes) => {
                let classes = self.concept_list(classes);
                for pair in classes.windows(2) {
                    self.include(pair[0], pair[1], origin);
                    self.include(pair[1], pair[0], origin);
                }
            }
            Axiom::DisjointClasses(classes) => {
                let classes = self.concept_list(classes);
                self.disjoint_classes(&classes, origin);
            }
            Axiom::Domain(role, class) => {
                let (subject, class) = (self.at_least(1, *role, &ClassExpression::THING), self.concept(class));
                self.include(subject, class, origin);
            }
            Axiom::Range(role, range) if self.rules.role(*role).is_data => {
                let only = self.only(*role, range);
                self.require(&[], only, origin);
            }
            Axiom::Range(role, class) => self.axiom(&Axiom::Domain(role.inverted(), class.clone()), origin),
            Axiom::DisjointProperties(roles) => {
                for (position, &first) in roles.iter().enumerate() {
                    roles[..position].iter().for_each(|&second| self.disjoint_roles(first, second, origin));
                }
            }
            Axiom::Characteristic(role, characteristic) => self.characteristic(*role, *characteristic, origin),
            Axiom::HasKey(class, roles) => {
                let (class, member) = (self.concept(class), self.fresh_atom());
                let keyed = self.concepts.or([!class, member.into()]);
                self.require(&[Atom::NAMED], keyed, origin);
                roles.iter().for_each(|&role| self.demand_simple(role, "is in a key"));
                self.rules.keys.push(Key { class: member, roles: roles.clone(), origin });
            }
            // The hierarchy holds these.
            Axiom::SubPropertyOf(..)
            | Axiom::PropertyChain(..)
            | Axiom::EquivalentProperties(_)
            | Axiom::InverseProperties(..) => {}
            Axiom::ClassAssertion(class, individual) => self.assert_class(class, *individual, origin),
            Axiom::PropertyAssertion(property, from, to) => self.assert_property(*property, *from, *to, origin),
            Axiom::NegativePropertyAssertion(property, from, to) => self.deny_property(*property, *from, *to, origin),
            Axiom::SameIndividual(individuals) => self.assert_same(individuals, origin),
            Axiom::DifferentIndividuals(individuals) => self.assert_different(individuals, origin),
        }
    }

    /// Many classes are split in halves whose unions are disjoint, which needs few clauses.
    fn disjoint_classes(&mut self, classes: &[Concept], origin: Reason) {
        if classes.len() <= FEW_CLASSES {
            for (position, &first) in classes.iter().enumerate() {
                classes[..position].iter().for_each(|&second| self.include(first, !second, origin));
            }
            return;
        }
        let (left, right) = classes.split_at(classes.len() / 2);
        let unions = [left, right].map(|half| {
            let union = self.fresh_atom();
            half.iter().for_each(|&class| self.include(class, union.into(), Reason::NONE));
            self.disjoint_classes(half, origin);
            union
        });
        self.add_clause(&unions, &[], origin);
    }

    fn disjoint_roles(&mut self, first: Role, second: Role, origin: Reason) {
        for (role, other) in [(first, second), (second, first)] {
            self.demand_simple(role, "is asymmetric or disjoint with another");
            self.rules.roles[role.index()].excludes.push((other, origin));
        }
    }

    fn characteristic(&mut self, role: Role, characteristic: Characteristic, origin: Reason) {
        let thing = &ClassExpression::THING;
        let universally = match characteristic {
            Characteristic::Functional => !self.at_least(2, role, thing),
            Characteristic::InverseFunctional => !self.at_least(2, role.inverted(), thing),
            Characteristic::Reflexive => self.looped(role),
            Characteristic::Irreflexive => !self.looped(role),
            Characteristic::Asymmetric => return self.disjoint_roles(role, role.inverted(), origin),
            // The hierarchy holds these.
            Characteristic::Transitive | Characteristic::Symmetric => return,
        };
        self.require(&[], universally, origin);
    }

    /// The top role, which is symmetric and transitive, joins all nodes once each has an edge to the same individual.
    fn define_built_in_roles(&mut self) {
        for bottom in [Predicate::BOTTOM_OBJECT, Predicate::BOTTOM_DATA] {
            let source = self.source(bottom.into());
            self.add_clause(&[source], &[], Reason::NONE);
        }
        if self.uses_top_role {
            let hub = self.nominal(Constant(self.symbols.constants().len() as u32));
            let joined = self.atom(Meaning::AtLeast(1, Predicate::TOP_OBJECT.into(), hub));
            self.add_clause(&[], &[joined], Reason::NONE);
        }
    }

    fn fresh_atom(&mut self) -> Atom {
        self.push_atom(Meaning::Plain)
    }

    /// The one atom with this meaning.
    fn atom(&mut self, meaning: Meaning) -> Atom {
        if let Some(&atom) = self.by_meaning.get(&meaning) {
            return atom;
        }
        let atom = self.push_atom(meaning);
        self.by_meaning.insert(meaning, atom);
        atom
    }

    fn push_atom(&mut self, meaning: Meaning) -> Atom {
        self.rules.atoms.push(meaning.into());
        Atom(self.rules.atoms.len() as u32 - 1)
    }

    /// Notes that the search looks only at single edges with this role, which misses something if paths imply it.
    fn demand_simple(&mut self, role: Role, usage: &str) {
        self.uses_top_role |= role.property == Predicate::TOP_OBJECT;
        self.is_exact &= role.property != Predicate::TOP_DATA;
        let Some(source) = self.hierarchy.source_of_paths(role) else { return };
        let paths = match source.property {
            same if same == role.property => "is".to_owned(),
            other => format!("includes {}, which is", self.symbols.prefixed(other)),
        };
        self.note_limit(
            role,
            &format!("{usage} and {paths} transitive or implied by a chain; that is outside OWL 2 DL"),
        );
    }

    fn note_limit(&mut self, role: Role, problem: &str) {
        let name = self.symbols.prefixed(role.property);
        self.rules.gaps.push(Gap::Limit(format!("{name} {problem}, so not all its consequences could be checked")));
    }

    fn note_unused(&mut self, origin: Reason) {
        match origin.premise() {
            Some(Premise::Axiom(id)) => self.rules.gaps.push(Gap::Axiom(id)),
            Some(Premise::Switch(switch)) => self.rules.gaps.push(Gap::Switch(switch)),
            _ => {}
        }
    }
}
