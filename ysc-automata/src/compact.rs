//! Tidies the result of an operation in linear time. Afterwards there is no useless state, no
//! state that only passes on by an empty edge, and text that was cut up is one run again wherever
//! its origins allow. Values, paths, origins, marks and notes stay as they are.

use std::collections::VecDeque;

use crate::draft::START;
use crate::{Automaton, Builder, Edge, Label, Origin, StateId};

impl Automaton {
    /// The same values on the same paths, without useless states or empty edges that only pass on,
    /// and with runs of text joined where their origins allow.
    pub fn compact(&self) -> Automaton {
        let trimmed = self.trim();
        let forward = trimmed.forwarding();
        let mut entries = vec![0_u32; trimmed.state_count()];
        entries[forward[0].index()] = 1;
        for state in trimmed.states().filter(|&state| forward[state.index()] == state) {
            trimmed.edges(state).for_each(|edge| entries[forward[edge.to.index()].index()] += 1);
        }

        let mut builder = Builder::new();
        let mut renamed = vec![None; trimmed.state_count()];
        renamed[forward[0].index()] = Some(START);
        let mut pending = VecDeque::from([(forward[0], START)]);
        let mut run = String::new();
        while let Some((state, from)) = pending.pop_front() {
            if trimmed.is_accepting(state) {
                builder.accept(from);
            }
            for mut edge in trimmed.edges(state) {
                let mut end = forward[edge.to.index()];
                if let Label::Text(text) = edge.label {
                    text.clone_into(&mut run);
                    while entries[end.index()] == 1
                        && let Some(next) = trimmed.only_way_on(end)
                        && let Label::Text(more) = next.label
                        && let Some(both) = fuse(edge.origin, run.len(), next.origin, more.len())
                    {
                        run.push_str(more);
                        (edge.origin, end) = (both, forward[next.to.index()]);
                    }
                    edge.label = Label::Text(&run);
                }
                let to = *renamed[end.index()].get_or_insert_with(|| {
                    let to = builder.add_state();
                    pending.push_back((end, to));
                    to
                });
                builder.copy_edge(from, to, &trimmed, edge);
            }
        }
        builder.build()
    }

    /// For each state, the first on from it that does more than pass on. No state may be useless,
    /// so those that only pass on form no cycle.
    fn forwarding(&self) -> Vec<StateId> {
        let passes_on = |edge: &Edge<'_>| {
            edge.label == Label::Empty && self.mark(edge.id).or(edge.origin.as_note()).is_none()
        };
        let next = |state| self.only_way_on(state).filter(passes_on).map_or(state, |edge| edge.to);
        let mut forward: Vec<_> = self.states().map(next).collect();
        let mut chain = Vec::new();
        for mut state in self.states() {
            while forward[state.index()] != state {
                chain.push(state);
                state = forward[state.index()];
            }
            chain.drain(..).for_each(|link| forward[link.index()] = state);
        }
        forward
    }

    fn only_way_on(&self, state: StateId) -> Option<Edge<'_>> {
        let mut edges = self.edges(state);
        if edges.len() == 1 && !self.is_accepting(state) { edges.next() } else { None }
    }
}

/// The origin of two runs put together, if one origin can tell the same of every character.
fn fuse(a: Origin, a_bytes: usize, b: Origin, b_bytes: usize) -> Option<Origin> {
    let (a_length, b_length) = (a.range().len(), b.range().len());
    if (a_length, b_length) == (a_bytes, b_bytes) && (a.source, a.end) == (b.source, b.start) {
        return Some(Origin { end: b.end, ..a });
    }
    (a == b && ![a_bytes, b_bytes, a_bytes + b_bytes].contains(&a_length)).then_some(a)
}
