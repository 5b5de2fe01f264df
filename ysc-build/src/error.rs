//! What is wrong with a spec, together with the texts that show it.

use std::path::PathBuf;
use std::{error, fmt};

use ysc_source::{Diagnostic, Sources};

/// Errors and warnings about specs. `Display` lays them out as rustc does.
#[derive(Clone, Debug, Default)]
pub struct Messages {
    pub(crate) sources: Sources,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Messages {
    /// The messages, in the order of their places.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The texts that the messages point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether there is nothing to say.
    pub fn is_empty(&self) -> bool {
        self.diagnostics.is_empty()
    }

    /// All messages for a terminal, with an empty line between two and no final line break.
    pub fn render(&self, colour: bool) -> String {
        let each = self.diagnostics.iter().map(|it| it.render(&self.sources, colour));
        each.collect::<Vec<_>>().join("\n\n")
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Orders the messages by place, those without one last, and drops repeats.
    pub(crate) fn sort(&mut self) {
        self.diagnostics.sort_by_key(|it| (it.span.is_none(), it.span));
        self.diagnostics.dedup();
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Why there is no parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The specs have mistakes.
    Invalid,
    /// The job could not be done: a file is unreadable, a setting is bad, or a limit was exceeded.
    Stopped,
}

/// Every problem of a grammar and its lexer spec.
///
/// Both `Display` and `Debug` lay them out as rustc does, so `unwrap` and `?` in `main` read well.
#[derive(Clone)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) messages: Messages,
    pub(crate) files: Vec<PathBuf>,
}

impl Error {
    /// Whether the specs are wrong, or the job could not be done.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The errors, and the warnings too.
    pub fn messages(&self) -> &Messages {
        &self.messages
    }

    /// The files that were read or looked for.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.messages, f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}\n")
    }
}

impl error::Error for Error {}
