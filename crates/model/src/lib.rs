//! The vocabulary of credalign: symbols, axioms, cells, rules and queries. No I/O.
//!
//! This crate is a part of `credalign`, whose API is the stable one.

mod alignment;
mod axiom;
mod budget;
mod correspondence;
mod datatype;
mod diagnostic;
mod edoal;
mod knowledge_base;
mod literal;
mod manchester;
mod namesakes;
mod oracle;
mod property_expression;
mod query;
mod rule;
mod selection;
mod symbols;
mod syntax;
mod union_find;

pub use alignment::{Alignment, Cell, Entity, Relation};
pub use axiom::{Axiom, Characteristic, ClassExpression, Datatype, Role};
pub use budget::Budget;
pub use correspondence::{Correspondence, Direction, Half, Mapping, Side, Vote};
pub use datatype::{DataRange, DataValue, Extent};
pub use diagnostic::{Diagnostic, Place, closest};
pub use edoal::{Comparator, Expression, Sort};
pub use knowledge_base::{AxiomId, KnowledgeBase, Source, Statement};
pub use literal::{Literal, XSD};
pub use namesakes::Namesakes;
pub use oracle::{Clash, Findings, Gap, Oracle, Subject, Switch, Theory, Verdict};
pub use property_expression::PropertyExpression;
pub use query::{Event, Query};
pub use rule::{
    Alternative, Atom, Comparison, Condition, DlAtom, DlInput, DlQuestion, Operator, Origin, Program, Reach, Rule, Term,
};
pub use selection::{Group, Member, Selection, Subset};
pub use symbols::{Constant, Kind, OWL, Ontology, OntologyId, Predicate, Symbols, Value, local_name};
pub use syntax::{FORMAT_VERSION, parse_query, parse_rules, validate};
pub use union_find::UnionFind;
