//! The notation of abstract strings: one line of text that denotes a set of strings.

mod error;
mod read;
mod tokens;
mod write;

pub use error::NotationError;
pub(crate) use write::write_label;
