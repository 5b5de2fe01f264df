//! Sets of strings as finite automata whose characters remember where they came from.

mod automaton;
mod basic;
mod builder;
mod char_set;
mod classes;
mod compact;
mod determinize;
mod draft;
mod limit;
mod notation;
mod origin;
mod position;
mod subset;
mod trim;

pub use automaton::{Automaton, Edge, EdgeId, Label, StateId};
pub use builder::Builder;
pub use char_set::CharSet;
pub use limit::{SizeError, SizeLimit};
pub use notation::NotationError;
pub use origin::Origin;
