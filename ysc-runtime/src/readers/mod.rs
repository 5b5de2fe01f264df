//! What tools read from a forest and its tokens, without listing trees. Text and automata are read alike.

mod colours;
mod cover;
mod delimiters;
mod dot;
mod fold;
mod holding;
mod tokens;

pub use colours::Stretch;
pub use delimiters::{Delimiters, Match, Matches};
pub use fold::Fold;
pub use tokens::InputToken;
