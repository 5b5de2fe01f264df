//! What passes between a lexer spec and the linker that joins it to a grammar.

use std::path::PathBuf;

use ysc_runtime::tables::Lexer;
use ysc_source::{Diagnostic, Span};

use crate::Spec;

/// What came of reading a spec.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The spec, unless so much is wrong that the tokens it makes are not known.
    ///
    /// It may be there in spite of errors, so that the later checks can run too.
    pub spec: Option<Spec>,
    /// Every error and warning, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that were read, or looked for.
    pub files: Vec<PathBuf>,
    /// One of the errors is an unreadable file or an exceeded limit, and not a mistake.
    pub gave_up: bool,
}

/// What came of building tables.
#[derive(Debug)]
#[non_exhaustive]
pub struct Built {
    /// The tables, unless there was an error in reading or in building.
    pub lexer: Option<Lexer>,
    /// The errors and warnings that reading could not find.
    pub diagnostics: Vec<Diagnostic>,
    /// One of the errors is an exceeded limit, and not a mistake.
    pub gave_up: bool,
}

/// Code in a spec, without the brackets around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Code {
    /// The code as written.
    pub text: String,
    /// Where exactly that text is.
    pub span: Span,
}

/// A fixed text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lexeme {
    /// The text.
    pub text: String,
    /// It matches in any letter case.
    pub ignore_case: bool,
}

/// A token that a spec makes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// Its name.
    pub name: String,
    /// The name in the first action that makes it.
    pub span: Span,
    /// Its text, if that is always the same.
    pub only_lexeme: Option<Lexeme>,
    /// Only `eof` makes it, so a grammar may leave it out without a warning.
    pub only_at_end: bool,
}

/// The code between the brackets of `{ NAME(code) }`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Payload {
    /// The `tag` that the tables give such a token: 1 for the first payload, and so on.
    /// A token that was made without a payload has the tag 0.
    pub tag: u16,
    /// An index into [`Spec::tokens`].
    pub token: usize,
    /// The expression.
    pub code: Code,
    /// The code is not Rust but one of FsLex's ways to say "the lexeme": `gr`, `lexeme lexbuf`...
    pub is_lexeme: bool,
}

/// A literal of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Literal {
    /// What it matches.
    pub lexeme: Lexeme,
    /// Its number among the grammar's tokens.
    pub kind: u16,
    /// Where the grammar first has it.
    pub span: Option<Span>,
}

/// The number that the linker gave to a [`Token`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbering {
    /// Its number among the grammar's tokens.
    pub kind: u16,
    /// The grammar uses it. If not, `eof { NAME }` makes no token and just ends the input.
    pub used: bool,
}
