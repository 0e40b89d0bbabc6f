//! The boxes and lines that draw a conflict. The page's script lays them out.

use credalign_model::Predicate;
use serde::Serialize;

/// Two sides of boxes, one for each ontology. Further ontologies take the sides in turn.
#[derive(Debug, Default, Serialize)]
pub(super) struct Diagram {
    pub sides: [String; 2],
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum NodeKind {
    Class,
    Property,
    Individual,
    /// A complex class, or a remark on a property.
    Expression,
}

#[derive(Debug, Serialize)]
pub(super) struct Node {
    pub kind: NodeKind,
    pub name: String,
    pub label: Option<String>,
    /// 0 is left, 1 is right.
    pub side: usize,
    /// Whether it is the class that can have no members.
    pub subject: bool,
    /// Whether it stands for a clashing axiom.
    pub clashing: bool,
    /// The class or property that it stands for.
    #[serde(skip)]
    pub predicate: Option<Predicate>,
}

/// The ends of a line that have an arrowhead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Arrow {
    None,
    From,
    To,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum EdgeKind {
    Axiom,
    Cell,
    /// From an expression to an entity in it.
    Mention,
}

#[derive(Debug, Serialize)]
pub(super) struct Edge {
    pub kind: EdgeKind,
    /// Its ends, as positions among the nodes.
    pub from: usize,
    pub to: usize,
    pub arrow: Arrow,
    pub label: String,
    pub clashing: bool,
    /// The position of its cell in the page's table.
    pub cell: Option<usize>,
}

impl Diagram {
    /// The position of the node, which is added unless it is there. Only expressions can stand on both sides.
    pub fn add(&mut self, node: Node) -> usize {
        let is_same = |other: &Node| {
            (other.kind, other.predicate, &other.name) == (node.kind, node.predicate, &node.name)
                && (other.side == node.side || node.kind != NodeKind::Expression)
        };
        self.nodes.iter().position(is_same).unwrap_or_else(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    /// Adds the edge, unless it is a loop or a mention that is there already.
    pub fn join(&mut self, edge: Edge) {
        let is_twin = |other: &Edge| (other.kind, other.from, other.to) == (EdgeKind::Mention, edge.from, edge.to);
        if edge.from != edge.to && !(edge.kind == EdgeKind::Mention && self.edges.iter().any(is_twin)) {
            self.edges.push(edge);
        }
    }
}

impl Node {
    pub fn new(kind: NodeKind, name: String, side: usize) -> Self {
        Self { kind, name, label: None, side, subject: false, clashing: false, predicate: None }
    }
}

impl Edge {
    pub fn new(kind: EdgeKind, from: usize, to: usize, arrow: Arrow) -> Self {
        Self { kind, from, to, arrow, label: String::new(), clashing: false, cell: None }
    }
}
