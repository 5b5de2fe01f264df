//! The lexer's DFA laid out for speed: a row of 256 targets for each state, so that ASCII needs no class lookup.

use crate::tables::{DEAD, LexAction, Lexer, ModeChange, Outcome};

/// In a row: the byte begins a longer character, which is looked up by its class.
const WIDE: u16 = u16::MAX;

struct State {
    targets: [u16; 256],
    accept: Option<LexAction>,
    /// Nothing can follow, not even `eof`, so the next byte need not be read.
    is_last: bool,
    /// What it accepts, if that is a token or a skip and leaves the mode as it is.
    plain: Plain,
}

/// The commonest actions, in a form that is quick to tell apart.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Plain {
    Token { kind: u16, tag: u16 },
    Skip,
    Other,
}

pub(crate) struct ByteDfa {
    states: Vec<State>,
    ascii_classes: [u16; 128],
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
        let ascii_classes: [u16; 128] = std::array::from_fn(|byte| lexer.class(byte as u8 as char));
        let wide_classes = wide_classes(lexer);
        let rows = (0..).zip(lexer.transitions.chunks(lexer.class_count));
        let states = rows.map(|(state, row)| {
            // Where all longer characters stay in the state, or all end the match, their bytes need no decoding.
            let is_only = |target: &u16| wide_classes.iter().all(|&class| row[class] == *target);
            let mut targets = [[state, DEAD].into_iter().find(is_only).unwrap_or(WIDE); 256];
            for (target, &class) in targets.iter_mut().zip(&ascii_classes) {
                *target = row[class as usize];
            }
            let accept = lexer.accept(state);
            let ends = accept.is_some() && lexer.at_end(state).is_none();
            let is_last = state == DEAD || ends && row.iter().all(|&target| target == DEAD);
            let plain = match accept.map(|action| (action.outcome, action.mode)) {
                Some((Outcome::Token { kind, tag }, ModeChange::Stay)) => {
                    Plain::Token { kind, tag }
                }
                Some((Outcome::Skip, ModeChange::Stay)) => Plain::Skip,
                _ => Plain::Other,
            };
            State { targets, accept, is_last, plain }
        });
        ByteDfa { states: states.collect(), ascii_classes }
    }

    #[inline]
    pub(crate) fn class(&self, lexer: &Lexer, c: char) -> u16 {
        match self.ascii_classes.get(c as usize) {
            Some(&class) => class,
            None => lexer.class(c),
        }
    }

    #[inline(always)]
    pub(crate) fn accept(&self, state: u16) -> Option<LexAction> {
        self.states[state as usize].accept
    }

    /// The match from `state` at `at` and its end, if it needs no backing up, no decoding and no `eof`.
    #[inline(always)]
    pub(crate) fn run_plain(
        &self,
        bytes: &[u8],
        mut at: usize,
        state: u16,
    ) -> Option<(Plain, usize)> {
        let mut next = self.states.get(state as usize)?.targets[*bytes.get(at)? as usize];
        loop {
            let (state, row) = (next, self.states.get(next as usize)?);
            at += 1;
            if row.is_last {
                return Some((row.plain, at));
            }
            loop {
                next = row.targets[*bytes.get(at)? as usize];
                if next != state {
                    break;
                }
                at += 1;
            }
            if next == DEAD {
                return Some((row.plain, at));
            }
        }
    }

    /// Runs from `state` at `start` until the DFA dies or the text ends. `state` itself does not count as accepted.
    #[inline(always)]
    pub(crate) fn run(&self, lexer: &Lexer, text: &str, start: usize, mut state: u16) -> Run {
        let bytes = text.as_bytes();
        let (mut accepted, mut end, mut at) = (DEAD, start, start);
        let mut row = &self.states[state as usize];
        while at < bytes.len() {
            let (next, width) = match row.targets[bytes[at] as usize] {
                WIDE => wide_step(lexer, state, &text[at..]),
                next => (next, 1),
            };
            if next == DEAD {
                return Run { accepted, end, state: DEAD, reached: at };
            }
            (state, row, at) = (next, &self.states[next as usize], at + width);
            if row.is_last {
                return Run { accepted: state, end: at, state: DEAD, reached: at };
            }
            // The loads of this loop do not wait for each other, which makes names, spaces and strings quick.
            while at < bytes.len() && row.targets[bytes[at] as usize] == state {
                at += 1;
            }
            if row.accept.is_some() {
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
