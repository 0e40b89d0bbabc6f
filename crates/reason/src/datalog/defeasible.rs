//! Defeasible cells (Sengupta and Hitzler): each application of a cell is a candidate that may be selected.
//!
//! Cells reach unnamed individuals through one witness for each existential, as in the paper. Edges to witnesses have
//! predicates of their own, so that the parents that share a witness learn nothing of each other through it.

use credalign_model::{Atom, Comparison, Condition, Kind, Origin, Predicate, Reach, Role, Rule, Symbols, Term};
use rustc_hash::FxHashMap;

use super::guards::is_guard;
use super::ontology::Parts;
use super::{Datalog, unary, variables};

/// Rewrites the defeasible rules that have the shape of a cell.
pub(super) fn add(datalog: &mut Datalog, parts: &mut Parts, rules: &mut Vec<Rule>, symbols: &Symbols) {
    let is_entity = |atom: &Atom| {
        atom.predicate.index() < symbols.predicates().len() && !matches!(symbols.kind(atom.predicate), Kind::Program(_))
    };
    let is_cell = |rule: &mut Rule| {
        let mut atoms =
            rule.body.iter().filter(|part| !is_guard(part)).filter_map(Condition::atom).chain(&rule.head).peekable();
        rule.reach == Reach::Defeasible && rule.head.len() < 2 && atoms.peek().is_some() && atoms.all(is_entity)
    };
    let cells: Vec<Rule> = rules.extract_if(.., is_cell).collect();
    if cells.is_empty() {
        return;
    }
    // Other rules range over named individuals, though witnesses are in classes too.
    for rule in rules.iter_mut() {
        let named = variables(rule.variable_count()).filter(|&variable| rule.terms().any(|term| term == variable));
        let named: Vec<_> = named.map(|variable| Condition::Holds(unary(datalog.any, variable))).collect();
        rule.body.extend(named);
    }
    let last_source =
        cells.iter().flat_map(|rule| &rule.body).filter_map(Condition::positive).filter(|atom| is_entity(atom));
    let last_source = last_source.filter_map(|atom| symbols.ontology(atom.predicate)).max();
    let mut selecting = select(datalog, cells);
    let mut witnesses = Witnesses { datalog, edges: FxHashMap::default(), made: Vec::new() };
    for existential in parts.existentials.iter().filter(|e| symbols.ontology(e.role.property) <= last_source) {
        let (witness, parent) = (Term::Constant(witnesses.datalog.witness()), unary(existential.trigger, Term::X));
        let edge = Atom::new(witnesses.edge(existential.role), [Term::X, witness]);
        let heads = [edge, unary(existential.filler, witness), unary(existential.sort, witness)];
        witnesses.made.extend(heads.map(|head| Rule::new([head], [parent.clone()], Origin::Logic)));
    }
    parts.local.iter().chain(&selecting).for_each(|rule| witnesses.follow_edge(rule, &parts.only));
    parts.named.iter().for_each(|rule| witnesses.follow_chain(rule));
    rules.append(&mut witnesses.made);
    rules.append(&mut selecting);
}

/// ```text
/// candidate(X) :- body.    selected(X) :- candidate(X).    head(X) :- selected(X).
/// ```
/// Cells with one head share the candidate: where one may apply, so may the others.
fn select(datalog: &mut Datalog, cells: Vec<Rule>) -> Vec<Rule> {
    let (mut rules, mut candidates) = (Vec::new(), FxHashMap::default());
    let selectable = |datalog: &mut Datalog, rules: &mut Vec<Rule>, arity: usize| {
        let [candidate, selected] = [(); 2].map(|()| Atom::new(datalog.fresh(), variables(arity)));
        datalog.selectable.insert(selected.predicate);
        rules.push(Rule::new([selected.clone()], [candidate.clone()], Origin::Logic));
        (candidate.predicate, selected.predicate)
    };
    for mut cell in cells {
        if let Some(head) = cell.head.first_mut() {
            let arity = head.terms.len();
            head.predicate = *candidates.entry(head.predicate).or_insert_with_key(|&predicate| {
                let (candidate, selected) = selectable(datalog, &mut rules, arity);
                let atom = |predicate| Atom::new(predicate, variables(arity));
                rules.push(Rule::new([atom(predicate)], [atom(selected)], Origin::Logic));
                candidate
            });
            rules.push(cell);
        } else if let Some(first) =
            cell.body.iter().filter_map(Condition::positive).find(|atom| !atom.terms.is_empty()).cloned()
        {
            // A disjointness applies to each member of its first class that is selected.
            let (candidate, selected) = selectable(datalog, &mut rules, first.terms.len());
            let (guards, mut rest): (Vec<_>, Vec<_>) = cell.body.into_iter().partition(is_guard);
            rest.push(Condition::Holds(Atom { predicate: selected, ..first.clone() }));
            rules.push(Rule { body: rest, ..Rule::new([], [], cell.origin) });
            let rule = Rule::new([Atom { predicate: candidate, ..first.clone() }], [first], cell.origin);
            rules.push(guards.into_iter().fold(rule, Rule::and));
        }
    }
    rules
}

