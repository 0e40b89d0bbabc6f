//! The product against a brute force that enumerates total choices and follows the definitions, and against its peers.

mod case;
mod cells;
mod chase;
mod definitions;
mod generate;
mod language;
mod peers;
mod programs;

use std::collections::BTreeMap;
use std::path::Path;

use self::case::Outcome;

/// Runs `count` seeds, or as many as `CREDALIGN_SEEDS` says. Enough of them must have been worth comparing.
fn for_seeds(count: u64, mut check: impl FnMut(u64, &Path) -> Outcome) {
    let count = std::env::var("CREDALIGN_SEEDS").map_or(count, |count| count.parse().unwrap());
    let (folder, mut outcomes) = (tempfile::tempdir().unwrap(), BTreeMap::new());
    (0..count).for_each(|seed| *outcomes.entry(check(seed, folder.path())).or_insert(0) += 1);
    println!("{outcomes:?}");
    let share = |outcome| outcomes.get(&outcome).copied().unwrap_or(0) as f64 / count as f64;
    assert!(share(Outcome::Uncertain) > 0.2 && share(Outcome::Incomplete) < 0.25, "{outcomes:?}");
}
