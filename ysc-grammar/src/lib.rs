//! Reads a Yard grammar, checks it and lowers it to plain BNF.

mod model;

use std::path::{Path, PathBuf};

use ysc_source::{Diagnostic, FileId, Sources};

pub use model::*;

/// Where the root of a grammar is.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// In a file.
    File(&'a Path),
    /// In a text that is already among the sources.
    Text {
        /// The text.
        file: FileId,
        /// Where the paths of its `include`s start.
        folder: &'a Path,
    },
}

/// How a compilation went, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// There are warnings at most.
    Valid,
    /// The grammar has mistakes.
    Invalid,
    /// The root file could not be read, or a limit was exceeded.
    Stopped,
}

/// A grammar together with all that is wrong with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The grammar. Unless `status` is [`Status::Valid`] it has no rules, but it has the tokens and options
    /// that were found, so that a lexer spec can still be checked against them.
    pub grammar: Grammar,
    /// How it went.
    pub status: Status,
    /// Errors and warnings, in the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read or looked for.
    pub files: Vec<PathBuf>,
}

/// Compiles a grammar. `defines` are the names that `#if` finds set, and the files read are added to `sources`.
pub fn compile(input: Input<'_>, defines: &[String], sources: &mut Sources) -> Outcome {
    let _ = (input, defines, sources);
    let diagnostics = vec![Diagnostic::error("this build cannot read Yard yet", None)];
    Outcome { grammar: Grammar::default(), status: Status::Stopped, diagnostics, files: Vec::new() }
}
