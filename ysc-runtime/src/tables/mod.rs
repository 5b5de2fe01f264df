//! The tables as plain data: what the generator crates fill in and this crate runs.
//!
//! These types are shared among the crates of one release and are not for other use. What stays
//! readable from release to release is their encoding as bytes.

mod grammar;
mod lexer;
mod parser;
pub(crate) mod validate;
pub(crate) mod wire;

pub use grammar::{END, Grammar, INVALID, Production, Rule, Symbol, Token};
pub use lexer::{DEAD, LexAction, Lexer, LexerState, Mode, ModeChange, Outcome};
pub use parser::{Item, Parser, ParserState, Reduction, SetId};
use validate::TablesError;

/// Everything that a parser needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    /// The symbols and productions.
    pub grammar: Grammar,
    /// The LR automaton.
    pub parser: Parser,
    /// The lexer's automaton, unless tokens come from elsewhere.
    pub lexer: Option<Lexer>,
}
