//! What is known about an input: the verdict and the errors.

use std::fmt;
use std::ops::Range;

use ysc_automata::Origin;

use crate::TokenKind;

/// What was shown about all values of an input. `Display` gives `valid`, `invalid` or `unproved`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// Every value is correct. This is a proof.
    Valid,
    /// Some value is wrong, and an error shows it.
    Invalid,
    /// Neither was shown: the budget ran out, or the grammar only skims some of the text.
    Unproved,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            Verdict::Unproved => "unproved",
        })
    }
}

/// The verdict on an input, with its errors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// It is [`Verdict::Invalid`] exactly if there are errors.
    pub verdict: Verdict,
    /// Each is the first error of some value. They are in the order of their origins, and no two start at one place.
    pub errors: Vec<SyntaxError>,
    /// No value has its first error anywhere else. If not, a search ran out of budget.
    pub complete: bool,
}

impl Report {
    /// `settled`: every value that is not known to be correct has its error here.
    pub(crate) fn new(mut errors: Vec<SyntaxError>, settled: bool) -> Report {
        errors.sort_by_key(|error| error.origin);
        let verdict = match (errors.is_empty(), settled) {
            (false, _) => Verdict::Invalid,
            (true, true) => Verdict::Valid,
            (true, false) => Verdict::Unproved,
        };
        Report { verdict, errors, complete: settled }
    }
}

/// The stage that found an error. `Display` gives `lexical` or `syntax`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no token.
    Lexical,
    /// The token, or the end of the input, cannot stand here.
    Syntax,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ErrorKind::Lexical => "lexical",
            ErrorKind::Syntax => "syntax",
        })
    }
}

/// The first error of one value. `Display` gives the message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// The stage that found it.
    pub kind: ErrorKind,
    /// One line, such as "expected a number or `(`, found `*`". Control characters of the input are escaped.
    pub message: String,
    /// Where the offending token came from; in plain text, its bytes in source 0. A token that spans several
    /// literals is covered as far as they follow each other in one source. Where the input ends too early, this is
    /// the empty range after the last token.
    pub origin: Origin,
    /// One whole value that fails here. A hole is shown as `…`.
    pub witness: String,
    /// The bytes of the offending token in the witness.
    pub witness_range: Range<usize>,
    /// Exactly the tokens that could have stood here, perhaps with [`TokenKind::END`].
    pub expected: Vec<TokenKind>,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}
