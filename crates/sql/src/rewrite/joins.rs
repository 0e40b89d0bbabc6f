//! The clauses that SQL has to evaluate: those with several conditions.

use std::collections::BTreeMap;

use credalign_model::{Atom, Condition, Rule, Term};
use credalign_reason::diagram::{Diagram, Node};
use credalign_reason::{Datalog, Stop};
use rustc_hash::FxHashMap;

use super::clauses::{Clause, terms_mut};
use super::paths::{Paths, renumber};

/// How often shorter clauses may help to shorten others.
const ROUNDS: usize = 6;

/// A body whose rows are a source of their own. Its variables are numbered as they occur.
#[derive(Clone, Debug)]
pub struct Join {
    /// Its rows: a new predicate, with the variables that heads need.
    pub rows: Atom,
    /// The positive atoms, each joined to an earlier one if it can be; then the negative ones; then the tests.
    pub body: Vec<Condition>,
    /// What its rows make true, and in which worlds.
    pub heads: Vec<(Atom, Node)>,
    /// A rule that has this body, for messages.
    pub rule: Rule,
}

/// Gives the clauses with one premise to `paths`. Each of the others becomes a join, and a step from its rows.
pub fn separate(
    clauses: Vec<Clause>,
    paths: &mut Paths,
    datalog: &mut Datalog,
    diagram: &mut Diagram,
) -> Result<Vec<Join>, Stop> {
    let mut long = take_steps(clauses, paths, diagram)?;
    for _ in 0..ROUNDS {
        let mut shorter = Vec::new();
        for clause in &mut long {
            shorten(clause, paths, diagram, &mut shorter)?;
        }
        if shorter.is_empty() {
            break;
        }
        long.append(&mut shorter);
        long = take_steps(long, paths, diagram)?;
    }
    let (mut joins, mut known) = (Vec::new(), FxHashMap::default());
    for Clause { head, body, label, origin } in long {
        let mut needed: Vec<Term> = head.variables().map(Term::Variable).collect();
        needed.sort_unstable();
        needed.dedup();
        let position = *known.entry((body, needed)).or_insert_with_key(|(body, needed)| {
            let rule = Rule { body: body.clone(), ..Rule::new([head.clone()], [], origin) };
            joins.push(Join {
                rows: Atom::new(datalog.fresh(), needed.iter().copied()),
                body: body.clone(),
                heads: Vec::new(),
                rule,
            });
            joins.len() - 1
        });
        paths.add(&joins[position].rows, &head, label);
        joins[position].heads.push((head, label));
    }
    Ok(joins)
}

/// Moves the clauses with one premise to `paths`, and returns the others, each once.
fn take_steps(clauses: Vec<Clause>, paths: &mut Paths, diagram: &mut Diagram) -> Result<Vec<Clause>, Stop> {
    let mut long = BTreeMap::new();
    for mut clause in clauses.into_iter().filter(|clause| clause.label != Node::FALSE) {
        if let Some(premise) = clause.premise() {
            paths.add(premise, &clause.head, clause.label);
            continue;
        }
        tidy(&mut clause);
        let (label, key) = (clause.label, (clause.head.clone(), clause.body.clone()));
        let known = long.entry(key).or_insert(clause);
        known.label = diagram.or(known.label, label)?;
    }
    Ok(long.into_values().collect())
}

/// ```text
///  h :- a, b, rest.    a implies b in the worlds W
/// ──────────────────────────────────────────────────
///  h :- a, rest.  in W      h :- a, b, rest.  outside W
/// ```
/// This spares joins, and breaks the cycles that domains and ranges make needless.
fn shorten(
    clause: &mut Clause,
    paths: &mut Paths,
    diagram: &mut Diagram,
    shorter: &mut Vec<Clause>,
) -> Result<(), Stop> {
    let positive: Vec<(usize, &Atom)> =
        clause.body.iter().enumerate().filter_map(|(at, part)| Some((at, part.positive()?))).collect();
    for &(at, conclusion) in &positive {
        let mut implied = Node::FALSE;
        for &(_, premise) in positive.iter().filter(|&&(other, _)| other != at) {
            let worlds = paths.implies(premise, conclusion, diagram)?;
            implied = diagram.or(implied, worlds)?;
        }
        let label = diagram.and(clause.label, implied)?;
        if label != Node::FALSE {
            shorter.push(Clause {
                body: [&clause.body[..at], &clause.body[at + 1..]].concat(),
                label,
                ..clause.clone()
            });
            clause.label = diagram.and(clause.label, !implied)?;
        }
    }
    Ok(())
}

/// Orders the body and numbers the variables, so that clauses of one shape look alike.
fn tidy(clause: &mut Clause) {
    let (mut rest, mut order) = (std::mem::take(&mut clause.body), Vec::new());
    let rank = |part: &Condition, order: &[Term]| {
        let terms = part.terms();
        let is_joined = terms.iter().any(|term| order.contains(term));
        (part.positive().is_none(), part.atom().is_none(), !is_joined, std::cmp::Reverse(terms.len()))
    };
    while let Some(next) = (0..rest.len()).min_by_key(|&at| rank(&rest[at], &order)) {
        let mut part = rest.remove(next);
        terms_mut(&mut part).into_iter().for_each(|term| renumber(term, &mut order));
        clause.body.push(part);
    }
    clause.head.terms.iter_mut().for_each(|term| renumber(term, &mut order));
}
