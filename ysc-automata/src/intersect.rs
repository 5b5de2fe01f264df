//! Intersection, complement and inclusion. Here a hole stands for every text, and with that
//! reading all of them are exact.

use crate::draft::{Draft, START, Worklist};
use crate::limit::Budget;
use crate::position::{Cursor, Position, common_prefix};
use crate::subset::Stepper;
use crate::{Automaton, CharSet, Label, Origin, SizeError, SizeLimit, StateId};

impl Automaton {
    /// Whether there is no value at all, not even the empty string.
    pub fn is_empty(&self) -> bool {
        let reached = self.flood(vec![START], |state, next| {
            next.extend(self.edges(state).map(|edge| edge.to));
        });
        !self.states().any(|state| reached[state.index()] && self.is_accepting(state))
    }

    /// Whether `text` is a value, with some filling of the holes.
    ///
    /// Memory is linear in the automaton, and time is at most its size times the length of `text`.
    pub fn contains(&self, text: &str) -> bool {
        let search = |budget: &mut Budget| -> Result<bool, SizeError> {
            let filled = self.fill_holes(budget)?;
            let mut stepper = Stepper::new(&filled);
            let mut front = stepper.front(&[Position::State(START)], budget)?;
            for c in text.chars() {
                let positions: Vec<_> = (front.exits.iter())
                    .filter(|exit| filled.rest(exit.cursor).starts_with(c))
                    .map(|exit| filled.advance(exit.cursor, c.len_utf8()))
                    .collect();
                front = stepper.front(&positions, budget)?;
            }
            Ok(front.accepted_from.is_some())
        };
        search(&mut Budget::unlimited()) == Ok(true)
    }

    /// The values that `other` has too, with the origins of `self`.
    ///
    /// A hole stands for every text. What `other` spells out in a hole of `self` comes from that
    /// hole's origin, and where two holes overlap there is a hole.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let queries = Automaton::from_notation(r#"{"SELECT", "DELETE"} " a""#)?;
    /// let reading = Automaton::from_notation(r#""SELECT" ?"#)?;
    /// let both = queries.intersection(&reading, SizeLimit::default())?;
    /// assert!(both.contains("SELECT a") && !both.contains("DELETE a"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn intersection(
        &self,
        other: &Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        let mut budget = limit.budget("intersection", self.size() + other.size());
        Ok(Product::of(self, other, &mut budget)?.compact())
    }

    /// All strings that are not a value, whatever fills the holes. Their characters come from
    /// `origin`.
    pub fn complement(&self, origin: Origin, limit: SizeLimit) -> Result<Automaton, SizeError> {
        let mut budget = limit.budget("complement", self.size());
        Ok(self.complement_within(origin, &mut budget)?.trim())
    }

    /// Whether every value is a value of `other`. On both sides a hole stands for every text.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, SizeLimit};
    /// let years = Automaton::from_notation(r#""19" [0-9] [0-9]"#)?;
    /// let numbers = Automaton::from_notation("([0-9])+")?;
    /// assert!(years.is_subset(&numbers, SizeLimit::default())?);
    /// assert!(!numbers.is_subset(&years, SizeLimit::default())?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_subset(&self, other: &Automaton, limit: SizeLimit) -> Result<bool, SizeError> {
        let mut budget = limit.budget("inclusion", self.size() + other.size());
        let outside = other.complement_within(Origin::default(), &mut budget)?;
        Ok(Product::of(self, &outside, &mut budget)?.is_empty())
    }

    fn complement_within(
        &self,
        origin: Origin,
        budget: &mut Budget,
    ) -> Result<Automaton, SizeError> {
        let dfa = self.fill_holes(budget)?.char_dfa(budget)?;
        let mut draft = Draft::new(budget);
        draft.add_states_of(&dfa)?;
        let astray = draft.add_state()?;
        draft.accept(astray);
        draft.add_edge(astray, astray, Label::Set(&CharSet::all()), origin)?;
        for state in dfa.states() {
            if !dfa.is_accepting(state) {
                draft.accept(state);
            }
            for edge in dfa.edges(state) {
                draft.add_edge(state, edge.to, edge.label, origin)?;
            }
            let read = CharSet::new(dfa.edges(state).flat_map(|edge| edge.label.first_ranges()));
            draft.add_edge(state, astray, Label::Set(&read.complement()), origin)?;
        }
        Ok(draft.build())
    }
}

