//! What a caller decides besides the grammar.

use ysc_runtime::tables::END;

use crate::Limits;

/// How conflicts are settled, and how large the tables may grow.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The precedence of each token, by its index. The list may be short, and the end of the input has none.
    pub token_precedence: Vec<Option<Precedence>>,
    /// The level that `%prec` gives each production, by its index. Any other has the level of its last token.
    pub production_levels: Vec<Option<u32>>,
    /// Shift wherever precedence leaves a choice between shifting and reducing.
    pub prefer_shift: bool,
    /// The bounds on the work.
    pub limits: Limits,
}

impl Options {
    pub(crate) fn precedence_of(&self, token: u32) -> Option<Precedence> {
        self.token_precedence.get(token as usize).copied().flatten().filter(|_| token != END)
    }
}

/// How tightly a token binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// A higher level binds tighter.
    pub level: u32,
    /// What happens between equal levels.
    pub associativity: Associativity,
}

/// How `a + b + c` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// As `(a + b) + c`.
    Left,
    /// As `a + (b + c)`.
    Right,
    /// As an error.
    Nonassoc,
    /// Both ways: the conflict stays.
    None,
}
