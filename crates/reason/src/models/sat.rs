//! A SAT solver that minds the budget.

use batsat::{Callbacks, Lit, SolverInterface, SolverOpts, lbool};
use credalign_model::Budget;

use crate::Stop;

struct Watch(Budget);

impl Callbacks for Watch {
    fn stop(&self) -> bool {
        self.0.is_spent()
    }
}

pub(super) struct Sat(batsat::Solver<Watch>);

impl Sat {
    pub fn new(budget: &Budget) -> Self {
        Self(batsat::Solver::new(SolverOpts::default(), Watch(budget.clone())))
    }

    pub fn fresh(&mut self) -> Lit {
        Lit::new(self.0.new_var_default(), true)
    }

    /// Requires one of the literals.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.0.add_clause_reuse(&mut clause.into_iter().collect());
    }

    /// A literal that holds exactly when all of these do.
    pub fn all(&mut self, parts: impl IntoIterator<Item = Lit>) -> Lit {
        let parts: Vec<Lit> = parts.into_iter().collect();
        if let [only] = parts[..] {
            return only;
        }
        let all = self.fresh();
        parts.iter().for_each(|&part| self.add([!all, part]));
        self.add(parts.iter().map(|&part| !part).chain([all]));
        all
    }

    /// Whether the clauses have a model in which the assumptions hold.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        let result = self.0.solve_limited(assumptions);
        if result == lbool::UNDEF { Err(Stop) } else { Ok(result == lbool::TRUE) }
    }

    /// After a model was found: whether the literal holds in it.
    pub fn holds(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }

    /// After none was found: whether the proof needed the assumption.
    pub fn needed(&self, assumption: Lit) -> bool {
        self.0.unsat_core_contains_var(assumption.var())
    }
}
