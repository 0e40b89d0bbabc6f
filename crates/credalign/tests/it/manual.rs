//! The README and the pages under `docs/` say what the command does.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use regex_lite::Regex;

use crate::support::{credalign, entries, root, shared};
use crate::transcript::{copy, replay, samples};

/// The section of the README whose commands run on the OAEI's files.
const REAL_FILES: &str = "\n## On real files\n";

fn read(page: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(page)).unwrap()
}

/// The pages in a folder and below it.
fn pages(folder: &Path) -> Vec<PathBuf> {
    let below = |entry: PathBuf| if entry.is_dir() { pages(&entry) } else { vec![entry] };
    entries(folder).into_iter().flat_map(below).filter(|file| file.extension().is_some_and(|it| it == "md")).collect()
}

/// The first group of each match.
fn captures(pattern: &str, text: &str) -> BTreeSet<String> {
    Regex::new(pattern).unwrap().captures_iter(text).map(|found| found[1].to_owned()).collect()
}

#[test]
fn the_readme_runs_on_the_samples() {
    replay(read("README.md").split_once(REAL_FILES).unwrap().0, samples().path());
}

#[test]
fn the_readme_runs_on_real_files() {
    let Some(shared) = shared() else { return };
    let folder = tempfile::tempdir().unwrap();
    for part in ["ontologies", "runs/2007"] {
        copy(&shared.join("oaei/benchmark").join(part), folder.path());
    }
    replay(read("README.md").split_once(REAL_FILES).unwrap().1, folder.path());
}

#[test]
fn each_page_runs_on_the_samples() {
    let texts: Vec<String> =
        pages(&root().join("docs")).iter().map(read).filter(|it| it.contains("```console")).collect();
    assert!(texts.len() >= entries(root().join("docs/walkthroughs")).len());
    texts.iter().for_each(|text| replay(text, samples().path()));
}

#[test]
fn the_reference_has_every_command_and_option_and_no_other() {
    let help = |command: &[&str]| credalign(root(), [command, &["--help"]].concat()).exits(0).stdout;
    let overview = help(&[]);
    let listed = overview.split_once("Commands:").unwrap().1.split_once("Options:").unwrap().0;
    let mut commands = captures(r"(?m)^  ([a-z]+) ", listed);
    commands.remove("help");
    let all_help: String = commands.iter().map(|command| help(&[command])).chain([overview.clone()]).collect();
    let reference = read("docs/commands.md");
    assert_eq!(captures(r"(?m)^### `([a-z]+)", &reference), commands);
    assert_eq!(
        captures(r"[` ](--[a-z][a-z-]+)", &reference),
        captures(r"(?m)^ +(?:-\w, )?(--[a-z][a-z-]+)", &all_help)
    );
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_each_page() {
    let docs = pages(&root().join("docs"));
    let readme = read("README.md");
    for page in &docs {
        let path = page.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/");
        assert!(readme.contains(&format!("]({path}")), "the README does not list {path}");
    }
    let others = ["README.md", "alignments/README.md", "ontologies/README.md"].map(|page| root().join(page));
    let code = Regex::new("(?s)```.*?```|`[^`]*`").unwrap();
    for page in docs.iter().chain(&others) {
        for link in captures(r"\]\(([\w./#-]+)\)", &code.replace_all(&read(page), "")) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(
                target.exists() && (anchor.is_empty() || anchors(&target).contains(anchor)),
                "{}: {link}",
                page.display()
            );
        }
    }
}

fn anchors(page: &Path) -> BTreeSet<String> {
    let anchor = |heading: &String| {
        heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && c != '-', "")
    };
    captures(r"(?m)^#+ (.+)", &read(page)).iter().map(anchor).collect()
}

#[test]
fn the_readme_shows_the_example_of_the_library() {
    let example = read("crates/credalign/examples/main_job.rs");
    assert!(read("README.md").contains(&example[example.find("use credalign").unwrap()..]));
}
