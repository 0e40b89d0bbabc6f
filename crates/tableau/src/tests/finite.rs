//! A search for models of a given size: the definitions of OWL's semantics, handed to a SAT solver.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use credalign_model::{
    Axiom, Characteristic, ClassExpression, Constant, DataRange, Kind, Namesakes, Predicate, Role, Symbols,
};
use rustc_hash::FxHashMap;

#[derive(PartialEq, Eq, Hash)]
enum Statement {
    Member(ClassExpression, usize),
    Related(Predicate, usize, usize),
    Denotes(Constant, usize),
}

/// The individuals are the numbers below `size`. The data values are the literals that the theory mentions.
pub struct FiniteModels<'a> {
    symbols: &'a Symbols,
    size: usize,
    literals: Vec<Constant>,
    names: Vec<Constant>,
    solver: BasicSolver,
    truth: Lit,
    statements: FxHashMap<Statement, Lit>,
}

impl<'a> FiniteModels<'a> {
    pub fn new(symbols: &'a Symbols, axioms: &[&Axiom], namesakes: &Namesakes, size: usize) -> Self {
        let (literals, names): (Vec<_>, Vec<_>) =
            symbols.constants().partition(|&name| symbols.as_literal(name).is_some());
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        let mut models =
            Self { symbols, size, literals, names: names.clone(), solver, truth, statements: FxHashMap::default() };
        models.clause([truth]);
        for &name in &names {
            let places: Vec<Lit> = (0..size).map(|x| models.variable(Statement::Denotes(name, x))).collect();
            models.at_most_one(&places);
            models.clause(places);
            for &other in names.iter().filter(|&&other| namesakes.differ(symbols, name, other)) {
                models.axiom(&Axiom::DifferentIndividuals([name, other].into()));
            }
        }
        axioms.iter().for_each(|axiom| models.axiom(axiom));
        models
    }

    pub fn has_member(&mut self, class: Predicate) -> bool {
        let member = self.member(&class.into(), 0);
        self.solver.solve_limited(&[member]) == lbool::TRUE
    }

    fn axiom(&mut self, axiom: &Axiom) {
        use ClassExpression::{All, HasValue, Not, OneOf, Some};
        let (thing, one) = (ClassExpression::THING, |name| OneOf([name].into()));
        match axiom.clone() {
            Axiom::SubClassOf(sub, sup) => self.include(&sub, &sup),
            Axiom::EquivalentClasses(all) => pairs(&all).for_each(|(a, b)| self.include(a, b)),
            Axiom::DisjointClasses(all) => pairs(&all).for_each(|(a, b)| self.include(a, &Not(b.clone().into()))),
            Axiom::Domain(role, class) => self.include(&Some(role, thing.into()), &class),
            Axiom::Range(role, class) => self.include(&thing, &All(role, class.into())),
            Axiom::SubPropertyOf(sub, sup) => self.imply(&[sub], sup, true),
            Axiom::PropertyChain(chain, sup) => self.imply(&chain, sup, true),
            Axiom::EquivalentProperties(all) => pairs(&all).for_each(|(&a, &b)| self.imply(&[a], b, true)),
            Axiom::DisjointProperties(all) => pairs(&all).for_each(|(&a, &b)| self.imply(&[a], b, false)),
            Axiom::InverseProperties(a, b) => self.axiom(&Axiom::EquivalentProperties([a, b.inverted()].into())),
            Axiom::Characteristic(role, characteristic) => self.characteristic(role, characteristic),
            Axiom::HasKey(class, roles) => self.key(&class, &roles),
            Axiom::ClassAssertion(class, name) => self.include(&one(name), &class),
            Axiom::PropertyAssertion(property, a, b) => self.include(&one(a), &HasValue(property.into(), b)),
            Axiom::NegativePropertyAssertion(property, a, b) => {
                self.include(&one(a), &Not(HasValue(property.into(), b).into()));
            }
            Axiom::SameIndividual(all) => pairs(&all).for_each(|(&a, &b)| self.include(&one(a), &one(b))),
            Axiom::DifferentIndividuals(all) => {
                self.axiom(&Axiom::DisjointClasses(all.iter().map(|&name| one(name)).collect()))
            }
        }
    }

    fn characteristic(&mut self, role: Role, characteristic: Characteristic) {
        let thing = ClassExpression::THING;
        match characteristic {
            Characteristic::Functional => self.include(&thing, &ClassExpression::AtMost(1, role, thing.clone().into())),
            Characteristic::InverseFunctional => self.characteristic(role.inverted(), Characteristic::Functional),
            Characteristic::Transitive => self.imply(&[role, role], role, true),
            Characteristic::Symmetric => self.imply(&[role], role.inverted(), true),
            Characteristic::Asymmetric => self.imply(&[role], role.inverted(), false),
            Characteristic::Reflexive => self.imply(&[], role, true),
            Characteristic::Irreflexive => self.imply(&[], role, false),
        }
    }

    fn key(&mut self, class: &ClassExpression, roles: &[Role]) {
        let named = ClassExpression::OneOf(self.names[..].into());
        let keyed = ClassExpression::And([class.clone(), named.clone()].into());
        for (&x, &y) in pairs(&Vec::from_iter(0..self.size)) {
            let mut clause = vec![!self.member(&keyed, x), !self.member(&keyed, y)];
            for &role in roles {
                let filler = if self.is_data(role) { &ClassExpression::THING } else { &named };
                let (ours, theirs) = (self.neighbours(role, filler, x), self.neighbours(role, filler, y));
                let common = ours.into_iter().zip(theirs).map(|(ours, theirs)| self.all(vec![ours, theirs])).collect();
                clause.push(!self.at_least(1, common));
            }
            self.clause(clause);
        }
    }

