//! What operations build their results with: a builder that pays for all it adds, and a worklist.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::limit::{Budget, ITEM_STEPS};
use crate::{Automaton, Builder, Edge, Label, Origin, SizeError, StateId};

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

    /// Gives a new draft the states of `automaton`, under the same ids. None of them accepts.
    pub(crate) fn add_states_of(&mut self, automaton: &Automaton) -> Result<(), SizeError> {
        automaton.states().skip(1).try_for_each(|_| self.add_state().map(drop))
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

    /// Adds `edge` as it is, between states of the same ids.
    pub(crate) fn keep(&mut self, edge: Edge<'_>) -> Result<(), SizeError> {
        self.add_edge(edge.from, edge.to, edge.label, edge.origin)
    }

    pub(crate) fn add_mark(
        &mut self,
        from: StateId,
        to: StateId,
        mark: u32,
        origin: Origin,
    ) -> Result<(), SizeError> {
        self.budget.spend_on_item()?;
        self.builder.add_mark(from, to, mark, origin);
        Ok(())
    }

    /// See [`Builder::embed`].
    pub(crate) fn embed(
        &mut self,
        from: StateId,
        to: Option<StateId>,
        part: &Automaton,
    ) -> Result<StateId, SizeError> {
        self.budget.spend(part.size())?;
        Ok(self.builder.embed(from, to, part))
    }

    /// Joins two states by a copy of `part`, or else by an empty edge.
    pub(crate) fn bridge(
        &mut self,
        from: StateId,
        to: StateId,
        part: Option<&Automaton>,
    ) -> Result<(), SizeError> {
        match part {
            Some(part) => self.embed(from, Some(to), part).map(drop),
            None => self.add_edge(from, to, Label::Empty, Origin::default()),
        }
    }

    /// Adds for each character of `run`, the text of `edge`, what `map` makes of it, with its origin.
    pub(crate) fn add_mapped(
        &mut self,
        edge: Edge<'_>,
        run: &str,
        map: fn(char) -> String,
    ) -> Result<(), SizeError> {
        let mut from = edge.from;
        for (start, c) in run.char_indices() {
            let end = start + c.len_utf8();
            let to = if end == run.len() { edge.to } else { self.add_state()? };
            self.add_whole(from, to, &map(c), edge.origin.part(run.len(), start..end))?;
            from = to;
        }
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

    pub(crate) fn empty() -> Worklist<K> {
        Worklist { states: FxHashMap::default(), pending: VecDeque::new() }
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
