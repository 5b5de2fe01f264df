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
