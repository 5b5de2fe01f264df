//! Builds an automaton from a regular expression, by Thompson's construction without recursion.

use std::fmt;
use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind, Look, Repetition};

use crate::draft::{Draft, START};
use crate::{Automaton, CharSet, Label, Origin, SizeError, SizeLimit, StateId};

/// About the ranges of the largest class that an escape such as `\w` stands for.
const CLASS_ESCAPE_STEPS: usize = 800;

/// Why a regular expression gave no automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegexError {
    /// It is malformed, or it has an assertion that is not supported.
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        message: String,
        /// The bytes of the expression that are at fault.
        range: Range<usize>,
    },
    /// Its automaton is too large.
    Size(SizeError),
}

impl From<SizeError> for RegexError {
    fn from(error: SizeError) -> RegexError {
        RegexError::Size(error)
    }
}

impl fmt::Display for RegexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            RegexError::Syntax { message, .. } => f.write_str(message),
            RegexError::Size(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for RegexError {}

impl Automaton {
    /// The strings that `pattern` matches as a whole. Their characters come from `origin`.
    ///
    /// The syntax is that of the `regex` crate. Of assertions, only `^` at the very start and `$` at
    /// the very end are allowed. This needs the cargo feature `regex`.
    ///
    /// ```
    /// # use ysc_automata::{Automaton, Origin, SizeLimit};
    /// let integer = Automaton::from_regex("-?[0-9]+", Origin::default(), SizeLimit::default())?;
    /// assert!(integer.contains("-12") && !integer.contains("1.5"));
    /// # Ok::<(), ysc_automata::RegexError>(())
    /// ```
    pub fn from_regex(
        pattern: &str,
        origin: Origin,
        limit: SizeLimit,
    ) -> Result<Automaton, RegexError> {
        let mut budget = limit.budget("the regular expression", pattern.len());
        // The parser expands all classes before we see the first, so they are paid for in advance.
        let escapes = [r"\w", r"\W", r"\p", r"\P"].map(|escape| pattern.matches(escape).count());
        budget.spend(16 * pattern.len() + CLASS_ESCAPE_STEPS * escapes.iter().sum::<usize>())?;
        let hir = regex_syntax::parse(pattern).map_err(|error| syntax_error(&error, pattern))?;

        let mut draft = Draft::new(&mut budget);
        let end = draft.add_state()?;
        draft.accept(end);
        let mut pending =
            vec![Part { hir: &hir, from: START, to: end, is_first: true, is_last: true }];
        while let Some(part) = pending.pop() {
            if !part.add(origin, &mut draft, &mut pending)? {
                let message =
                    "of assertions, only `^` at the start and `$` at the end are supported";
                return Err(RegexError::Syntax {
                    message: message.into(),
                    range: 0..pattern.len(),
                });
            }
        }
        Ok(draft.build().compact())
    }
}

fn syntax_error(error: &regex_syntax::Error, pattern: &str) -> RegexError {
    let (message, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        _ => (error.to_string(), None),
    };
    let range = span.map_or(0..pattern.len(), |span| span.start.offset..span.end.offset);
    RegexError::Syntax { message, range }
}

/// A subexpression that has yet to be built. None of its edges will enter `from` or leave `to`.
#[derive(Clone, Copy)]
struct Part<'a> {
    hir: &'a Hir,
    from: StateId,
    to: StateId,
    /// Whether nothing can be read before it.
    is_first: bool,
    is_last: bool,
}

impl<'a> Part<'a> {
    /// Adds its own edges, leaves its children in `pending`, and tells whether it is supported.
    fn add(
        self,
        origin: Origin,
        draft: &mut Draft<'_>,
        pending: &mut Vec<Part<'a>>,
    ) -> Result<bool, SizeError> {
        let Part { from, to, .. } = self;
        draft.budget.spend(1 + self.hir.kind().subs().len())?;
        match self.hir.kind() {
            HirKind::Empty => draft.bridge(from, to, None)?,
            HirKind::Look(Look::Start) if self.is_first => draft.bridge(from, to, None)?,
            HirKind::Look(Look::End) if self.is_last => draft.bridge(from, to, None)?,
            HirKind::Look(_) => return Ok(false),
            HirKind::Literal(text) => {
                draft.add_whole(from, to, &String::from_utf8_lossy(&text.0), origin)?;
            }
            HirKind::Class(class) => draft.add_edge(from, to, Label::Set(&chars(class)), origin)?,
            HirKind::Capture(group) => pending.push(Part { hir: &group.sub, ..self }),
            HirKind::Alternation(choices) => {
                pending.extend(choices.iter().rev().map(|hir| Part { hir, ..self }));
            }
            HirKind::Concat(items) => {
                let mut from = from;
                for (index, hir) in items.iter().enumerate() {
                    let ends = index + 1 == items.len();
                    let to = if ends { to } else { draft.add_state()? };
                    let (is_first, is_last) = (self.is_first && index == 0, self.is_last && ends);
                    pending.push(Part { hir, from, to, is_first, is_last });
                    from = to;
                }
            }
            HirKind::Repetition(repetition) => self.add_repetition(repetition, draft, pending)?,
        }
        Ok(true)
    }

    fn add_repetition(
        self,
        Repetition { min, max, sub, .. }: &'a Repetition,
        draft: &mut Draft<'_>,
        pending: &mut Vec<Part<'a>>,
    ) -> Result<(), SizeError> {
        let copies = max.unwrap_or((*min).max(1));
        let (is_first, is_last) =
            (self.is_first && *max == Some(1), self.is_last && *max == Some(1));
        let mut end = self.from;
        for done in 0..copies {
            if done >= *min {
                draft.bridge(end, self.to, None)?;
            }
            let (from, to) = (draft.add_state()?, draft.add_state()?);
            draft.bridge(end, from, None)?;
            pending.push(Part { hir: sub, from, to, is_first, is_last });
            if max.is_none() && done + 1 == copies {
                draft.bridge(to, from, None)?;
            }
            end = to;
        }
        draft.bridge(end, self.to, None)
    }
}

fn chars(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => {
            CharSet::new(class.iter().map(|range| range.start()..=range.end()))
        }
        // The parser lets through no bytes but ASCII.
        Class::Bytes(class) => CharSet::new(
            class.iter().map(|range| char::from(range.start())..=char::from(range.end())),
        ),
    }
}
