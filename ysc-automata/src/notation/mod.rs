//! The notation of abstract strings: one line of text that denotes a set of strings.

mod error;
mod read;
mod tokens;

pub use error::NotationError;
