//! Writes places and diagnostics as the protocol has them. A place is converted in the text that it was found in.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use ysc_check::Place;
use ysc_source::{Diagnostic, Severity, Sources, Span, printable};

use crate::document::Documents;
use crate::lines::{Encoding, Lines, Position};
use crate::uri;

pub(crate) struct Locator<'a> {
    documents: &'a Documents,
    encoding: Encoding,
    /// By the address and the length of their text.
    lines: FxHashMap<(*const u8, usize), Lines<'a>>,
}

impl<'a> Locator<'a> {
    pub fn new(documents: &'a Documents, encoding: Encoding) -> Locator<'a> {
        Locator { documents, encoding, lines: FxHashMap::default() }
    }

    pub fn lines(&mut self, text: &'a str) -> &Lines<'a> {
        let key = (text.as_ptr(), text.len());
        self.lines.entry(key).or_insert_with(|| Lines::new(text, self.encoding))
    }

    pub fn location(&mut self, path: &Path, text: &'a str, range: Range<usize>) -> Value {
        json!({ "uri": self.documents.uri(path), "range": self.lines(text).range(range) })
    }

    pub fn of_place(&mut self, place: &'a Place) -> Value {
        self.location(place.path(), place.file_text(), place.range())
    }

    pub fn of_span(&mut self, sources: &'a Sources, span: Span) -> Value {
        self.location(&path_of(sources, span), sources.text(span.file), span.range())
    }

    /// A message about a spec or a setting. One with no place stands at the top of its file.
    pub fn message(&mut self, sources: &'a Sources, message: &Diagnostic) -> Value {
        let range = match message.span {
            Some(span) => self.lines(sources.text(span.file)).range(span.range()),
            None => Position::default().to(Position::default()),
        };
        let lines =
            std::iter::once(&message.message).chain(&message.notes).flat_map(|it| it.lines());
        let labels = message.labels.iter();
        let related =
            labels.map(|(span, label)| link(self.of_span(sources, *span), label)).collect();
        diagnostic(range, message.severity, lines, related)
    }
}

/// The file of a span.
pub(crate) fn path_of(sources: &Sources, span: Span) -> PathBuf {
    uri::normal(Path::new(sources.name(span.file)))
}

/// One entry of `relatedInformation`.
pub(crate) fn link(location: Value, message: &str) -> Value {
    json!({ "location": location, "message": printable(message) })
}

pub(crate) fn diagnostic(
    range: Value,
    severity: Severity,
    lines: impl IntoIterator<Item = impl AsRef<str>>,
    related: Vec<Value>,
) -> Value {
    let lines = Vec::from_iter(lines.into_iter().map(|line| printable(line.as_ref()).into_owned()));
    json!({
        "range": range,
        "severity": if severity == Severity::Error { 1 } else { 2 },
        "source": "ysc",
        "message": lines.join("\n"),
        "relatedInformation": related,
    })
}
