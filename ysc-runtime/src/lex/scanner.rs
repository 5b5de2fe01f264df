//! Cuts text into tokens by longest match, in time linear in the text however far the lexer must back up.

use std::ops::Range;

use super::dfa::{ByteDfa, Plain, Run};
use crate::limits::MAX_LENGTH;
use crate::tables::{DEAD, LexAction, Lexer, ModeChange, Outcome};
use crate::{Language, LimitError, TokenKind};

/// Backing up by more than this many bytes is remembered, so that it is not repeated.
pub(crate) const FAR: usize = 32;

/// A token of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// Its kind.
    pub kind: TokenKind,
    /// Which conversion makes its payload.
    pub tag: u16,
    /// Its first byte.
    pub start: u32,
    /// The byte after its last.
    pub end: u32,
}

impl Lexeme {
    /// Its bytes.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A token, or text that the lexer drops.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// A token.
    Token(Lexeme),
    /// These bytes are skipped.
    Skipped(Range<usize>),
}

/// The lexer at some place in a text. After the last token it gives [`TokenKind::END`] for ever.
#[derive(Clone)]
pub struct Scanner<'l, 't> {
    lexer: &'l Lexer,
    dfa: &'l ByteDfa,
    text: &'t str,
    at: usize,
    mode: u16,
    /// The start state of the mode.
    start_state: u16,
    /// The suspended modes, each with the bytes of the match that left it.
    suspended: Vec<(u16, Range<u32>)>,
    /// The match that last left the first mode for good.
    entered: Range<u32>,
    /// States that are known not to accept anywhere after `at` (Reps, "Maximal-munch tokenization in linear time").
    hopeless: Vec<u16>,
    ended: bool,
}

impl<'l, 't> Scanner<'l, 't> {
    /// The lexer of `language` at the start of `text`.
    pub fn new(language: &'l Language, text: &'t str) -> Result<Self, LimitError> {
        let parts = language.tables().lexer.as_ref().zip(language.dfa());
        let (lexer, dfa) = parts.ok_or(LimitError::NoLexer)?;
        if text.len() > MAX_LENGTH {
            return Err(LimitError::Size);
        }
        Ok(Scanner {
            lexer,
            dfa,
            text,
            at: 0,
            mode: 0,
            start_state: lexer.modes[0].start,
            suspended: Vec::new(),
            entered: 0..0,
            hopeless: Vec::new(),
            ended: false,
        })
    }

    /// The next token.
    #[inline(always)]
    pub fn next_token(&mut self) -> Lexeme {
        loop {
            if let Piece::Token(token) = self.next_piece() {
                return token;
            }
        }
    }

    /// The next token or skipped stretch. Together they cover the text.
    #[inline(always)]
    pub fn next_piece(&mut self) -> Piece {
        let start = self.at;
        if self.hopeless.is_empty() {
            match self.dfa.run_plain(self.text.as_bytes(), start, self.start_state) {
                Some((Plain::Token { kind, tag }, end)) => {
                    self.at = end;
                    let (start, end) = (start as u32, end as u32);
                    return Piece::Token(Lexeme { kind: TokenKind(kind), tag, start, end });
                }
                Some((Plain::Skip, end)) => {
                    self.at = end;
                    return Piece::Skipped(start..end);
                }
                _ => {}
            }
        }
        self.next_piece_in_full()
    }

    #[inline(never)]
    fn next_piece_in_full(&mut self) -> Piece {
        let start = self.at;
        loop {
            let outcome = if self.at == self.text.len() {
                self.end_of_input(start)
            } else {
                self.next_match()
            };
            let (kind, tag) = match outcome {
                Outcome::Token { kind, tag } => (TokenKind(kind), tag),
                Outcome::Invalid => (TokenKind::INVALID, 0),
                Outcome::Skip => return Piece::Skipped(start..self.at),
                Outcome::More => continue,
            };
            return Piece::Token(Lexeme { kind, tag, start: start as u32, end: self.at as u32 });
        }
    }

