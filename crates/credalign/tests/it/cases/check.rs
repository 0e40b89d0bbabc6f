//! One run of the command, and what is expected of it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::Value;

use super::answers::{self, Expected};
use super::compare::{is_close, local, local_names, reach, same_set};
use crate::support::{Run, credalign};

const TOLERANCE: f64 = 1e-6;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Check {
    pub run: String,
    exit: i32,
    answers: Option<BTreeMap<String, Expected>>,
    rows: Option<BTreeMap<String, Expected>>,
    printed: bool,
    fields: BTreeMap<String, Value>,
    names: BTreeMap<String, Vec<String>>,
    models: Option<Vec<Vec<String>>>,
    show: Vec<String>,
    cells: Option<Vec<String>>,
    wrote: BTreeMap<String, Vec<String>>,
    mentions: Vec<String>,
    tolerance: Option<f64>,
}

impl Check {
    /// Runs the command in the case's folder, and gives the first expectation that it does not meet.
    pub fn verify(&self, folder: &Path, scratch: &Path) -> Result<()> {
        let run = self.call(folder, scratch)?;
        ensure!(run.exit == Some(self.exit), "exit {:?}, expected {}: {:.300}", run.exit, self.exit, run.stderr);
        for word in &self.mentions {
            ensure!(run.stdout.contains(word) || run.stderr.contains(word), "does not mention {word}");
        }
        self.verify_files(scratch)?;
        let reads_lists = self.answers.is_some() || self.rows.is_some() || self.models.is_some();
        if reads_lists || !self.fields.is_empty() || !self.names.is_empty() {
            self.verify_result(&serde_json::from_str(&run.stdout).context("stdout is not JSON")?)?;
        }
        Ok(())
    }

    fn call(&self, folder: &Path, scratch: &Path) -> Result<Run> {
        let words = shlex::split(&self.run).context("a quote is not closed")?;
        let mut arguments: Vec<String> = words.iter().map(|w| w.replace("$TMP", &scratch.to_string_lossy())).collect();
        let command = arguments.remove(0);
        if self.printed {
            let program = scratch.join("printed.rules");
            let printed = credalign(folder, ["rules".to_owned()].iter().chain(&arguments));
            ensure!(printed.exit == Some(0), "`rules` failed: {:.300}", printed.stderr);
            fs::write(&program, printed.stdout)?;
            arguments = without_mappings(arguments);
            arguments.extend(["-r".to_owned(), program.display().to_string()]);
        }
        arguments.extend(["--format", "json"].map(String::from));
        let queries = self.answers.iter().flat_map(BTreeMap::keys);
        Ok(credalign(folder, [&command].into_iter().chain(queries).chain(&arguments)))
    }

    fn verify_files(&self, scratch: &Path) -> Result<()> {
        let read = |name: &str| fs::read_to_string(scratch.join(name)).with_context(|| name.to_owned());
        for (name, words) in &self.wrote {
            let text = read(name)?;
            for word in words {
                ensure!(text.contains(word), "{name} lacks {word}");
            }
        }
        if let Some(cells) = &self.cells {
            same_set("the written cells", cells_of(&read("out.rdf")?)?, cells.clone())?;
        }
        Ok(())
    }

    fn verify_result(&self, result: &Value) -> Result<()> {
        let tolerance = self.tolerance.unwrap_or(TOLERANCE);
        if let Some(expected) = self.answers.as_ref().or(self.rows.as_ref()) {
            let found = answers::of(result, self.tolerance.is_none())?;
            let found =
                if self.answers.is_some() { answers::by_query(found, expected)? } else { answers::by_row(found)? };
            answers::compare(found, expected, tolerance)?;
        }
        for (path, expected) in &self.fields {
            let found = reach(result, path)?;
            ensure!(is_close(&found, expected, tolerance), "{path} is {found}, expected {expected}");
        }
        for (path, expected) in &self.names {
            same_set(path, local_names(&reach(result, path)?)?, expected.clone())?;
        }
        self.models.as_ref().map_or(Ok(()), |expected| self.verify_models(result, expected))
    }

    fn verify_models(&self, result: &Value, expected: &[Vec<String>]) -> Result<()> {
        let is_shown = |atom: &String| self.show.iter().any(|shown| atom.split('(').next() == Some(shown));
        let sorted = |mut model: Vec<String>| {
            model.sort();
            model
        };
        let models: Vec<Vec<String>> = serde_json::from_value(reach(result, "models")?)?;
        let found = models.iter().map(|model| sorted(model.iter().map(|atom| local(atom)).filter(is_shown).collect()));
        same_set("models", found.collect(), expected.iter().cloned().map(sorted).collect())
    }
}

/// The arguments without `-a` and its files, and without the options that only shape the generated rules.
fn without_mappings(mut arguments: Vec<String>) -> Vec<String> {
    let mut is_skipping = false;
    arguments.retain(|word| {
        if word.starts_with('-') {
            is_skipping = ["-a", "--trust", "--direction", "--conflicts"].contains(&&**word);
        }
        !is_skipping
    });
    arguments
}

/// The cells of Alignment XML as `entity1 relation entity2`, read by a strict parser that the product does not use.
fn cells_of(xml: &str) -> Result<Vec<String>> {
    let describe = |cell: roxmltree::Node<'_, '_>| {
        let child = |name: &str| cell.children().find(|child| child.tag_name().name() == name);
        let entity = |name| Some(local(child(name)?.attributes().next()?.value()));
        Some(format!("{} {} {}", entity("entity1")?, child("relation")?.text()?, entity("entity2")?))
    };
    let document = roxmltree::Document::parse(xml)?;
    let cells = document.descendants().filter(|node| node.tag_name().name() == "Cell");
    cells.map(|cell| describe(cell).context("a written cell lacks a part")).collect()
}
