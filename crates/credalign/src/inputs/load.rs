//! Reading the files.

use std::path::PathBuf;
use std::sync::OnceLock;

use credalign_import::{ResolveOptions, load_data, load_ontology, read_alignment, read_text, resolve};
use credalign_model::{Alignment, Diagnostic, KnowledgeBase};
use rayon::prelude::*;

use super::{Inputs, names, trust};
use crate::problem::RuleText;
use crate::weighing::Weighing;
use crate::{Error, Problem, Result};

/// What a reader made of one file, with its warnings.
type Read<T> = Result<(T, Vec<String>), Diagnostic>;

impl Inputs {
    /// Reads all files, and finds the entities of each cell in the ontologies.
    ///
    /// # Errors
    ///
    /// If a file is missing or malformed, an option is out of range, or no cell names a loaded entity.
    pub fn load(&self) -> Result<Problem> {
        let mut warnings = Vec::new();
        let (kb, alignments) = self.read(&mut warnings).map_err(Error::input)?;
        self.assemble(kb, &alignments, warnings).map_err(Error::input)
    }

    /// Reads the ontologies, the data and the alignments. The order of warnings and errors is that of the files.
    pub(crate) fn read(&self, warnings: &mut Vec<String>) -> Result<(KnowledgeBase, Vec<Alignment>), Diagnostic> {
        if !(0.0..=1.0).contains(&self.threshold) {
            return Err(Diagnostic::new(format!("the threshold is {}, not between 0 and 1", self.threshold)));
        }
        self.control().budget.report(format_args!("reading the files"));
        let prefixes = names::ontology_names(&self.ontologies, warnings)?;
        let matchers = names::matcher_names(&self.alignments, &self.ontologies, &prefixes, warnings);
        let (ontologies, alignments) = rayon::join(
            || read_each(&self.ontologies, |at, file, warnings| load_ontology(&file.path, &prefixes[at], warnings)),
            || read_each(&self.alignments, |at, file, warnings| read_alignment(&file.path, &matchers[at], warnings)),
        );
        let mut ontologies = gather(ontologies, warnings)?.into_iter();
        let mut kb = ontologies.next().unwrap_or_default();
        ontologies.for_each(|ontology| kb.absorb(ontology));
        self.data.iter().try_for_each(|file| load_data(&mut kb, file, warnings))?;
        Ok((kb, gather(alignments, warnings)?))
    }

    /// The problem of these ontologies and alignments, under this value's options.
    pub(crate) fn assemble(
        &self,
        mut kb: KnowledgeBase,
        alignments: &[Alignment],
        mut warnings: Vec<String>,
    ) -> Result<Problem, Diagnostic> {
        let options =
            ResolveOptions { threshold: self.threshold, namespaces: self.namespaces.clone(), allow_wrong_files: false };
        let mut mapping = resolve(&mut kb, alignments, &options, &mut warnings)?.mapping;
        let weighing = Weighing::apply(self, &kb, &mut mapping, &mut warnings)?;
        let rule_texts = read_each(&self.rules, |_, file, warnings| {
            Ok(RuleText { file: file.display().to_string(), text: read_text(file, warnings)? })
        });
        Ok(Problem {
            trust: weighing.learned_trust().map_or_else(|| trust::distribute(&self.trust, &mapping.matchers), Ok)?,
            weighing,
            rule_texts: gather(rule_texts, &mut warnings)?,
            files: self.files(&kb),
            heading: heading(&kb, alignments),
            namespaces: options.namespaces,
            kb,
            mapping,
            options: self.options,
            control: self.control(),
            warnings,
            labels: OnceLock::new(),
        })
    }

    fn files(&self, kb: &KnowledgeBase) -> Vec<PathBuf> {
        let named = self.ontologies.iter().chain(&self.alignments).map(|file| &file.path);
        let mut files: Vec<PathBuf> = named.chain(&self.data).chain(&self.rules).chain(&self.model).cloned().collect();
        for source in &kb.sources {
            let file = PathBuf::from(&source.file);
            if !files.contains(&file) {
                files.push(file);
            }
        }
        files
    }
}

/// The ontologies' IRIs, with the name and the metadata of the alignment if there is just one.
fn heading(kb: &KnowledgeBase, alignments: &[Alignment]) -> Alignment {
    let mut heading = Alignment { matcher: "credalign".into(), ..Alignment::default() };
    if let [only] = alignments {
        (heading.matcher, heading.metadata) = (only.matcher.clone(), only.metadata.clone());
    }
    if let [first, second] = kb.symbols.ontologies.as_slice() {
        heading.ontologies = [first.iri.clone(), second.iri.clone()];
    }
    heading
}

/// Reads the files in parallel.
fn read_each<F: Sync, T: Send>(
    files: &[F],
    read: impl Fn(usize, &F, &mut Vec<String>) -> Result<T, Diagnostic> + Sync,
) -> Vec<Read<T>> {
    let read_one = |(at, file)| {
        let mut warnings = Vec::new();
        Ok((read(at, file, &mut warnings)?, warnings))
    };
    files.par_iter().enumerate().map(read_one).collect()
}

fn gather<T>(results: Vec<Read<T>>, warnings: &mut Vec<String>) -> Result<Vec<T>, Diagnostic> {
    let keep = |(value, more): (T, Vec<String>)| {
        warnings.extend(more);
        value
    };
    results.into_iter().collect::<Result<Vec<_>, _>>().map(|read| read.into_iter().map(keep).collect())
}
