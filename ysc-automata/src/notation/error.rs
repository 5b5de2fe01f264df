//! What can be wrong with a line of the notation.

use std::fmt;
use std::ops::Range;

/// The first mistake in a line of the notation. It displays as a message without the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotationError {
    range: Range<usize>,
    message: String,
}

impl NotationError {
    pub(super) fn new(range: Range<usize>, message: impl Into<String>) -> NotationError {
        NotationError { range, message: message.into() }
    }

    /// The bytes of the line that are at fault.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }
}

impl fmt::Display for NotationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for NotationError {}
