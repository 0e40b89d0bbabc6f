//! A file with all that it imports. Imports come from disk, never from the network.

use std::ops::Range;
use std::path::{Path, PathBuf};

use credalign_model::{Diagnostic, local_name};
use quick_xml::events::Event;

use super::graph::{Graph, Term};
use super::{syntax, vocabulary as v};
use crate::read_text;
use crate::spelling::percent_decoded;

const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 10] = ["owl", "rdf", "rdfs", "ttl", "nt", "ofn", "owx", "omn", "obo", "xml"];

/// One file of a closure.
pub struct Document {
    /// Its path, for messages.
    pub file: String,
    pub syntax: syntax::Syntax,
    /// Its part of the graph.
    pub triples: Range<usize>,
    path: PathBuf,
}

/// A file and the files that it imports, in one graph.
pub struct Closure {
    pub graph: Graph,
    pub documents: Vec<Document>,
}

impl Closure {
    /// Reads the first file.
    pub fn read(path: &Path, warnings: &mut Vec<String>) -> Result<Self, Diagnostic> {
        Self::parse(&read_text(path, warnings)?, path)
    }

    /// Reads the text of the first file.
    pub fn parse(text: &str, path: &Path) -> Result<Self, Diagnostic> {
        let mut closure = Self { graph: Graph::new(), documents: Vec::new() };
        closure.add(text, path)?;
        Ok(closure)
    }

    fn add(&mut self, text: &str, path: &Path) -> Result<(), Diagnostic> {
        let (file, start) = (path.display().to_string(), self.graph.triples().len());
        let path = canonical(path);
        let syntax = syntax::parse(&file, text.trim_start_matches('\u{feff}'), &file_iri(&path), &mut self.graph)?;
        self.graph.end_file();
        self.documents.push(Document { file, syntax, triples: start..self.graph.triples().len(), path });
        Ok(())
    }

    /// The IRI of the first file's ontology.
    pub fn iri(&self) -> Option<String> {
        self.names(&self.documents[0]).first().map(|&iri| iri.to_owned())
    }

    /// Reads every import but those of the ontologies `loaded`. Returns a note on each that is missing.
    pub fn follow_imports(&mut self, loaded: &[&str], warnings: &mut Vec<String>) -> Result<Vec<String>, Diagnostic> {
        let mut settled: Vec<String> = loaded.iter().map(|&iri| iri.to_owned()).collect();
        let mut missing = Vec::new();
        let mut next = 0;
        while let Some(document) = self.documents.get(next) {
            settled.extend(self.names(document).into_iter().map(str::to_owned));
            let imports: Vec<String> = self.objects(document, v::IMPORTS).map(str::to_owned).collect();
            for iri in imports {
                if settled.iter().any(|known| same_ontology(known, &iri)) {
                    continue;
                }
                match self.locate(&iri, next) {
                    Some(path) if self.has(&path) => {}
                    Some(path) => self.add(&read_text(&path, warnings)?, &path)?,
                    None => missing.push((next, iri.clone())),
                }
                settled.push(iri);
            }
            next += 1;
        }
        let found: Vec<&str> = self.documents.iter().flat_map(|document| self.names(document)).collect();
        missing.retain(|(_, iri)| !found.iter().any(|known| same_ontology(known, iri)));
        let note = |(importer, iri): (usize, String)| {
            format!("{}: the import {iri} is not on disk", self.documents[importer].file)
        };
        let notes: Vec<String> = missing.into_iter().map(note).collect();
        warnings.extend(
            notes.iter().map(|note| format!("{note}; put its file in the same folder, or name it in {CATALOG}")),
        );
        Ok(notes)
    }

    fn has(&self, path: &Path) -> bool {
        let path = canonical(path);
        self.documents.iter().any(|document| document.path == path)
    }

    fn objects(&self, document: &Document, predicate: Term) -> impl Iterator<Item = &str> {
        let triples =
            self.graph.triples()[document.triples.clone()].iter().filter(move |triple| triple[1] == predicate);
        triples.filter_map(|&[.., object]| {
            self.graph.iri(object).map(|iri| &**iri).or(self.graph.text(object).map(|text| text.0))
        })
    }

    /// The IRI and the version IRI of a file's ontology. OWL 1 also calls each imported ontology an `owl:Ontology`.
    fn names(&self, document: &Document) -> Vec<&str> {
        let triples = self.graph.triples()[document.triples.clone()].iter();
        let imports: Vec<&str> = self.objects(document, v::IMPORTS).collect();
        let headers = triples
            .filter(|triple| triple[1..] == [v::TYPE, v::ONTOLOGY])
            .filter_map(|triple| self.graph.iri(triple[0]));
        let own = headers.map(|iri| &**iri).find(|iri| !imports.contains(iri));
        own.into_iter().chain(self.objects(document, v::VERSION_IRI)).collect()
    }

