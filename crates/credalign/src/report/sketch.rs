//! From the cells and axioms of a conflict to its diagram.

use std::collections::{BTreeMap, BTreeSet};

use credalign_model::{
    Axiom, AxiomId, ClassExpression, Constant, Correspondence, Half, Kind, OntologyId, Predicate, PropertyExpression,
    Relation, Role, Side, Subject, local_name,
};

use super::diagram::{Arrow, Diagram, Edge, EdgeKind, Node, NodeKind};
use crate::Problem;
use crate::conflict::telling_label;

/// A conflict with more boxes than this reads better as a list.
const MOST_NODES: usize = 30;

/// The diagram of a conflict, if it is small enough. Each cell comes with its position in the page's table, and each
/// axiom with whether it clashes.
pub(super) fn sketch(
    problem: &Problem,
    subject: Subject,
    cells: &[(usize, &Correspondence)],
    axioms: &[(AxiomId, bool)],
) -> Option<Diagram> {
    let of_cells = cells.iter().map(|(_, cell)| cell.axioms(Half::Forward).unwrap_or_default());
    let statements = of_cells.chain(axioms.iter().map(|&(id, _)| vec![problem.kb.axiom(id).clone()]));
    let mut sketch = Sketch::new(problem, statements);
    cells.iter().for_each(|&(position, cell)| sketch.cell(position, cell));
    axioms.iter().for_each(|&(id, clashing)| sketch.axiom(id, clashing));
    if let Subject::Class(class) = subject {
        let node = sketch.entity(class);
        sketch.diagram.nodes[node].subject = true;
    }
    Some(sketch.diagram).filter(|diagram| diagram.nodes.len() <= MOST_NODES)
}

struct Sketch<'a> {
    problem: &'a Problem,
    diagram: Diagram,
    ontologies: Vec<OntologyId>,
    /// The classes and properties that more than one statement names: those that carry the argument.
    links: BTreeSet<Predicate>,
    /// The side of the statement being drawn, and whether it clashes.
    side: usize,
    clashing: bool,
}

fn predicates_of(mut axioms: Vec<Axiom>) -> BTreeSet<Predicate> {
    let mut found = BTreeSet::new();
    axioms.iter_mut().for_each(|axiom| axiom.rename(&mut |predicate| found.extend([*predicate]), &mut |_| {}));
    found.retain(|predicate| !predicate.is_built_in());
    found
}

impl<'a> Sketch<'a> {
    fn new(problem: &'a Problem, statements: impl Iterator<Item = Vec<Axiom>>) -> Self {
        let symbols = &problem.kb.symbols;
        let mut uses: BTreeMap<Predicate, usize> = BTreeMap::new();
        statements.flat_map(predicates_of).for_each(|predicate| *uses.entry(predicate).or_default() += 1);
        let ontologies: BTreeSet<OntologyId> = uses.keys().filter_map(|&named| symbols.ontology(named)).collect();
        let names: Vec<&str> = ontologies.iter().map(|id| &*symbols.ontologies[usize::from(id.0)].name).collect();
        let sides = [0, 1].map(|side| names.iter().skip(side).step_by(2).copied().collect::<Vec<_>>().join(", "));
        Self {
            problem,
            diagram: Diagram { sides, ..Diagram::default() },
            ontologies: ontologies.into_iter().collect(),
            links: uses.into_iter().filter(|&(_, uses)| uses > 1).map(|(predicate, _)| predicate).collect(),
            side: 0,
            clashing: false,
        }
    }

    fn side_of(&self, predicate: Predicate) -> Option<usize> {
        let ontology = self.problem.kb.symbols.ontology(predicate)?;
        Some(self.ontologies.iter().position(|&known| known == ontology)? % 2)
    }

    /// The name inside an expression, where its side already tells the ontology.
    fn short(&self, predicate: Predicate) -> String {
        let local = local_name(self.problem.kb.symbols.iri(predicate));
        telling_label(local, self.problem.label(predicate)).unwrap_or(local).to_owned()
    }

    fn role_text(&self, role: Role) -> String {
        role.text(&|predicate| self.short(predicate))
    }

    fn entity(&mut self, predicate: Predicate) -> usize {
        let symbols = &self.problem.kb.symbols;
        let kind = match symbols.kind(predicate) {
            _ if predicate.is_built_in() => NodeKind::Expression,
            Kind::Class => NodeKind::Class,
            _ => NodeKind::Property,
        };
        let name = symbols.prefixed(predicate);
        let label = telling_label(&name, self.problem.label(predicate)).map(str::to_owned);
        let node = Node::new(kind, name, self.side_of(predicate).unwrap_or(self.side));
        self.diagram.add(Node { label, predicate: Some(predicate), ..node })
    }

    fn individual(&mut self, constant: Constant) -> usize {
        self.diagram.add(Node::new(NodeKind::Individual, self.problem.kb.symbols.short(constant), self.side))
    }

    /// A box of text, tied to the `mentioned` entities that carry the argument.
    fn expression(&mut self, text: String, mentioned: &BTreeSet<Predicate>) -> usize {
        let node = self.diagram.add(Node::new(NodeKind::Expression, text, self.side));
        for predicate in &self.links & mentioned {
            let entity = self.entity(predicate);
            self.diagram.join(Edge::new(EdgeKind::Mention, node, entity, Arrow::None));
        }
        node
    }

