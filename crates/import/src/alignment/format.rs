//! The formats that alignments are written in, and what each can hold.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use credalign_model::{Alignment, Cell, Diagnostic, Entity, Expression, Place, Relation};
use flate2::{Compression, write::GzEncoder};

use super::{bridge, sssom, table, xml};
use crate::wording::{counted, some_of};
use crate::write_atomically;

/// A format that alignments are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlignmentFormat {
    /// Alignment XML, with EDOAL for complex cells.
    Xml,
    /// SSSOM TSV, with its header inside.
    Sssom,
    /// The TSV of the OAEI's Bio-ML track.
    BioMl,
    /// LogMap's text.
    LogMap,
    /// CSV for spreadsheets.
    Csv,
    /// OWL bridge axioms in RDF/XML. They are not read back.
    Owl,
}

impl AlignmentFormat {
    /// The format that a file's name asks for. A last `.gz` does not count.
    pub fn of_path(path: &Path) -> Result<Self, Diagnostic> {
        const ENDINGS: [(&str, AlignmentFormat); 8] = [
            (".rdf", AlignmentFormat::Xml),
            (".xml", AlignmentFormat::Xml),
            (".edoal", AlignmentFormat::Xml),
            (".sssom.tsv", AlignmentFormat::Sssom),
            (".tsv", AlignmentFormat::BioMl),
            (".txt", AlignmentFormat::LogMap),
            (".csv", AlignmentFormat::Csv),
            (".owl", AlignmentFormat::Owl),
        ];
        let name = path.to_string_lossy().to_lowercase();
        let found = ENDINGS.iter().find(|(ending, _)| name.trim_end_matches(".gz").ends_with(ending));
        found.map(|(_, format)| *format).ok_or_else(|| {
            Diagnostic::new("the file's name does not say which format to write")
                .at(Place::file(path.display().to_string()))
                .hint("end it in .rdf, .xml, .sssom.tsv, .tsv, .txt, .csv or .owl, or name the format with --to")
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Xml => "Alignment XML",
            Self::Sssom => "SSSOM",
            Self::BioMl => "Bio-ML TSV",
            Self::LogMap => "LogMap's text",
            Self::Csv => "CSV",
            Self::Owl => "OWL",
        }
    }

    /// What the cell has that the format cannot hold.
    fn obstacle(self, cell: &Cell) -> Option<String> {
        let expressions = [&cell.entity1, &cell.entity2].into_iter().flat_map(|entity| match entity {
            Entity::Iri(_) => Vec::new(),
            Entity::Complex(expression) => expression.walk(),
        });
        for expression in expressions {
            match (self, expression) {
                (_, Expression::Unsupported(construct)) => return Some(format!("EDOAL's {construct}")),
                (Self::Xml | Self::Owl, _) => {}
                _ => return Some("EDOAL expressions".to_owned()),
            }
        }
        let iris = || [&cell.entity1, &cell.entity2].into_iter().filter_map(Entity::iri);
        if self == Self::LogMap && !iris().all(table::is_entity) {
            return Some("names that are not IRIs".to_owned());
        }
        let holds = match (self, &cell.relation) {
            (Self::Sssom, _) => sssom::predicate(cell).is_some(),
            (Self::Csv, _) => true,
            (_, relation) if relation.denied().is_some() => return Some("denied mappings".to_owned()),
            (Self::Xml, _) | (_, Relation::Equivalent) => true,
            (Self::LogMap, relation) => matches!(relation, Relation::Below | Relation::Above | Relation::Neutral),
            (Self::Owl, relation) => matches!(relation, Relation::Below | Relation::Above | Relation::Disjoint),
            (Self::BioMl, _) => false,
        };
        (!holds).then(|| format!("the relation `{}`", cell.relation))
    }
}

/// Writes the file whole or not at all, and gives the number of cells in it. Without a format, its name decides.
///
/// A name that ends in `.gz` asks for gzip. What the format cannot hold is left out, with a warning.
pub fn write_alignment(
    alignment: &Alignment,
    path: &Path,
    format: Option<AlignmentFormat>,
    warnings: &mut Vec<String>,
) -> Result<usize, Diagnostic> {
    let format = format.map_or_else(|| AlignmentFormat::of_path(path), Ok)?;
    let (text, cells) = render_alignment(alignment, format, warnings);
    let mut bytes = text.into_bytes();
    if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        bytes = encoder.write_all(&bytes).and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
    }
    write_atomically(path, &bytes).map(|()| cells)
}

/// The alignment as text, and how many cells that holds. What the format cannot hold is left out, with a warning.
pub fn render_alignment(alignment: &Alignment, format: AlignmentFormat, warnings: &mut Vec<String>) -> (String, usize) {
    let (mut cells, mut obstacles) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
    for cell in &alignment.cells {
        format.obstacle(cell).map_or(&mut cells, |obstacle| obstacles.entry(obstacle).or_default()).push(cell);
    }
    warn_of_metadata(alignment, &cells, format, warnings);
    let mut count = cells.len();
    let text = match format {
        AlignmentFormat::Xml => xml::write(alignment, &cells),
        AlignmentFormat::Sssom => sssom::write(alignment, &cells),
        AlignmentFormat::BioMl => table::bio_ml(&cells),
        AlignmentFormat::LogMap => table::logmap(&cells),
        AlignmentFormat::Csv => table::csv(&cells),
        AlignmentFormat::Owl => {
            let bridge = bridge::write(&cells);
            for (cell, (written, all)) in cells.iter().zip(bridge.written).filter(|(_, (written, all))| written < all) {
                if written == 0 {
                    count -= 1;
                    obstacles.entry("some pairs of entities or expressions".to_owned()).or_default().push(cell);
                } else {
                    warnings.push(format!("OWL can hold only {written} of the {all} directions of {}", short(cell)));
                }
            }
            bridge.text
        }
    };
    for (obstacle, cells) in obstacles {
        let (number, examples) = (counted(cells.len(), "cell"), some_of(cells.into_iter().map(short), 3));
        warnings.push(format!("{} cannot hold {obstacle}: left out {number}: {examples}", format.name()));
    }
    (text, count)
}

fn short(cell: &Cell) -> String {
    format!("{} {} {}", cell.entity1.short(), cell.relation, cell.entity2.short())
}

fn warn_of_metadata(alignment: &Alignment, cells: &[&Cell], format: AlignmentFormat, warnings: &mut Vec<String>) {
    use AlignmentFormat::{Csv, LogMap, Owl, Sssom, Xml};
    let of_alignment = alignment.metadata.iter().filter(|_| !matches!(format, Xml | Sssom));
    let of_cells = cells.iter().flat_map(|cell| cell.notes()).filter(|_| !matches!(format, Xml | Sssom | Csv));
    let lost: BTreeSet<&str> = of_alignment.chain(of_cells).map(|(key, _)| credalign_model::local_name(key)).collect();
    if !lost.is_empty() {
        warnings.push(format!("{} cannot hold this metadata: {}", format.name(), some_of(lost, 6)));
    }
    let unsorted = cells.iter().filter(|cell| cell.sorts() == [None; 2]).count();
    if matches!(format, LogMap | Owl) && unsorted > 0 {
        warnings.push(format!(
            "{} must tell classes from properties: took the entities of {} for classes; give the ontologies with -o",
            format.name(),
            counted(unsorted, "cell")
        ));
    }
}
