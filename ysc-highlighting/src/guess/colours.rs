//! Guesses the colour of a token: from its text if it has only one, else from its name, else from a shortest text.

use ysc_runtime::TokenKind;

use super::{Guess, Text};
use crate::Colour;

/// Words in the name of a token. The first line that has one of them decides.
const HINTS: [(Colour, &str); 11] = [
    (Colour::Keyword, "KW KEYWORD"),
    (Colour::Comment, "COMMENT DOC"),
    (Colour::Parameter, "PARAM PARAMETER PLACEHOLDER BIND"),
    (Colour::Name, "IDENT IDENTIFIER ID"),
    (Colour::String, "STRING STR CHAR CHARACTER VALUE QUOTED REGEX"),
    (Colour::Attribute, "ATTR ATTRIBUTE"),
    (Colour::Tag, "TAG DOCTYPE"),
    (Colour::Number, "NUMBER NUM NUMERIC INT INTEGER FLOAT REAL DECIMAL DOUBLE HEX DIGIT DIGITS"),
    (Colour::Constant, "ENTITY BOOL BOOLEAN CONST CONSTANT DATE TIME DATETIME LITERAL"),
    (Colour::Name, "NAME WORD"),
    (Colour::Plain, "TEXT WHITESPACE SPACE WS NEWLINE NL EOL EOF INDENT DEDENT"),
];

/// For a token whose text is not known. A bracket's name may have `L` or `R` before it.
const SIGNS: [(Colour, &str); 2] = [
    (
        Colour::Punctuation,
        "PAREN PAR BRACE BRACKET BRACK CURLY SQUARE COMMA SEMI SEMICOLON COLON DOT PERIOD",
    ),
    (
        Colour::Operator,
        "OP OPERATOR PLUS MINUS MULT MUL TIMES STAR DIV SLASH POW CARET PERCENT ASSIGN ARROW \
         EQ EQUAL EQUALS NE NEQ LT LE LESS GT GE GREATER BANG PIPE BAR AMP TILDE",
    ),
];

impl Guess<'_> {
    pub(crate) fn colour(&self, kind: TokenKind) -> Colour {
        match (kind, &self.texts[kind.index()]) {
            (TokenKind::END, _) => Colour::Plain,
            (TokenKind::INVALID, _) => Colour::Invalid,
            _ if self.is_word(kind) => Colour::Keyword,
            (_, Text::Fixed(text) | Text::Sample(text)) if super::pairs::tag(text).is_some() => {
                Colour::Tag
            }
            (_, Text::Fixed(text)) => colour_of_text(text, Colour::Keyword),
            (_, Text::Sample(text)) => {
                self.colour_of_name(kind).unwrap_or_else(|| colour_of_text(text, Colour::Parameter))
            }
            (_, Text::Unknown) => {
                let is_sign = |word: &str, sign: &str| {
                    word == sign || (sign.len() > 2 && word.strip_prefix(['L', 'R']) == Some(sign))
                };
                let of_sign = || self.look_up(kind, &SIGNS, is_sign);
                self.colour_of_name(kind).or_else(of_sign).unwrap_or(Colour::Keyword)
            }
        }
    }

    pub(super) fn colour_of_name(&self, kind: TokenKind) -> Option<Colour> {
        self.look_up(kind, &HINTS, |word, hint| word == hint)
    }

    fn look_up(
        &self,
        kind: TokenKind,
        table: &[(Colour, &str)],
        fits: impl Fn(&str, &str) -> bool,
    ) -> Option<Colour> {
        let words = words(self.language.token_name(kind));
        let has = |hint| words.iter().any(|word| fits(word, hint));
        table.iter().find(|(_, hints)| hints.split(' ').any(has)).map(|&(colour, _)| colour)
    }
}

/// `signed` is the colour of a word with a sign before it, like `@a` or `#if`.
fn colour_of_text(text: &str, signed: Colour) -> Colour {
    let text = text.trim();
    let is_all = |signs: &str| text.chars().all(|c| signs.contains(c));
    match text.chars().next() {
        None => Colour::Plain,
        _ if text.contains(['"', '\'', '`']) => Colour::String,
        _ if text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric) => {
            Colour::Number
        }
        Some(first) if first.is_alphabetic() || first == '_' => Colour::Name,
        // The name of a literal has a control character as an escape.
        Some('\\') if text.contains(['n', 'r', 't']) && is_all("\\nrt") => Colour::Plain,
        _ if text.contains(char::is_alphanumeric) => signed,
        _ if is_all("()[]{},;") || matches!(text, "." | ":") => Colour::Punctuation,
        _ => Colour::Operator,
    }
}

/// The words of `LEFT_PAREN` or `LeftParen`, in upper case.
pub(super) fn words(name: &str) -> Vec<String> {
    let mut parted = String::new();
    let mut is_lower = false;
    for c in name.chars() {
        parted.extend((is_lower && c.is_uppercase()).then_some('_'));
        parted.extend(c.to_uppercase());
        is_lower = c.is_lowercase();
    }
    parted.split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
