//! A copy of the sample track, for tests that change its files.

use std::fs;
use std::path::PathBuf;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::{Run, credalign_line, entries, root};

/// The options that name the copy's folders.
pub const FOLDERS: &str = "--ontologies ontologies --references references --runs runs";

pub struct Track(TempDir);

impl Track {
    pub fn new() -> Self {
        let track = Self(tempfile::tempdir().unwrap());
        let folders = [
            ("ontologies/track", "ontologies"),
            ("alignments/track/references", "references"),
            ("alignments/track/runs", "runs"),
        ];
        for (from, to) in folders {
            for file in entries(root().join(from)) {
                track.write(&format!("{to}/{}", file.file_name().unwrap().display()), fs::read(&file).unwrap());
            }
        }
        track
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn write(&self, file: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), content).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn remove(&self, file: &str) {
        fs::remove_file(self.path(file)).unwrap();
    }

    pub fn run(&self, line: &str) -> Run {
        credalign_line(self.0.path(), line)
    }

    /// The result of a command that must succeed.
    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        self.run(&format!("{line} --format json")).exits(0).json()
    }
}

/// The items of a JSON array.
#[track_caller]
pub fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

/// The item of a JSON array that has all these fields.
#[track_caller]
pub fn find<'a>(array: &'a Value, fields: &[(&str, &str)]) -> &'a Value {
    items(array).iter().find(|item| fields.iter().all(|(name, value)| item[name] == *value)).unwrap()
}

/// The counts of right, wrong and missed cells.
pub fn counts(scores: &Value) -> [u64; 3] {
    ["tp", "fp", "fn"].map(|name| scores[name].as_u64().unwrap())
}
