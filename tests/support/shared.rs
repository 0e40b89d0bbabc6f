//! Finding the OAEI data, for the tests of every crate. Include it with `#[path]`.

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The folder that `CREDALIGN_SHARED` names, or else `../shared` beside the checkout.
///
/// If it is absent, the test is [skipped](skip) and should return.
pub fn shared() -> Option<PathBuf> {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    let folder = env::var_os("CREDALIGN_SHARED").map_or_else(beside, PathBuf::from);
    let found = folder.canonicalize().ok().filter(|folder| folder.join("oaei").is_dir());
    if found.is_none() {
        skip("the OAEI data in ../shared or CREDALIGN_SHARED");
    }
    found
}

/// Says that this test is skipped for want of `what`. With `CI=true` it fails the test instead.
pub fn skip(what: &str) {
    assert!(env::var("CI").as_deref() != Ok("true"), "this test needs {what}");
    // The test harness would swallow `eprintln!`.
    let _ = writeln!(io::stderr(), "skipped {}: it needs {what}", std::thread::current().name().unwrap_or("a test"));
}
