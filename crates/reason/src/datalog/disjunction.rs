//! Axioms beyond Horn as disjunctive rules (Lukasiewicz, A Novel Combination of Answer Set Programming with
//! Description Logics).
//!
//! Only named classes stand in a disjunctive head, so minimal models of the rules are those of the paper.

use credalign_model::{
    Atom, Axiom, ClassExpression, Comparison, Condition, Gap, Kind, KnowledgeBase, Origin, Predicate, Role, Rule,
    Symbols, Term,
};

use super::ontology::Parts;
use super::{Datalog, unary, variables};

/// The most clauses that one union of intersections is multiplied out to.
const MAX_CLAUSES: usize = 256;
/// The highest "at most n" that is spelled out with n + 1 variables.
const MAX_COUNT: u32 = 4;

/// A class expression, or with `false` its complement.
type Signed<'a> = (bool, &'a ClassExpression);

/// Adds rules for the axioms that are gaps, and closes the gaps of those that the rules express in full.
pub(super) fn add(datalog: &mut Datalog, parts: &mut Parts, kb: &KnowledgeBase, symbols: &Symbols, keep_gaps: bool) {
    for gap in std::mem::take(&mut datalog.gaps) {
        let exact = match gap {
            Gap::Axiom(id) => {
                let mut splitter = Splitter { datalog, parts, symbols, origin: Origin::Axiom(id), exact: true };
                splitter.axiom(kb.axiom(id));
                splitter.exact
            }
            _ => false,
        };
        if keep_gaps || !exact {
            datalog.gaps.push(gap);
        }
    }
}

struct Splitter<'a> {
    datalog: &'a mut Datalog,
    parts: &'a mut Parts,
    symbols: &'a Symbols,
    origin: Origin,
    exact: bool,
}

