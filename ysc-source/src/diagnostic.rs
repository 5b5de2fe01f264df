//! Messages about places, laid out as rustc does. No control character of the user's text is printed.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::{Sources, Span};

/// A longer line is shown only around the place.
const LONGEST_LINE: usize = 160;
/// The bytes shown on either side of a place in a longer line, and of the place itself.
const CONTEXT: usize = 60;

/// Whether a problem stops the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// It does.
    Error,
    /// It does not.
    Warning,
}

/// One problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the job.
    pub severity: Severity,
    /// The cause, in one line.
    pub message: String,
    /// The place, if there is one.
    pub span: Option<Span>,
    /// Other places that matter, each with what to say of it.
    pub labels: Vec<(Span, String)>,
    /// Details, and the way out.
    pub notes: Vec<String>,
}

impl Diagnostic {
    /// An error at a place, or with `None` at no place.
    pub fn error(message: impl Into<String>, span: impl Into<Option<Span>>) -> Diagnostic {
        let (message, span) = (message.into(), span.into());
        Diagnostic {
            severity: Severity::Error,
            message,
            span,
            labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// A warning at a place, or with `None` at no place.
    pub fn warning(message: impl Into<String>, span: impl Into<Option<Span>>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message, span) }
    }

    /// Points at another place too.
    #[must_use]
    pub fn with_label(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.labels.push((span, label.into()));
        self
    }

    /// Adds a closing line.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Whether it stops the job.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message for a terminal, with its places underlined and no final line break.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(printable(&self.message)));
        let primary = self.span.map(|span| (span, AnnotationKind::Primary, None));
        let others =
            self.labels.iter().map(|(span, text)| (*span, AnnotationKind::Context, Some(text)));
        for (span, kind, label) in primary.into_iter().chain(others) {
            let excerpt = Excerpt::around(sources, span);
            let name = printable(sources.name(span.file));
            let place = sources.line_column(span);
            let mark = kind.span(excerpt.marked).label(label.map(|text| printable(text)));
            let snippet = Snippet::source(excerpt.text).line_start(place.line).annotation(mark);
            // The renderer counts columns in the text that it is given, which is wrong for an altered line.
            group = if excerpt.altered {
                group
                    .element(Origin::path(name).line(place.line).char_column(place.column))
                    .element(snippet)
            } else {
                group.element(snippet.path(name))
            };
        }
        for note in &self.notes {
            let lines: Vec<Cow<'_, str>> = note.split('\n').map(printable).collect();
            group = group.element(Level::NOTE.no_name().message(lines.join("\n")));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(8 * LONGEST_LINE).render(&[group])
    }
}

/// The first line of a place, short enough to read.
struct Excerpt {
    text: String,
    marked: Range<usize>,
    /// What stands before the place is not the line as it is.
    altered: bool,
}

impl Excerpt {
    fn around(sources: &Sources, span: Span) -> Excerpt {
        let text = sources.text(span.file);
        let start = text.floor_char_boundary(span.start as usize);
        let (_, line_start) = sources.line_at(span.file, start);
        let horizon = text.floor_char_boundary(start + LONGEST_LINE + 1);
        let line_end = text[start..horizon].find(['\n', '\r']).map_or(horizon, |at| start + at);
        let mut end = text.floor_char_boundary((span.end as usize).clamp(start, line_end));
        let (mut from, mut to) = (line_start, line_end);
        if line_end - line_start > LONGEST_LINE {
            end = end.min(text.floor_char_boundary(start + CONTEXT));
            from = text.floor_char_boundary(start.saturating_sub(CONTEXT)).max(line_start);
            to = text.floor_char_boundary(end + CONTEXT).min(line_end);
        }
        let dots = |cut: bool| if cut { "..." } else { "" };
        let mut shown = format!("{}{}", dots(from > line_start), printable(&text[from..start]));
        let altered = shown != text[line_start..start];
        let first = shown.len();
        shown.push_str(&printable(&text[start..end]));
        let marked = first..shown.len();
        shown.push_str(&printable(&text[end..to]));
        shown.push_str(dots(to < line_end));
        Excerpt { text: shown, marked, altered }
    }
}

/// The text with its control characters, other than tabs, written as escapes: safe for a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    let acts = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    if !text.contains(acts) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if acts(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn render(text: &str, range: Range<usize>) -> String {
        let mut sources = Sources::default();
        let file = sources.add("in.txt", text);
        Diagnostic::error("wrong", Span::new(file, range)).with_note("why").render(&sources, false)
    }

    #[test]
    fn the_place_is_named_and_underlined() {
        let expected = "error: wrong\n --> in.txt:2:3\n  |\n2 | é bad c\n  |   ^^^\n  |\n  = why";
        assert_eq!(render("a\né bad c\nd", 5..8), expected);
    }

    #[test]
    fn a_long_line_is_clipped_and_keeps_its_column() {
        let shown = render(&format!("{}bad{}", "x".repeat(5000), "y".repeat(5000)), 5000..5003);
        assert!(shown.contains("in.txt:1:5001") && shown.contains("xbady"), "{shown}");
        assert!(shown.len() < 400, "{shown}");
    }

    #[test]
    fn control_characters_are_escaped() {
        let shown = render("\u{1b}[2J bad", 5..8);
        assert!(shown.contains(r"\u{1b}[2J bad") && shown.contains("in.txt:1:6"), "{shown}");
    }

    #[test]
    fn a_place_may_be_the_end_of_the_text() {
        assert!(render("ab", 2..2).contains("in.txt:1:3"));
        assert!(render("ab\n", 3..3).contains("in.txt:2:1"));
        assert!(render("", 0..0).contains("in.txt:1:1"));
    }
}
