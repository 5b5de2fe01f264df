//! What operations build their results with: a builder that pays for all it adds, and a worklist.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::limit::{Budget, ITEM_STEPS};
use crate::{Automaton, Builder, Label, Origin, SizeError, StateId};

/// The start state of every automaton and transducer.
pub(crate) const START: StateId = StateId(0);

/// The result of an operation, under construction.
pub(crate) struct Draft<'b> {
    builder: Builder,
    pub(crate) budget: &'b mut Budget,
}

impl<'b> Draft<'b> {
    pub(crate) fn new(budget: &'b mut Budget) -> Draft<'b> {
        Draft { builder: Builder::new(), budget }
    }

    pub(crate) fn add_state(&mut self) -> Result<StateId, SizeError> {
        self.budget.spend(ITEM_STEPS)?;
        Ok(self.builder.add_state())
    }

    /// Adds `count` states in a row, one at least, and gives the first.
    pub(crate) fn add_states(&mut self, count: usize) -> Result<StateId, SizeError> {
        let first = self.add_state()?;
        (1..count).try_for_each(|_| self.add_state().map(drop))?;
        Ok(first)
    }

    pub(crate) fn accept(&mut self, state: StateId) {
        self.builder.accept(state);
    }

    pub(crate) fn add_edge(
        &mut self,
        from: StateId,
        to: StateId,
        label: Label<'_>,
        origin: Origin,
    ) -> Result<(), SizeError> {
        self.budget.spend(ITEM_STEPS + label.size())?;
        self.builder.add_edge(from, to, label, origin);
        Ok(())
    }

    /// Adds the bytes `part` of `run`, which came from `origin`. Each character keeps its origin.
    pub(crate) fn add_part(
        &mut self,
        from: StateId,
        to: StateId,
        run: &str,
        origin: Origin,
        part: Range<usize>,
    ) -> Result<(), SizeError> {
        let text = &run[part.clone()];
        let is_bytewise = origin.range().len() == run.len();
        if is_bytewise {
            return self.add_edge(from, to, Label::Text(text), origin.part(run.len(), part));
        }
        self.add_whole(from, to, text, origin)
    }

    /// Adds `text`, each character of which came from all of `origin`.
    pub(crate) fn add_whole(
        &mut self,
        from: StateId,
        to: StateId,
        text: &str,
        origin: Origin,
    ) -> Result<(), SizeError> {
        let (first, rest) = text.split_at(text.ceil_char_boundary(1));
        if origin.range().len() != text.len() || rest.is_empty() {
            return self.add_edge(from, to, Label::Text(text), origin);
        }
        // By chance as long as its origin, the text would be taken to stand there byte for byte.
        let middle = self.add_state()?;
        self.add_edge(from, middle, Label::Text(first), origin)?;
        self.add_edge(middle, to, Label::Text(rest), origin)
    }

    pub(crate) fn build(self) -> Automaton {
        self.builder.build()
    }
}

/// Gives each key a state of the result, and hands out each key once, in the order of the states.
pub(crate) struct Worklist<K> {
    states: FxHashMap<K, StateId>,
    pending: VecDeque<(K, StateId)>,
}

impl<K: Clone + Eq + Hash> Worklist<K> {
    pub(crate) fn new(start: K) -> Worklist<K> {
        let states = FxHashMap::from_iter([(start.clone(), START)]);
        Worklist { states, pending: VecDeque::from([(start, START)]) }
    }

    /// The state of `key`. If it has none yet, `add_state` makes it.
    pub(crate) fn state(
        &mut self,
        key: K,
        add_state: impl FnOnce() -> Result<StateId, SizeError>,
    ) -> Result<StateId, SizeError> {
        match self.states.entry(key) {
            Entry::Occupied(known) => Ok(*known.get()),
            Entry::Vacant(new) => {
                let state = add_state()?;
                self.pending.push_back((new.key().clone(), state));
                Ok(*new.insert(state))
            }
        }
    }

    pub(crate) fn pop(&mut self) -> Option<(K, StateId)> {
        self.pending.pop_front()
    }
}
