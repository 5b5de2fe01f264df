//! Files, places in them, and messages about those places.
//!
//! Every file that ysc reads goes through [`read`] or [`decode`], every file that it writes through
//! [`write_whole`], and every message about a place is a [`Diagnostic`].
//!
//! ```
//! use ysc_source::{Diagnostic, Sources, Span};
//!
//! let mut sources = Sources::default();
//! let file = sources.add("g.yrd", "s: t");
//! let problem = Diagnostic::error("no rule is named `t`", Span::new(file, 3..4));
//! assert!(problem.render(&sources, false).contains("g.yrd:1:4"));
//! ```

mod diagnostic;
mod encoding;
mod files;
mod mention;
mod sources;

pub use diagnostic::{Diagnostic, Severity, printable};
pub use encoding::{DecodeError, Encoding, Text, decode};
pub use files::{ReadError, read, read_from, write_whole};
#[doc(hidden)]
pub use mention::{Mention, NameKind};
pub use sources::{FileId, LineColumn, Sources, Span};
