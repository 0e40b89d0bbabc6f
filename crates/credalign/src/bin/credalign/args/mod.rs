//! The options that commands share.

mod inputs;
mod output;
mod values;

pub use inputs::{MappingArgs, ProgramArgs, TrustArgs, interactive, load};
pub use output::{FormatArgs, ReportArgs, TableFormatArgs};
pub use values::{NamedFile, named_file, namespace, one_of, probability, seconds};