impl Splitter<'_> {
    fn axiom(&mut self, axiom: &Axiom) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.clause(Vec::new(), vec![(false, sub), (true, sup)]),
            Axiom::EquivalentClasses(classes) => {
                for pair in classes.windows(2) {
                    self.clause(Vec::new(), vec![(false, &pair[0]), (true, &pair[1])]);
                    self.clause(Vec::new(), vec![(true, &pair[0]), (false, &pair[1])]);
                }
            }
            Axiom::DisjointClasses(classes) => {
                for (position, a) in classes.iter().enumerate() {
                    classes[..position].iter().for_each(|b| self.clause(Vec::new(), vec![(false, a), (false, b)]));
                }
            }
            Axiom::Domain(role, class) => self.every_successor(Vec::new(), role.inverted(), (true, class)),
            Axiom::Range(role, class) if self.is_object(*role) => {
                self.every_successor(Vec::new(), *role, (true, class))
            }
            Axiom::ClassAssertion(class, individual) => {
                let marker = self.datalog.fresh();
                self.parts.named.push(Rule::new([unary(marker, Term::Constant(*individual))], [], self.origin));
                self.clause(vec![marker], vec![(true, class)]);
            }
            _ => self.exact = false,
        }
    }

    fn is_object(&self, role: Role) -> bool {
        self.symbols.kind(role.property) == Kind::ObjectProperty && !role.property.is_built_in()
    }

    /// Whoever is in all of `given` is in one of the `cases`.
    fn clause(&mut self, given: Vec<Predicate>, cases: Vec<Signed<'_>>) {
        let (mut pending, mut budget) = (vec![(Vec::new(), cases)], MAX_CLAUSES);
        while let Some((mut flat, mut cases)) = pending.pop() {
            let Some((sign, class)) = cases.pop() else {
                self.flat_clause(given.clone(), &flat);
                continue;
            };
            match (sign, class) {
                (_, ClassExpression::Not(inner)) => cases.push((!sign, inner)),
                (true, ClassExpression::Or(parts)) | (false, ClassExpression::And(parts)) => {
                    cases.extend(parts.iter().map(|part| (sign, part)));
                }
                (_, ClassExpression::Or(parts) | ClassExpression::And(parts)) => {
                    self.exact &= parts.len() <= budget;
                    let parts = &parts[..parts.len().min(budget)];
                    budget -= parts.len();
                    pending
                        .extend(parts.iter().map(|part| (flat.clone(), [cases.as_slice(), &[(sign, part)]].concat())));
                    continue;
                }
                _ => flat.push((sign, class)),
            }
            pending.push((flat, cases));
        }
    }

    fn flat_clause(&mut self, mut given: Vec<Predicate>, cases: &[Signed<'_>]) {
        let (mut heads, mut others) = (Vec::new(), Vec::new());
        for &(sign, class) in cases {
            match (sign, class) {
                (true, ClassExpression::Named(Predicate::NOTHING)) => {}
                (true, ClassExpression::Named(name)) => heads.push(unary(*name, Term::X)),
                (true, ClassExpression::HasValue(role, value)) => {
                    heads.push(Atom::of_role(*role, Term::X, Term::Constant(*value)))
                }
                _ => match self.test((!sign, class)) {
                    Some(test) => given.push(test),
                    None => others.push((sign, class)),
                },
            }
        }
        match (&others[..], heads.is_empty()) {
            ([], _) => self.disjunction(&given, heads),
            (&[(true, ClassExpression::All(role, filler))], true)
            | (&[(false, ClassExpression::Some(role, filler))], true)
                if self.is_object(*role) =>
            {
                self.every_successor(given, *role, (others[0].0, filler));
            }
            (&[(true, ClassExpression::AtMost(count @ ..=MAX_COUNT, role, filler))], true) => {
                self.at_most(&given, *count, *role, filler)
            }
            // The Horn clauses have this one.
            ([(true, ClassExpression::Some(_, filler))], true) if matches!(**filler, ClassExpression::Named(_)) => {}
            _ => self.exact = false,
        }
    }

    /// A predicate that Horn rules derive for the members of the class, if there is one.
    fn test(&mut self, (sign, class): Signed<'_>) -> Option<Predicate> {
        let bodies = match (sign, class) {
            (true, ClassExpression::Named(name)) => return Some(*name),
            (_, ClassExpression::Not(inner)) => return self.test((!sign, inner)),
            (true, ClassExpression::And(parts)) | (false, ClassExpression::Or(parts)) => {
                vec![parts.iter().map(|part| Some(unary(self.test((sign, part))?, Term::X))).collect::<Option<_>>()?]
            }
            (_, ClassExpression::And(parts) | ClassExpression::Or(parts)) => {
                parts.iter().map(|part| Some(vec![unary(self.test((sign, part))?, Term::X)])).collect::<Option<_>>()?
            }
            (true, ClassExpression::Some(role, filler) | ClassExpression::AtLeast(1, role, filler))
            | (false, ClassExpression::All(role, filler)) => {
                let filler = Some(self.test((sign, filler))?).filter(|&class| class != Predicate::THING);
                vec![
                    [Atom::of_role(*role, Term::X, Term::Y)]
                        .into_iter()
                        .chain(filler.map(|class| unary(class, Term::Y)))
                        .collect(),
                ]
            }
            _ => return None,
        };
        let test = self.datalog.fresh();
        let rule = |body: Vec<Atom>| Rule::new([unary(test, Term::X)], body, Origin::Logic);
        self.parts.local.extend(bodies.into_iter().map(rule));
        Some(test)
    }

    fn every_successor(&mut self, given: Vec<Predicate>, role: Role, filler: Signed<'_>) {
        let reached = self.datalog.fresh();
        let body = given.into_iter().map(|class| unary(class, Term::X)).chain([Atom::of_role(role, Term::X, Term::Y)]);
        self.parts.local.push(Rule::new([unary(reached, Term::Y)], body, self.origin));
        self.clause(vec![reached], vec![filler]);
    }

    fn disjunction(&mut self, given: &[Predicate], heads: Vec<Atom>) {
        let given = if given.is_empty() { &[Predicate::THING] } else { given };
        let rule = Rule::new(heads, given.iter().map(|&class| unary(class, Term::X)), self.origin);
        if rule.head.len() < 2 && rule.terms().all(|term| term == Term::X) {
            return self.parts.local.push(rule);
        }
        self.parts.unnamed.push(Rule { head: [unary(self.datalog.beyond, Term::X)].into(), ..rule.clone() });
        self.parts.named.push(rule);
    }

    /// Counts the named successors. Unnamed ones and namesakes are not counted, so the gap stays.
    fn at_most(&mut self, given: &[Predicate], count: u32, role: Role, filler: &ClassExpression) {
        self.exact = false;
        let Some(filler) = self.test((true, filler)) else { return };
        let successors: Vec<Term> = variables(count as usize + 2).skip(1).collect();
        let mut rule = Rule::new([], given.iter().map(|&class| unary(class, Term::X)), self.origin);
        for (position, &y) in successors.iter().enumerate() {
            rule.body.push(Condition::Holds(Atom::of_role(role, Term::X, y)));
            rule.body.extend((filler != Predicate::THING).then(|| Condition::Holds(unary(filler, y))));
            rule.body.extend(successors[..position].iter().map(|&z| Condition::Compare(z, Comparison::Differ, y)));
        }
        self.parts.named.push(rule);
    }
}
