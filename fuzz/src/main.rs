//! Gives libFuzzer the target that `FUZZ_TARGET` names. `fuzz/run` builds and starts it.

#![no_main]

use std::sync::LazyLock;

use credalign_fuzz::{TARGETS, Target};

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let wanted = std::env::var("FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|(name, _)| *name == wanted).expect("FUZZ_TARGET must name a folder of fuzz/inputs").1
});

libfuzzer_sys::fuzz_target!(
    // libFuzzer's own hook would abort even on a panic that a reader catches and turns into an error.
    init: drop(std::panic::take_hook()),
    |bytes: &[u8]| TARGET(&String::from_utf8_lossy(bytes))
);
