//! Running the command.

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

pub use crate::shared::{shared, skip};

/// A run that takes longer is taken to hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// The root of the checkout.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap()
}

/// The entries of a folder, sorted.
pub fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

/// The command, to be run in `folder`.
pub fn command(folder: impl AsRef<Path>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_credalign"));
    command.current_dir(folder);
    command
}

/// Runs the command in `folder`.
pub fn credalign(folder: impl AsRef<Path>, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Run {
    Run::of(command(folder).args(arguments))
}

/// Runs the command in `folder`, with the arguments split as a shell would split them. Globs are not expanded.
pub fn credalign_line(folder: impl AsRef<Path>, line: &str) -> Run {
    credalign(folder, shlex::split(line).unwrap())
}

/// What a process did.
#[derive(Debug)]
pub struct Run {
    /// None if a signal ended it.
    pub exit: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Runs any program to its end.
    pub fn of(command: &mut Command) -> Self {
        Self::within(PATIENCE, command)
    }

    /// Runs a program that is taken to hang after so long.
    pub fn within(patience: Duration, command: &mut Command) -> Self {
        let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
        command.stdin(Stdio::null()).stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
        let (mut child, start) = (command.spawn().unwrap(), Instant::now());
        while child.try_wait().unwrap().is_none() {
            if start.elapsed() > patience {
                child.kill().unwrap();
            }
            thread::sleep(Duration::from_millis(2));
        }
        Self { exit: child.wait().unwrap().code(), stdout: content(stdout), stderr: content(stderr) }
    }

    /// The run, which must have ended with this status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.exit, Some(status), "stdout:\n{:.2000}\nstderr:\n{:.2000}", self.stdout, self.stderr);
        self
    }

    /// Stdout as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

fn content(mut file: fs::File) -> String {
    let mut text = String::new();
    file.rewind().and_then(|()| file.read_to_string(&mut text)).unwrap();
    text
}
