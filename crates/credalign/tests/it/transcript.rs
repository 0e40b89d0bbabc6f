//! Running the `console` blocks of a page, and holding what they print against what the page shows.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::{Run, entries, root};

/// In shown output, a line that stands for any number of lines.
const ELLIPSIS: &str = "…";

/// A command after `$ `, and the lines that the page shows under it.
struct Step<'a> {
    command: String,
    shown: Vec<&'a str>,
}

fn steps(markdown: &str) -> Vec<Step<'_>> {
    let mut steps: Vec<Step<'_>> = Vec::new();
    let blocks = markdown.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
    for line in blocks.flat_map(|block| block.lines().skip(1)) {
        match (line.strip_prefix("$ "), steps.last_mut()) {
            (Some(command), _) => steps.push(Step { command: command.to_owned(), shown: Vec::new() }),
            (None, Some(step)) if step.command.ends_with('\\') => step.command.extend(["\n", line]),
            (None, step) => step.expect("a block starts with a command").shown.push(line),
        }
    }
    steps
}

fn fits(shown: &[&str], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [ELLIPSIS, rest @ ..] => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(line) && fits(rest, &printed[1..]),
    }
}

/// Runs the commands of `markdown` in one folder, in order. Each must print what is shown, and none may fail.
pub fn replay(markdown: &str, folder: &Path) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_credalign")).parent().unwrap().to_owned();
    let path = env::join_paths([binaries].into_iter().chain(env::split_paths(&env::var_os("PATH").unwrap()))).unwrap();
    let steps = steps(markdown);
    assert!(!steps.is_empty(), "the page has no command");
    for Step { command, shown } in steps {
        let script = format!("exec 2>&1; {}", command.replace("cargo run --release --", "credalign"));
        let run = Run::of(Command::new("sh").args(["-c", &script]).current_dir(folder).env("PATH", &path));
        let printed: Vec<&str> = run.stdout.lines().collect();
        assert!(matches!(run.exit, Some(0 | 1)) && fits(&shown, &printed), "$ {command}\n{}", run.stdout);
    }
}

/// A scratch folder with a copy of the samples.
pub fn samples() -> tempfile::TempDir {
    let scratch = tempfile::tempdir().unwrap();
    for name in ["ontologies", "alignments"] {
        copy(&root().join(name), &scratch.path().join(name));
    }
    scratch
}

/// Copies a file, or a folder with all that it holds.
pub fn copy(from: &Path, to: &Path) {
    if from.is_dir() {
        fs::create_dir_all(to).unwrap();
        entries(from).iter().for_each(|entry| copy(entry, &to.join(entry.file_name().unwrap())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

#[test]
fn an_ellipsis_stands_for_whole_lines_only() {
    assert!(fits(&["a", ELLIPSIS, "d"], &["a", "b", "c", "d"]));
    assert!(!fits(&["a", ELLIPSIS, "c"], &["a", "b", "c", "d"]));
    assert!(!fits(&["a"], &["ab"]));
}
