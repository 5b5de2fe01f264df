//! One value of an automaton, with the origin of each character.

use std::fmt::{self, Write};

use crate::position::Cursor;
use crate::{Automaton, Label, Origin};

/// One value. It displays as its text, with `…` for each hole.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    symbols: Vec<(Option<char>, Origin)>,
}

/// A stretch of one edge on the path of a value.
pub(crate) struct Stretch {
    pub(crate) cursor: Cursor,
    /// How much of a run.
    pub(crate) bytes: usize,
    /// Which character of a set.
    pub(crate) choice: Option<char>,
}

impl Value {
    pub(crate) fn along(automaton: &Automaton, path: impl Iterator<Item = Stretch>) -> Value {
        let mut symbols = Vec::new();
        for Stretch { cursor, bytes, choice } in path {
            let edge = automaton.edge(cursor.edge);
            match edge.label {
                Label::Empty => {}
                Label::Text(run) => {
                    for (index, c) in run[cursor.offset()..][..bytes].char_indices() {
                        let at = cursor.offset() + index;
                        symbols.push((Some(c), edge.origin.part(run.len(), at..at + c.len_utf8())));
                    }
                }
                Label::Set(_) => symbols.push((choice, edge.origin)),
                Label::Hole => symbols.push((None, edge.origin)),
            }
        }
        Value { symbols }
    }

    /// Each character with its origin. `None` is a hole.
    pub fn symbols(
        &self,
    ) -> impl DoubleEndedIterator<Item = (Option<char>, Origin)> + ExactSizeIterator {
        self.symbols.iter().copied()
    }

    /// The text, if there is no hole in it.
    pub fn text(&self) -> Option<String> {
        self.symbols().map(|(c, _)| c).collect()
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbols().try_for_each(|(c, _)| f.write_char(c.unwrap_or('…')))
    }
}
