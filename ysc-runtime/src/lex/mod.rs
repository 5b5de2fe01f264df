//! Lexing of plain text.

mod dfa;
mod scanner;

pub(crate) use dfa::{ByteDfa, Run};
pub(crate) use scanner::FAR;
pub use scanner::{Lexeme, Piece, Scanner};
