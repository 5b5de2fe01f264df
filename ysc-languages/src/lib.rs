//! Language packs: those that come with ysc, and others loaded from a folder.
//!
//! A pack is data: a manifest, a grammar, a lexer spec, and perhaps a highlighting file and samples. The code in
//! its specs never runs. Its tables are loaded, or compiled, when they are first asked for.
//!
//! ```
//! use ysc_languages::Catalog;
//! use ysc_runtime::Verdict;
//!
//! let pack = Catalog::bundled().find("JSON")?;
//! let report = pack.language()?.parser().check_text("[1, 2,]")?;
//! assert_eq!(report.verdict, Verdict::Invalid);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! Each bundled pack has a feature of its name, and `all` stands for them all. `folders` adds what loads and tests a
//! pack in a folder. `all` and `folders` are the default.

mod bundled;
#[cfg(feature = "folders")]
mod cache;
mod catalog;
mod error;
#[cfg(feature = "folders")]
mod folder;
mod judgement;
#[cfg(feature = "folders")]
mod manifest;
mod pack;
#[cfg(feature = "folders")]
mod samples;

pub use catalog::Catalog;
pub use error::{Error, ErrorKind};
pub use judgement::Judgement;
pub use pack::Pack;
#[cfg(feature = "folders")]
pub use samples::SampleReport;
