//! The options that commands share.

mod inputs;
mod output;
mod scoring;
mod track;
mod values;

pub use inputs::{MappingArgs, ProgramArgs, ReadingArgs, SearchArgs, TrustArgs, interactive, load, with_files};
pub use output::{FormatArgs, ReportArgs, TableFormatArgs};
pub use scoring::ScoringArgs;
pub use track::TrackArgs;
pub use values::{NamedFile, alignment_format, named_file, namespace, one_of, probability};
