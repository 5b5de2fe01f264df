//! The texts that one job has read, and places in them.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use crate::{ReadError, Text};

/// One text in a [`Sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A range of bytes in one text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The text.
    pub file: FileId,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes `range` of `file`.
    pub fn new(file: FileId, range: Range<usize>) -> Span {
        let clamp = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { file, start: clamp(range.start), end: clamp(range.end) }
    }

    /// The bytes, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of a later one in the same text.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }
}

/// A place as people count it: from 1, and columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

#[derive(Clone, Debug)]
struct File {
    name: String,
    text: String,
    line_starts: OnceLock<Vec<usize>>,
}

/// Named texts.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<File>,
    /// By real path.
    unsaved: Vec<(PathBuf, Arc<str>)>,
}

impl Sources {
    /// Adds a text. Messages call it `name`.
    pub fn add(&mut self, name: impl Into<String>, text: impl Into<String>) -> FileId {
        self.files.push(File {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Has [`Sources::read`] give this text, which an editor holds, in place of what is in the file.
    pub fn set_unsaved(&mut self, path: &Path, text: &str) {
        self.unsaved.push((real(path), text.into()));
    }

    /// Reads a file as [`read`](crate::read) does, unless it has an unsaved text. It is not added.
    pub fn read(&self, path: &Path, limit: u64) -> Result<Text, ReadError> {
        let wanted = (!self.unsaved.is_empty()).then(|| real(path));
        match self.unsaved.iter().rfind(|(path, _)| Some(path) == wanted.as_ref()) {
            Some((_, text)) => crate::read_from(text.as_bytes(), limit, None),
            None => crate::read(path, limit, None),
        }
    }

    /// The name of a text.
    pub fn name(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].name
    }

    /// A whole text.
    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.0 as usize].text
    }

    /// Where a span starts.
    pub fn line_column(&self, span: Span) -> LineColumn {
        let text = self.text(span.file);
        let offset = text.floor_char_boundary(span.start as usize);
        let (line, start) = self.line_at(span.file, offset);
        LineColumn { line, column: text[start..offset].chars().count() + 1 }
    }

    /// The number and the first byte of the line that holds `offset`.
    pub(crate) fn line_at(&self, file: FileId, offset: usize) -> (usize, usize) {
        let file = &self.files[file.0 as usize];
        let starts = file.line_starts.get_or_init(|| {
            std::iter::once(0).chain(file.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let line = starts.partition_point(|&start| start <= offset);
        (line, starts[line - 1])
    }
}

fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
