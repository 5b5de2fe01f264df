//! Cuts values at constant distances from their ends. Distances are in characters, and a value
//! that is too short gives what it has.

use std::ops::RangeBounds;

use crate::combine::bounds;
use crate::draft::{Draft, START, Worklist};
use crate::{Automaton, Edge, Label, SizeError, SizeLimit, StateId};

impl Automaton {
    /// The characters of each value whose indices are in `range`.
    ///
    /// Past a hole, indices are not known. Text there that may be before the range becomes part of
    /// the hole, and if the range has an end, all of it does.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let conditions = Automaton::from_notation(r#"(" AND " ? " = 1")+"#)?;
    /// let clause = conditions.substring(5.., SizeLimit::default())?;
    /// assert_eq!(clause.shortest_value().unwrap().to_string(), "… = 1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn substring(
        &self,
        range: impl RangeBounds<usize>,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        if self.is_empty() {
            return Ok(Automaton::nothing());
        }
        let (start, end) = bounds(&range);
        let (start, end) =
            if end.is_some_and(|end| end <= start) { (0, Some(0)) } else { (start, end) };
        let mut budget = limit.budget("substring", self.size());
        let input = self.trim();
        let mut draft = Draft::new(&mut budget);
        // A state with the number of characters before it, counted only as far as that matters.
        let mut places = Worklist::new((START, 0));
        while let Some(((state, index), from)) = places.pop() {
            let is_past_the_end = end == Some(index);
            if input.is_accepting(state) || is_past_the_end {
                draft.accept(from);
            }
            for edge in input.edges(state).filter(|_| !is_past_the_end) {
                draft.budget.spend(edge.label.size())?;
                let next = match edge.label {
                    Label::Hole => end.unwrap_or(index),
                    label => (index + label.length()).min(end.unwrap_or(start)),
                };
                let place = (if end == Some(next) { START } else { edge.to }, next);
                let to = places.state(place, || draft.add_state())?;
                let (skip, end) = (start.saturating_sub(index), end.map(|end| end - index));
                add_slice(&mut draft, from, to, edge, skip, end.unwrap_or(usize::MAX))?;
            }
        }
        Ok(draft.build().compact())
    }

    /// Each value without its last `count` characters.
    ///
    /// A hole among them stays, and the last `count` known characters go, since it may be empty.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let list = Automaton::from_notation(r#"("a, ")+"#)?.drop_last(2, SizeLimit::default())?;
    /// assert!(list.contains("a, a") && !list.contains("a, "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn drop_last(&self, count: usize, limit: SizeLimit) -> Result<Automaton, SizeError> {
        let mut budget = limit.budget("dropping a suffix", self.size());
        let mut draft = Draft::new(&mut budget);
        if count == 0 {
            let end = draft.embed(START, None, self)?;
            draft.accept(end);
            return Ok(draft.build());
        }
        // A copy that does not accept. The tails that are dropped are found from the ends backwards.
        let first_copy = draft.add_states(self.state_count())?;
        let copy = |state: StateId| StateId(first_copy.0 + state.0);
        draft.bridge(START, first_copy, None)?;
        let mut entering = vec![Vec::new(); self.state_count()];
        for edge in self.all_edges() {
            draft.add_edge(copy(edge.from), copy(edge.to), edge.label, edge.origin)?;
            entering[edge.to.index()].push(edge.id);
        }
        let mut tails = Worklist::empty();
        for state in self.states().filter(|&state| self.is_accepting(state)) {
            let end = tails.state((state, 0), || draft.add_state())?;
            draft.accept(end);
        }
        while let Some(((state, dropped), to)) = tails.pop() {
            if state == START {
                // A whole value is shorter than `count`.
                draft.bridge(START, to, None)?;
            }
            for edge in entering[state.index()].iter().map(|&id| self.edge(id)) {
                draft.budget.spend(edge.label.size())?;
                let length = if edge.label == Label::Hole { 0 } else { edge.label.length() };
                let (from, kept) = match (dropped + length).checked_sub(count) {
                    Some(kept) => (copy(edge.from), kept),
                    None => (tails.state((edge.from, dropped + length), || draft.add_state())?, 0),
                };
                add_slice(&mut draft, from, to, edge, 0, kept)?;
            }
        }
        Ok(draft.build().compact())
    }
}

/// Adds the characters of `edge` from index `start` up to `end`. A hole is added in any case.
fn add_slice(
    draft: &mut Draft<'_>,
    from: StateId,
    to: StateId,
    edge: Edge<'_>,
    start: usize,
    end: usize,
) -> Result<(), SizeError> {
    match edge.label {
        Label::Text(run) => {
            let byte = |index| run.char_indices().nth(index).map_or(run.len(), |(byte, _)| byte);
            draft.add_part(from, to, run, edge.origin, byte(start)..byte(end))
        }
        Label::Set(_) if start > 0 || end == 0 => draft.bridge(from, to, None),
        label => draft.add_edge(from, to, label, edge.origin),
    }
}
