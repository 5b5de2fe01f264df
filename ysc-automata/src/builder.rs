//! Builds an automaton state by state.

use crate::automaton::{StoredEdge, StoredLabel};
use crate::{Automaton, CharSet, Edge, Label, Origin, StateId};

/// An automaton under construction. It begins with its start state alone.
#[derive(Clone, Debug)]
pub struct Builder {
    accepting: Vec<bool>,
    edges: Vec<StoredEdge>,
    text: String,
    sets: Vec<CharSet>,
}

/// An edge that has been added before the state that it enters.
pub(crate) struct LooseEdge(usize);

impl Default for Builder {
    fn default() -> Builder {
        Builder::new()
    }
}

impl Builder {
    /// A builder with one state, the start.
    pub fn new() -> Builder {
        Builder { accepting: vec![false], edges: Vec::new(), text: String::new(), sets: Vec::new() }
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        StateId(0)
    }

    /// Adds a state.
    pub fn add_state(&mut self) -> StateId {
        self.accepting.push(false);
        StateId(self.accepting.len() as u32 - 1)
    }

    /// Lets values end at `state`.
    pub fn accept(&mut self, state: StateId) {
        self.accepting[state.index()] = true;
    }

    /// Adds an edge. Empty text gives an empty edge, and an empty set gives none.
    pub fn add_edge(&mut self, from: StateId, to: StateId, label: Label<'_>, origin: Origin) {
        let label = match label {
            Label::Empty | Label::Text("") => StoredLabel::Empty,
            Label::Text(text) => {
                let start = self.text.len() as u32;
                self.text.push_str(text);
                StoredLabel::Text { start, end: self.text.len() as u32 }
            }
            Label::Set(set) if set.is_empty() => return,
            Label::Set(set) => {
                self.sets.push(set.clone());
                StoredLabel::Set(self.sets.len() as u32 - 1)
            }
            Label::Hole => StoredLabel::Hole,
        };
        self.edges.push(StoredEdge { from, to, label, origin });
    }

    pub(crate) fn add_mark(&mut self, from: StateId, to: StateId, mark: u32, origin: Origin) {
        self.edges.push(StoredEdge { from, to, label: StoredLabel::Mark(mark), origin });
    }

    /// Adds an edge like `edge` of `owner`, with its mark.
    pub(crate) fn copy_edge(
        &mut self,
        from: StateId,
        to: StateId,
        owner: &Automaton,
        edge: Edge<'_>,
    ) {
        match owner.mark(edge.id) {
            Some(mark) => self.add_mark(from, to, mark, edge.origin),
            None => self.add_edge(from, to, edge.label, edge.origin),
        }
    }

    /// Adds an edge whose end is left to [`Builder::tie`].
    pub(crate) fn add_loose_edge(
        &mut self,
        from: StateId,
        label: Label<'_>,
        origin: Origin,
    ) -> Option<LooseEdge> {
        let index = self.edges.len();
        self.add_edge(from, from, label, origin);
        (index < self.edges.len()).then_some(LooseEdge(index))
    }

    pub(crate) fn tie(&mut self, edge: LooseEdge, to: StateId) {
        self.edges[edge.0].to = to;
    }

    /// The automaton. States keep their ids.
    pub fn build(self) -> Automaton {
        let Builder { accepting, mut edges, text, sets } = self;
        edges.sort_by_key(|edge| edge.from);
        let mut first_edge = vec![0; accepting.len() + 1];
        for edge in &edges {
            first_edge[edge.from.index() + 1] += 1;
        }
        for state in 0..accepting.len() {
            first_edge[state + 1] += first_edge[state];
        }
        let range_count = sets.iter().map(|set| set.ranges().len()).sum();
        let only_last_accepts = accepting.iter().position(|&is| is) == Some(accepting.len() - 1);
        Automaton { accepting, first_edge, edges, text, sets, range_count, only_last_accepts }
    }
}
