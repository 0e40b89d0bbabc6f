//! Two small random ontologies, with data and the cells of three matchers.

use credalign_model::ClassExpression::{self as Class, Named};
use credalign_model::{
    Axiom, Cell, Characteristic, Correspondence, Direction, Kind, KnowledgeBase, Mapping, Ontology, OntologyId,
    Predicate, PropertyExpression, Relation, Role, Side, Source, Statement, Vote,
};
use fastrand::Rng;

use crate::{Finder, Logic, Options};

pub const MATCHERS: usize = 3;

pub struct Input {
    pub seed: u64,
    pub kb: KnowledgeBase,
    pub mapping: Mapping,
    pub options: Options,
}

/// Inputs that are consistent without their cells. Every other one has only Horn axioms, and is searched as such.
pub fn inputs(count: u64, cells: usize) -> impl Iterator<Item = Input> {
    let is_consistent = |input: &Input| Finder::new(&input.kb, &input.mapping, input.options.clone()).is_ok();
    (0..count).map(move |seed| Input::new(seed, cells)).filter(is_consistent)
}

struct Names {
    classes: Vec<Predicate>,
    roles: Vec<Role>,
}

impl Names {
    fn class(&self, random: &mut Rng) -> Class {
        Named(self.classes[random.usize(..self.classes.len())])
    }

    fn role(&self, random: &mut Rng) -> Role {
        self.roles[random.usize(..self.roles.len())]
    }

    fn axiom(&self, random: &mut Rng, logic: Logic) -> Axiom {
        let [a, b, c] = random.choose_multiple(&self.classes, 3)[..] else { unreachable!() };
        let mut classes = [a, b, c].map(|&class| Named(class));
        random.shuffle(&mut classes);
        let ([a, b, c], role) = (classes, self.role(random));
        match random.u8(..if logic == Logic::Horn { 12 } else { 17 }) {
            0..=2 => Axiom::SubClassOf(a, b),
            3..=5 => Axiom::DisjointClasses([a, b].into()),
            6 => Axiom::SubClassOf(a, Class::Some(role, b.into())),
            7 => Axiom::SubClassOf(a, Class::All(role, b.into())),
            8 => Axiom::SubClassOf(Class::And([a, b].into()), c),
            9 => Axiom::Domain(role, a),
            10 => Axiom::Range(role, a),
            11 => Axiom::Characteristic(role, Characteristic::Functional),
            12..=14 => Axiom::SubClassOf(a, Class::Or([b, c].into())),
            15 => Axiom::SubClassOf(a, Class::AtLeast(2, role, b.into())),
            _ => Axiom::SubClassOf(Class::Not(a.into()), b),
        }
    }
}

impl Input {
    fn new(seed: u64, cells: usize) -> Self {
        let mut random = Rng::with_seed(seed);
        let logic = if seed.is_multiple_of(2) { Logic::Horn } else { Logic::Full };
        let direction = [Direction::Forward, Direction::Backward].get(random.usize(..8)).copied().unwrap_or_default();
        let mut kb = KnowledgeBase::default();
        let names = ["left", "right"].map(|name| ontology(&mut kb, name, &mut random, logic));
        kb.sources.push(Source { file: "data".into(), ontology: None });
        for _ in 0..random.usize(..8).saturating_sub(3) {
            let individual = kb.symbols.individual(["urn:a", "urn:b"][random.usize(..2)]);
            let axiom = Axiom::ClassAssertion(names[random.usize(..2)].class(&mut random), individual);
            // Now and then the fact is part of an ontology.
            kb.axioms.push(Statement { axiom, source: if random.u8(..5) == 0 { 0 } else { 2 } });
        }
        let mut correspondences: Vec<_> = (0..cells).map(|_| correspondence(&names, &mut random)).collect();
        correspondences.sort_by(|a, b| (&a.left, &a.right, &a.relation).cmp(&(&b.left, &b.right, &b.relation)));
        correspondences.dedup_by(|a, b| (&a.left, &a.right, &a.relation) == (&b.left, &b.right, &b.relation));
        let mapping = Mapping { matchers: (0..MATCHERS).map(|number| format!("m{number}")).collect(), correspondences };
        Self { seed, kb, mapping, options: Options { logic, direction, ..Options::default() } }
    }

    pub fn finder(&self, weaken: bool) -> Finder<'_> {
        Finder::new(&self.kb, &self.mapping, Options { weaken, ..self.options.clone() }).unwrap()
    }
}

fn ontology(kb: &mut KnowledgeBase, name: &str, random: &mut Rng, logic: Logic) -> Names {
    let id: OntologyId = kb.symbols.add_ontology(Ontology { name: name.into(), iri: None });
    kb.sources.push(Source { file: name.into(), ontology: Some(id) });
    let mut declare = |local: String, kind| kb.symbols.predicate(Some(id), format!("urn:{name}#{local}"), kind);
    let names = Names {
        classes: (0..random.usize(4..10)).map(|number| declare(format!("C{number}"), Kind::Class)).collect(),
        roles: (0..2).map(|number| declare(format!("r{number}"), Kind::ObjectProperty).into()).collect(),
    };
    for _ in 0..random.usize(3..11) {
        kb.axioms.push(Statement { axiom: names.axiom(random, logic), source: id.0.into() });
    }
    names
}

fn correspondence(names: &[Names; 2], random: &mut Rng) -> Correspondence {
    let is_property = random.u8(..7) == 0;
    let [left, right] = names.each_ref().map(|names| match is_property {
        true => Side::Property(PropertyExpression::Role(names.role(random))),
        false => Side::Class(names.class(random)),
    });
    let relation = match random.u8(..10) {
        0 => Relation::Below,
        1 => Relation::Above,
        2 if !is_property => Relation::Disjoint,
        _ => Relation::Equivalent,
    };
    let voters = [1, 1, 1, 2, 2, 4, 3, 5, 6, 7][random.usize(..10)];
    let vote = |matcher| Vote { matcher, number: 1, measure: f64::from(random.u8(..=10)) / 10.0 };
    let votes = (0..MATCHERS).filter(|matcher| voters >> matcher & 1 == 1).map(vote).collect();
    Correspondence { left, right, cell: Cell::new("urn:left", "urn:right", relation.clone(), 1.0), relation, votes }
}
