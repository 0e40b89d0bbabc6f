//! A cell, as results show it.

use credalign_model::{ClassExpression, Correspondence, PropertyExpression, Side};
use serde::Serialize;

use crate::Problem;

/// What the matchers say of two entities.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cell {
    /// The IRI in the earlier ontology, or the text of a complex expression.
    pub entity1: String,
    /// The IRI in the later ontology, or the text of a complex expression.
    pub entity2: String,
    /// `=`, `<` (entity1 is the subclass), `>` or `%` (they are disjoint).
    pub relation: String,
    /// The probability that at least one matcher's cell holds.
    pub measure: f64,
    /// The short name of entity1, such as `source:Collection`.
    pub name1: String,
    /// The short name of entity2.
    pub name2: String,
    /// The preferred label of entity1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label1: Option<String>,
    /// The preferred label of entity2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label2: Option<String>,
    /// The matchers that propose it, by name.
    pub votes: Vec<Vote>,
}

/// One matcher's confidence in a [`Cell`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Vote {
    /// The matcher's name.
    pub matcher: String,
    /// Its confidence.
    pub measure: f64,
}

impl Problem {
    /// The correspondence as results show it.
    pub(crate) fn cell(&self, correspondence: &Correspondence) -> Cell {
        let Correspondence { left, right, relation, votes, cell } = correspondence;
        let (entity1, entity2) = (cell.entity1.to_string(), cell.entity2.to_string());
        let ((name1, label1), (name2, label2)) = (self.describe(left, &entity1), self.describe(right, &entity2));
        let votes = votes
            .iter()
            .map(|vote| Vote { matcher: self.mapping.matchers[vote.matcher].clone(), measure: vote.measure })
            .collect();
        let (relation, measure) = (relation.to_string(), correspondence.measure());
        Cell { entity1, entity2, relation, measure, name1, name2, label1, label2, votes }
    }

    /// The side's short name and its label.
    fn describe(&self, side: &Side, entity: &str) -> (String, Option<String>) {
        let symbols = &self.kb.symbols;
        let prefixed = |predicate| symbols.prefixed(predicate);
        let label = |predicate| self.label(predicate).map(str::to_owned);
        match side {
            Side::Class(ClassExpression::Named(class)) => (prefixed(*class), label(*class)),
            Side::Class(expression) => (expression.text(symbols, &prefixed), None),
            Side::Property(PropertyExpression::Role(role)) => {
                (role.text(&prefixed), label(role.property).filter(|_| !role.inverse))
            }
            Side::Property(_) => (entity.to_owned(), None),
            Side::Individual(individual) => (symbols.short(*individual), None),
        }
    }
}
