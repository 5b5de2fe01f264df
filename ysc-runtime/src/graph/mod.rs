//! Lexing and parsing of automata.
//!
//! `lexing` runs the lexer over all paths at once. `tokens` boils that down to the token graph, which `walk`
//! parses. A `route` leads back from tokens to the text of a value.

mod completion;
mod lexing;
mod lookahead;
mod modes;
mod pieces;
mod repeats;
mod route;
mod shrink;
mod tokens;
mod transducer;
mod walk;

pub(crate) use lexing::{Cut, FINAL, Lexing, Read, START, text_of};
pub(crate) use lookahead::{class_ranges, samples};
pub(crate) use modes::{ModeStacks, StackId};
pub(crate) use repeats::without_repeats;
pub(crate) use route::Route;
pub(crate) use tokens::{TokenGraph, TokenId};
pub(crate) use walk::{Merging, Place, Walk};
