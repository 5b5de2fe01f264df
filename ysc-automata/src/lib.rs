//! Sets of strings as finite automata whose characters remember where they came from.

mod automaton;
mod basic;
mod builder;
mod char_set;
mod notation;
mod origin;
mod trim;

pub use automaton::{Automaton, Edge, EdgeId, Label, StateId};
pub use builder::Builder;
pub use char_set::CharSet;
pub use notation::NotationError;
pub use origin::Origin;
