//! Why there is no language, together with the texts that show it.

use std::sync::Arc;
use std::{error, fmt};

use ysc_source::{Diagnostic, Sources};

/// What kind of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No pack has the name.
    UnknownName,
    /// A pack's manifest, specs or highlighting file have mistakes.
    Invalid,
    /// The job could not be done: a file is unreadable, or a limit was exceeded.
    Stopped,
}

/// Why a pack was not found or not loaded. Both `Display` and `Debug` lay it out as rustc does.
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    details: Arc<(Vec<Diagnostic>, Sources)>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostics: Vec<Diagnostic>, sources: Sources) -> Error {
        Error { kind, details: Arc::new((diagnostics, sources)) }
    }

    /// An error at no place.
    pub(crate) fn stopped(message: String) -> Error {
        Error::new(ErrorKind::Stopped, vec![Diagnostic::error(message, None)], Sources::default())
    }

    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Each problem.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.details.0
    }

    /// The texts that the problems point into.
    pub fn sources(&self) -> &Sources {
        &self.details.1
    }

    /// All problems for a terminal, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        render(self.diagnostics(), self.sources(), colour)
    }
}

pub(crate) fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let each = diagnostics.iter().map(|it| it.render(sources, colour));
    each.collect::<Vec<_>>().join("\n\n")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl error::Error for Error {}
