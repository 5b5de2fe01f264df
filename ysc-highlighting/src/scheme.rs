//! A colour for every kind of token of a language, and its pairs.

use ysc_runtime::{Delimiters, Forest, Language, Origin, Stretch, TokenKind};

use crate::guess::Guess;
use crate::names::Names;
use crate::{Colour, Error, xml};

/// How to show one language. It is used only with forests of that language.
#[derive(Clone, Debug)]
pub struct Highlighting {
    /// By kind of token.
    colours: Vec<Colour>,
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
        Highlighting { colours, names, delimiters }
    }

    /// The colour of a kind of token.
    pub fn colour(&self, kind: TokenKind) -> Colour {
        self.colours[kind.index()]
    }

    /// The pairs, for [`Forest::matches`].
    pub fn delimiters(&self) -> &Delimiters {
        &self.delimiters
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