struct Witnesses<'a> {
    datalog: &'a mut Datalog,
    /// For a role, the predicate of its edges from a parent to a witness.
    edges: FxHashMap<Role, Predicate>,
    made: Vec<Rule>,
}

impl Witnesses<'_> {
    fn edge(&mut self, role: Role) -> Predicate {
        *self.edges.entry(role).or_insert_with(|| {
            let edge = self.datalog.fresh();
            if self.datalog.selectable.contains(&role.property) {
                self.datalog.selectable.insert(edge);
            }
            edge
        })
    }

    /// The atom, as an edge to a witness if it has two arguments of which `child` is one.
    fn towards(&mut self, atom: &Atom, child: Term) -> Atom {
        match atom.terms[..] {
            [a, b] if a == child || b == child => {
                let edge = self.edge(Role { property: atom.predicate, inverse: a == child });
                Atom::new(edge, [if a == child { b } else { a }, child])
            }
            _ => atom.clone(),
        }
    }

    /// Applies a rule about X and a neighbour Y to a witness at either end.
    fn follow_edge(&mut self, rule: &Rule, only: &[Predicate]) {
        let Some(body) = rule.body.iter().map(Condition::positive).collect::<Option<Vec<&Atom>>>() else { return };
        let is_plain = |atom: &Atom| {
            atom.variables().count() == atom.terms.len() && (atom.terms.len() < 2 || atom.terms[0] != atom.terms[1])
        };
        if rule.variable_count() != 2 || !body.iter().copied().chain(&rule.head).all(is_plain) {
            return;
        }
        for (parent, child) in [(Term::X, Term::Y), (Term::Y, Term::X)] {
            let head = rule.head.first();
            let pushes = head.is_some_and(|head| head.terms[..] == [child])
                && body.iter().any(|atom| atom.terms[..] == [parent]);
            let merges = head.is_some_and(|head| only.contains(&head.predicate)) && parent == Term::X;
            let head = if pushes {
                Some(unary(self.datalog.beyond, parent))
            } else {
                head.map(|head| self.towards(head, child))
            };
            let body: Vec<Atom> = body.iter().map(|atom| self.towards(atom, child)).collect();
            self.made.push(Rule::new(head.clone(), body, rule.origin));
            if let Some(edge) = head.filter(|_| merges) {
                let other = Atom::new(edge.predicate, [Term::X, Term::Z]);
                let named = Atom::new(rule.head[0].predicate, [Term::X, Term::Z]);
                for rival in [other, named] {
                    let probe = Rule::new([unary(self.datalog.beyond, Term::X)], [edge.clone(), rival], Origin::Logic);
                    self.made.push(probe.and(Condition::Compare(Term::Y, Comparison::Unequal, Term::Z)));
                }
            }
        }
    }

    /// Applies `t(X, Z) :- r(X, Y), s(Y, Z)` to paths that end at a witness, from either end.
    fn follow_chain(&mut self, rule: &Rule) {
        let [Condition::Holds(first), Condition::Holds(second)] = &rule.body[..] else { return };
        if rule.variable_count() != 3 || rule.head.len() != 1 {
            return;
        }
        for (near, far, end) in [(first, second, Term::Z), (second, first, Term::X)] {
            let (head, last) = (self.towards(&rule.head[0], end), self.towards(far, end));
            for step in [near.clone(), self.towards(near, Term::Y)] {
                self.made.push(Rule::new([head.clone()], [step, last.clone()], rule.origin));
            }
        }
    }
}
