//! Lexing of plain text.

mod cutter;
mod dfa;
mod scanner;

pub(crate) use dfa::{ByteDfa, Run};
pub(crate) use scanner::{Ahead, FAR};
pub use scanner::{Lexeme, Piece, Scanner};
