//! Texts and places in them. A place keeps its text alive, so a result stays true when its file is replaced.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use ysc_source::LineColumn;

/// One version of a file.
pub(crate) struct Document {
    pub(crate) path: PathBuf,
    pub(crate) text: String,
    line_starts: OnceLock<Vec<usize>>,
}

impl Document {
    /// A carriage return that ends a line alone becomes a line feed. No offset changes.
    pub(crate) fn new(path: PathBuf, mut text: String) -> Arc<Document> {
        if text.contains('\r') {
            let lines: Vec<String> = text.split("\r\n").map(|it| it.replace('\r', "\n")).collect();
            text = lines.join("\r\n");
        }
        Arc::new(Document { path, text, line_starts: OnceLock::new() })
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        })
    }

    fn line_column(&self, offset: usize) -> LineColumn {
        let line = self.line_starts().partition_point(|&start| start <= offset);
        let column = self.text[self.line_starts()[line - 1]..offset].chars().count() + 1;
        LineColumn { line, column }
    }

    /// The line of this number, without its end. It is empty if there is none.
    pub(crate) fn line(&self, number: usize) -> &str {
        let start = number.checked_sub(1).and_then(|index| self.line_starts().get(index));
        start.and_then(|&start| self.text[start..].lines().next()).unwrap_or_default()
    }
}

/// A range of one file. Places are ordered by path, and then by range.
#[derive(Clone)]
pub struct Place {
    pub(crate) document: Arc<Document>,
    range: Range<usize>,
}

impl Place {
    pub(crate) fn new(document: &Arc<Document>, range: Range<usize>) -> Place {
        let start = document.text.floor_char_boundary(range.start);
        let end = document.text.ceil_char_boundary(range.end).max(start);
        Place { document: document.clone(), range: start..end }
    }

    /// The file, as it was named when it was added.
    pub fn path(&self) -> &Path {
        &self.document.path
    }

    /// The whole text of the file when it was checked.
    pub fn file_text(&self) -> &str {
        &self.document.text
    }

    /// The bytes of [`Place::file_text`].
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The text at the place.
    pub fn text(&self) -> &str {
        &self.document.text[self.range()]
    }

    /// The first character.
    pub fn start(&self) -> LineColumn {
        self.document.line_column(self.range.start)
    }

    /// The character after the last.
    pub fn end(&self) -> LineColumn {
        self.document.line_column(self.range.end)
    }

    /// What follows the place on the line where it ends.
    pub(crate) fn rest_of_line(&self) -> &str {
        self.document.text[self.range.end..].lines().next().unwrap_or_default()
    }

    fn key(&self) -> (&Path, usize, usize) {
        (self.path(), self.range.start, self.range.end)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Place {}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Place) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Place) -> Ordering {
        self.key().cmp(&other.key())
    }
}

/// `path:line:column`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LineColumn { line, column } = self.start();
        write!(f, "{}:{line}:{column}", self.path().display())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
