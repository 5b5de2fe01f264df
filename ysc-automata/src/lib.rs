//! Sets of strings as finite automata whose characters remember where they came from.

mod automaton;
mod builder;
mod char_set;
mod origin;

pub use automaton::{Automaton, Edge, EdgeId, Label, StateId};
pub use builder::Builder;
pub use char_set::CharSet;
pub use origin::Origin;
