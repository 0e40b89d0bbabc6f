//! When long work must stop, and who hears of its progress.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

type Listener = Arc<dyn Fn(fmt::Arguments<'_>) + Send + Sync>;

/// A deadline, a flag that interrupts, and a listener for progress. The default never stops and tells no one.
#[derive(Clone, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    interrupted: Arc<AtomicBool>,
    listener: Option<Listener>,
}

impl Budget {
    /// The same budget, ending after `limit` at the latest.
    pub fn within(&self, limit: Duration) -> Self {
        Self { deadline: self.deadline.into_iter().chain(Instant::now().checked_add(limit)).min(), ..self.clone() }
    }

    /// The same budget, with a listener for progress.
    pub fn reporting(self, listener: impl Fn(fmt::Arguments<'_>) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// Ends this budget and its clones now.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether work must stop. It reads the clock, so inner loops ask only now and then.
    pub fn is_spent(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The time left, if there is a deadline.
    pub fn remaining(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    /// Tells the listener what is being done.
    pub fn report(&self, progress: fmt::Arguments<'_>) {
        if let Some(listener) = &self.listener {
            listener(progress);
        }
    }
}

impl fmt::Debug for Budget {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Budget").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
