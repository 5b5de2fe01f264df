//! A lexer spec after reading: its patterns have no names, and its actions are data.

mod assemble;
mod literals;

use std::path::Path;

pub(crate) use assemble::assemble;
use ysc_runtime::tables::ModeChange;
use ysc_source::{Sources, Span};

use crate::pattern::{PatternId, Patterns};
use crate::{Built, Code, Lexeme, Literal, Numbering, Payload, Token, build};

/// A lexer spec that has been read.
#[derive(Clone, Debug)]
pub struct Spec {
    header: Option<Code>,
    footer: Option<Code>,
    tokens: Vec<Token>,
    payloads: Vec<Payload>,
    pub(crate) patterns: Patterns,
    pub(crate) modes: Vec<Mode>,
    /// Reading found an error, so some clauses may be missing.
    pub(crate) has_errors: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub name: String,
    pub span: Span,
    /// The grammar's literals are tokens in it.
    pub has_literals: bool,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub pattern: PatternId,
    pub span: Span,
    pub only_lexeme: Option<Lexeme>,
    pub effect: Effect,
    pub change: ModeChange,
}

/// An outcome before the linker has numbered the tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Token {
        token: usize,
        tag: u16,
    },
    Skip,
    More,
    Error,
    /// An error, unless a literal of the grammar takes the text.
    Literal,
}

impl Spec {
    /// The spec for a grammar that has only literals: it skips white space.
    pub fn for_literals(sources: &mut Sources) -> Spec {
        let text = r"rule token = parse [' ' '\t' '\r' '\n'] { skip }";
        let file = sources.add("the default lexer", text);
        crate::read_text(file, Path::new(""), sources).spec.expect("that spec is correct")
    }

    /// The code before the patterns.
    pub fn header(&self) -> Option<&Code> {
        self.header.as_ref()
    }

    /// The code after the rules.
    pub fn footer(&self) -> Option<&Code> {
        self.footer.as_ref()
    }

    /// The tokens that it makes, in the order of their first actions.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The distinct payloads, in the order of their tags.
    pub fn payloads(&self) -> &[Payload] {
        &self.payloads
    }

    /// For each literal of a grammar, the index of the token that is the same token, if one is.
    /// The linker gives both one number.
    ///
    /// That is the token of a clause whose only text is the literal, unless the token also stands
    /// for another of the literals or for text that is not fixed.
    pub fn tokens_of_literals(&self, literals: &[Lexeme]) -> Vec<Option<usize>> {
        literals::tokens_of(self, literals)
    }

    /// Builds the tables.
    ///
    /// # Panics
    ///
    /// If `numbering` does not have one entry for each of [`Spec::tokens`].
    pub fn build(&self, literals: &[Literal], numbering: &[Numbering]) -> Built {
        assert_eq!(numbering.len(), self.tokens.len(), "every token needs a number");
        build::build(self, literals, numbering)
    }

    /// Finds what [`Spec::build`] would, as far as that needs no grammar. Gives no tables.
    pub fn check(&self) -> Built {
        let unused = |kind| Numbering { kind, used: false };
        let numbering: Vec<_> = (0..self.tokens.len() as u16).map(unused).collect();
        Built { lexer: None, ..self.build(&[], &numbering) }
    }
}
