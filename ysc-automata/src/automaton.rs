//! The automaton: immutable, with the edges of each state side by side.

use crate::{CharSet, Origin};

/// A state of one automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// A number below [`Automaton::state_count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An edge of one automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeId(pub(crate) u32);

impl EdgeId {
    /// A number below [`Automaton::edge_count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an edge reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label<'a> {
    /// Nothing.
    Empty,
    /// A run of text, never empty. [`Origin::part`] gives the origin of each character.
    Text(&'a str),
    /// One character of a set, which is never empty.
    Set(&'a CharSet),
    /// Text that nobody knows.
    Hole,
}

/// An edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// Its name for [`Automaton::edge`].
    pub id: EdgeId,
    /// The state that it leaves.
    pub from: StateId,
    /// The state that it enters.
    pub to: StateId,
    /// What it reads.
    pub label: Label<'a>,
    /// Where that came from.
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StoredLabel {
    Empty,
    Text { start: u32, end: u32 },
    Set(u32),
    Hole,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StoredEdge {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    pub(crate) label: StoredLabel,
    pub(crate) origin: Origin,
}

/// A set of strings, its *values*: what the paths from the start to an accepting state read.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) accepting: Vec<bool>,
    /// The edges of state `s` are `first_edge[s]..first_edge[s + 1]`.
    pub(crate) first_edge: Vec<u32>,
    pub(crate) edges: Vec<StoredEdge>,
    pub(crate) text: String,
    pub(crate) sets: Vec<CharSet>,
}

impl Automaton {
    /// The state where every value starts.
    pub fn start(&self) -> StateId {
        StateId(0)
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// All states, in the order of their indices.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + use<> {
        (0..self.accepting.len() as u32).map(StateId)
    }

    /// Whether a value may end at `state`.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// The edges that leave `state`, in the order in which they were added.
    pub fn edges(
        &self,
        state: StateId,
    ) -> impl DoubleEndedIterator<Item = Edge<'_>> + ExactSizeIterator {
        (self.first_edge[state.index()]..self.first_edge[state.index() + 1])
            .map(|id| self.edge(EdgeId(id)))
    }

    /// One edge.
    #[inline]
    pub fn edge(&self, id: EdgeId) -> Edge<'_> {
        let StoredEdge { from, to, label, origin } = self.edges[id.index()];
        let label = match label {
            StoredLabel::Empty => Label::Empty,
            StoredLabel::Text { start, end } => {
                Label::Text(&self.text[start as usize..end as usize])
            }
            StoredLabel::Set(index) => Label::Set(&self.sets[index as usize]),
            StoredLabel::Hole => Label::Hole,
        };
        Edge { id, from, to, label, origin }
    }

    /// Whether any edge is a hole.
    pub fn has_holes(&self) -> bool {
        self.edges.iter().any(|edge| matches!(edge.label, StoredLabel::Hole))
    }
}
