//! Why nothing can be checked, together with the text that shows it.

use std::path::Path;
use std::{error, fmt};

use ysc_source::{Diagnostic, Sources};

/// The most bytes in a configuration or a baseline.
const SIZE_LIMIT: u64 = 64 << 20;

/// A configuration, a baseline or a pack cannot be used. Both `Display` and `Debug` lay it out as rustc does.
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    sources: Sources,
}

impl Error {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, sources: Sources) -> Error {
        Error { diagnostics, sources }
    }

    pub(crate) fn placeless(message: String) -> Error {
        Error::new(vec![Diagnostic::error(message, None)], Sources::default())
    }

    /// Each problem.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The texts that the problems point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// All problems for a terminal, with no final line break.
    pub fn render(&self, colour: bool) -> String {
        let each = self.diagnostics.iter().map(|it| it.render(&self.sources, colour));
        each.collect::<Vec<_>>().join("\n\n")
    }
}

impl From<ysc_languages::Error> for Error {
    fn from(error: ysc_languages::Error) -> Error {
        Error::new(error.diagnostics().to_vec(), error.sources().clone())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{self}")
    }
}

impl error::Error for Error {}

pub(crate) fn read_text(path: &Path) -> Result<String, Error> {
    let read = ysc_source::read(path, SIZE_LIMIT, None).map(|read| read.text);
    read.map_err(|error| Error::placeless(format!("cannot read {}: {error}", path.display())))
}
