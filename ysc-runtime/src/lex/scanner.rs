//! Cuts text into tokens by longest match, in time linear in the text however far the lexer must back up.

use std::ops::Range;

use super::cutter::{Cut, Cutter, STOP};
use super::dfa::{ByteDfa, Run};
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

/// All that it takes to read on while tokens are plain. A loop can keep it in registers.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'l, 't> {
    /// That of the mode.
    cutter: &'l Cutter,
    bytes: &'t [u8],
    at: usize,
    /// The cutter's state after the byte there.
    state: u32,
}

impl Cursor<'_, '_> {
    /// The next token, unless that needs the whole scanner. Skipped text is passed over either way.
    #[inline(always)]
    pub(crate) fn next_token(&mut self) -> Option<Lexeme> {
        loop {
            let Cut { token, end, next } = self.cutter.cut(self.bytes, self.at, self.state)?;
            let start = std::mem::replace(&mut self.at, end);
            self.state = next;
            if let Some((kind, tag)) = token {
                return Some(Lexeme {
                    kind: TokenKind(kind),
                    tag,
                    start: start as u32,
                    end: end as u32,
                });
            }
        }
    }
}

/// The lexer at some place in a text. After the last token it gives [`TokenKind::END`] for ever.
#[derive(Clone)]
pub struct Scanner<'l, 't> {
    lexer: &'l Lexer,
    dfa: &'l ByteDfa,
    pub(crate) cursor: Cursor<'l, 't>,
    text: &'t str,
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
        let (cutter, bytes) = (dfa.cutter(lexer, 0), text.as_bytes());
        let state = bytes.first().map_or(STOP, |&byte| cutter.first(byte));
        Ok(Scanner {
            lexer,
            dfa,
            cursor: Cursor { cutter, bytes, at: 0, state },
            text,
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
        let mut cursor = self.cursor;
        let token = cursor.next_token();
        (self.cursor.at, self.cursor.state) = (cursor.at, cursor.state);
        token.unwrap_or_else(|| self.next_token_by_pieces())
    }

    #[cold]
    #[inline(never)]
    fn next_token_by_pieces(&mut self) -> Lexeme {
        let mut piece = self.next_piece_alone();
        loop {
            match piece {
                Piece::Token(token) => return token,
                Piece::Skipped(_) => piece = self.next_piece(),
            }
        }
    }

    /// The next token or skipped stretch. Together they cover the text.
    pub fn next_piece(&mut self) -> Piece {
        let Cursor { cutter, bytes, at, state } = self.cursor;
        let Some(Cut { token, end, next }) = cutter.cut(bytes, at, state) else {
            return self.next_piece_alone();
        };
        (self.cursor.at, self.cursor.state) = (end, next);
        token.map_or(Piece::Skipped(at..end), |(kind, tag)| {
            Piece::Token(Lexeme { kind: TokenKind(kind), tag, start: at as u32, end: end as u32 })
        })
    }

    /// A view of the tokens to come.
    pub(crate) fn ahead(&self) -> Ahead<'_, 'l, 't> {
        Ahead { scanner: self, cursor: self.cursor, copy: None }
    }

    /// A piece at which the cutter stops.
    fn next_piece_alone(&mut self) -> Piece {
        let piece = self.next_piece_in_full();
        let Cursor { cutter, bytes, at, .. } = self.cursor;
        let byte = bytes.get(at).filter(|_| self.hopeless.is_empty());
        self.cursor.state = byte.map_or(STOP, |&byte| cutter.first(byte));
        piece
    }

    fn next_piece_in_full(&mut self) -> Piece {
        let start = self.cursor.at;
        loop {
            let outcome = if self.cursor.at == self.text.len() {
                self.end_of_input(start)
            } else {
                self.next_match()
            };
            let (kind, tag) = match outcome {
                Outcome::Token { kind, tag } => (TokenKind(kind), tag),
                Outcome::Invalid => (TokenKind::INVALID, 0),
                Outcome::Skip => return Piece::Skipped(start..self.cursor.at),
                Outcome::More => continue,
            };
            return Piece::Token(Lexeme {
                kind,
                tag,
                start: start as u32,
                end: self.cursor.at as u32,
            });
        }
    }

    #[inline(always)]
    fn next_match(&mut self) -> Outcome {
        let start = self.cursor.at;
        let action = if self.hopeless.is_empty() {
            let run = self.dfa.run(self.lexer, self.text, start, self.start_state);
            match self.dfa.accept(run.accepted) {
                Some(action) if run.reached == run.end && run.state == DEAD => {
                    self.cursor.at = run.end;
                    action
                }
                _ => self.back_up(run),
            }
        } else {
            let run = self.run_with_hopeless_states();
            self.back_up(run)
        };
        if action.mode != ModeChange::Stay {
            self.change_mode(action.mode, start as u32..self.cursor.at as u32);
        }
        action.outcome
    }

    #[inline(never)]
    fn back_up(&mut self, run: Run) -> LexAction {
        if let Some(action) = self.lexer.at_end(run.state) {
            self.cursor.at = self.text.len();
            return action;
        }
        let Some(action) = self.dfa.accept(run.accepted) else {
            self.hopeless.clear();
            self.cursor.at = self.text.ceil_char_boundary(self.cursor.at + 1);
            return LexAction { outcome: Outcome::Invalid, mode: ModeChange::Stay };
        };
        let had_hopeless = !self.hopeless.is_empty();
        if had_hopeless {
            for c in self.text[self.cursor.at..run.end].chars() {
                step_all(self.lexer, &mut self.hopeless, self.dfa.class(self.lexer, c));
            }
        }
        if run.reached > run.end + FAR {
            self.hopeless.push(run.accepted);
        }
        self.cursor.at = run.end;
        action
    }

    #[cold]
    fn run_with_hopeless_states(&self) -> Run {
        let mut hopeless = self.hopeless.clone();
        let mut run = Run {
            accepted: DEAD,
            end: self.cursor.at,
            state: self.start_state,
            reached: self.cursor.at,
        };
        for c in self.text[self.cursor.at..].chars() {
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
        self.cursor.cutter = self.dfa.cutter(self.lexer, self.mode);
    }

    #[inline(never)]
    fn end_of_input(&mut self, token_start: usize) -> Outcome {
        let end = Outcome::Token { kind: TokenKind::END.0, tag: 0 };
        if std::mem::replace(&mut self.ended, true) {
            return end;
        }
        let inside_token = token_start < self.cursor.at;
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

/// Reads on from where a scanner is, and leaves it there.
pub(crate) struct Ahead<'s, 'l, 't> {
    scanner: &'s Scanner<'l, 't>,
    cursor: Cursor<'l, 't>,
    /// What reads on where the cursor has stopped.
    copy: Option<Box<Scanner<'l, 't>>>,
}

impl Ahead<'_, '_, '_> {
    /// The kind of the next token.
    pub(crate) fn next_kind(&mut self) -> TokenKind {
        if self.copy.is_none()
            && let Some(token) = self.cursor.next_token()
        {
            return token.kind;
        }
        let copy = || Box::new(Scanner { cursor: self.cursor, ..self.scanner.clone() });
        self.copy.get_or_insert_with(copy).next_token().kind
    }

    /// What it has cost, in bytes read and modes copied.
    pub(crate) fn cost(&self) -> usize {
        let (at, modes) = match &self.copy {
            Some(copy) => (copy.cursor.at, self.scanner.suspended.len()),
            None => (self.cursor.at, 0),
        };
        at - self.scanner.cursor.at + modes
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
