//! Bounds on the work for one input. They count steps, so a result is the same on every machine.

use std::fmt;

/// How much work one input may take. Each budget also grows with the size of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps of lexing and parsing, beyond 32 for each byte and each edge of the input. Past them comes a
    /// [`LimitError`]. Text that the tables parse without a choice takes none. The default is 50 million.
    pub steps: u64,
    /// Steps of each search for a proof or for witnesses, beyond 64 for each byte and each edge of the input.
    /// Past them the verdict is [`Unproved`](crate::Verdict::Unproved), or the list of errors is not
    /// [complete](crate::Report::complete). The default is 4 million.
    pub search_steps: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: 50_000_000, search_steps: 4_000_000 }
    }
}

impl Limits {
    /// The limits for a way that is worth trying only while it is cheap.
    pub(crate) fn brief(self) -> Limits {
        Limits { steps: self.steps.min(100_000), ..self }
    }

    pub(crate) fn work(self, size: usize) -> Budget {
        Budget::new(self.steps.saturating_add(32 * size as u64))
    }

    pub(crate) fn search(self, size: usize) -> Budget {
        Budget::new(self.search_steps.saturating_add(64 * size as u64))
    }
}

/// The longest input, in bytes. Places are 32-bit numbers.
pub(crate) const MAX_LENGTH: usize = 1 << 30;

/// Why an input got no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitError {
    /// It takes more than this many steps: see [`Limits::steps`].
    Steps(u64),
    /// It is longer than 1 GiB, or its forest has more than a billion nodes.
    Size,
    /// The language has no lexer, so it reads tokens only.
    NoLexer,
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LimitError::Steps(steps) => {
                write!(f, "the input exceeds the limit of {steps} steps of work")
            }
            LimitError::Size => f.write_str(
                "the input exceeds the limit of 1 GiB of text or a billion forest nodes",
            ),
            LimitError::NoLexer => f.write_str("the language has no lexer, so it cannot read text"),
        }
    }
}

impl std::error::Error for LimitError {}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    granted: u64,
    spent: u64,
}

impl Budget {
    /// No step makes more than a few entries in an arena, so under this cap ids fit 32 bits.
    const CAP: u64 = 1 << 30;

    fn new(granted: u64) -> Budget {
        Budget { granted: granted.min(Budget::CAP), spent: 0 }
    }

    /// Makes room for an input that turns out to be `size` longer.
    pub(crate) fn extend(&mut self, size: usize) {
        self.granted = (self.granted + 32 * size as u64).min(Budget::CAP);
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.spent += steps as u64;
        if self.spent > self.granted { Err(LimitError::Steps(self.granted)) } else { Ok(()) }
    }
}
