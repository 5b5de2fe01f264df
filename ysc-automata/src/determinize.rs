//! The subset construction on runs of text. Afterwards each value has one path, and there is no
//! empty edge and no useless state.

use std::borrow::Cow;

use crate::draft::{Draft, START, Worklist};
use crate::limit::Budget;
use crate::position::{Cursor, Position};
use crate::subset::{Step, Stepper};
use crate::{Automaton, Label, SizeError, SizeLimit, StateId};

impl Automaton {
    /// The same values, with no empty edges and at most one edge of a state for any character.
    ///
    /// A hole is a symbol of its own: it merges with other holes and never with text. Where values
    /// start alike, their common text becomes one edge, with the origins of one of the branches.
    /// All other characters keep theirs.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let words = Automaton::from_notation(r#"{"insert", "inside"}"#)?;
    /// let tree = words.determinize(SizeLimit::default())?;
    /// assert_eq!(tree.edge_count(), 3); // "ins", "ert" and "ide"
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn determinize(&self, limit: SizeLimit) -> Result<Automaton, SizeError> {
        self.determinize_within(&mut limit.budget("determinisation", self.size()))
    }

    /// The same values, each on exactly one path. A hole is a symbol of its own.
    ///
    /// This is `self` if it is so already. Otherwise each value keeps one of its paths, with all
    /// the origins of that path. Either way it costs about as much as determinising.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let twice = Automaton::from_notation(r#"{"ab", "ab"}"#)?;
    /// assert_eq!(twice.unambiguous(SizeLimit::default())?.edge_count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn unambiguous(&self, limit: SizeLimit) -> Result<Cow<'_, Automaton>, SizeError> {
        let budget = limit.budget("merging equal values", self.size());
        if !self.is_ambiguous(&mut budget.clone())? {
            return Ok(Cow::Borrowed(self));
        }
        Ok(Cow::Owned(self.first_paths(&mut budget.clone())?.compact()))
    }

    pub(crate) fn determinize_within(&self, budget: &mut Budget) -> Result<Automaton, SizeError> {
        let mut stepper = Stepper::new(self);
        let mut subsets = Worklist::new(vec![Position::State(START)]);
        let mut draft = Draft::new(budget);
        while let Some((positions, from)) = subsets.pop() {
            let front = stepper.front(&positions, draft.budget)?;
            if front.accepted_from.is_some() {
                draft.accept(from);
            }
            for step in stepper.steps(&front, draft.budget)? {
                let to = subsets.state(step.next.clone(), || draft.add_state())?;
                let cursors = step.exits.iter().map(|exit| exit.cursor);
                if let Some(leader) = cursors.min_by_key(|&cursor| self.next_origin(cursor)) {
                    self.add_step(&mut draft, from, to, &step, leader)?;
                }
            }
        }
        Ok(draft.build())
    }

    fn is_ambiguous(&self, budget: &mut Budget) -> Result<bool, SizeError> {
        let mut stepper = Stepper::new(self);
        let mut subsets = Worklist::new(vec![Position::State(START)]);
        while let Some((positions, _)) = subsets.pop() {
            let front = stepper.front(&positions, budget)?;
            let steps = stepper.steps(&front, budget)?;
            if front.paths_meet || steps.iter().any(|step| step.paths_meet) {
                return Ok(true);
            }
            for step in steps {
                subsets.state(step.next, || budget.spend_on_item().map(|()| START))?;
            }
        }
        Ok(false)
    }

    /// Schützenberger's construction: a state is one position of one subset, and of the edges
    /// that enter it from another subset on the same symbols only the first is kept.
    fn first_paths(&self, budget: &mut Budget) -> Result<Automaton, SizeError> {
        let nth = |first: StateId, index: usize| StateId(first.0 + index as u32);
        let mut stepper = Stepper::new(self);
        let mut subsets = Worklist::new(vec![Position::State(START)]);
        let mut draft = Draft::new(budget);
        while let Some((positions, from)) = subsets.pop() {
            let front = stepper.front(&positions, draft.budget)?;
            if let Some(source) = front.accepted_from {
                draft.accept(nth(from, source));
            }
            for step in stepper.steps(&front, draft.budget)? {
                let to = subsets.state(step.next.clone(), || draft.add_states(step.next.len()))?;
                for (index, exit) in step.exits.iter().enumerate() {
                    let (from, to) = (nth(from, exit.source), nth(to, index));
                    self.add_step(&mut draft, from, to, &step, exit.cursor)?;
                }
            }
        }
        Ok(draft.build())
    }

    /// Adds what `step` reads, with the origins that it has at `cursor`.
    fn add_step(
        &self,
        draft: &mut Draft<'_>,
        from: StateId,
        to: StateId,
        step: &Step,
        cursor: Cursor,
    ) -> Result<(), SizeError> {
        let edge = self.edge(cursor.edge);
        if let Label::Text(run) = edge.label {
            let part = cursor.offset()..cursor.offset() + step.bytes;
            return draft.add_part(from, to, run, edge.origin, part);
        }
        draft.add_edge(from, to, step.chars.as_ref().map_or(Label::Hole, Label::Set), edge.origin)
    }
}
