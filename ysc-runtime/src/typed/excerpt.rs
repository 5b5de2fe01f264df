//! Shows an error under its line of text. No control character of the text is printed.

use std::fmt::Display;

use super::ParseError;

/// The characters that are shown on either side of the start of the place.
const CONTEXT: usize = 60;

impl<E: Display> ParseError<E> {
    /// The message, and under it the line of `text` with the place marked. A long line is cut short.
    ///
    /// ```text
    /// 2:9: expected a number or `(`, found `*`
    ///   |
    /// 2 | b = 1 + * 3
    ///   |         ^
    /// ```
    pub fn excerpt(&self, text: &str) -> String {
        if matches!(self.kind(), super::ParseErrorKind::Limit(_)) {
            return self.message();
        }
        let (before, after) = text.split_at(text.floor_char_boundary(self.0.span.start));
        let line = (before.matches('\n').count() + 1).to_string();
        let before = before.rsplit('\n').next().unwrap_or_default();
        let after = after.lines().next().unwrap_or_default();
        let column = before.chars().count() + 1;

        let dots = |is_cut: bool| if is_cut { "..." } else { "" }.chars();
        let skipped = (column - 1).saturating_sub(CONTEXT);
        let left: String =
            dots(skipped > 0).chain(before.chars().skip(skipped)).map(harmless).collect();
        let shown = after.chars().take(CONTEXT).chain(dots(after.chars().nth(CONTEXT).is_some()));
        let right: String = shown.map(harmless).collect();

        let indent: String = left.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let marked = after.char_indices().take(CONTEXT).filter(|&(at, _)| at < self.0.span.len());
        let (marks, margin) = ("^".repeat(marked.count().max(1)), " ".repeat(line.len()));
        let message = self.message();
        format!(
            "{line}:{column}: {message}\n{margin} |\n{line} | {left}{right}\n{margin} | {indent}{marks}"
        )
    }
}

fn harmless(c: char) -> char {
    let turns = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if turns || c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c }
}
