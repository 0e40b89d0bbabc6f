//! Finding a track's files by their names.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use credalign_import::percent_decoded;
use credalign_model::{Diagnostic, Place};

use super::Track;
use crate::inputs::names::stem;

/// What alignment files end in, before any `.gz`.
const ALIGNMENT_ENDINGS: [&str; 5] = [".rdf", ".xml", ".tsv", ".txt", ".csv"];

/// The stems of files that lie beside a track's files and are none of them.
const BYSTANDERS: [&str; 6] = ["readme", "license", "licence", "manifest", "catalog-v001", "parameters"];

/// The files of one pair.
#[derive(Debug)]
pub(super) struct PairFiles {
    pub name: String,
    /// None if they were not found.
    pub ontologies: Option<[PathBuf; 2]>,
    /// In MELT's layout it may be missing.
    pub reference: PathBuf,
    /// By matcher.
    pub runs: BTreeMap<String, PathBuf>,
}

/// The files of a track.
#[derive(Debug)]
pub(super) struct Layout {
    pub pairs: Vec<PairFiles>,
    /// In the spelling that was met first.
    pub matchers: Vec<String>,
}

impl Layout {
    pub(super) fn find(track: &Track, warnings: &mut Vec<String>) -> Result<Self, Diagnostic> {
        let [ontologies, references, runs] =
            [&track.ontologies, &track.references, &track.runs].map(|f| Folder::read(f));
        let (ontologies, runs) = (ontologies?, runs?);
        let pair = |(name, reference): (String, PathBuf)| PairFiles {
            ontologies: ontologies.pair(&name, &reference),
            name,
            reference,
            runs: BTreeMap::new(),
        };
        let mut layout = Self {
            pairs: references?.references(&ontologies, &runs).into_iter().map(pair).collect(),
            matchers: vec![],
        };
        if layout.pairs.is_empty() {
            let hint = "references are called <o1>-<o2>.rdf, or <case>/reference.rdf; --references names their folder";
            return Err(fault(&track.references, "the folder holds no reference").hint(hint));
        }
        let mut strays = layout.add_files(&runs, &ontologies, warnings);
        strays.extend(layout.add_folders(&runs, warnings));
        if layout.matchers.is_empty() {
            let (name, message) = (&layout.pairs[0].name, "the folder holds no run for any reference");
            let hint = format!("runs are called <Matcher>-{name}.rdf, or {name}/<matcher>/systemAlignment.rdf");
            return Err(fault(&track.runs, message).hint(hint));
        }
        if let Some(first) = strays.first() {
            let others = if strays.len() > 1 { format!(" and {} more", strays.len() - 1) } else { String::new() };
            warnings.push(format!("left out {}{others}, for which there is no reference", first.display()));
        }
        layout.matchers.sort();
        Ok(layout)
    }

    /// Adds the runs in the OAEI's layout, and returns the files that belong to no pair.
    fn add_files(&mut self, runs: &Folder, ontologies: &Folder, warnings: &mut Vec<String>) -> Vec<PathBuf> {
        let own = self.pairs.iter().flat_map(|pair| pair.ontologies.iter().flatten().chain([&pair.reference]));
        let own: HashSet<PathBuf> = own.filter_map(|file| file.canonicalize().ok()).collect();
        let mut strays = Vec::new();
        for (name, file) in runs.alignments().filter(|(_, file)| !file.canonicalize().is_ok_and(|f| own.contains(&f))) {
            let named = splits(name).find_map(|(matcher, pair)| Some((matcher, self.position(pair)?)));
            let for_another_pair = || splits(name).any(|(_, pair)| ontologies.split(pair).is_some());
            match named.or_else(|| (self.pairs.len() == 1 && !for_another_pair()).then_some((name, 0))) {
                Some((matcher, pair)) => self.add(pair, matcher, Some(file), warnings),
                None => strays.push(file.clone()),
            }
        }
        strays
    }

    /// Adds the runs in MELT's layout, and returns the files that belong to no pair.
    fn add_folders(&mut self, runs: &Folder, warnings: &mut Vec<String>) -> Vec<PathBuf> {
        let mut strays = Vec::new();
        for (case, folder) in &runs.folders {
            for (matcher, folder) in Folder::read_if_possible(folder).folders {
                let files = Folder::read_if_possible(&folder);
                match self.position(case) {
                    Some(pair) => self.add(pair, &matcher, files.file("systemAlignment"), warnings),
                    None => strays.extend(files.file("systemAlignment").cloned()),
                }
            }
        }
        strays
    }

    /// The pair with this name, or else with its two ontologies the other way round.
    fn position(&self, name: &str) -> Option<usize> {
        let position = |name: &str| self.pairs.iter().position(|pair| same(&pair.name, name));
        position(name).or_else(|| splits(name).find_map(|(first, second)| position(&format!("{second}-{first}"))))
    }

