//! Errors that name the place, the cause and what to try.

use std::fmt;

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 60;

/// Where in a file or a query something is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The file's path, or `query`.
    pub file: String,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The text around the fault, with the column where the fault starts and its width, in characters.
    pub excerpt: Option<(String, usize, usize)>,
}

impl Place {
    /// A whole file.
    pub fn file(file: impl Into<String>) -> Self {
        Self { file: file.into(), line: None, excerpt: None }
    }

    /// A line of a file.
    pub fn line(file: impl Into<String>, line: usize) -> Self {
        Self { line: Some(line), ..Self::file(file) }
    }

    /// A range of bytes in a file's text.
    pub fn span(file: impl Into<String>, text: &str, bytes: std::ops::Range<usize>) -> Self {
        let boundary = |at: usize| (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = text.split_at(boundary(bytes.start));
        let shown = |c: char| if c.is_control() { ' ' } else { c };
        let mut lead: Vec<char> = before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).map(shown).collect();
        lead.reverse();
        let rest = after.lines().next().unwrap_or("");
        let width = rest.char_indices().take_while(|&(at, _)| at < bytes.len()).take(CONTEXT).count().max(1);
        let excerpt = lead.iter().copied().chain(rest.chars().take(width + CONTEXT).map(shown)).collect();
        Self { excerpt: Some((excerpt, lead.len(), width)), ..Self::line(file, before.matches('\n').count() + 1) }
    }
}

/// A fault in the user's input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Diagnostic {
    /// The cause.
    pub message: String,
    /// The place.
    pub place: Option<Box<Place>>,
    /// What to try.
    pub hint: Option<String>,
}

impl Diagnostic {
    /// A fault with this cause.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), place: None, hint: None }
    }

    /// The same fault, with its place.
    pub fn at(self, place: Place) -> Self {
        Self { place: Some(Box::new(place)), ..self }
    }

    /// The same fault, with what to try.
    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            let label = place.line.map_or_else(|| place.file.clone(), |line| format!("{}:{line}", place.file));
            match &place.excerpt {
                Some((text, column, width)) => {
                    let indent = " ".repeat(label.chars().count() + 2 + column);
                    write!(out, "{}\n  {label}: {text}\n  {indent}{}", self.message, "^".repeat(*width))?;
                }
                None => write!(out, "{label}: {}", self.message)?,
            }
        } else {
            out.write_str(&self.message)?;
        }
        self.hint.iter().try_for_each(|hint| write!(out, "\n  {hint}"))
    }
}

/// Up to three candidates whose keys are spelled almost like `word`, the closest first.
pub fn closest<'a, T>(word: &str, candidates: impl IntoIterator<Item = (&'a str, T)>) -> Vec<T> {
    let word = word.to_lowercase();
    let limit = (word.chars().count() / 3).max(1);
    let mut near: Vec<(usize, T)> = candidates
        .into_iter()
        .filter(|(key, _)| key.len().abs_diff(word.len()) <= 2 * limit)
        .map(|(key, item)| (strsim::osa_distance(&word, &key.to_lowercase()), item))
        .filter(|(distance, _)| *distance <= limit)
        .collect();
    near.sort_by_key(|(distance, _)| *distance);
    near.into_iter().take(3).map(|(_, item)| item).collect()
}
