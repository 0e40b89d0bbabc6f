//! Ctrl-C.

use std::process;
use std::sync::LazyLock;

use credalign::Interrupt;

use crate::console;

/// The shell's exit status for a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(|| {
    let interrupt = Interrupt::new();
    let handle = interrupt.clone();
    // Should no handler be had, Ctrl-C keeps its usual meaning.
    let _ = ctrlc::set_handler(move || {
        if handle.is_triggered() {
            process::exit(INTERRUPTED);
        }
        handle.trigger();
        console::warn(&["interrupted: finishing with what is known; press Ctrl-C again to quit".to_owned()]);
    });
    interrupt
});

/// The handle that the first Ctrl-C triggers from now on. A second Ctrl-C ends the process.
pub fn interrupt() -> &'static Interrupt {
    &INTERRUPT
}
