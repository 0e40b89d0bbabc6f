//! The one error of the library.

use std::fmt;

use credalign_model::Diagnostic;

/// A value, or the [`Error`] that prevented it.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of failure an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a query or an option is wrong. The command exits with 2.
    Input,
    /// A limit was passed, or the work was interrupted, before there was a result. The command exits with 2.
    Limit,
    /// The input is well-formed but contradicts itself. The command exits with 1.
    Finding,
}

/// Why there is no result. Its text names the place, the cause and what to try, and may span several lines.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostic: Diagnostic,
}

impl Error {
    /// What sort of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn input(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Input, diagnostic }
    }

    pub(crate) fn limit(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Limit, diagnostic }
    }

    pub(crate) fn finding(diagnostic: Diagnostic) -> Self {
        Self { kind: ErrorKind::Finding, diagnostic }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(out)
    }
}

impl std::error::Error for Error {}
