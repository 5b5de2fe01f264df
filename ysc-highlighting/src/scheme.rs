//! A colour for every kind of token of a language, and its pairs.

use ysc_runtime::{
    Automaton, Delimiters, Forest, Language, LimitError, Origin, Stretch, TokenKind,
};

use crate::guess::Guess;
use crate::names::Names;
use crate::{Colour, Error, xml};

/// How to show one language. It is used only with forests of that language.
#[derive(Clone, Debug)]
pub struct Highlighting {
    /// By kind of token.
    colours: Vec<Colour>,
    /// By kind of token, its text if it is a keyword.
    words: Vec<Option<String>>,
    names: Names,
    delimiters: Delimiters,
}

impl Highlighting {
    /// Guesses colours and pairs from the texts and the names of the tokens.
    pub fn guess(language: &Language) -> Highlighting {
        Highlighting::new(language, xml::Listed::default())
    }

    /// Reads the text of a highlighting file, which messages call `file_name`.
    ///
    /// A token that it does not list has its guessed colour. If it has no `<Matched>`, the pairs are guessed too.
    pub fn from_xml(language: &Language, file_name: &str, xml: &str) -> Result<Self, Error> {
        xml::read(language, file_name, xml).map(|(_, listed)| Highlighting::new(language, listed))
    }

    fn new(language: &Language, listed: xml::Listed) -> Highlighting {
        let guess = Guess::new(language);
        let colour = |kind| listed.colours.get(&kind).map_or_else(|| guess.colour(kind), |it| *it);
        let colours: Vec<Colour> = language.token_kinds().map(colour).collect();
        let names = Names::new(language, &colours, &guess);
        let delimiters = Delimiters::new(language, listed.pairs.unwrap_or_else(|| guess.pairs()));
        let word = |kind| guess.text(kind).filter(|_| guess.is_word(kind)).map(str::to_owned);
        let words = language.token_kinds().map(word).collect();
        Highlighting { colours, words, names, delimiters }
    }

    /// The colour of a kind of token.
    pub fn colour(&self, kind: TokenKind) -> Colour {
        self.colours[kind.index()]
    }

    /// The pairs, for [`Forest::matches`].
    pub fn delimiters(&self) -> &Delimiters {
        &self.delimiters
    }

    /// The keywords among the [tokens that can stand](ysc_runtime::Parser::next_tokens) at a place, sorted.
    /// Those that would only serve as names there are left out.
    pub fn keywords(
        &self,
        language: &Language,
        input: &Automaton,
        place: Origin,
    ) -> Result<Vec<&str>, LimitError> {
        let mut shifts = language.parser().next_shifts(input, place)?;
        shifts.retain(|&(kind, _)| kind > TokenKind::INVALID);
        shifts.retain(|&(kind, state)| !self.names.is_name_in(language, kind, state));
        let words = shifts.iter().filter_map(|(kind, _)| self.words[kind.index()].as_deref());
        let mut words = Vec::from_iter(words);
        words.sort_unstable();
        words.dedup();
        Ok(words)
    }

    /// The colours of an input, as sorted ranges that do not overlap. Plain text and white space have none.
    ///
    /// A keyword that every tree takes for a name is coloured as a name. A token that only incorrect values have
    /// keeps the colour of its kind.
    pub fn colours(&self, forest: &Forest<'_>) -> Vec<(Origin, Colour)> {
        let outside = self.names.tokens_outside(forest);
        let mut colours = forest.colours(|stretch| match stretch {
            Stretch::Token(token)
                if token.is_in_tree()
                    && self.names.may_be_name(token.kind())
                    && !outside.contains(&token.index()) =>
            {
                Colour::Name
            }
            Stretch::Token(token) => self.colour(token.kind()),
            Stretch::Comment => Colour::Comment,
            _ => Colour::Plain,
        });
        colours.retain(|&(_, colour)| colour != Colour::Plain);
        colours
    }
}
