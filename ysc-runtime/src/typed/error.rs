//! Why an input has no value.

use std::fmt;
use std::ops::Range;

use crate::LimitError;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text is no token, or an external lexer has failed.
    Lexical,
    /// The token cannot stand here.
    UnexpectedToken,
    /// The input cannot end here.
    UnexpectedEnd,
    /// The text has two [readings](ParseError::readings).
    Ambiguous,
    /// A predicate does not hold, in any reading.
    Rejected,
    /// An action or the conversion of a token has failed, with a [cause](ParseError::cause).
    Action,
    /// The input takes too much work.
    Limit(LimitError),
}

/// An error of a generated parser. `E` and `L` are the types that the options `error` and `location` name.
///
/// `Display` gives one line, such as "2:7: expected a number or `(`, found `*`".
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = String, L = usize>(pub(super) Box<Details<E, L>>);

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Details<E, L> {
    pub kind: ParseErrorKind,
    /// Empty if the cause says it all.
    pub message: String,
    pub span: Range<L>,
    pub line_column: Option<(usize, usize)>,
    pub found: String,
    pub expected: Vec<&'static str>,
    pub readings: Vec<String>,
    pub cause: Option<E>,
}

impl<E, L> ParseError<E, L> {
    pub(super) fn new(kind: ParseErrorKind, message: impl Into<String>, span: Range<L>) -> Self {
        ParseError(Box::new(Details {
            kind,
            message: message.into(),
            span,
            line_column: None,
            found: String::new(),
            expected: Vec::new(),
            readings: Vec::new(),
            cause: None,
        }))
    }

    pub(super) fn caused(kind: ParseErrorKind, cause: E, span: Range<L>) -> Self {
        let mut error = ParseError::new(kind, "", span);
        error.0.cause = Some(cause);
        error
    }

    /// What went wrong.
    pub fn kind(&self) -> ParseErrorKind {
        self.0.kind
    }

    /// The place: bytes of the text, or the locations of an external lexer. At the end of the input it is the empty
    /// range after the last token.
    pub fn span(&self) -> Range<L>
    where
        L: Clone,
    {
        self.0.span.clone()
    }

    /// Where the span starts, counted from 1 and in characters. An external lexer's errors have none.
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.line_column
    }

    /// What `Display` gives after the line and the column.
    pub fn message(&self) -> String
    where
        E: fmt::Display,
    {
        self.0.cause.as_ref().map_or_else(|| self.0.message.clone(), E::to_string)
    }

    /// Exactly the tokens that could have stood here, as the grammar names them: `NUMBER`, `'+'`, and `EOF` for the
    /// end of the input.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.expected
    }

    /// Two readings of an ambiguous text, such as `[expr 1 + 2] + [expr 3]`. Other errors have none.
    pub fn readings(&self) -> &[String] {
        &self.0.readings
    }

    /// The error of the action or of the external lexer.
    pub fn cause(&self) -> Option<&E> {
        self.0.cause.as_ref()
    }

    /// The error of the action or of the external lexer, by value.
    pub fn into_cause(self) -> Option<E> {
        self.0.cause
    }
}

impl<E, L: Default> From<LimitError> for ParseError<E, L> {
    fn from(limit: LimitError) -> Self {
        ParseError::new(ParseErrorKind::Limit(limit), limit.to_string(), L::default()..L::default())
    }
}

impl<E: fmt::Display, L> fmt::Display for ParseError<E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.0.line_column {
            write!(f, "{line}:{column}: ")?;
        }
        f.write_str(&self.message())
    }
}

/// One line too, so that `unwrap` and `?` in `main` read well.
impl<E: fmt::Debug, L: fmt::Debug> fmt::Debug for ParseError<E, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}: {}", self.0.kind, self.0.span, self.0.message)?;
        self.cause().map_or(Ok(()), |cause| cause.fmt(f))
    }
}

impl<E: fmt::Debug + fmt::Display, L: fmt::Debug> std::error::Error for ParseError<E, L> {}

#[cfg(feature = "lalrpop")]
impl<E, L> ParseError<E, L> {
    /// The same error in LALRPOP's terms. It needs the feature `lalrpop`.
    ///
    /// A token is given as its text, or for an external lexer as its name. An error that LALRPOP has no variant for,
    /// or that has a [cause](ParseError::cause), is kept whole in `User`.
    pub fn into_lalrpop(self) -> lalrpop_util::ParseError<L, String, Self> {
        use lalrpop_util::ParseError as Lalrpop;

        let expected = Vec::from_iter(self.0.expected.iter().map(|&name| name.to_owned()));
        match self.kind() {
            ParseErrorKind::Lexical if self.cause().is_none() => {
                Lalrpop::InvalidToken { location: self.0.span.start }
            }
            ParseErrorKind::UnexpectedEnd => {
                Lalrpop::UnrecognizedEof { location: self.0.span.end, expected }
            }
            ParseErrorKind::UnexpectedToken => {
                let token = (self.0.span.start, self.0.found, self.0.span.end);
                if expected == ["EOF"] {
                    Lalrpop::ExtraToken { token }
                } else {
                    Lalrpop::UnrecognizedToken { token, expected }
                }
            }
            _ => Lalrpop::User { error: self },
        }
    }
}

/// What a parse with recovery gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovered<T, E = String, L = usize> {
    /// The value, with `ERROR` for the wrong parts. There is none if the parser could not get past an error.
    pub value: Option<T>,
    /// The errors, in the order of the input. One that left no value comes last.
    pub errors: Vec<ParseError<E, L>>,
}

impl<T, E, L> Recovered<T, E, L> {
    /// Changes the value.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Recovered<U, E, L> {
        Recovered { value: self.value.map(change), errors: self.errors }
    }

    /// The value if nothing is wrong, and otherwise all errors.
    pub fn into_result(self) -> Result<T, Vec<ParseError<E, L>>> {
        self.value.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }
}
