//! Union, concatenation and loops. They copy edges as they are, holes and origins included, so
//! time and size are linear in what is copied.

use std::ops::{Bound, RangeBounds};

use crate::automaton::{StoredEdge, StoredLabel};
use crate::draft::{Draft, START};
use crate::{Automaton, Builder, Label, Origin, SizeError, SizeLimit, StateId};

impl Automaton {
    /// The values of all `choices`. Without any, there is no value.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let [asc, desc] = ["ASC", "DESC"].map(|word| Automaton::text(word, Origin::default()));
    /// let order = Automaton::union([&asc, &desc], SizeLimit::default())?;
    /// assert!(order.contains("ASC") && order.contains("DESC"));
    /// # Ok::<(), ysc_automata::SizeError>(())
    /// ```
    pub fn union<'a>(
        choices: impl IntoIterator<Item = &'a Automaton>,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        let mut budget = limit.copying_budget("union");
        let mut draft = Draft::new(&mut budget);
        let mut end = None;
        for choice in choices {
            end = Some(draft.embed(START, end, choice)?);
        }
        end.into_iter().for_each(|end| draft.accept(end));
        Ok(draft.build())
    }

    /// A value of each of `parts`, one after another. Without any, the empty string.
    pub fn concat<'a>(
        parts: impl IntoIterator<Item = &'a Automaton>,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        let mut budget = limit.copying_budget("concatenation");
        let mut draft = Draft::new(&mut budget);
        let end = parts.into_iter().try_fold(START, |end, part| draft.embed(end, None, part))?;
        draft.accept(end);
        Ok(draft.build())
    }

    /// Concatenates in place. Over many calls the time is that of the suffixes alone.
    ///
    /// The limit is on the size of the result. After an error `self` is unchanged.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let mut query = Automaton::text("SELECT * FROM ", Origin::new(0, 1..15));
    /// query.append(&Automaton::hole(Origin::new(0, 19..24)), SizeLimit::default())?;
    /// assert_eq!(query.shortest_value().unwrap().to_string(), "SELECT * FROM …");
    /// # Ok::<(), ysc_automata::SizeError>(())
    /// ```
    pub fn append(&mut self, suffix: &Automaton, limit: SizeLimit) -> Result<(), SizeError> {
        if !self.only_last_accepts {
            *self = Automaton::concat([&*self, suffix], limit)?;
            return Ok(());
        }
        let mut budget = limit.copying_budget("concatenation");
        budget.spend(self.size())?;
        let mut tail = Draft::new(&mut budget);
        let end = tail.embed(START, None, suffix)?;
        tail.accept(end);
        self.continue_with(tail.build());
        Ok(())
    }

    /// Makes the last state the start of `tail`. Edges are stored by state, so none has to move.
    fn continue_with(&mut self, tail: Automaton) {
        let (states, edges) = (self.state_count() as u32 - 1, self.edge_count() as u32);
        let (text, sets) = (self.text.len() as u32, self.sets.len() as u32);
        self.accepting.pop();
        self.accepting.extend(tail.accepting);
        self.first_edge.pop();
        self.first_edge.extend(tail.first_edge[1..].iter().map(|first| first + edges));
        self.edges.extend(tail.edges.into_iter().map(|edge| StoredEdge {
            from: StateId(edge.from.0 + states),
            to: StateId(edge.to.0 + states),
            label: match edge.label {
                StoredLabel::Text { start, end } => {
                    StoredLabel::Text { start: start + text, end: end + text }
                }
                StoredLabel::Set(index) => StoredLabel::Set(index + sets),
                label => label,
            },
            origin: edge.origin,
        }));
        self.text.push_str(&tail.text);
        self.sets.extend(tail.sets);
        self.range_count += tail.range_count;
    }

    /// A value of each of `items`, with a value of `separator` between any two.
    pub fn join<'a>(
        items: impl IntoIterator<Item = &'a Automaton>,
        separator: &'a Automaton,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        Automaton::concat(items.into_iter().flat_map(|item| [separator, item]).skip(1), limit)
    }

    /// Any number within `times` of values, one after another. Each is chosen on its own.
    ///
    /// With no upper bound this is a loop: `0..` is the Kleene star, and `1..` is the plus.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let laugh = Automaton::text("ha", Origin::default()).repeat(2.., SizeLimit::default())?;
    /// assert!(laugh.contains("hahaha") && !laugh.contains("ha"));
    /// # Ok::<(), ysc_automata::SizeError>(())
    /// ```
    #[doc(alias = "loop", alias = "star", alias = "plus", alias = "optional")]
    pub fn repeat(
        &self,
        times: impl RangeBounds<usize>,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        self.repeat_between(None, bounds(&times), limit)
    }

    /// Like [`Automaton::repeat`], with a value of `separator` between any two: the join of a list
    /// whose length is not known.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let [mark, comma] = ["?", ", "].map(|text| Automaton::text(text, Origin::default()));
    /// let marks = mark.repeat_joined(&comma, 1.., SizeLimit::default())?;
    /// assert!(marks.contains("?, ?, ?") && !marks.contains("?, "));
    /// # Ok::<(), ysc_automata::SizeError>(())
    /// ```
    pub fn repeat_joined(
        &self,
        separator: &Automaton,
        times: impl RangeBounds<usize>,
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        self.repeat_between(Some(separator), bounds(&times), limit)
    }

    fn repeat_between(
        &self,
        separator: Option<&Automaton>,
        (least, too_many): (usize, Option<usize>),
        limit: SizeLimit,
    ) -> Result<Automaton, SizeError> {
        if too_many.is_some_and(|too_many| too_many <= least) {
            return Ok(Automaton::nothing());
        }
        let mut budget = limit.copying_budget("repetition");
        let mut draft = Draft::new(&mut budget);
        if least == 0 {
            draft.accept(START);
        }
        let copies = too_many.map_or(least.max(1), |too_many| too_many - 1);
        let mut end = START;
        for count in 1..=copies {
            let entry = draft.add_state()?;
            draft.bridge(end, entry, separator.filter(|_| count > 1))?;
            end = draft.embed(entry, None, self)?;
            if count >= least {
                draft.accept(end);
            }
            if count == copies && too_many.is_none() {
                draft.bridge(end, entry, separator)?;
            }
        }
        Ok(draft.build())
    }
}

