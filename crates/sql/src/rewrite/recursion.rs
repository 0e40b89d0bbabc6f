//! Recursion whose depth depends on the data, followed for some rounds.
//!
//! The rounds have found everything if each rule of the cycle is then satisfied: if in no world its body holds without
//! its head. A statement tests that, and raises an error where it fails. So it is exact, or gives no result.

use credalign_model::{Atom, Condition, Term};
use credalign_reason::Datalog;

use super::NOBODY;
use super::joins::Join;
use super::paths::Paths;

/// For each head of the join, a join that makes `deeper` true of an individual for which the head is still missing.
pub fn tests(join: &Join, deeper: &Atom, paths: &mut Paths, datalog: &mut Datalog) -> Vec<Join> {
    let test = |(head, label): &(Atom, _)| {
        let variable = head.variables().next().map(Term::Variable);
        let rows = Atom::new(datalog.fresh(), variable);
        paths.add(&rows, &Atom::new(deeper.predicate, [variable.unwrap_or(NOBODY)]), *label);
        let body = join.body.iter().cloned().chain([Condition::Not(head.clone())]).collect();
        Join { rows, body, heads: Vec::new(), rule: join.rule.clone() }
    };
    join.heads.iter().map(test).collect()
}
