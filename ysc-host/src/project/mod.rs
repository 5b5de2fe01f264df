//! Indexes the functions, classes and fields of all files, and finds the sites of one.

use std::sync::Arc;

use crate::{Site, Unit};

/// A hotspot that the user has listed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hotspot {
    /// `Type.method` or a bare name. `::`, `->` and `\` may stand for the dot.
    pub method: String,
    /// Which argument is the text, from 0.
    pub argument: usize,
    /// The language of the text.
    pub language: String,
}

impl Hotspot {
    /// The calls of `method` run their `argument` as `language`.
    pub fn new(method: impl Into<String>, argument: usize, language: impl Into<String>) -> Hotspot {
        Hotspot { method: method.into(), argument, language: language.into() }
    }
}

/// What counts as a site, besides the built-in hotspots and the markers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// More hotspots. They win over the built-in ones.
    pub hotspots: Vec<Hotspot>,
    /// The language of what a script writes with `echo`. Without one, that is no site.
    pub echo: Option<String>,
}

/// All files of a program. It is cheap to make anew when one of them has changed.
pub struct Project<'a> {
    units: &'a [Arc<Unit>],
    options: &'a Options,
}

impl<'a> Project<'a> {
    /// Indexes `units`. The `source` of every origin is an index into them.
    pub fn new(units: &'a [Arc<Unit>], options: &'a Options) -> Project<'a> {
        Project { units, options }
    }

    /// The sites in the file with this index, in the order of their places.
    ///
    /// Files can be asked for in parallel and in any order, with the same results.
    pub fn sites(&self, _file: usize) -> Vec<Site> {
        Vec::new()
    }
}
