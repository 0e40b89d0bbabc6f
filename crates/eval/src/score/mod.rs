//! Scoring alignments against a reference.

mod calibration;
mod category;
mod counts;
mod judgement;
mod mcnemar;
mod reference;

pub use calibration::{Bin, bins, brier};
pub use category::Category;
pub use counts::Counts;
pub use judgement::{Judged, Judgement, Outcome};
pub use mcnemar::{Comparison, holm};
pub use reference::{Coverage, Reference, Scope};