/// Walks two automata in step. A position within a hole stays there while the other side reads.
struct Product<'a> {
    left: &'a Automaton,
    right: &'a Automaton,
    pairs: Worklist<(Position, Position)>,
    draft: Draft<'a>,
}

impl<'a> Product<'a> {
    fn of(
        left: &'a Automaton,
        right: &'a Automaton,
        budget: &'a mut Budget,
    ) -> Result<Automaton, SizeError> {
        let pairs = Worklist::new((Position::State(START), Position::State(START)));
        let mut this = Product { left, right, pairs, draft: Draft::new(budget) };
        while let Some(((p, q), from)) = this.pairs.pop() {
            if let (Position::State(p), Position::State(q)) = (p, q)
                && left.is_accepting(p)
                && right.is_accepting(q)
            {
                this.draft.accept(from);
            }
            let ((left_skips, left_reads), (right_skips, right_reads)) =
                (moves(left, p), moves(right, q));
            this.draft.budget.spend((left_reads.len() + 1) * (right_reads.len() + 1))?;
            let left_skips = left_skips.into_iter().map(|p| (p, q));
            for pair in left_skips.chain(right_skips.into_iter().map(|q| (p, q))) {
                let to = this.state(pair)?;
                this.draft.bridge(from, to, None)?;
            }
            for &a in &left_reads {
                right_reads.iter().try_for_each(|&b| this.read(from, a, b))?;
            }
        }
        Ok(this.draft.build())
    }

    fn state(&mut self, pair: (Position, Position)) -> Result<StateId, SizeError> {
        self.pairs.state(pair, || self.draft.add_state())
    }

    fn read(&mut self, from: StateId, a: Cursor, b: Cursor) -> Result<(), SizeError> {
        let (left, right) = (self.left, self.right);
        let shared;
        let label = match (left.rest(a), right.rest(b)) {
            (Label::Text(x), Label::Text(y)) => Label::Text(common_prefix(x, y)),
            (Label::Text(run), other) | (other, Label::Text(run)) => {
                let fits = |c| other == Label::Hole || other.starts_with(c);
                Label::Text(if run.starts_with(fits) {
                    &run[..run.ceil_char_boundary(1)]
                } else {
                    ""
                })
            }
            (Label::Set(x), Label::Set(y)) => {
                self.draft.budget.spend(x.ranges().len() + y.ranges().len())?;
                shared = x.intersection(y);
                Label::Set(&shared)
            }
            (Label::Hole, other) | (other, _) => other,
        };
        if label != Label::Hole && label.size() == 0 {
            return Ok(());
        }
        let advance = |side: &Automaton, cursor| match side.rest(cursor) {
            Label::Hole => Position::Within(cursor),
            _ => side.advance(cursor, label.size()),
        };
        let to = self.state((advance(left, a), advance(right, b)))?;
        let edge = left.edge(a.edge);
        match edge.label {
            Label::Text(run) => self.draft.add_part(
                from,
                to,
                run,
                edge.origin,
                a.offset()..a.offset() + label.size(),
            ),
            _ => self.draft.add_edge(from, to, label, edge.origin),
        }
    }
}

/// Where `position` leads without reading, and what can be read there.
fn moves(automaton: &Automaton, position: Position) -> (Vec<Position>, Vec<Cursor>) {
    let (mut skips, mut reads) = (Vec::new(), Vec::new());
    match position {
        Position::Within(cursor) => {
            reads.push(cursor);
            if automaton.rest(cursor) == Label::Hole {
                skips.push(automaton.advance(cursor, 0));
            }
        }
        Position::State(state) => {
            for edge in automaton.edges(state) {
                match edge.label {
                    Label::Empty => skips.push(Position::State(edge.to)),
                    Label::Hole => skips.push(Position::Within(Cursor::new(edge.id))),
                    _ => reads.push(Cursor::new(edge.id)),
                }
            }
        }
    }
    (skips, reads)
}