/// The first number of `range`, and the first that is past it.
pub(crate) fn bounds(range: &impl RangeBounds<usize>) -> (usize, Option<usize>) {
    let start = match range.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&before) => before.saturating_add(1),
        Bound::Unbounded => 0,
    };
    let end = match range.end_bound() {
        Bound::Included(&last) => last.checked_add(1),
        Bound::Excluded(&end) => Some(end),
        Bound::Unbounded => None,
    };
    (start, end)
}

impl Builder {
    /// Adds a copy of `automaton`, so that its values lead from `from` to `to`.
    ///
    /// No edge of the copy enters `from` or leaves `to`, unless they are the same, which makes a
    /// loop. Branches that go on from one state share all that came before, without a copy.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Builder, Origin};
    /// let mut builder = Builder::new();
    /// let (start, end) = (builder.start(), builder.add_state());
    /// builder.add_automaton(start, end, &Automaton::text("a", Origin::default()));
    /// builder.add_automaton(end, end, &Automaton::text(", b", Origin::default()));
    /// builder.accept(end);
    /// assert!(builder.build().contains("a, b, b"));
    /// ```
    pub fn add_automaton(&mut self, from: StateId, to: StateId, automaton: &Automaton) {
        self.embed(from, Some(to), automaton);
    }

    /// Gives the state where the copy ends. Without `to`, that is a new state, and the last.
    pub(crate) fn embed(
        &mut self,
        from: StateId,
        to: Option<StateId>,
        part: &Automaton,
    ) -> StateId {
        let returns_to_start = part.edges.iter().any(|edge| edge.to == START);
        let renamed: Vec<_> = (part.states())
            .map(|state| match state {
                START if !returns_to_start => Some(from),
                _ if part.is_accepting(state) && part.edges(state).len() == 0 => None,
                _ => Some(self.add_state()),
            })
            .collect();
        let to = to.unwrap_or_else(|| self.add_state());
        let rename = |state: StateId| renamed[state.index()].unwrap_or(to);
        if returns_to_start {
            self.add_edge(from, rename(START), Label::Empty, Origin::default());
        }
        for state in part.states() {
            for edge in part.edges(state) {
                self.add_edge(rename(state), rename(edge.to), edge.label, edge.origin);
            }
            if part.is_accepting(state) && renamed[state.index()].is_some() {
                self.add_edge(rename(state), to, Label::Empty, Origin::default());
            }
        }
        to
    }
}
