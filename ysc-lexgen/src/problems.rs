//! Collects the diagnostics of one step, so that all are reported at once and in order.

use ysc_source::{Diagnostic, Span};

use crate::limits::Exceeded;

/// More than this are counted and not kept.
const MOST_KEPT: usize = 1_000;
/// The characters of the user's text that a message quotes.
const LONGEST_QUOTE: usize = 40;

/// Proof that a problem is in the [`Problems`], so that callers only have to give up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported(());

#[derive(Debug, Default)]
pub(crate) struct Problems {
    kept: Vec<Diagnostic>,
    dropped: usize,
    has_errors: bool,
    gave_up: bool,
}

impl Problems {
    pub fn report(&mut self, diagnostic: Diagnostic) -> Reported {
        let is_first_error = diagnostic.is_error() && !self.has_errors;
        self.has_errors |= diagnostic.is_error();
        if self.kept.len() < MOST_KEPT || is_first_error {
            self.kept.push(diagnostic);
        } else {
            self.dropped += 1;
        }
        Reported(())
    }

    pub fn error(&mut self, message: impl Into<String>, span: Span) -> Reported {
        self.report(Diagnostic::error(message, span))
    }

    /// Reports an error that is no mistake in the spec.
    pub fn give_up(&mut self, diagnostic: Diagnostic) -> Reported {
        self.kept.push(diagnostic);
        (self.has_errors, self.gave_up) = (true, true);
        Reported(())
    }

    /// Reports a limit, unless the step has given up already: later excesses only follow from that.
    pub fn exceeded(&mut self, limit: Exceeded, span: impl Into<Option<Span>>) -> Reported {
        if self.gave_up {
            return Reported(());
        }
        let message = format!(
            "the lexer spec exceeds the {} limit of {} {}",
            limit.name, limit.most, limit.unit
        );
        self.give_up(Diagnostic::error(message, span).with_note(limit.advice))
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    pub fn gave_up(&self) -> bool {
        self.gave_up
    }

    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.kept.sort_by_key(|diagnostic| diagnostic.span);
        self.kept.dedup();
        if self.dropped > 0 {
            let message = format!("{} more problems in the lexer spec are not shown", self.dropped);
            self.kept.push(Diagnostic::warning(message, None));
        }
        self.kept
    }
}

/// The start of the user's text, between backticks.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}...`", &text[..cut]),
        None => format!("`{text}`"),
    }
}
