//! The black-box cases in `tests/cases`, whose README gives their format. One test for each group.

mod answers;
mod check;
mod compare;

use std::fs;

use serde::Deserialize;

use crate::support::{entries, root};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    about: String,
    checks: Vec<check::Check>,
}

fn run_group(group: &str) {
    let (mut checks, mut faults) = (0, Vec::new());
    for folder in entries(root().join("tests/cases").join(group)) {
        let name = format!("{group}/{}", folder.file_name().unwrap().display());
        let text = fs::read_to_string(folder.join("case.json")).unwrap();
        let case: Case = serde_json::from_str(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert!(!case.about.is_empty(), "{name} does not say what it is about");
        let scratch = tempfile::tempdir().unwrap();
        for check in &case.checks {
            checks += 1;
            if let Err(fault) = check.verify(&folder, scratch.path()) {
                faults.push(format!("{name}: {}\n    {fault:#}", check.run));
            }
        }
    }
    assert!(checks > 0 && faults.is_empty(), "{} of {checks} checks failed:\n{}", faults.len(), faults.join("\n"));
}

macro_rules! groups {
    ($($group:ident),+) => {
        $(#[test]
        fn $group() {
            run_group(stringify!($group));
        })+

        #[test]
        fn every_group_has_a_test() {
            let folders = entries(root().join("tests/cases")).into_iter().filter(|entry| entry.is_dir());
            let names: Vec<_> = folders.map(|folder| folder.file_name().unwrap().to_owned()).collect();
            assert_eq!(names, [$(stringify!($group)),+]);
        }
    };
}

groups!(core, eval, extra, files, language, repair);
