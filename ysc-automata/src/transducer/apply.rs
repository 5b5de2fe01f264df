//! Runs a transducer over an automaton. Where it can only copy or only drop, a run of text passes
//! as one edge, at one step a character.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Read, Transducer, Write};
use crate::draft::{Draft, START, Worklist};
use crate::limit::Budget;
use crate::position::{Cursor, Position};
use crate::{Automaton, Label, Origin, SizeError, SizeLimit, StateId};

impl Transducer {
    /// All that it writes for the values of `input`. A value that it does not accept gives nothing.
    pub fn apply(&self, input: &Automaton, limit: SizeLimit) -> Result<Automaton, SizeError> {
        self.apply_within(input, &mut limit.budget("transduction", self.size() + input.size()))
    }

    pub(crate) fn apply_within(
        &self,
        input: &Automaton,
        budget: &mut Budget,
    ) -> Result<Automaton, SizeError> {
        let transducer = self.ready_for(input.has_holes());
        let start = Place::new(&transducer, Position::State(START), START, Origin::default());
        let mut run = Run {
            transducer: &transducer,
            input,
            places: Worklist::new(start),
            moves: FxHashMap::default(),
            draft: Draft::new(budget),
        };
        while let Some((place, from)) = run.places.pop() {
            run.leave(place, from)?;
        }
        Ok(run.draft.build().compact())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    position: Position,
    state: StateId,
    /// The origin of the last symbol read, while arcs that read nothing may be taken. They go before
    /// the input's empty edges, so that no path is made twice.
    last_read: Option<Origin>,
}

impl Place {
    fn new(transducer: &Transducer, position: Position, state: StateId, origin: Origin) -> Place {
        let last_read = (!transducer.state(state).free.is_empty()).then_some(origin);
        Place { position, state, last_read }
    }
}

type Moves = Rc<[(Write, StateId)]>;

struct Run<'a> {
    transducer: &'a Transducer,
    input: &'a Automaton,
    places: Worklist<Place>,
    /// By state, character, and the character after that.
    moves: FxHashMap<(StateId, char, Option<char>), Moves>,
    draft: Draft<'a>,
}

impl Run<'_> {
    fn leave(&mut self, place: Place, from: StateId) -> Result<(), SizeError> {
        let state = self.transducer.state(place.state);
        if let Some(origin) = place.last_read {
            for &(write, next) in &state.free {
                let to = self.state(place.position, next, origin)?;
                self.write(from, to, write, Label::Empty, origin)?;
            }
        }
        let input_state = match place.position {
            Position::Within(cursor) => return self.read(from, place.state, cursor),
            Position::State(input_state) => input_state,
        };
        if state.accepts && self.input.is_accepting(input_state) {
            self.draft.accept(from);
        }
        for edge in self.input.edges(input_state) {
            if edge.label == Label::Empty {
                let next = Place { position: Position::State(edge.to), last_read: None, ..place };
                let to = self.places.state(next, || self.draft.add_state())?;
                self.draft.add_edge(from, to, Label::Empty, edge.origin)?;
            } else {
                self.read(from, place.state, Cursor::new(edge.id))?;
            }
        }
        Ok(())
    }

    fn read(&mut self, from: StateId, state: StateId, cursor: Cursor) -> Result<(), SizeError> {
        let edge = self.input.edge(cursor.edge);
        self.draft.budget.spend(1)?;
        if let Label::Text(run) = edge.label {
            return self.read_run(from, state, cursor, run);
        }
        for (read, write, next) in &self.transducer.state(state).reading {
            self.draft.budget.spend(1 + read.label().size() + edge.label.size())?;
            let shared;
            let label = match (read, edge.label) {
                (Read::Hole, Label::Hole) => Label::Hole,
                (Read::Set(wanted), Label::Set(set)) => {
                    shared = set.intersection(wanted);
                    if shared.is_empty() {
                        continue;
                    }
                    Label::Set(&shared)
                }
                _ => continue,
            };
            let to = self.state(Position::State(edge.to), *next, edge.origin)?;
            self.write(from, to, *write, label, edge.origin)?;
        }
        Ok(())
    }

    fn read_run(
        &mut self,
        from: StateId,
        state: StateId,
        cursor: Cursor,
        run: &str,
    ) -> Result<(), SizeError> {
        let (start, origin) = (cursor.offset(), self.input.edge(cursor.edge).origin);
        let moves = self.moves(state, &run[start..])?;
        for &(write, mut next) in moves.iter() {
            let mut end = run.ceil_char_boundary(start + 1);
            while moves.len() == 1
                && matches!(write, Write::Copy | Write::Nothing)
                && self.transducer.state(next).free.is_empty()
                && let [(same, after)] = *self.moves(next, &run[end..])?
                && same == write
            {
                self.draft.budget.spend(1)?;
                (next, end) = (after, run.ceil_char_boundary(end + 1));
            }
            let last_read = origin.part(run.len(), run.floor_char_boundary(end - 1)..end);
            let to = self.state(self.input.advance(cursor, end - start), next, last_read)?;
            match write {
                Write::Copy => self.draft.add_part(from, to, run, origin, start..end)?,
                _ => self.write(from, to, write, Label::Empty, last_read)?,
            }
        }
        Ok(())
    }

    /// The arcs for the first character of `text`, but for guesses that the second refutes.
    fn moves(&mut self, state: StateId, text: &str) -> Result<Moves, SizeError> {
        let mut chars = text.chars();
        let Some(first) = chars.next() else { return Ok(Moves::default()) };
        let second = chars.next();
        if let Some(known) = self.moves.get(&(state, first, second)) {
            return Ok(Rc::clone(known));
        }
        let arcs = &self.transducer.state(state).reading;
        self.draft.budget.spend(2 + arcs.len())?;
        let mut moves = Vec::new();
        for &(_, write, to) in arcs.iter().filter(|(read, ..)| read.label().starts_with(first)) {
            let next = self.transducer.state(to);
            self.draft.budget.spend(next.reading.len())?;
            let reads = |c| next.reading.iter().any(|(read, ..)| read.label().starts_with(c));
            if !next.free.is_empty() || second.is_none_or(reads) {
                moves.push((write, to));
            }
        }
        Ok(Rc::clone(self.moves.entry((state, first, second)).or_insert(moves.into())))
    }

    fn state(
        &mut self,
        position: Position,
        state: StateId,
        last_read: Origin,
    ) -> Result<StateId, SizeError> {
        let place = Place::new(self.transducer, position, state, last_read);
        self.places.state(place, || self.draft.add_state())
    }

    fn write(
        &mut self,
        from: StateId,
        to: StateId,
        write: Write,
        read: Label<'_>,
        origin: Origin,
    ) -> Result<(), SizeError> {
        let mut buffer = [0; 4];
        let label = match write {
            Write::Nothing => Label::Empty,
            Write::Copy => read,
            Write::Char(c) => Label::Text(c.encode_utf8(&mut buffer)),
            Write::Hole => Label::Hole,
            Write::Mark(mark) => return self.draft.add_mark(from, to, mark, origin),
        };
        self.draft.add_edge(from, to, label, origin)
    }
}
