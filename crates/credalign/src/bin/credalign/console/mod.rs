//! All that reaches stdout and stderr.

mod fold;
mod stderr;
mod stdout;
mod style;
mod table;
mod text;

pub use stderr::{error, progress, start_progress, warn};
pub use stdout::{print_csv, print_json, print_text};
pub use style::Style;
pub use table::{Field, Table};
pub use text::{Text, count, decimal};
