//! Drops useless states. Afterwards every state but the start is on the path of some value.

use crate::{Automaton, Builder, StateId};

impl Automaton {
    /// The same values on the same paths, without the states that no value passes.
    ///
    /// States and edges keep their order. With no value at all, the start alone is left.
    pub fn trim(&self) -> Automaton {
        let useful = self.useful_states();
        let mut builder = Builder::new();
        let mut renamed = vec![builder.start(); self.state_count()];
        for state in self.states().skip(1).filter(|state| useful[state.index()]) {
            renamed[state.index()] = builder.add_state();
        }
        for state in self.states().filter(|state| useful[state.index()]) {
            let from = renamed[state.index()];
            if self.is_accepting(state) {
                builder.accept(from);
            }
            for edge in self.edges(state).filter(|edge| useful[edge.to.index()]) {
                builder.copy_edge(from, renamed[edge.to.index()], self, edge);
            }
        }
        builder.build()
    }

    /// For each state, whether some value passes it.
    pub(crate) fn useful_states(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.state_count()];
        let reached = self.flood(vec![self.start()], |state, next| {
            for edge in self.edges(state) {
                sources[edge.to.index()].push(state);
                next.push(edge.to);
            }
        });
        let ends = self.states().filter(|&end| reached[end.index()] && self.is_accepting(end));
        self.flood(ends.collect(), |state, next| next.extend(&sources[state.index()]))
    }

    /// For each state, whether `neighbours` leads there from a state of `pending`.
    pub(crate) fn flood(
        &self,
        mut pending: Vec<StateId>,
        mut neighbours: impl FnMut(StateId, &mut Vec<StateId>),
    ) -> Vec<bool> {
        let mut seen = vec![false; self.state_count()];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                neighbours(state, &mut pending);
            }
        }
        seen
    }
}
