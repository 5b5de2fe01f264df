//! Bounds on the work. Every pass pays for a loop or an allocation that can outgrow the grammar before it runs.

use std::fmt;

/// Bounds that end the work on a grammar whose automaton is exponential.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most LR states. The default is 100,000.
    pub states: usize,
    /// The most steps, each of which visits or stores about one word. The default is 200,000,000.
    pub steps: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { states: 100_000, steps: 200_000_000 }
    }
}

/// The grammar exceeds a limit. Each variant holds that limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitError {
    /// [`Limits::states`].
    States(usize),
    /// [`Limits::steps`].
    Steps(u64),
    /// A rule derives the empty text by a tree that is far larger than the grammar.
    EmptyTree {
        /// An index into the grammar's rules.
        rule: u32,
        /// The most nodes that such a tree may have.
        nodes: usize,
    },
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LimitError::States(limit) => {
                write!(f, "the grammar exceeds the limit of {limit} parser states")
            }
            LimitError::Steps(limit) => {
                write!(f, "the grammar exceeds the limit of {limit} steps to build parse tables")
            }
            LimitError::EmptyTree { nodes, .. } => {
                write!(f, "a rule exceeds the limit of {nodes} nodes in a tree of the empty text")
            }
        }
    }
}

impl std::error::Error for LimitError {}

/// The steps that are left.
pub(crate) struct Budget {
    limit: u64,
    spent: u64,
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Budget {
        Budget { limit, spent: 0 }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), LimitError> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent > self.limit { Err(LimitError::Steps(self.limit)) } else { Ok(()) }
    }
}
