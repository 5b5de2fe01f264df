//! The right-hand sides that a term can be replaced by.

use crate::{Build, LevelId, Symbol};
use ysc_source::Span;

/// One way to write a term, or a whole alternative, in plain symbols.
#[derive(Clone)]
pub(super) struct Variant {
    pub symbols: Vec<Symbol>,
    pub build: Build,
    pub level: Option<LevelId>,
    pub preferred: bool,
    pub span: Span,
    /// The nodes of `build`.
    pub size: usize,
    /// The depth of `build`.
    pub depth: usize,
}

impl Variant {
    /// No symbols, and a value that needs none.
    pub fn empty(build: Build, span: Span) -> Variant {
        Variant {
            symbols: Vec::new(),
            build,
            level: None,
            preferred: false,
            span,
            size: 1,
            depth: 1,
        }
    }

    pub fn symbol(symbol: Symbol, level: Option<LevelId>, span: Span) -> Variant {
        Variant { symbols: vec![symbol], level, ..Variant::empty(Build::Symbol, span) }
    }

    /// The parts one after another. `join` makes one value of theirs.
    pub fn sequence(
        parts: &[&Variant],
        span: Span,
        join: impl FnOnce(Vec<Build>) -> Build,
    ) -> Variant {
        let mut whole =
            Variant::empty(join(parts.iter().map(|part| part.build.clone()).collect()), span);
        for part in parts {
            whole.symbols.extend_from_slice(&part.symbols);
            whole.level = part.level.or(whole.level);
            whole.preferred |= part.preferred;
            whole.size += part.size;
            whole.depth = whole.depth.max(part.depth + 1);
        }
        whole
    }

    pub fn present(&self, span: Span) -> Variant {
        Variant::sequence(&[self], span, |mut parts| Build::Some(Box::new(parts.remove(0))))
    }

    /// This list with one more element.
    pub fn pushed(&self, element: &Variant) -> Variant {
        Variant::sequence(&[self, element], self.span, |mut parts| {
            Build::Push(Box::new(parts.remove(0)), Box::new(parts.remove(0)))
        })
    }
}

/// All the variants of a term.
pub(super) struct Variants {
    pub list: Vec<Variant>,
    /// They hold an inline rule or a precedence, so the grammar counts on their being expanded in place.
    pub wanted: bool,
}
