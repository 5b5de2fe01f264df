//! Collects the problems that the passes find. Each is kept once, and there is a bound on their number.

use ysc_source::{Diagnostic, Span};

use crate::{Status, limits};

/// A pass met a limit, which it has reported. No later pass runs.
#[derive(Debug)]
pub(crate) struct Stop;

#[derive(Default)]
pub(crate) struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// Why the work was given up.
    stop: Option<Diagnostic>,
    /// Errors were left out.
    overflowed: bool,
}

impl Report {
    pub fn add(&mut self, problem: Diagnostic) {
        let is_error = problem.is_error();
        let kept = if is_error { &mut self.errors } else { &mut self.warnings };
        if kept.len() == limits::MESSAGES {
            self.overflowed |= is_error;
        } else if !kept.contains(&problem) {
            kept.push(problem);
        }
    }

    pub fn error(&mut self, message: impl Into<String>, span: Span) {
        self.add(Diagnostic::error(message, span));
    }

    /// An error, with the way out.
    pub fn advise(&mut self, message: impl Into<String>, span: Span, note: impl Into<String>) {
        self.add(Diagnostic::error(message, span).with_note(note));
    }

    pub fn stop(&mut self, message: impl Into<String>, span: impl Into<Option<Span>>) -> Stop {
        self.stop = Some(Diagnostic::error(message, span));
        Stop
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// No further error will be shown, so none is worth looking for.
    pub fn is_full(&self) -> bool {
        self.overflowed
    }

    pub fn finish(self) -> (Status, Vec<Diagnostic>) {
        let status = match (&self.stop, self.has_errors()) {
            (Some(_), _) => Status::Stopped,
            (None, true) => Status::Invalid,
            (None, false) => Status::Valid,
        };
        let mut all: Vec<_> =
            self.errors.into_iter().chain(self.warnings).chain(self.stop).collect();
        all.sort_by_key(|problem| (problem.span.is_none(), problem.span));
        if self.overflowed {
            let message = format!("there are more errors than the limit of {}", limits::MESSAGES);
            all.push(Diagnostic::error(message, None));
        }
        (status, all)
    }
}

/// "did you mean …?", if one of `known` is close to `name`.
pub(crate) fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> Option<String> {
    // The distance takes quadratic time.
    const LONGEST: usize = 64;
    const MOST_COMPARED: usize = 2_000;
    if name.len() > LONGEST {
        return None;
    }
    let (lower, reach) = (name.to_lowercase(), name.len() / 3);
    known
        .filter(|other| other.len().abs_diff(name.len()) <= reach)
        .take(MOST_COMPARED)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= reach)
        .min()
        .map(|(_, other)| format!("did you mean `{other}`?"))
}

/// "1 argument", "2 arguments".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
