//! Guesses colours and pairs from nothing but the tables, so that a grammar and its pack get the same guess.

mod colours;
mod pairs;
mod texts;

use ysc_runtime::{Language, TokenKind};

pub(crate) struct Guess<'l> {
    language: &'l Language,
    /// By kind of token, what it looks like.
    texts: Vec<Text>,
}

/// What is known of the texts of a token.
#[derive(Clone, Debug)]
enum Text {
    /// It has only this one, but for letter case.
    Fixed(String),
    /// This is a shortest one.
    Sample(String),
    /// The language has no lexer, or the lexer never makes it.
    Unknown,
}

impl<'l> Guess<'l> {
    pub(crate) fn new(language: &'l Language) -> Guess<'l> {
        Guess { language, texts: texts::of_tokens(language) }
    }

    /// Whether the token is a keyword.
    pub(crate) fn is_word(&self, kind: TokenKind) -> bool {
        let fits = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_-$#".contains(c);
        let is_word = |text: &str| {
            text.trim_start_matches('_').starts_with(char::is_alphabetic) && text.chars().all(fits)
        };
        match &self.texts[kind.index()] {
            Text::Fixed(text) => is_word(text),
            // A name can be as short as one letter.
            Text::Sample(text) => {
                is_word(text)
                    && text.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2
                    && self.colour_of_name(kind) != Some(crate::Colour::Name)
            }
            Text::Unknown => false,
        }
    }

    pub(crate) fn text(&self, kind: TokenKind) -> Option<&str> {
        match &self.texts[kind.index()] {
            Text::Fixed(text) | Text::Sample(text) => Some(text),
            Text::Unknown => None,
        }
    }

    /// The kinds that a text can have, and so a file may list.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = TokenKind> + use<> {
        let recovery = self.language.tables().grammar.recovery;
        let own = move |kind: &TokenKind| Some(kind.index() as u32) != recovery;
        self.language.token_kinds().filter(|&kind| kind > TokenKind::INVALID).filter(own)
    }
}
