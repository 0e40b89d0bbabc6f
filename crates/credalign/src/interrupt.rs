//! Stopping long work from another thread.

use credalign_model::Budget;

/// A handle that stops the work of each [`Problem`](crate::Problem) that was loaded with it. Clones share one flag.
///
/// Work that is stopped returns what it knows and says that it is incomplete, as after a timeout.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Budget);

impl Interrupt {
    /// A handle that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work in progress, and all later work.
    pub fn trigger(&self) {
        self.0.interrupt();
    }

    /// Whether [`trigger`](Self::trigger) was called.
    pub fn is_triggered(&self) -> bool {
        self.0.is_spent()
    }

    /// A budget that ends when this handle is triggered.
    pub(crate) fn budget(&self) -> Budget {
        self.0.clone()
    }
}
