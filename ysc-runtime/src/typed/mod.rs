//! What generated parsers give: values, trees and errors.
//!
//! With conflict-free tables, actions run during a plain LR loop. Otherwise they wait until the input is known to be
//! correct: by a first pass that finds only one reading, or else by the general parser, whose forest gives the reading
//! that is asked for. Nothing recurses on the depth of the input.

mod actions;
mod ambiguity;
mod direct;
mod driver;
mod error;
mod excerpt;
mod general;
mod input;
mod readings;
mod shapes;
mod spellings;
mod texts;
mod tree;
mod walk;

pub use error::{ParseError, ParseErrorKind, Recovered};
pub use input::Lexed;
pub use tree::{List, Node, NodeKind, Tree};

/// All that generated code calls, besides the public items.
///
/// Code that an earlier release generated must keep working, so nothing here ever changes its meaning or its
/// signature. A generator that needs another interface gets a `v2`.
#[doc(hidden)]
pub mod v1 {
    pub use std::clone::Clone;
    pub use std::default::Default;
    pub use std::ops::Range;
    pub use std::option::Option::{self, None, Some};
    pub use std::result::Result::{self, Err, Ok};
    pub use std::vec::Vec;

    pub use super::actions::{
        Actions, AnyError, CopyState, NoActions, Outcome, Stack, Symbols, push,
    };
    pub use super::driver::{Driver, Tables};
    pub use super::input::{Numbered, Tokens, describe};
    pub use super::tree::{View, alternative, list, list_within, one};
    pub use crate::Automaton;
}

/// Includes the parser that `ysc_build::Spec::build` has written for the grammar `NAME.yrd`.
///
/// `include_parser!(pub mod calc);` makes a module of `calc.yrd`. With a string, as in `include_parser!("calc");`,
/// the parser's items stand in the current module.
#[macro_export]
macro_rules! include_parser {
    ($(#[$attribute:meta])* $visibility:vis mod $name:ident $(;)?) => {
        $(#[$attribute])*
        $visibility mod $name {
            ::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/", ::std::stringify!($name), ".rs"));
        }
    };
    ($name:literal) => {
        ::std::include!(::std::concat!(::std::env!("OUT_DIR"), "/", $name, ".rs"));
    };
}
