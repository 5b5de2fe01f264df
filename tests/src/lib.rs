//! Random languages and inputs, and a slow, plain judge of what the engine says about them.
//!
//! The judge shares no code with the engine. It lexes by trying every pattern, parses with Earley's algorithm, and
//! reads an automaton one path at a time. Only where precedence has removed actions does it look at the tables,
//! since they then define the language.
//!
//! `YSC_ROUNDS=100` runs every property on a hundred times as many seeds, and `YSC_SEED=7` on that seed alone.

mod chart;
mod forests;
mod grammar;
mod input;
mod lexer;
mod random;
mod reports;
mod subject;

pub use chart::{Count, Derivation};
pub use fastrand::Rng;
pub use forests::assert_forest;
pub use grammar::{Grammar, GrammarKind, Production, Symbol};
pub use input::{Input, Path, Read};
pub use lexer::{Lexer, LexerKind, Token};
pub use random::{InputKind, for_seeds};
pub use reports::assert_report;
pub use subject::{Failure, Reading, Subject};

use ysc_runtime::TokenKind;

/// The tokens of every random language, called `A`, `B` and `C`.
pub const KINDS: [TokenKind; 3] =
    [TokenKind::from_raw(2), TokenKind::from_raw(3), TokenKind::from_raw(4)];

const NAMES: [&str; 5] = ["END", "INVALID", "A", "B", "C"];

/// The characters of patterns and inputs. One is longer than a byte.
const ALPHABET: [char; 5] = ['a', 'b', 'c', ' ', 'é'];

fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

fn one_in(rng: &mut Rng, chances: u32) -> bool {
    rng.u32(..chances) == 0
}
