//! The frame of every report. The page holds its data as JSON, and its scripts draw that.

use std::path::PathBuf;

use serde::{Serialize, Serializer};

const STYLES: [&str; 2] = [include_str!("assets/page.css"), include_str!("assets/drawings.css")];
const SHARED_SCRIPTS: [&str; 3] =
    [include_str!("assets/dom.js"), include_str!("assets/list.js"), include_str!("assets/page.js")];

/// How the headline is coloured.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Tone {
    #[default]
    Plain,
    Good,
    Warning,
    Bad,
}

/// The top and the bottom of a page.
#[derive(Debug, Default, Serialize)]
pub(super) struct Summary<'a> {
    pub command: &'static str,
    pub headline: String,
    pub tone: Tone,
    /// A sentence under the headline.
    pub lead: String,
    /// What the result leaves open.
    pub caveats: Vec<String>,
    /// Key figures, each with its name.
    pub figures: Vec<(f64, &'static str)>,
    pub warnings: &'a [String],
    /// The axioms that were not used.
    pub ignored: &'a [String],
    #[serde(serialize_with = "paths")]
    pub files: &'a [PathBuf],
}

/// Paths as text, even those that are not UTF-8.
fn paths<S: Serializer>(files: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(files.iter().map(|file| file.to_string_lossy()))
}

/// The page on which `scripts` draw `content`.
pub(super) fn page(summary: &Summary<'_>, content: &impl Serialize, scripts: &[&str]) -> String {
    #[derive(Serialize)]
    struct Data<'a, T> {
        version: &'a str,
        summary: &'a Summary<'a>,
        content: &'a T,
    }
    let data = Data { version: env!("CARGO_PKG_VERSION"), summary, content };
    let json = serde_json::to_string(&data).expect("the data of a page has only strings as keys");
    format!(
        include_str!("assets/page.html"),
        command = summary.command,
        style = STYLES.join("\n"),
        // With no `<` in it, nobody's label can end the element that holds the data.
        data = json.replace('<', "\\u003c"),
        script = [&SHARED_SCRIPTS, scripts].concat().join("\n"),
    )
}
