//! From one alignment format to another.

use std::path::Path;

use credalign_import::{AlignmentFormat as Format, refuse_to_overwrite, replace_namespace, write_alignment};
use credalign_model::{Alignment, Diagnostic};
use serde::Serialize;

use crate::options::words;
use crate::{Error, Inputs, Result};

words! {
    /// A format that alignments are written in.
    AlignmentFormat {
        /// Alignment XML, with EDOAL for complex cells: `.rdf` or `.xml`.
        Xml = "xml",
        /// SSSOM TSV: `.sssom.tsv`.
        Sssom = "sssom",
        /// The TSV of the OAEI's Bio-ML track: `.tsv`.
        BioMl = "bio-ml",
        /// LogMap's text: `.txt`.
        LogMap = "logmap",
        /// CSV for spreadsheets: `.csv`.
        Csv = "csv",
        /// OWL bridge axioms in RDF/XML: `.owl`.
        Owl = "owl",
    }
}

impl AlignmentFormat {
    pub(crate) fn to_import(self) -> Format {
        match self {
            Self::Xml => Format::Xml,
            Self::Sssom => Format::Sssom,
            Self::BioMl => Format::BioMl,
            Self::LogMap => Format::LogMap,
            Self::Csv => Format::Csv,
            Self::Owl => Format::Owl,
        }
    }
}

/// What [`Inputs::convert`] did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conversion {
    /// The number of cells in the input.
    pub read: usize,
    /// The number of cells in the output.
    pub written: usize,
    /// What was odd about the input, and what the output does not hold.
    pub warnings: Vec<String>,
}

impl Inputs {
    /// Writes the one alignment among the inputs to `out`. Without a format, the file's name decides.
    ///
    /// Without ontologies, the cells stay as they are, in their order. With ontologies, they are looked up as for any
    /// other operation, which also tells classes from properties.
    ///
    /// # Errors
    ///
    /// If there is not exactly one alignment, a file cannot be read or written, or `out` is one of the inputs.
    pub fn convert(&self, out: impl AsRef<Path>, format: Option<AlignmentFormat>) -> Result<Conversion> {
        self.try_convert(out.as_ref(), format).map_err(Error::input)
    }

    fn try_convert(&self, out: &Path, format: Option<AlignmentFormat>) -> Result<Conversion, Diagnostic> {
        let format = format.map_or_else(|| Format::of_path(out), |format| Ok(format.to_import()))?;
        refuse_to_overwrite(out, self.alignments.iter().map(|file| &file.path))?;
        let mut warnings = Vec::new();
        let (kb, alignments) = self.read(&mut warnings)?;
        let Ok([mut alignment]) = <[Alignment; 1]>::try_from(alignments) else {
            return Err(Diagnostic::new("exactly one alignment can be converted").hint("`merge` unites several"));
        };
        let read = alignment.cells.len();
        if self.ontologies.is_empty() {
            self.filter(&mut alignment, &mut warnings);
        } else {
            let problem = self.assemble(kb, std::slice::from_ref(&alignment), warnings)?;
            refuse_to_overwrite(out, problem.files())?;
            if let [first, second] = problem.kb.symbols.ontologies.as_slice() {
                alignment.ontologies = [first.iri.clone(), second.iri.clone()];
            }
            alignment.cells = problem.mapping.correspondences.into_iter().map(|found| found.cell).collect();
            warnings = problem.warnings;
        }
        let written = write_alignment(&alignment, out, Some(format), &mut warnings)?;
        Ok(Conversion { read, written, warnings })
    }

    /// Applies the threshold and the namespaces.
    fn filter(&self, alignment: &mut Alignment, warnings: &mut Vec<String>) {
        let all = alignment.cells.len();
        alignment.cells.retain(|cell| cell.measure >= self.threshold);
        if alignment.cells.len() < all {
            let below = all - alignment.cells.len();
            warnings.push(format!("{}: left out {below} of {all} cells below the threshold", alignment.file));
        }
        for entity in alignment.cells.iter_mut().flat_map(|cell| [&mut cell.entity1, &mut cell.entity2]) {
            entity.rename(&mut |iri| replace_namespace(iri, &self.namespaces));
        }
    }
}
