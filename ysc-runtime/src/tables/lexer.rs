//! A lexer as a minimal DFA over classes of characters, with actions that are data.
//!
//! The longest match wins, and an empty one does not count. Lexing is total: from the start of a mode every
//! character leads to a state that accepts, if only with [`Outcome::Invalid`].

/// The state from which nothing is accepted. It is the only such state.
pub const DEAD: u16 = 0;

/// The DFA of all modes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lexer {
    /// Sorted by code point, the first being 0: from each up to the next, all characters are of that class.
    pub class_starts: Vec<(u32, u16)>,
    /// The number of classes.
    pub class_count: usize,
    /// The next state, at `state * class_count + class`.
    pub transitions: Vec<u16>,
    /// The states. At most 65,535.
    pub states: Vec<LexerState>,
    /// The distinct actions.
    pub actions: Vec<LexAction>,
    /// The modes. Lexing begins in the first.
    pub modes: Vec<Mode>,
}

impl Lexer {
    /// The class of a character.
    pub fn class(&self, c: char) -> u16 {
        self.class_starts[self.class_starts.partition_point(|start| start.0 <= c as u32) - 1].1
    }

    /// The state after a character of `class`.
    #[inline]
    pub fn step(&self, state: u16, class: u16) -> u16 {
        self.transitions[state as usize * self.class_count + class as usize]
    }

    /// The action for a match that ends in `state`.
    #[inline]
    pub fn accept(&self, state: u16) -> Option<LexAction> {
        self.states[state as usize].accept.map(|action| self.actions[action as usize])
    }

    /// The action for a match that is in `state` when the input ends.
    pub fn at_end(&self, state: u16) -> Option<LexAction> {
        self.states[state as usize].at_end.map(|action| self.actions[action as usize])
    }

    /// What happens when the input ends between two matches. It is never [`Outcome::More`].
    pub fn outcome_at_end(&self, mode: u16, inside_token: bool) -> Outcome {
        match self.at_end(self.modes[mode as usize].start).map(|action| action.outcome) {
            None if mode == 0 && !inside_token => Outcome::Skip,
            None | Some(Outcome::More) => Outcome::Invalid,
            Some(outcome) => outcome,
        }
    }
}

/// What a state accepts, as indices into [`Lexer::actions`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LexerState {
    /// The action for a match that ends here. `None` in the start state of a mode.
    pub accept: Option<u16>,
    /// The action for a match that ends here with `eof`. It is longer than any other.
    ///
    /// In the start state of a mode this is the rule for `eof` alone, which runs once: a token is the last token,
    /// and a skip ends the input. Without one, the input may end only in the first mode and outside a token.
    pub at_end: Option<u16>,
}

/// One `rule` of a lexer spec.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mode {
    /// Its name in the spec.
    pub name: String,
    /// Its start state.
    pub start: u16,
}

/// What happens after a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LexAction {
    /// What becomes of the text.
    pub outcome: Outcome,
    /// The mode of the next match.
    pub mode: ModeChange,
}

/// What becomes of the matched text, and of the text that earlier matches kept with [`Outcome::More`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// It is a token.
    Token {
        /// An index into the grammar's tokens.
        kind: u16,
        /// Tells generated code which conversion makes the payload.
        tag: u16,
    },
    /// It is dropped.
    Skip,
    /// It is kept as the start of whatever the next match makes.
    More,
    /// It is a lexical error.
    Invalid,
}

/// A change to the stack of modes, with indices into [`Lexer::modes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    /// None.
    Stay,
    /// Replaces the current mode.
    Enter(u16),
    /// Suspends the current mode.
    Push(u16),
    /// Resumes the mode that was suspended last, or the first mode if none is.
    Pop,
}
