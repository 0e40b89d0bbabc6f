//! Counting the steps of a search.

use credalign_model::Budget;

/// The clock is read once in this many steps.
const STEPS_BETWEEN_CLOCKS: u64 = 100_000;

/// The steps that a search may still take. The end of the budget ends them all.
pub struct Effort<'a> {
    left: u64,
    since_clock: u64,
    budget: &'a Budget,
}

impl<'a> Effort<'a> {
    pub fn new(steps: u64, budget: &'a Budget) -> Self {
        Self { left: steps, since_clock: 0, budget }
    }

    pub fn spend(&mut self, steps: u64) {
        self.left = self.left.saturating_sub(steps);
        self.since_clock += steps;
        if self.since_clock >= STEPS_BETWEEN_CLOCKS {
            self.since_clock = 0;
            if self.budget.is_spent() {
                self.left = 0;
            }
        }
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub fn is_spent(&self) -> bool {
        self.left == 0
    }
}
