//! Warnings, errors and progress, which take turns on stderr.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::Style;
use super::fold::fold;
use super::style::{harmless, has_colour, is_smart};

/// Work that ends sooner shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";
const WRAP_OFF: &str = "\x1b[?7l";
const WRAP_ON: &str = "\x1b[?7h";

struct State {
    warned: BTreeSet<String>,
    activity: String,
    progress_is_shown: bool,
    finished: bool,
}

static STATE: Mutex<State> =
    Mutex::new(State { warned: BTreeSet::new(), activity: String::new(), progress_is_shown: false, finished: false });

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl State {
    /// Writes in place of the progress line. If stderr is closed, nobody is left to tell.
    fn write(&mut self, text: &str) {
        let clear = if std::mem::take(&mut self.progress_is_shown) { CLEAR_LINE } else { "" };
        let _ = io::stderr().write_all(format!("{clear}{text}").as_bytes());
    }

    fn message(&mut self, style: Style, label: &str, message: &str) {
        let lines: Vec<_> = message.split('\n').map(harmless).collect();
        self.write(&format!("{} {}\n", style.paint(label, has_colour(&io::stderr())), lines.join("\n")));
    }
}

/// Prints the warnings that have not been printed yet, with those that repeat folded into one.
pub fn warn(warnings: &[String]) {
    let mut state = state();
    let fresh: Vec<&str> = warnings.iter().filter(|&warning| !state.warned.contains(warning)).map(|w| &**w).collect();
    for warning in fold(&fresh) {
        state.message(Style::Warning, "warning:", &warning);
    }
    state.warned.extend(warnings.iter().cloned());
}

/// Prints why the command failed.
pub fn error(message: &str) {
    stop_progress();
    state().message(Style::Bad, "error:", message);
}

/// Starts the clock for the progress line, and says whether there is a terminal to show it.
pub fn start_progress() -> bool {
    static STARTED: Once = Once::new();
    let is_wanted = is_smart(&io::stderr());
    if is_wanted {
        // Without the thread there is no progress line, and no other harm.
        STARTED.call_once(|| drop(thread::Builder::new().spawn(draw_progress)));
    }
    is_wanted
}

/// Sets what the progress line says.
pub fn progress(activity: &str) {
    activity.clone_into(&mut state().activity);
}

/// Takes the progress line away for good.
pub(super) fn stop_progress() {
    let mut state = state();
    state.finished = true;
    state.write("");
}

fn draw_progress() {
    let start = Instant::now();
    thread::sleep(PATIENCE);
    loop {
        let mut state = state();
        if state.finished {
            return;
        }
        let line = format!("[{} s] {}", start.elapsed().as_secs(), harmless(&state.activity));
        state.write(&format!("{WRAP_OFF}{}{WRAP_ON}", Style::Faint.paint(&line, has_colour(&io::stderr()))));
        state.progress_is_shown = true;
        drop(state);
        thread::sleep(TICK);
    }
}
