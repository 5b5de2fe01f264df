//! Reads FsLex specs and builds minimal lexer tables.
//!
//! There are two steps, because a lexer depends on its grammar. [`read_file`] or [`read_text`] gives a
//! [`Spec`], which tells the linker what tokens it makes. [`Spec::build`] takes the linker's numbering
//! and the grammar's literals, and gives the tables. Each step reports all its problems at once.
//!
//! ```
//! use std::path::Path;
//! use ysc_lexgen::Numbering;
//!
//! let mut sources = ysc_source::Sources::default();
//! let file = sources.add("g.fsl", "rule token = parse ' ' { None } | ['0'-'9']+ { NUMBER }");
//! let spec = ysc_lexgen::read_text(file, Path::new("."), &mut sources).spec.unwrap();
//! assert_eq!(spec.tokens()[0].name, "NUMBER");
//!
//! let lexer = spec.build(&[], &[Numbering { kind: 2, used: true }]).lexer.unwrap();
//! assert_eq!(lexer.class_count, 3); // the space, the digits and the rest
//! ```

mod action;
mod build;
mod chars;
mod interface;
mod limits;
mod mentions;
mod modes;
mod pattern;
mod problems;
mod read;
mod resolve;
mod spec;
mod syntax;

pub use interface::{Built, Code, Lexeme, Literal, Numbering, Payload, Reading, Token};
pub use read::{mentions, read_file, read_text};
pub use spec::Spec;