    /// Looks in the catalogs, at the place that a `file:` IRI names, and then among the files beside the importer.
    fn locate(&self, iri: &str, importer: usize) -> Option<PathBuf> {
        let folder = |document: &Document| Path::new(&document.file).parent().unwrap_or(Path::new("")).to_owned();
        let mut folders = vec![folder(&self.documents[importer]), folder(&self.documents[0])];
        folders.dedup();
        let named =
            folders.iter().filter_map(|folder| look_up(folder, iri)).chain(path_of(iri)).find(|path| path.is_file());
        named.or_else(|| folders.iter().find_map(|folder| self.search(folder, iri)))
    }

    /// The file that says it is this ontology, or else the one that is named as the IRI ends and claims no other IRI.
    fn search(&self, folder: &Path, iri: &str) -> Option<PathBuf> {
        let entries = folder.join(".").read_dir().ok()?.flatten().map(|entry| folder.join(entry.file_name()));
        let mut paths: Vec<PathBuf> = entries.filter(|path| is_ontology_file(path) && !self.has(path)).collect();
        let ending = percent_decoded(local_name(iri.trim_end_matches(['/', '#'])));
        let is_namesake = |path: &Path| [path.file_name(), path.file_stem()].contains(&Some((*ending).as_ref()));
        paths.sort_by_key(|path| (!is_namesake(path), path.clone()));
        let stem = |iri: &str| Path::new(iri.trim_end_matches(['/', '#'])).with_extension("");
        paths.into_iter().filter(|path| is_namesake(path) || mentions(path, iri)).find(|path| {
            let Ok(candidate) = Self::read(path, &mut Vec::new()) else { return is_namesake(path) };
            let names = candidate.names(&candidate.documents[0]);
            let fits = |name: &&str| name.starts_with("file:") || iri.starts_with("file:") || stem(name) == stem(iri);
            names.iter().any(|name| same_ontology(name, iri)) || (is_namesake(path) && names.first().is_none_or(fits))
        })
    }
}

fn same_ontology(first: &str, second: &str) -> bool {
    first.trim_end_matches(['/', '#']) == second.trim_end_matches(['/', '#'])
}

fn is_ontology_file(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    path.is_file() && name.trim_end_matches(".gz").rsplit_once('.').is_some_and(|(_, end)| EXTENSIONS.contains(&end))
}

/// Whether the start of a file, where an ontology's header stands, has this IRI.
fn mentions(path: &Path, iri: &str) -> bool {
    use std::io::Read;
    let mut head = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(64 << 10).read_to_end(&mut head));
    read.is_ok() && memchr::memmem::find(&head, iri.trim_end_matches(['/', '#']).as_bytes()).is_some()
}

/// The file that the folder's catalog gives for an IRI.
fn look_up(folder: &Path, iri: &str) -> Option<PathBuf> {
    let text = read_text(&folder.join(CATALOG), &mut Vec::new()).ok()?;
    let mut reader = quick_xml::Reader::from_str(&text);
    loop {
        let tag = match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::Eof => return None,
            _ => continue,
        };
        let attribute =
            |key| Some(quick_xml::escape::unescape(&tag.try_get_attribute(key).ok()??.value).ok()?.into_owned());
        let target = match (attribute("name"), attribute("uriStartString")) {
            (Some(name), _) if same_ontology(&name, iri) => attribute("uri"),
            (_, Some(start)) => iri.strip_prefix(&start).and_then(|rest| Some(attribute("rewritePrefix")? + rest)),
            _ => None,
        };
        if let Some(target) = target {
            return Some(path_of(&target).unwrap_or_else(|| folder.join(&*percent_decoded(&target))));
        }
    }
}

pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

pub fn file_iri(path: &Path) -> String {
    let path = path.to_string_lossy().trim_start_matches(r"\\?\").replace('\\', "/");
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/:-._~".contains(&byte);
    let encode = |byte: u8| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
    format!("file:///{}", path.trim_start_matches('/').bytes().map(encode).collect::<String>())
}

/// The local path that a `file:` IRI names. One on another host has none.
fn path_of(iri: &str) -> Option<PathBuf> {
    let rest = iri.strip_prefix("file:")?;
    let path = percent_decoded(rest.strip_prefix("//").filter(|path| path.starts_with('/')).unwrap_or(rest));
    let has_drive = cfg!(windows) && path.starts_with('/') && path.as_bytes().get(2) == Some(&b':');
    (!path.replace('\\', "/").starts_with("//")).then(|| path[usize::from(has_drive)..].into())
}
