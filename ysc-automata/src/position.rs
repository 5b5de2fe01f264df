//! Places inside runs of text, so that operations need not give every character a state.

use crate::{Automaton, EdgeId, Label, Origin, StateId};

/// An edge with the number of bytes of its text that have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cursor {
    pub(crate) edge: EdgeId,
    offset: u32,
}

impl Cursor {
    pub(crate) fn new(edge: EdgeId) -> Cursor {
        Cursor { edge, offset: 0 }
    }

    pub(crate) fn offset(self) -> usize {
        self.offset as usize
    }
}

/// A place between two characters of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Position {
    State(StateId),
    Within(Cursor),
}

impl Automaton {
    /// What is left to read of the cursor's edge.
    pub(crate) fn rest(&self, cursor: Cursor) -> Label<'_> {
        match self.edge(cursor.edge).label {
            Label::Text(run) => Label::Text(&run[cursor.offset()..]),
            label => label,
        }
    }

    /// The origin of the next character, or of the hole.
    pub(crate) fn next_origin(&self, cursor: Cursor) -> Origin {
        let edge = self.edge(cursor.edge);
        let Label::Text(run) = edge.label else { return edge.origin };
        edge.origin.part(run.len(), cursor.offset()..run.ceil_char_boundary(cursor.offset() + 1))
    }

    /// The place `bytes` further on in a run, or after any other edge.
    pub(crate) fn advance(&self, cursor: Cursor, bytes: usize) -> Position {
        let edge = self.edge(cursor.edge);
        match edge.label {
            Label::Text(run) if cursor.offset() + bytes < run.len() => {
                Position::Within(Cursor { offset: cursor.offset + bytes as u32, ..cursor })
            }
            _ => Position::State(edge.to),
        }
    }
}

/// The longest text that both `a` and `b` start with.
pub(crate) fn common_prefix<'a>(a: &'a str, b: &str) -> &'a str {
    let equal = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    &a[..a.floor_char_boundary(equal)]
}
