//! The limits on a grammar. `docs/yard.md` states them.

/// Bytes in all the files of one grammar.
pub(crate) const SIZE: usize = 8 << 20;
/// Files in one grammar.
pub(crate) const FILES: usize = 1_000;
/// Files that include one another in a chain.
pub(crate) const INCLUDE_DEPTH: usize = 32;
/// Brackets, template arguments and repetitions inside one another.
pub(crate) const NESTING: usize = 64;
/// Template instances.
pub(crate) const INSTANCES: usize = 20_000;
/// Alternatives and items once templates are expanded.
pub(crate) const ITEMS: usize = 1_000_000;
/// The bounds of `x*[m..n]`.
pub(crate) const REPETITIONS: u32 = 1_000;
/// Productions of the BNF.
pub(crate) const PRODUCTIONS: usize = 250_000;
/// Symbols, and the steps that build their values, written while lowering.
pub(crate) const SYMBOLS: usize = 5_000_000;
/// Variables that groups and templates take from around them, counted for each one that they pass through.
pub(crate) const CAPTURES: usize = 1_000_000;
/// Language contexts.
pub(crate) const CONTEXTS: usize = 64;
/// Errors that are reported, and likewise warnings.
pub(crate) const MESSAGES: usize = 100;