    fn class(&mut self, class: &ClassExpression) -> usize {
        if let ClassExpression::Named(named) = class {
            return self.entity(*named);
        }
        let text = class.text(&self.problem.kb.symbols, &|predicate| self.short(predicate));
        self.expression(text, &predicates_in(class))
    }

    fn role(&mut self, role: Role) -> usize {
        if role.inverse {
            self.expression(self.role_text(role), &[role.property].into())
        } else {
            self.entity(role.property)
        }
    }

    fn line(&mut self, from: usize, to: usize, arrow: Arrow, label: impl Into<String>) {
        let edge = Edge::new(EdgeKind::Axiom, from, to, arrow);
        self.diagram.join(Edge { label: label.into(), clashing: self.clashing, ..edge });
    }

    /// Joins each two of the nodes.
    fn clique(&mut self, nodes: &[usize], label: &str) {
        for (at, &from) in nodes.iter().enumerate() {
            nodes[at + 1..].iter().for_each(|&to| self.line(from, to, Arrow::None, label));
        }
    }

    fn cell(&mut self, position: usize, cell: &Correspondence) {
        let [from, to] =
            [(0, &cell.left, &cell.cell.entity1), (1, &cell.right, &cell.cell.entity2)].map(|(at, side, entity)| {
                self.side = at;
                match side {
                    Side::Class(class) => self.class(class),
                    Side::Property(PropertyExpression::Role(role)) => self.role(*role),
                    Side::Property(_) => self.expression(entity.short(), &BTreeSet::new()),
                    Side::Individual(individual) => self.individual(*individual),
                }
            });
        let arrow = match cell.relation {
            Relation::Below => Arrow::To,
            Relation::Above => Arrow::From,
            _ => Arrow::None,
        };
        self.diagram.join(Edge { cell: Some(position), ..Edge::new(EdgeKind::Cell, from, to, arrow) });
    }

    fn axiom(&mut self, id: AxiomId, clashing: bool) {
        let axiom = self.problem.kb.axiom(id);
        let mentioned = predicates_of(vec![axiom.clone()]);
        self.side = mentioned.iter().find_map(|&predicate| self.side_of(predicate)).unwrap_or(0);
        self.clashing = clashing;
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.subclass(sub, sup),
            Axiom::EquivalentClasses(classes) => self.classes(classes, "equivalent"),
            Axiom::DisjointClasses(classes) => self.classes(classes, "disjoint"),
            Axiom::SubPropertyOf(sub, sup) => self.roles(&[*sub, *sup], Arrow::To, ""),
            Axiom::EquivalentProperties(roles) => self.roles(roles, Arrow::None, "equivalent"),
            Axiom::DisjointProperties(roles) if roles.len() == 2 => self.roles(roles, Arrow::None, "disjoint"),
            Axiom::InverseProperties(first, second) => self.roles(&[*first, *second], Arrow::None, "inverse"),
            Axiom::Domain(role, class) => self.bound(*role, class, "domain"),
            Axiom::Range(role, class) => self.bound(*role, class, "range"),
            Axiom::ClassAssertion(class, member) => {
                let (from, to) = (self.individual(*member), self.class(class));
                self.line(from, to, Arrow::To, "is a");
            }
            Axiom::PropertyAssertion(property, subject, object) if !self.links.contains(property) => {
                let (from, to) = (self.individual(*subject), self.individual(*object));
                self.line(from, to, Arrow::To, self.short(*property));
            }
            _ => self.remark(axiom.text(&self.problem.kb.symbols, &|predicate| self.short(predicate)), &mentioned),
        }
    }

    fn subclass(&mut self, sub: &ClassExpression, sup: &ClassExpression) {
        let from = self.class(sub);
        let (sup, arrow, label) = match sup {
            ClassExpression::Not(other) => (&**other, Arrow::None, "disjoint".to_owned()),
            ClassExpression::Some(role, filler) if !self.links.contains(&role.property) => {
                (&**filler, Arrow::To, format!("{} some", self.role_text(*role)))
            }
            _ => (sup, Arrow::To, String::new()),
        };
        let to = self.class(sup);
        self.line(from, to, arrow, label);
    }

    /// Of an axiom about many classes, only those that carry the argument are drawn.
    fn classes(&mut self, classes: &[ClassExpression], label: &str) {
        let carriers: Vec<_> = classes.iter().filter(|class| !self.links.is_disjoint(&predicates_in(class))).collect();
        let drawn = if carriers.len() < 2 { classes.iter().collect() } else { carriers };
        let nodes: Vec<usize> = drawn.into_iter().take(MOST_NODES + 1).map(|class| self.class(class)).collect();
        self.clique(&nodes, label);
    }

    fn roles(&mut self, roles: &[Role], arrow: Arrow, label: &str) {
        let nodes: Vec<usize> = roles.iter().map(|&role| self.role(role)).collect();
        nodes.windows(2).for_each(|pair| self.line(pair[0], pair[1], arrow, label));
    }

    fn bound(&mut self, role: Role, class: &ClassExpression, label: &str) {
        let (from, to) = (self.role(role), self.class(class));
        self.line(from, to, Arrow::To, label);
    }

    /// An axiom that no line can show.
    fn remark(&mut self, text: String, mentioned: &BTreeSet<Predicate>) {
        let node = self.expression(text, mentioned);
        self.diagram.nodes[node].clashing |= self.clashing;
    }
}

fn predicates_in(class: &ClassExpression) -> BTreeSet<Predicate> {
    predicates_of(vec![Axiom::SubClassOf(class.clone(), ClassExpression::THING)])
}