    fn add(&mut self, pair: usize, matcher: &str, file: Option<&PathBuf>, warnings: &mut Vec<String>) {
        let known = self.matchers.iter().find(|known| same(known, matcher)).cloned();
        self.matchers.extend(known.is_none().then(|| matcher.to_owned()));
        let Some(file) = file else { return };
        let first = self.pairs[pair].runs.entry(known.unwrap_or(matcher.to_owned())).or_insert_with(|| file.clone());
        if first != file {
            warnings.push(format!("left out {}, since {} has its matcher and pair", file.display(), first.display()));
        }
    }
}

/// The files of a folder by their stems, and its subfolders by their decoded names. Both are sorted.
#[derive(Debug, Default)]
struct Folder {
    files: Vec<(String, PathBuf)>,
    folders: Vec<(String, PathBuf)>,
}

impl Folder {
    fn read(folder: &Path) -> Result<Self, Diagnostic> {
        let paths = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> =
            paths.map_err(|error| fault(folder, &format!("cannot read the folder: {error}")))?;
        paths.sort();
        let mut found = Self::default();
        for path in paths {
            let (name, stem) = (path.file_name().unwrap_or_default().to_string_lossy(), stem(&path));
            if name.starts_with('.') || name == "__MACOSX" || BYSTANDERS.iter().any(|other| same(other, &stem)) {
                continue;
            }
            if path.is_dir() {
                found.folders.push((percent_decoded(&name.replace('+', " ")).into_owned(), path));
            } else {
                found.files.push((stem, path));
            }
        }
        Ok(found)
    }

    /// A subfolder that cannot be read is empty, so that its files are missing.
    fn read_if_possible(folder: &Path) -> Self {
        Self::read(folder).unwrap_or_default()
    }

    fn file(&self, stem: &str) -> Option<&PathBuf> {
        named(&self.files, stem)
    }

    fn alignments(&self) -> impl Iterator<Item = &(String, PathBuf)> {
        self.files.iter().filter(|(_, file)| {
            let name = file.to_string_lossy().to_lowercase();
            ALIGNMENT_ENDINGS.iter().any(|ending| name.trim_end_matches(".gz").ends_with(ending))
        })
    }

    /// The name and the reference of each pair.
    fn references(&self, ontologies: &Self, runs: &Self) -> Vec<(String, PathBuf)> {
        let case = |(name, path): &(String, PathBuf)| {
            let folder = Self::read_if_possible(path);
            let missing = || folder.file("source").map(|_| path.join("reference.rdf"));
            Some((name.clone(), folder.file("reference").cloned().or_else(missing)?))
        };
        let cases: Vec<_> = self.folders.iter().filter_map(case).collect();
        if !cases.is_empty() {
            return cases;
        }
        // Where the folder also holds ontologies or runs, those are no references.
        let is_reference = |name: &str| same(name, "reference") || ontologies.split(name).is_some();
        let has_ontologies = self.files == ontologies.files && self.alignments().any(|(name, _)| is_reference(name));
        let is_shared = has_ontologies || self.files == runs.files;
        self.alignments().filter(|(name, _)| !is_shared || is_reference(name)).cloned().collect()
    }

    /// The ontologies of a pair: those in its subfolder, those that its name names, or else the only two.
    fn pair(&self, name: &str, reference: &Path) -> Option<[PathBuf; 2]> {
        let case =
            named(&self.folders, name).and_then(|folder| Self::read_if_possible(folder).both("source", "target"));
        let only_two = || match self.files.iter().filter(|(_, file)| file != reference).collect::<Vec<_>>()[..] {
            [(first, _), (second, _)] if !splits(name).any(|(a, b)| self.file(a).or(self.file(b)).is_some()) => {
                self.both(first, second)
            }
            _ => None,
        };
        case.or_else(|| self.split(name)).or_else(|| self.both("source", "target")).or_else(only_two)
    }

    /// The files `<o1>` and `<o2>` for the name `<o1>-<o2>`.
    fn split(&self, name: &str) -> Option<[PathBuf; 2]> {
        splits(name).find_map(|(first, second)| self.both(first, second))
    }

    fn both(&self, first: &str, second: &str) -> Option<[PathBuf; 2]> {
        Some([self.file(first)?.clone(), self.file(second)?.clone()])
    }
}

/// The entry with this name, or else with this name in another letter case.
fn named<'a>(entries: &'a [(String, PathBuf)], name: &str) -> Option<&'a PathBuf> {
    let exact = entries.iter().find(|(other, _)| other == name);
    exact.or_else(|| entries.iter().find(|(other, _)| same(other, name))).map(|(_, path)| path)
}

fn same(first: &str, second: &str) -> bool {
    first.chars().flat_map(char::to_lowercase).eq(second.chars().flat_map(char::to_lowercase))
}

/// Each way to cut the name at a hyphen, from the left.
fn splits(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.match_indices('-').map(|(at, _)| (&name[..at], &name[at + 1..])).filter(|(before, _)| !before.is_empty())
}

fn fault(folder: &Path, message: &str) -> Diagnostic {
    Diagnostic::new(message).at(Place::file(folder.display().to_string()))
}
