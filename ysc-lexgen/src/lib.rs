//! Reads FsLex specs and builds minimal lexer tables.

mod interface;

use std::path::Path;

pub use interface::{Built, Code, Lexeme, Literal, Numbering, Payload, Reading, Token};
use ysc_source::{Diagnostic, FileId, Sources};

/// Reads the spec in a file, and what it includes.
pub fn read_file(_path: &Path, _sources: &mut Sources) -> Reading {
    let diagnostics = vec![Diagnostic::error("lexer specs cannot be read yet", None)];
    Reading { spec: None, diagnostics, files: Vec::new(), gave_up: true }
}

/// Reads a spec that is already in `sources`. Its includes are looked for in `folder`.
pub fn read_text(_file: FileId, folder: &Path, sources: &mut Sources) -> Reading {
    read_file(folder, sources)
}

/// A lexer spec that has been read.
#[derive(Clone, Debug)]
pub struct Spec(());

impl Spec {
    /// The spec for a grammar that has only literals: it skips white space.
    pub fn for_literals(_sources: &mut Sources) -> Spec {
        Spec(())
    }

    /// The code before the patterns.
    pub fn header(&self) -> Option<&Code> {
        None
    }

    /// The code after the rules.
    pub fn footer(&self) -> Option<&Code> {
        None
    }

    /// The tokens that it makes, in the order of their first actions.
    pub fn tokens(&self) -> &[Token] {
        &[]
    }

    /// The distinct payloads, in the order of their tags.
    pub fn payloads(&self) -> &[Payload] {
        &[]
    }

    /// For each literal of a grammar, the index of the token that is the same token, if one is.
    /// The linker gives both one number.
    pub fn tokens_of_literals(&self, literals: &[Lexeme]) -> Vec<Option<usize>> {
        vec![None; literals.len()]
    }

    /// Builds the tables. `numbering` has one entry for each of [`Spec::tokens`].
    pub fn build(&self, _literals: &[Literal], _numbering: &[Numbering]) -> Built {
        self.check()
    }

    /// Finds what [`Spec::build`] would, as far as that needs no grammar. Gives no tables.
    pub fn check(&self) -> Built {
        Built { lexer: None, diagnostics: Vec::new(), gave_up: false }
    }
}
