//! One step of the subset construction: from a set of positions to the sets after each symbol.
//! A hole is a symbol of its own, and positions that read the same text go through it at once.

use crate::classes::classes;
use crate::limit::Budget;
use crate::position::{Cursor, Position, common_prefix};
use crate::{Automaton, CharSet, Label, SizeError};

/// Steps sets of positions, and only to states that some value passes.
#[derive(Clone, Debug)]
pub(crate) struct Stepper<'a> {
    automaton: &'a Automaton,
    useful: Vec<bool>,
    /// For each state, the number of the last search that reached it. Searches count from 1.
    reached_by: Vec<usize>,
    searches: usize,
}

/// A way to go on from a set of positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub(crate) cursor: Cursor,
    /// The index of the first position whose empty edges lead to the cursor.
    pub(crate) source: usize,
}

/// All that a set of positions leads to without reading.
#[derive(Default)]
pub(crate) struct Front {
    pub(crate) exits: Vec<Exit>,
    /// The index of the first position from which the value can end.
    pub(crate) accepted_from: Option<usize>,
    /// Whether two paths reach one state, or both end the value.
    pub(crate) paths_meet: bool,
}

/// Symbols that lead to the same set of positions.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// What the first symbol may be. `None` is the hole.
    pub(crate) chars: Option<CharSet>,
    /// How much is read of each exit that is in a run.
    pub(crate) bytes: usize,
    /// Sorted.
    pub(crate) next: Vec<Position>,
    /// For each of `next`, the first exit that leads there.
    pub(crate) exits: Vec<Exit>,
    /// Whether two exits lead to one position.
    pub(crate) paths_meet: bool,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(automaton: &'a Automaton) -> Stepper<'a> {
        let reached_by = vec![0; automaton.state_count()];
        Stepper { automaton, useful: automaton.useful_states(), reached_by, searches: 0 }
    }

    pub(crate) fn front(
        &mut self,
        positions: &[Position],
        budget: &mut Budget,
    ) -> Result<Front, SizeError> {
        let mut front = Front::default();
        let mut pending = Vec::new();
        self.searches += 1;
        for (source, &position) in positions.iter().enumerate() {
            match position {
                Position::State(state) => pending.push(state),
                Position::Within(cursor) => front.exits.push(Exit { cursor, source }),
            }
            while let Some(state) = pending.pop() {
                let search = std::mem::replace(&mut self.reached_by[state.index()], self.searches);
                if search == self.searches {
                    front.paths_meet = true;
                    continue;
                }
                if self.automaton.is_accepting(state) {
                    front.paths_meet |= front.accepted_from.is_some();
                    front.accepted_from.get_or_insert(source);
                }
                let edges = self.automaton.edges(state);
                budget.spend(edges.len())?;
                for edge in edges.filter(|edge| self.useful[edge.to.index()]) {
                    match edge.label {
                        Label::Empty => pending.push(edge.to),
                        _ => front.exits.push(Exit { cursor: Cursor::new(edge.id), source }),
                    }
                }
            }
        }
        Ok(front)
    }

    /// The steps from `front`, which are disjoint: by first character, and the hole last.
    pub(crate) fn steps(&self, front: &Front, budget: &mut Budget) -> Result<Vec<Step>, SizeError> {
        let labels = front.exits.iter().map(|exit| self.automaton.rest(exit.cursor));
        let mut steps = Vec::new();
        for class in classes(labels, budget)? {
            let exits: Vec<_> = class.members.iter().map(|&member| front.exits[member]).collect();
            let one_char = class.chars.as_ref().and_then(CharSet::first).map(char::len_utf8);
            let bytes = self.shared_run(&exits, budget)?.or(one_char).unwrap_or(0);
            let advance = |exit: &Exit| (self.automaton.advance(exit.cursor, bytes), *exit);
            let mut moves: Vec<_> = exits.iter().map(advance).collect();
            moves.sort_by_key(|&(next, _)| next);
            moves.dedup_by_key(|&mut (next, _)| next);
            let paths_meet = moves.len() < exits.len();
            let (next, exits) = moves.into_iter().unzip();
            steps.push(Step { chars: class.chars, bytes, next, exits, paths_meet });
        }
        Ok(steps)
    }

    /// If all `exits` are in runs, the number of bytes on which they agree.
    fn shared_run(&self, exits: &[Exit], budget: &mut Budget) -> Result<Option<usize>, SizeError> {
        let run = |exit: &Exit| match self.automaton.rest(exit.cursor) {
            Label::Text(run) => Some(run),
            _ => None,
        };
        let Some(runs) = exits.iter().map(run).collect::<Option<Vec<_>>>() else { return Ok(None) };
        // Two long runs that are alike must not be compared to their ends, again and again, while
        // a third differs at once. So the stretch that is compared grows by doubling.
        let mut window = 16;
        loop {
            let first = &runs[0][..runs[0].ceil_char_boundary(window)];
            let shared = runs[1..].iter().fold(first, |shared, run| common_prefix(shared, run));
            if shared.len() < window {
                budget.spend(shared.len() * (runs.len() - 1))?;
                return Ok(Some(shared.len()));
            }
            window *= 2;
        }
    }
}
