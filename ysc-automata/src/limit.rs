//! Bounds the work of an operation. Whatever is allocated is paid for in steps, so memory is too.

use std::fmt;

/// What a state or an edge costs, where a byte of text or a range of a set costs one step.
pub(crate) const ITEM_STEPS: usize = 4;

const DEFAULT_BASE: usize = 2_000_000;
const DEFAULT_PER_INPUT_STEP: usize = 16;
const DEFAULT_CEILING: usize = 32_000_000;

/// Keeps the ids and text offsets of a result within 32 bits.
const MAX_STEPS: usize = 1 << 31;

/// How many steps one operation may take. The count is the same on every machine.
///
/// Reading or writing a byte of text or a range of a set, or following an edge, is one step. A new
/// state or edge is four. The default allows 2 million steps plus 16 times the
/// [size](crate::Automaton::size) of the operands, and never more than 32 million. Union,
/// concatenation and repetition, which only copy, may always take the 32 million.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SizeLimit {
    steps: Option<usize>,
}

impl SizeLimit {
    /// At most `steps` steps, whatever the operands. More than 2³¹ counts as 2³¹.
    pub fn steps(steps: usize) -> SizeLimit {
        SizeLimit { steps: Some(steps.min(MAX_STEPS)) }
    }

    /// For an operation that only copies its operands. It may go up to the ceiling.
    pub(crate) fn copying_budget(self, operation: &'static str) -> Budget {
        self.budget(operation, usize::MAX)
    }

    pub(crate) fn budget(self, operation: &'static str, input_size: usize) -> Budget {
        let limit = self.steps.unwrap_or_else(|| {
            let allowance = input_size.saturating_mul(DEFAULT_PER_INPUT_STEP);
            allowance.saturating_add(DEFAULT_BASE).min(DEFAULT_CEILING)
        });
        Budget { left: limit, error: SizeError { operation, limit } }
    }
}

/// An operation reached its [`SizeLimit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SizeError {
    operation: &'static str,
    limit: usize,
}

impl SizeError {
    /// The number of steps that were allowed.
    pub fn limit(&self) -> usize {
        self.limit
    }
}

impl fmt::Display for SizeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} exceeds the size limit of {} steps", self.operation, self.limit)
    }
}

impl std::error::Error for SizeError {}

/// The steps that a running operation has left.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    left: usize,
    error: SizeError,
}

impl Budget {
    /// For work that cannot blow up, or that the caller ends.
    pub(crate) fn unlimited() -> Budget {
        Budget { left: usize::MAX, error: SizeError { operation: "the search", limit: usize::MAX } }
    }

    /// Pays for a state or an edge.
    pub(crate) fn spend_on_item(&mut self) -> Result<(), SizeError> {
        self.spend(ITEM_STEPS)
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), SizeError> {
        self.left = self.left.checked_sub(steps).ok_or(self.error)?;
        Ok(())
    }
}
