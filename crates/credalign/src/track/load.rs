//! Reading a track. A file that cannot be read spoils only what depends on it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use credalign_import::{load_ontology, normalise, read_alignment, symbols_of};
use credalign_model::{Alignment, Diagnostic, KnowledgeBase, Place, Symbols};
use rayon::prelude::*;

use super::Track;
use super::layout::{Layout, PairFiles};
use crate::inputs::names::{identifier, stem};
use crate::{Inputs, Problem};

/// One matcher's file for one pair.
#[derive(Debug)]
pub(crate) enum Run {
    Read(Alignment),
    Missing,
    Broken(PathBuf, Diagnostic),
}

#[derive(Debug)]
pub(crate) struct LoadedPair {
    pub name: String,
    /// Both ontologies.
    pub kb: Result<KnowledgeBase, Diagnostic>,
    /// Normalised.
    pub reference: Result<Alignment, Diagnostic>,
    /// One for each of the track's matchers.
    pub runs: Vec<Run>,
    /// Stands in for ontologies that could not be read.
    stand_in: Symbols,
}

impl LoadedPair {
    /// The symbols by which cells are normalised.
    pub(crate) fn symbols(&self) -> &Symbols {
        self.kb.as_ref().map_or(&self.stand_in, |kb| &kb.symbols)
    }
}

#[derive(Debug)]
pub(crate) struct LoadedTrack {
    pub matchers: Vec<String>,
    pub pairs: Vec<LoadedPair>,
}

type Ontologies<'a> = BTreeMap<&'a PathBuf, Result<KnowledgeBase, Diagnostic>>;

impl Inputs {
    /// Reads all files in parallel, each ontology once. Each file that is missing or broken gets a warning.
    pub(crate) fn load_track(&self, track: &Track, warnings: &mut Vec<String>) -> Result<LoadedTrack, Diagnostic> {
        self.control().budget.report(format_args!("reading the files"));
        let Layout { pairs, matchers } = Layout::find(track, warnings)?;
        let files: BTreeSet<&PathBuf> = pairs.iter().flat_map(|pair| pair.ontologies.iter().flatten()).collect();
        let load =
            |&file: &&PathBuf, warnings: &mut Vec<String>| load_ontology(file, &identifier(&stem(file)), warnings);
        let loaded = in_parallel(&Vec::from_iter(files.iter().copied()), warnings, load);
        let ontologies: Ontologies<'_> = files.into_iter().zip(loaded).collect();
        let load = |pair: &PairFiles, warnings: &mut Vec<String>| {
            let kb = unite(pair, &ontologies, track);
            self.load_pair(pair, kb, &matchers, warnings)
        };
        let pairs = in_parallel(&pairs, warnings, load);
        Ok(LoadedTrack { matchers, pairs })
    }

    fn load_pair(
        &self,
        files: &PairFiles,
        kb: Result<KnowledgeBase, Diagnostic>,
        matchers: &[String],
        warnings: &mut Vec<String>,
    ) -> LoadedPair {
        let reference = read_alignment(&files.reference, "reference", warnings);
        let stand_in = reference.as_ref().ok().filter(|_| kb.is_err()).map(symbols_of).unwrap_or_default();
        let symbols = kb.as_ref().map_or(&stand_in, |kb| &kb.symbols);
        let reference = reference.map(|reference| normalise(&reference, symbols, &self.namespaces, warnings));
        warnings.extend(kb.as_ref().err().into_iter().chain(reference.as_ref().err()).map(Diagnostic::to_string));
        let runs = in_parallel(matchers, warnings, |matcher, warnings| {
            let Some(file) = files.runs.get(matcher) else {
                warnings.push(format!("{matcher} has no run for {}", files.name));
                return Run::Missing;
            };
            read_alignment(file, &identifier(matcher), warnings).map(Run::Read).unwrap_or_else(|fault| {
                warnings.push(fault.to_string());
                Run::Broken(file.clone(), fault)
            })
        });
        LoadedPair { name: files.name.clone(), kb, reference, runs, stand_in }
    }

    /// The problem of some runs of a track, under this value's options but without its trust, model or rules.
    pub(crate) fn track_problem(&self, kb: &KnowledgeBase, runs: &[Alignment]) -> Result<Problem, Diagnostic> {
        let mut plain = self.clone();
        (plain.trust, plain.model, plain.rules) = Default::default();
        plain.assemble(kb.clone(), runs, Vec::new())
    }
}

fn unite(pair: &PairFiles, ontologies: &Ontologies<'_>, track: &Track) -> Result<KnowledgeBase, Diagnostic> {
    let Some([first, second]) = &pair.ontologies else {
        let fault = Diagnostic::new(format!("the folder lacks the ontologies of {}", pair.name));
        return Err(fault.at(Place::file(track.ontologies.display().to_string())));
    };
    let mut kb = ontologies[first].clone()?;
    kb.absorb(ontologies[second].clone()?);
    Ok(kb)
}

/// Works on the items in parallel. Their warnings are added in the order of the items, each once.
pub(crate) fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    warnings: &mut Vec<String>,
    work: impl Fn(&I, &mut Vec<String>) -> T + Sync,
) -> Vec<T> {
    let with_warnings = |item| {
        let mut own = Vec::new();
        (work(item, &mut own), own)
    };
    let (results, more): (Vec<T>, Vec<Vec<String>>) = items.par_iter().with_max_len(1).map(with_warnings).unzip();
    let mut known: BTreeSet<String> = warnings.iter().cloned().collect();
    warnings.extend(more.into_iter().flatten().filter(|warning| known.insert(warning.clone())));
    results
}
