//! One source file, lowered. It depends on no other, so files can be made in parallel and replaced one at a time.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ysc_host::{Host, ProblemKind, SyntaxCache, Unit};
use ysc_source::{ReadError, Severity, Text};

use crate::place::Document;
use crate::{Code, Config, Finding, Place, paths};

/// A file in one of the host languages.
#[derive(Clone)]
pub struct SourceFile {
    pub(crate) document: Arc<Document>,
    pub(crate) unit: Arc<Unit>,
    /// What went wrong before it was lowered.
    trouble: Option<(Code, String)>,
}

impl SourceFile {
    /// The most bytes in a file that [`SourceFile::read`] takes.
    pub const SIZE_LIMIT: u64 = 8 << 20;

    /// Whether the extension is that of a host language.
    pub fn is_source(path: &Path) -> bool {
        host(path).is_some()
    }

    /// The file `path` with this text, which need not have been saved. `None` unless it [is source](Self::is_source).
    pub fn new(path: impl Into<PathBuf>, text: impl Into<String>) -> Option<SourceFile> {
        SourceFile::lower(Document::new(path.into(), text.into()), None)
    }

    /// The same, but quicker for a text that is much like the last one that `cache` has seen.
    pub fn edited(path: &Path, text: &str, cache: &mut SyntaxCache) -> Option<SourceFile> {
        SourceFile::lower(Document::new(path.to_owned(), text.to_owned()), Some(cache))
    }

    fn lower(document: Arc<Document>, cache: Option<&mut SyntaxCache>) -> Option<SourceFile> {
        let host = host(&document.path)?;
        let module = paths::absolute(&document.path);
        let module = module.to_string_lossy();
        let lower = |text, cache| {
            Arc::new(match cache {
                Some(cache) => Unit::lower_again(host, &module, text, cache),
                None => Unit::lower(host, &module, text),
            })
        };
        let text = document.text.as_str();
        let (unit, trouble) = match catch_unwind(AssertUnwindSafe(|| lower(text, cache))) {
            Ok(unit) => (unit, None),
            Err(_) => (lower("", None), Some((Code::Skipped, fault(&document.path)))),
        };
        Some(SourceFile { document, unit, trouble })
    }

    /// Reads a file. If that fails it counts as empty, and checking it gives a warning.
    pub fn read(path: &Path, config: &Config) -> Option<SourceFile> {
        host(path)?;
        SourceFile::from_reading(
            path,
            ysc_source::read(path, Self::SIZE_LIMIT, config.encoding(path)),
        )
    }

    /// As [`SourceFile::read`], where the caller has done the reading.
    pub fn from_reading(path: &Path, reading: Result<Text, ReadError>) -> Option<SourceFile> {
        let name = path.display();
        let (text, trouble) = match reading {
            Ok(Text { text, guessed, .. }) => {
                let advice = "set `encoding` in ysc.toml to say which it is";
                let warn = |it| format!("{name} is not UTF-8, and was read as {it}; {advice}");
                (text, guessed.map(|encoding| (Code::Encoding, warn(encoding))))
            }
            Err(error) => (
                String::new(),
                Some((Code::Unreadable, format!("{name} was not checked: {error}"))),
            ),
        };
        let file = SourceFile::new(path, text)?;
        Some(SourceFile { trouble: file.trouble.or(trouble), ..file })
    }

    /// Its name.
    pub fn path(&self) -> &Path {
        &self.document.path
    }

    /// Its text.
    pub fn text(&self) -> &str {
        &self.document.text
    }

    /// A warning for each reason why it was not checked in full.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = Finding> {
        let (name, host) = (self.path().display(), self.unit.host().name());
        let problems = self.unit.problems().iter().map(move |problem| {
            let why = match problem.kind {
                ProblemKind::Syntax => format!("it cannot be read as {host}"),
                ProblemKind::TooDeep => "it is nested too deeply".to_owned(),
                _ => "it is too large".to_owned(),
            };
            (
                problem.range.clone(),
                Code::Skipped,
                format!("a part of {name} was not checked: {why}"),
            )
        });
        let trouble = self.trouble.clone().map(|(code, message)| (0..0, code, message));
        trouble.into_iter().chain(problems).map(|(range, code, message)| {
            Finding::plain(Place::new(&self.document, range), Severity::Warning, code, message)
        })
    }
}

impl std::fmt::Debug for SourceFile {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("SourceFile").field(&self.path()).finish()
    }
}

fn host(path: &Path) -> Option<Host> {
    Host::from_extension(path.extension()?.to_str()?)
}

/// The warning for a file on which the analysis has panicked. The other files are still worth checking.
pub(crate) fn fault(path: &Path) -> String {
    format!("{} was not checked, because of a fault in ysc", path.display())
}
