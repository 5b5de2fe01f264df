//! What is wrong with a highlighting file, together with its text.

use std::{error, fmt};

use ysc_source::{Diagnostic, Sources};

/// The mistakes of a highlighting file, each at its place. `Display` and `Debug` lay them out as rustc does.
#[derive(Clone)]
pub struct Error {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) sources: Sources,
}

impl Error {
    /// The mistakes, in the order of the file.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The text that they point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// All mistakes for a terminal, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        let shown = self.diagnostics.iter().map(|mistake| mistake.render(&self.sources, colour));
        Vec::from_iter(shown).join("\n\n")
    }
}

impl error::Error for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{self}")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.render(false).fmt(f)
    }
}
