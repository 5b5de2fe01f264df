//! Patterns without names. A named pattern is shared and not copied, and each pattern knows how large
//! and deep it would be if it were, so that the limits are checked before anything walks it.

use crate::Lexeme;
use crate::chars::{self, CharSet};
use crate::limits::{self, Exceeded};
use crate::syntax::Repetition;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PatternId(u32);

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Text(Lexeme),
    Set(CharSet),
    Eof,
    Sequence(Vec<PatternId>),
    Choice(Vec<PatternId>),
    Repeat(PatternId, Repetition),
}

#[derive(Clone, Debug)]
struct Entry {
    pattern: Pattern,
    size: usize,
    depth: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Patterns {
    entries: Vec<Entry>,
}

impl Patterns {
    pub fn add(&mut self, pattern: Pattern) -> Result<PatternId, Exceeded> {
        let (mut size, parts) = match &pattern {
            Pattern::Text(lexeme) => (lexeme.text.chars().count().max(1), &[][..]),
            Pattern::Set(_) | Pattern::Eof => (1, &[][..]),
            Pattern::Sequence(parts) | Pattern::Choice(parts) => (1, &parts[..]),
            Pattern::Repeat(part, _) => (1, std::slice::from_ref(part)),
        };
        let mut depth = 0;
        for part in parts {
            let part = &self.entries[part.0 as usize];
            size = size.saturating_add(part.size);
            depth = depth.max(part.depth + 1);
        }
        limits::EXPANSION.check(size)?;
        limits::NESTING.check(depth)?;
        self.entries.push(Entry { pattern, size, depth });
        Ok(PatternId(self.entries.len() as u32 - 1))
    }

    pub fn get(&self, id: PatternId) -> &Pattern {
        &self.entries[id.0 as usize].pattern
    }

    /// The characters and operators in a pattern, with what is shared counted every time.
    pub fn size(&self, id: PatternId) -> usize {
        self.entries[id.0 as usize].size
    }

    /// Whether the pattern always matches exactly one character.
    pub fn is_set(&self, id: PatternId) -> bool {
        match self.get(id) {
            Pattern::Set(_) => true,
            Pattern::Text(lexeme) => lexeme.text.parse::<char>().is_ok(),
            _ => false,
        }
    }

    /// The characters of a pattern for which [`Patterns::is_set`] holds.
    pub fn as_set(&self, id: PatternId) -> Option<CharSet> {
        match self.get(id) {
            Pattern::Set(set) => Some(set.clone()),
            Pattern::Text(Lexeme { text, ignore_case }) => {
                Some(chars::matched_by(text.parse().ok()?, *ignore_case))
            }
            _ => None,
        }
    }

    /// The text that a pattern spells out, if it matches nothing else.
    pub fn only_lexeme(&self, id: PatternId) -> Option<Lexeme> {
        let mut text = String::new();
        // Unknown until the first letter.
        let mut ignore_case = None;
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            let piece = match self.get(id) {
                Pattern::Text(lexeme) => lexeme.clone(),
                Pattern::Set(set) => chars::as_lexeme(set)?,
                Pattern::Sequence(parts) => {
                    pending.extend(parts.iter().rev());
                    continue;
                }
                _ => return None,
            };
            if chars::has_case(&piece.text)
                && *ignore_case.get_or_insert(piece.ignore_case) != piece.ignore_case
            {
                return None;
            }
            text.push_str(&piece.text);
        }
        (!text.is_empty()).then(|| Lexeme { text, ignore_case: ignore_case.unwrap_or(false) })
    }
}
