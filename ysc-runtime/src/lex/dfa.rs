//! The lexer's DFA on bytes. Longer characters are decoded only in a state that tells them apart.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::cutter::Cutter;
use crate::tables::{DEAD, LexAction, Lexer};

/// In place of a state: the character must be decoded.
const WIDE: u16 = u16::MAX;
/// Modes may share their states, and cutters do not. Past this many cells, further modes get none.
const MOST_CELLS: usize = 1 << 24;

struct State {
    accept: Option<LexAction>,
    /// Nothing can follow, not even `eof`, so the next byte need not be read.
    is_last: bool,
    /// Where all characters beyond ASCII lead, if they agree.
    wide_target: Option<u16>,
}

pub(crate) struct ByteDfa {
    states: Vec<State>,
    /// Beyond ASCII, a number that is no class.
    classes: [u32; 256],
    /// For each mode.
    cutters: Vec<OnceLock<Cutter>>,
    cells: AtomicUsize,
}

/// How far the DFA got from some place in a text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// The last accepting state, or [`DEAD`].
    pub(crate) accepted: u16,
    /// Where it was in that state.
    pub(crate) end: usize,
    /// Its state at the end of the text, or [`DEAD`].
    pub(crate) state: u16,
    /// Where it stopped.
    pub(crate) reached: usize,
}

impl ByteDfa {
    pub(crate) fn new(lexer: &Lexer) -> ByteDfa {
        let class =
            |byte| if byte < 0x80 { lexer.class(byte as u8 as char).into() } else { u32::MAX };
        let wide_classes = wide_classes(lexer);
        let rows = (0..).zip(lexer.transitions.chunks(lexer.class_count));
        let states = rows.map(|(state, row)| {
            let mut wide = wide_classes.iter().map(|&class| row[class]);
            let wide_target = wide.next().filter(|&first| wide.all(|target| target == first));
            let accept = lexer.accept(state);
            let ends = accept.is_some() && lexer.at_end(state).is_none();
            let is_last = state == DEAD || ends && row.iter().all(|&target| target == DEAD);
            State { accept, is_last, wide_target }
        });
        ByteDfa {
            states: states.collect(),
            classes: std::array::from_fn(class),
            cutters: lexer.modes.iter().map(|_| OnceLock::new()).collect(),
            cells: AtomicUsize::new(0),
        }
    }

    pub(super) fn cutter(&self, lexer: &Lexer, mode: u16) -> &Cutter {
        self.cutters[mode as usize].get_or_init(|| {
            if self.cells.load(Ordering::Relaxed) > MOST_CELLS {
                return Cutter::idle();
            }
            let cutter = Cutter::new(lexer, self, lexer.modes[mode as usize].start);
            self.cells.fetch_add(cutter.size(), Ordering::Relaxed);
            cutter
        })
    }

    #[inline]
    pub(crate) fn class(&self, lexer: &Lexer, c: char) -> u16 {
        if c.is_ascii() { self.classes[c as usize] as u16 } else { lexer.class(c) }
    }

    pub(super) fn wide_target(&self, state: u16) -> Option<u16> {
        self.states[state as usize].wide_target
    }

    #[inline(always)]
    pub(crate) fn accept(&self, state: u16) -> Option<LexAction> {
        self.states[state as usize].accept
    }

    /// Runs from `state` at `start` until the DFA dies or the text ends. `state` itself does not count as accepted.
    #[inline(always)]
    pub(crate) fn run(&self, lexer: &Lexer, text: &str, start: usize, mut state: u16) -> Run {
        let bytes = text.as_bytes();
        let (mut accepted, mut end, mut at) = (DEAD, start, start);
        let targets = |state: u16| {
            let row = &lexer.transitions[state as usize * lexer.class_count..][..lexer.class_count];
            let wide =
                self.wide_target(state).filter(|&to| to == state || to == DEAD).unwrap_or(WIDE);
            move |byte: u8| row.get(self.classes[byte as usize] as usize).map_or(wide, |&to| to)
        };
        let mut target = targets(state);
        while at < bytes.len() {
            let (next, width) = match target(bytes[at]) {
                WIDE => wide_step(lexer, state, &text[at..]),
                next => (next, 1),
            };
            if next == DEAD {
                return Run { accepted, end, state: DEAD, reached: at };
            }
            (state, target, at) = (next, targets(next), at + width);
            let facts = &self.states[state as usize];
            if facts.is_last {
                return Run { accepted: state, end: at, state: DEAD, reached: at };
            }
            // The loads of this loop do not wait for each other, which makes names, spaces and strings quick.
            while at < bytes.len() && target(bytes[at]) == state {
                at += 1;
            }
            if facts.accept.is_some() {
                (accepted, end) = (state, at);
            }
        }
        Run { accepted, end, state, reached: at }
    }
}

/// The classes that have a character beyond ASCII.
fn wide_classes(lexer: &Lexer) -> Vec<usize> {
    let first = lexer.class_starts.partition_point(|start| start.0 <= 0x80) - 1;
    let mut classes: Vec<_> = lexer.class_starts[first..].iter().map(|s| s.1.into()).collect();
    classes.sort_unstable();
    classes.dedup();
    classes
}

#[inline(never)]
fn wide_step(lexer: &Lexer, state: u16, rest: &str) -> (u16, usize) {
    rest.chars().next().map_or((DEAD, 0), |c| (lexer.step(state, lexer.class(c)), c.len_utf8()))
}