    #[inline(always)]
    fn next_match(&mut self) -> Outcome {
        let start = self.at;
        let action = if self.hopeless.is_empty() {
            let run = self.dfa.run(self.lexer, self.text, start, self.start_state);
            match self.dfa.accept(run.accepted) {
                Some(action) if run.reached == run.end && run.state == DEAD => {
                    self.at = run.end;
                    action
                }
                _ => self.back_up(run),
            }
        } else {
            let run = self.run_with_hopeless_states();
            self.back_up(run)
        };
        if action.mode != ModeChange::Stay {
            self.change_mode(action.mode, start as u32..self.at as u32);
        }
        action.outcome
    }

    #[inline(never)]
    fn back_up(&mut self, run: Run) -> LexAction {
        if let Some(action) = self.lexer.at_end(run.state) {
            self.at = self.text.len();
            return action;
        }
        let Some(action) = self.dfa.accept(run.accepted) else {
            self.hopeless.clear();
            self.at = self.text.ceil_char_boundary(self.at + 1);
            return LexAction { outcome: Outcome::Invalid, mode: ModeChange::Stay };
        };
        let had_hopeless = !self.hopeless.is_empty();
        if had_hopeless {
            for c in self.text[self.at..run.end].chars() {
                step_all(self.lexer, &mut self.hopeless, self.dfa.class(self.lexer, c));
            }
        }
        if run.reached > run.end + FAR {
            self.hopeless.push(run.accepted);
        }
        self.at = run.end;
        action
    }

    #[cold]
    fn run_with_hopeless_states(&self) -> Run {
        let mut hopeless = self.hopeless.clone();
        let mut run =
            Run { accepted: DEAD, end: self.at, state: self.start_state, reached: self.at };
        for c in self.text[self.at..].chars() {
            let class = self.dfa.class(self.lexer, c);
            step_all(self.lexer, &mut hopeless, class);
            run.state = self.lexer.step(run.state, class);
            if run.state == DEAD || hopeless.contains(&run.state) {
                return Run { state: DEAD, ..run };
            }
            run.reached += c.len_utf8();
            if self.dfa.accept(run.state).is_some() {
                (run.accepted, run.end) = (run.state, run.reached);
            }
        }
        run
    }

    #[inline(never)]
    fn change_mode(&mut self, change: ModeChange, place: Range<u32>) {
        match change {
            ModeChange::Stay => {}
            ModeChange::Enter(mode) => {
                if std::mem::replace(&mut self.mode, mode) == 0 {
                    self.entered = place;
                }
            }
            ModeChange::Push(mode) => {
                self.suspended.push((std::mem::replace(&mut self.mode, mode), place));
            }
            ModeChange::Pop => self.mode = self.suspended.pop().map_or(0, |(mode, _)| mode),
        }
        self.start_state = self.lexer.modes[self.mode as usize].start;
    }

    #[inline(never)]
    fn end_of_input(&mut self, token_start: usize) -> Outcome {
        let end = Outcome::Token { kind: TokenKind::END.0, tag: 0 };
        if std::mem::replace(&mut self.ended, true) {
            return end;
        }
        let inside_token = token_start < self.at;
        match self.lexer.outcome_at_end(self.mode, inside_token) {
            Outcome::Skip if !inside_token => end,
            outcome => outcome,
        }
    }

    /// If the input has ended outside the first mode, the match that opened what was not closed.
    pub(crate) fn unclosed(&self) -> Option<Range<usize>> {
        let place = self.suspended.last().map_or(&self.entered, |(_, place)| place);
        (self.ended && self.mode != 0).then_some(place.start as usize..place.end as usize)
    }

    /// Where a match from `start` in the current mode gets stuck.
    pub(crate) fn reach(&self, start: usize) -> usize {
        self.dfa.run(self.lexer, self.text, start, self.start_state).reached
    }

    /// The whole text.
    pub fn text(&self) -> &'t str {
        self.text
    }
}

fn step_all(lexer: &Lexer, states: &mut Vec<u16>, class: u16) {
    states.retain_mut(|state| {
        *state = lexer.step(*state, class);
        *state != DEAD
    });
    states.sort_unstable();
    states.dedup();
}
