//! Lists values, shortest first and each once. The search runs over prefixes and knows how far
//! each is from an end, so it never enters a branch before it is due.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::{FusedIterator, successors};
use std::sync::Arc;

use crate::draft::START;
use crate::limit::Budget;
use crate::position::{Cursor, Position};
use crate::subset::{Step, Stepper};
use crate::value::Stretch;
use crate::{Automaton, CharSet, EdgeId, Label, Value};

impl Automaton {
    /// A value with the fewest characters, where a hole counts as one. `None` if there is no value.
    ///
    /// A set gives its [sample](CharSet::sample).
    pub fn shortest_value(&self) -> Option<Value> {
        let ways = self.ways_out();
        let first = ways[START.index()]?.edge;
        let path = successors(first, |&id| ways[self.edge(id).to.index()]?.edge).map(|id| {
            let label = self.edge(id).label;
            let choice = if let Label::Set(set) = label { set.sample() } else { None };
            Stretch { cursor: Cursor::new(id), bytes: label.size(), choice }
        });
        Some(Value::along(self, path))
    }

    /// All values, lazily: shortest first, each once, with the origins of one of its paths.
    ///
    /// A hole is a symbol of its own and counts as one character. A loop makes the list endless.
    ///
    /// ```
    /// # use ysc_automata::Automaton;
    /// let lists = Automaton::from_notation(r#"[ab] ("," ?)*"#)?;
    /// let first: Vec<_> = lists.values().take(4).map(|value| value.to_string()).collect();
    /// assert_eq!(first[..2], ["a", "b"]);
    /// assert!(first.contains(&"a,…".to_string()));
    /// # Ok::<(), ysc_automata::NotationError>(())
    /// ```
    pub fn values(&self) -> Values<'_> {
        let (stepper, ways) = (Stepper::new(self), self.ways_out());
        let mut values =
            Values { automaton: self, stepper, ways, prefixes: Vec::new(), due: BinaryHeap::new() };
        let next = vec![Position::State(START)];
        let step = Step { chars: None, bytes: 0, next, exits: Vec::new(), paths_meet: false };
        values.push(Prefix { parent: None, step: Arc::new(step), choice: None, length: 0 });
        values
    }

    /// For each state, the shortest way to the end of a value, by Dijkstra's algorithm.
    fn ways_out(&self) -> Vec<Option<Way>> {
        let mut entering = vec![Vec::new(); self.state_count()];
        self.all_edges().for_each(|edge| entering[edge.to.index()].push(edge.id));
        let ends = self.states().filter(|&state| self.is_accepting(state));
        let mut pending: BinaryHeap<_> = ends.map(|end| Reverse((0, None, end))).collect();
        let mut ways = vec![None; self.state_count()];
        while let Some(Reverse((length, edge, state))) = pending.pop() {
            if ways[state.index()].is_none() {
                ways[state.index()] = Some(Way { length, edge });
                pending.extend(entering[state.index()].iter().map(|&id| {
                    let edge = self.edge(id);
                    Reverse((length + edge.label.length(), Some(id), edge.from))
                }));
            }
        }
        ways
    }
}

#[derive(Clone, Copy, Debug)]
struct Way {
    length: usize,
    /// Its first edge.
    edge: Option<EdgeId>,
}

/// The start of some values: its parent and one step more.
#[derive(Clone, Debug)]
struct Prefix {
    parent: Option<usize>,
    step: Arc<Step>,
    /// Which of the step's characters.
    choice: Option<char>,
    length: usize,
}

/// The iterator of [`Automaton::values`]. Its memory grows with the values that it has given.
#[derive(Clone, Debug)]
pub struct Values<'a> {
    automaton: &'a Automaton,
    stepper: Stepper<'a>,
    ways: Vec<Option<Way>>,
    prefixes: Vec<Prefix>,
    /// Prefixes by their shortest value. Of equals the newest comes first, which finishes one value
    /// before the next is begun.
    due: BinaryHeap<(Reverse<usize>, usize)>,
}

impl Values<'_> {
    fn push(&mut self, prefix: Prefix) {
        let rest = |&position: &Position| {
            let (ahead, state) = match position {
                Position::State(state) => (0, state),
                Position::Within(cursor) => {
                    (self.automaton.rest(cursor).length(), self.automaton.edge(cursor.edge).to)
                }
            };
            Some(ahead + self.ways[state.index()]?.length)
        };
        if let Some(rest) = prefix.step.next.iter().filter_map(rest).min() {
            self.due.push((Reverse(prefix.length + rest), self.prefixes.len()));
            self.prefixes.push(prefix);
        }
    }

    /// The value that ends at position number `source` of the prefix `index`.
    fn value(&self, mut index: usize, mut source: usize) -> Value {
        let mut path = Vec::new();
        while let Prefix { parent: Some(parent), step, choice, .. } = &self.prefixes[index] {
            let exit = step.exits[source];
            path.push(Stretch { cursor: exit.cursor, bytes: step.bytes, choice: *choice });
            (index, source) = (*parent, exit.source);
        }
        Value::along(self.automaton, path.into_iter().rev())
    }
}

impl Iterator for Values<'_> {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let budget = &mut Budget::unlimited();
        loop {
            let (_, index) = self.due.pop()?;
            let prefix = self.prefixes[index].clone();
            let chars = prefix.step.chars.as_ref();
            if let choice @ Some(_) = prefix.choice.and_then(|c| chars?.next_after(c)) {
                self.push(Prefix { choice, ..prefix.clone() });
            }
            let front = self.stepper.front(&prefix.step.next, budget).ok()?;
            for step in self.stepper.steps(&front, budget).ok()?.into_iter().rev() {
                let length = match self.automaton.rest(step.exits[0].cursor) {
                    Label::Text(run) => prefix.length + run[..step.bytes].chars().count(),
                    _ => prefix.length + 1,
                };
                let choice = step.chars.as_ref().and_then(CharSet::first);
                self.push(Prefix { parent: Some(index), step: Arc::new(step), choice, length });
            }
            if let Some(source) = front.accepted_from {
                return Some(self.value(index, source));
            }
        }
    }
}

impl FusedIterator for Values<'_> {}
