//! Finite transducers. Inside, every arc reads at most one symbol and writes at most one.

mod apply;
mod compose;

use std::borrow::Cow;

use crate::draft::START;
use crate::limit::{Budget, ITEM_STEPS};
use crate::{CharSet, Label, SizeError, StateId};

/// What an edge of a [`Transducer`] writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output<'a> {
    /// Nothing.
    Empty,
    /// What the edge reads, with its origins.
    Copy,
    /// Text. It comes from the origin of the last symbol read, or from the default origin if
    /// there is none yet.
    Text(&'a str),
    /// A hole, with the origin that text would have.
    Hole,
    /// A mark, such as the end of a token. See [`Automaton::mark`](crate::Automaton::mark).
    Mark(u32),
}

/// An automaton that writes as it reads, and so relates strings to strings. It need not be
/// deterministic: a path that guesses wrongly just ends without accepting.
///
/// If it has an edge that reads [`Label::Hole`], a hole is a symbol like any other, which only
/// such edges read. If it has none, a hole takes it to any state that some text would, and a hole
/// is written for all the text and marks on the way. That gives a superset.
///
/// ```
/// # use ysc_automata::{Automaton, CharSet, Label, Output, SizeLimit, Transducer};
/// let mut quoting = Transducer::new();
/// let state = quoting.start();
/// let plain = CharSet::new(['\''..='\'']).complement();
/// quoting.add_edge(state, state, Label::Set(&plain), Output::Copy);
/// quoting.add_edge(state, state, Label::Text("'"), Output::Text("''"));
/// quoting.accept(state);
///
/// let names = Automaton::from_notation(r#"{"O'", "Mc"} "Neil""#)?;
/// let quoted = quoting.apply(&names, SizeLimit::default())?;
/// assert!(quoted.contains("O''Neil") && quoted.contains("McNeil"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    states: Vec<State>,
    reads_holes: bool,
}

#[derive(Clone, Debug, Default)]
struct State {
    accepts: bool,
    /// The arcs that read nothing.
    free: Vec<(Write, StateId)>,
    reading: Vec<(Read, Write, StateId)>,
}

#[derive(Clone, Debug)]
enum Read {
    Set(CharSet),
    Hole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Write {
    Nothing,
    /// Only on an arc that reads a set.
    Copy,
    Char(char),
    Hole,
    Mark(u32),
}

impl Read {
    fn label(&self) -> Label<'_> {
        match self {
            Read::Set(set) => Label::Set(set),
            Read::Hole => Label::Hole,
        }
    }
}

impl Default for Transducer {
    fn default() -> Transducer {
        Transducer::new()
    }
}

impl Transducer {
    /// A transducer with one state, the start.
    pub fn new() -> Transducer {
        Transducer { states: vec![State::default()], reads_holes: false }
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        START
    }

    /// Adds a state.
    pub fn add_state(&mut self) -> StateId {
        self.states.push(State::default());
        StateId(self.states.len() as u32 - 1)
    }

    /// Lets the input end at `state`.
    pub fn accept(&mut self, state: StateId) {
        self.states[state.index()].accepts = true;
    }

    /// Adds an edge that reads `input` and then writes `output`.
    pub fn add_edge(&mut self, from: StateId, to: StateId, input: Label<'_>, output: Output<'_>) {
        let reads = match input {
            Label::Empty => Vec::new(),
            Label::Text(run) => run.chars().map(|c| Read::Set(CharSet::new([c..=c]))).collect(),
            Label::Set(set) if set.is_empty() => return,
            Label::Set(set) => vec![Read::Set(set.clone())],
            Label::Hole => vec![Read::Hole],
        };
        let silent = reads.len().saturating_sub(1);
        let mut writes = vec![Write::Nothing; silent];
        match output {
            Output::Empty => {}
            Output::Copy if input == Label::Hole => writes.push(Write::Hole),
            Output::Copy => writes = vec![Write::Copy; reads.len()],
            Output::Text(text) => writes.extend(text.chars().map(Write::Char)),
            Output::Hole => writes.push(Write::Hole),
            Output::Mark(mark) => writes.push(Write::Mark(mark)),
        }
        writes.resize(writes.len().max(silent + 1), Write::Nothing);
        let (mut state, mut reads) = (from, reads.into_iter());
        for (index, &write) in writes.iter().enumerate() {
            let next = if index + 1 == writes.len() { to } else { self.add_state() };
            self.add_arc(state, next, reads.next(), write);
            state = next;
        }
    }

    pub(crate) fn add_state_within(&mut self, budget: &mut Budget) -> Result<StateId, SizeError> {
        budget.spend_on_item()?;
        Ok(self.add_state())
    }

    fn add_arc(&mut self, from: StateId, to: StateId, read: Option<Read>, write: Write) {
        self.reads_holes |= matches!(read, Some(Read::Hole));
        let state = &mut self.states[from.index()];
        match read {
            Some(read) => state.reading.push((read, write, to)),
            None => state.free.push((write, to)),
        }
    }

    fn size(&self) -> usize {
        let arcs = self.states.iter().flat_map(State::arcs);
        let steps = arcs.map(|(read, ..)| ITEM_STEPS + read.map_or(0, |read| read.label().size()));
        ITEM_STEPS * self.states.len() + steps.sum::<usize>()
    }

    /// Spells out what holes do by default, if any can come: they lead into a silent copy of the
    /// transducer, which can be left at any state.
    fn ready_for(&self, holes: bool) -> Cow<'_, Transducer> {
        if self.reads_holes || !holes {
            return Cow::Borrowed(self);
        }
        let silent = |state: StateId| StateId(state.0 + self.states.len() as u32);
        let mut ready = self.clone();
        ready.states.resize(2 * self.states.len(), State::default());
        for (from, state) in (0..).map(StateId).zip(&self.states) {
            ready.add_arc(from, silent(from), Some(Read::Hole), Write::Hole);
            ready.add_arc(silent(from), from, None, Write::Nothing);
            for (.., to) in state.arcs().filter(|&(.., to)| to != from) {
                ready.add_arc(silent(from), silent(to), None, Write::Nothing);
            }
        }
        Cow::Owned(ready)
    }

    fn state(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }
}

impl State {
    fn arcs(&self) -> impl Iterator<Item = (Option<&Read>, Write, StateId)> {
        let free = self.free.iter().map(|&(write, to)| (None, write, to));
        free.chain(self.reading.iter().map(|(read, write, to)| (Some(read), *write, *to)))
    }
}
