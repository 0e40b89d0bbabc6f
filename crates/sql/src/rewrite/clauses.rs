//! Rules whose guards have become one label.

use std::collections::BTreeMap;

use credalign_model::{Atom, Comparison, Condition, Constant, Origin, Predicate, Symbols, Term};
use credalign_reason::diagram::{Diagram, Node};
use credalign_reason::{Datalog, Stop};

use super::choices::Guards;

/// The most clauses that carry facts from one name of an individual to another.
const MAX_CARRIERS: usize = 1_000_000;

/// A rule that applies in the worlds of its label.
#[derive(Clone, Debug)]
pub struct Clause {
    pub head: Atom,
    pub body: Vec<Condition>,
    pub label: Node,
    pub origin: Origin,
}

impl Clause {
    /// The atom that is its whole body. Such clauses are followed when the statement is made, and not when it runs.
    pub fn premise(&self) -> Option<&Atom> {
        if let [Condition::Holds(atom)] = &self.body[..] { Some(atom) } else { None }
    }
}

/// The clauses that can apply, with `unit` for an empty body.
pub fn of(
    datalog: &Datalog,
    guards: &Guards,
    unit: &Atom,
    symbols: &Symbols,
    diagram: &mut Diagram,
) -> Result<Vec<Clause>, Stop> {
    let mut clauses = Vec::new();
    for rule in &datalog.rules {
        let Some(head) = rule.head.first().filter(|head| !guards.has(head.predicate)) else { continue };
        // Names that an axiom would merge count as a clash, which the search for clashes reports.
        if !rule.body.iter().any(|part| matches!(part, Condition::Compare(_, Comparison::Namesakes, _))) {
            let body =
                rule.body.iter().filter(|part| !part.atom().is_some_and(|atom| guards.has(atom.predicate))).cloned();
            let label = guards.label(&rule.body, diagram)?;
            clauses.push(Clause { head: head.clone(), body: body.collect(), label, origin: rule.origin });
        }
    }
    let mut clauses = ground_equality(clauses, diagram)?;
    for clause in &mut clauses {
        clause.body.retain(|part| match *part {
            Condition::Compare(Term::Constant(a), comparison, Term::Constant(b)) => {
                clause.label = if datalog.compare(symbols, a, comparison, b) { clause.label } else { Node::FALSE };
                false
            }
            _ => true,
        });
        if clause.body.is_empty() {
            clause.body.push(Condition::Holds(unit.clone()));
        }
    }
    clauses.retain(|clause| clause.label != Node::FALSE);
    clauses.extend(converses(&clauses, symbols));
    Ok(clauses)
}

/// ```text
///  h :- a, rest.    is the only clause for h
/// ───────────────────────────────────────────
///                  a :- h.
/// ```
/// These add no fact, but show that many joins add none either: most of those for "at most one" restrictions.
fn converses(clauses: &[Clause], symbols: &Symbols) -> Vec<Clause> {
    let mut only: BTreeMap<Predicate, Option<&Clause>> = BTreeMap::new();
    let is_auxiliary = |clause: &&Clause| clause.head.predicate.index() >= symbols.predicates().len();
    for clause in clauses.iter().filter(is_auxiliary).filter(|clause| clause.head.terms.len() == 2) {
        only.entry(clause.head.predicate).and_modify(|known| *known = None).or_insert(Some(clause));
    }
    let mut converses = Vec::new();
    for clause in only.into_values().flatten() {
        let is_bound =
            |atom: &&Atom| !atom.terms.is_empty() && atom.terms.iter().all(|term| clause.head.terms.contains(term));
        let body = vec![Condition::Holds(clause.head.clone())];
        let converse = |atom: &Atom| Clause { head: atom.clone(), body: body.clone(), ..*clause };
        converses.extend(clause.body.iter().filter_map(Condition::positive).filter(is_bound).map(converse));
    }
    converses
}

/// Where only facts say `owl:sameAs`, spells out the rules of equality for each pair of names. They then do not recurse.
fn ground_equality(clauses: Vec<Clause>, diagram: &mut Diagram) -> Result<Vec<Clause>, Stop> {
    let is_same = |part: &Condition| part.positive().is_some_and(|atom| atom.predicate == Predicate::SAME_AS);
    let is_carrier = |clause: &Clause| {
        let compares = clause.body.iter().any(|part| matches!(part, Condition::Compare(..)));
        clause.origin == Origin::Logic
            && clause.body.iter().any(is_same)
            && (compares || clause.head.predicate == Predicate::SAME_AS)
    };
    let mut same: BTreeMap<(Constant, Constant), Node> = BTreeMap::new();
    for clause in clauses.iter().filter(|clause| clause.head.predicate == Predicate::SAME_AS && !is_carrier(clause)) {
        match clause.head.terms[..] {
            [a, b] if a == b => {}
            [Term::Constant(a), Term::Constant(b)] if clause.body.is_empty() => {
                let label = diagram.or(same.get(&(a, b)).copied().unwrap_or(Node::FALSE), clause.label)?;
                same.extend([((a, b), label), ((b, a), label)]);
            }
            _ => return Ok(clauses),
        }
    }
    close(&mut same, diagram)?;
    let (carriers, mut clauses): (Vec<_>, Vec<_>) = clauses.into_iter().partition(is_carrier);
    if carriers.len() * same.len() > MAX_CARRIERS {
        return Err(Stop);
    }
    for (&(a, b), &label) in &same {
        let pair = [a, b].map(Term::Constant);
        clauses.push(Clause {
            head: Atom::new(Predicate::SAME_AS, pair),
            body: Vec::new(),
            label,
            origin: Origin::Logic,
        });
        for mut clause in carriers.iter().filter(|clause| clause.head.predicate != Predicate::SAME_AS).cloned() {
            let names: Vec<Term> =
                clause.body.extract_if(.., |part| is_same(part)).flat_map(|part| part.terms()).collect();
            clause.label = diagram.and(clause.label, label)?;
            let bind =
                |term: &mut Term| *term = names.iter().position(|name| name == term).map_or(*term, |at| pair[at % 2]);
            clause.head.terms.iter_mut().for_each(bind);
            clause.body.iter_mut().flat_map(terms_mut).for_each(bind);
            clauses.push(clause);
        }
    }
    Ok(clauses)
}

/// Makes a symmetric relation transitive, less the pairs of a name with itself (Warshall).
fn close(same: &mut BTreeMap<(Constant, Constant), Node>, diagram: &mut Diagram) -> Result<(), Stop> {
    let mut names: Vec<Constant> = same.keys().map(|&(name, _)| name).collect();
    names.dedup();
    for via in names {
        let near: Vec<_> = same
            .range((via, Constant(0))..=(via, Constant(u32::MAX)))
            .map(|(&(_, name), &label)| (name, label))
            .collect();
        for (&(a, first), &(b, second)) in
            near.iter().flat_map(|a| near.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 != b.0)
        {
            let (path, known) = (diagram.and(first, second)?, same.entry((a, b)).or_insert(Node::FALSE));
            *known = diagram.or(*known, path)?;
        }
    }
    Ok(())
}

/// The arguments of a condition that is no dl-atom.
pub fn terms_mut(condition: &mut Condition) -> Vec<&mut Term> {
    match condition {
        Condition::Holds(atom) | Condition::Not(atom) => atom.terms.iter_mut().collect(),
        Condition::Compare(left, _, right) => vec![left, right],
        Condition::Dl(..) => Vec::new(),
    }
}
