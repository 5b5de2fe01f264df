//! The names in a spec, for an editor.

use crate::Span;

/// One name where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The name.
    pub name: String,
    /// What it names.
    pub kind: NameKind,
    /// Its place.
    pub span: Span,
    /// The place of the name that first defines it. A token has none: its name alone says which it is.
    pub meaning: Option<Span>,
    /// If this defines it or adds to it, the whole definition.
    pub definition: Option<Span>,
}

/// What a name in a spec can stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A module of a grammar.
    Module,
    /// A rule of a grammar.
    Rule,
    /// A parameter of a template.
    Parameter,
    /// A token, or a literal with its quotes.
    Token,
    /// A named pattern of a lexer.
    Pattern,
    /// A rule of a lexer.
    Mode,
}
