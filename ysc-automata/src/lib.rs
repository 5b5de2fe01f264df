//! Sets of strings as finite automata whose characters remember where they came from.
//!
//! An [`Automaton`] holds every string that a piece of code could build. Its edges read runs of
//! text, sets of characters, or *holes*: text that nobody knows. String operations work on all
//! values at once, and each character of a result still has its [`Origin`].
//!
//! ```
//! use ysc_automata::{Automaton, SizeLimit};
//!
//! let line = r#""SELECT " ({"id", "name"} ", ")+"#;
//! let limit = SizeLimit::default();
//! let mut query = Automaton::from_notation(line)?.strip_suffix(", ", limit)?;
//! query.append(&Automaton::from_notation(r#"" FROM " ?"#)?, limit)?;
//! assert!(query.contains("SELECT id, name FROM users"));
//!
//! let shortest = query.shortest_value().unwrap();
//! assert_eq!(shortest.to_string(), "SELECT id FROM …");
//! let (_, origin) = shortest.symbols().nth(7).unwrap();
//! assert_eq!(&line[origin.range()], "i");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Whatever can blow up takes a [`SizeLimit`] and ends in a [`SizeError`]. Nothing recurses on the
//! depth of its input. The cargo feature `regex` adds `Automaton::from_regex`.

mod automaton;
mod basic;
mod builder;
mod char_set;
mod classes;
mod combine;
mod compact;
mod determinize;
mod dot;
mod draft;
mod expand;
mod intersect;
mod limit;
mod minimize;
mod notation;
mod origin;
mod position;
#[cfg(feature = "regex")]
mod regex;
mod strings;
mod subset;
mod transducer;
mod trim;
mod value;
mod values;

pub use automaton::{Automaton, Edge, EdgeId, Label, StateId};
pub use builder::Builder;
pub use char_set::CharSet;
pub use limit::{SizeError, SizeLimit};
pub use notation::NotationError;
pub use origin::Origin;
#[cfg(feature = "regex")]
pub use regex::RegexError;
pub use transducer::{Output, Transducer};
pub use value::Value;
pub use values::Values;
