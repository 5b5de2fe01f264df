//! The colours. Each says what a text is; a theme decides how that looks.

use std::fmt;

/// What a stretch of text is shown as. `Display` gives its name in a highlighting file.
///
/// A character that has several colours, in different values, is shown in the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Colour {
    /// Text with no colour of its own.
    Plain,
    /// Text that the lexer cannot read.
    Invalid,
    /// A comment.
    Comment,
    /// A quoted text.
    String,
    /// A bracket or a separator.
    Punctuation,
    /// An operator.
    Operator,
    /// A number.
    Number,
    /// Any other fixed value.
    Constant,
    /// A name.
    Name,
    /// A placeholder, or a variable with a sign before it.
    Parameter,
    /// The name of an attribute.
    Attribute,
    /// The name of a function.
    Function,
    /// The name of a type.
    Type,
    /// A tag of a markup language.
    Tag,
    /// A keyword.
    Keyword,
}

/// In the order of the variants.
const NAMES: [(Colour, &str); 15] = [
    (Colour::Plain, "plain"),
    (Colour::Invalid, "invalid"),
    (Colour::Comment, "comment"),
    (Colour::String, "string"),
    (Colour::Punctuation, "punctuation"),
    (Colour::Operator, "operator"),
    (Colour::Number, "number"),
    (Colour::Constant, "constant"),
    (Colour::Name, "name"),
    (Colour::Parameter, "parameter"),
    (Colour::Attribute, "attribute"),
    (Colour::Function, "function"),
    (Colour::Type, "type"),
    (Colour::Tag, "tag"),
    (Colour::Keyword, "keyword"),
];

/// The names of ReSharper's colours that the paper's file has.
const PAPER_NAMES: [(Colour, &str); 3] = [
    (Colour::Punctuation, "OVERRIDES_ATTRIBUTE"),
    (Colour::Constant, "CONSTANT_IDENTIFIER_ATTRIBUTE"),
    (Colour::Operator, "OPERATOR_IDENTIFIER_ATTRIBUTE"),
];

impl Colour {
    /// All colours, the least first.
    pub fn all() -> impl DoubleEndedIterator<Item = Colour> + ExactSizeIterator {
        NAMES.iter().map(|&(colour, _)| colour)
    }

    /// Its name in a highlighting file.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    /// The colour that a highlighting file calls so, in any letter case.
    pub fn from_name(name: &str) -> Option<Colour> {
        let mut known = NAMES.iter().chain(&PAPER_NAMES);
        known.find(|(_, known)| known.eq_ignore_ascii_case(name)).map(|&(colour, _)| colour)
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