    fn include(&mut self, sub: &ClassExpression, sup: &ClassExpression) {
        for x in 0..self.size {
            let clause = [!self.member(sub, x), self.member(sup, x)];
            self.clause(clause);
        }
    }

    /// The ends of each path are related by the role, or are not.
    fn imply(&mut self, path: &[Role], role: Role, related: bool) {
        let mut walks: Vec<(usize, usize, Vec<Lit>)> = (0..self.size).map(|x| (x, x, Vec::new())).collect();
        for &step in path {
            for (x, y, clause) in std::mem::take(&mut walks) {
                for z in 0..self.targets(step) {
                    walks.push((x, z, [&clause[..], &[!self.related(step, y, z)]].concat()));
                }
            }
        }
        for (x, y, clause) in walks {
            let edge = self.related(role, x, y);
            self.clause(clause.into_iter().chain([if related { edge } else { !edge }]));
        }
    }

    fn member(&mut self, class: &ClassExpression, x: usize) -> Lit {
        if let Some(&known) = self.statements.get(&Statement::Member(class.clone(), x)) {
            return known;
        }
        let mut counted = |count, role, filler: &ClassExpression| {
            let neighbours = self.neighbours(role, filler, x);
            self.at_least(count, neighbours)
        };
        let truth = match class {
            ClassExpression::Some(role, filler) => counted(1, *role, filler),
            ClassExpression::All(role, filler) => !counted(1, *role, &ClassExpression::Not(filler.clone())),
            ClassExpression::AtLeast(count, role, filler) => counted(*count, *role, filler),
            ClassExpression::AtMost(count, role, filler) => !counted(count + 1, *role, filler),
            ClassExpression::HasValue(role, value) => counted(1, *role, &ClassExpression::OneOf([*value].into())),
            ClassExpression::Exactly(count, role, filler) => {
                let bounds = vec![counted(*count, *role, filler), !counted(count + 1, *role, filler)];
                self.all(bounds)
            }
            ClassExpression::Named(Predicate::THING) => self.truth,
            ClassExpression::Named(Predicate::NOTHING) => !self.truth,
            ClassExpression::Named(_) | ClassExpression::Datatype(_) => self.fresh(),
            ClassExpression::Not(inner) => !self.member(inner, x),
            ClassExpression::HasSelf(role) => self.related(*role, x, x),
            ClassExpression::And(parts) => {
                let parts = parts.iter().map(|part| self.member(part, x)).collect();
                self.all(parts)
            }
            ClassExpression::Or(parts) => {
                let parts = parts.iter().map(|part| !self.member(part, x)).collect();
                !self.all(parts)
            }
            ClassExpression::OneOf(names) => {
                let others = names.iter().map(|&name| !self.variable(Statement::Denotes(name, x))).collect();
                !self.all(others)
            }
        };
        self.statements.insert(Statement::Member(class.clone(), x), truth);
        truth
    }

    /// For each individual or value, whether it is a neighbour of `x` in the filler.
    fn neighbours(&mut self, role: Role, filler: &ClassExpression, x: usize) -> Vec<Lit> {
        let range = self.is_data(role).then(|| DataRange::new(filler, self.symbols));
        let targets = self.targets(role);
        let neighbour = |y: usize| {
            let fits = match &range {
                Some(range) => {
                    self.truth ^ !range.contains(self.symbols.as_literal(self.literals[y]).unwrap()).unwrap()
                }
                None => self.member(filler, y),
            };
            let edge = self.related(role, x, y);
            self.all(vec![edge, fits])
        };
        (0..targets).map(neighbour).collect()
    }

    fn related(&mut self, role: Role, x: usize, y: usize) -> Lit {
        let (x, y) = if role.inverse { (y, x) } else { (x, y) };
        if role.property == Predicate::TOP_OBJECT {
            self.truth
        } else {
            self.variable(Statement::Related(role.property, x, y))
        }
    }

    fn is_data(&self, role: Role) -> bool {
        self.symbols.kind(role.property) == Kind::DataProperty
    }

    fn targets(&self, role: Role) -> usize {
        if self.is_data(role) { self.literals.len() } else { self.size }
    }

    fn at_least(&mut self, count: u32, items: Vec<Lit>) -> Lit {
        let mut reached = vec![!self.truth; count as usize + 1];
        reached[0] = self.truth;
        for item in items {
            for count in (1..reached.len()).rev() {
                let now = self.all(vec![reached[count - 1], item]);
                reached[count] = !self.all(vec![!reached[count], !now]);
            }
        }
        reached[count as usize]
    }

    fn at_most_one(&mut self, items: &[Lit]) {
        pairs(items).for_each(|(&a, &b)| self.clause([!a, !b]));
    }

    fn all(&mut self, parts: Vec<Lit>) -> Lit {
        let all = self.fresh();
        parts.iter().for_each(|&part| self.clause([!all, part]));
        self.clause(parts.into_iter().map(|part| !part).chain([all]));
        all
    }

    fn variable(&mut self, statement: Statement) -> Lit {
        *self.statements.entry(statement).or_insert_with(|| Lit::new(self.solver.new_var_default(), true))
    }

    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.solver.add_clause_reuse(&mut literals.into_iter().collect());
    }
}

/// The items at each two different positions, in both orders.
fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    let positions = (0..items.len()).flat_map(|a| (0..items.len()).map(move |b| (a, b)));
    positions.filter(|(a, b)| a != b).map(|(a, b)| (&items[a], &items[b]))
}
