//! Sets of characters: Unicode properties, and what ignoring case means.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind, Literal};

use crate::Lexeme;

pub(crate) type CharSet = ClassUnicode;

pub(crate) fn range(from: char, to: char) -> CharSet {
    CharSet::new([ClassUnicodeRange::new(from, to)])
}

pub(crate) fn any() -> CharSet {
    range('\0', char::MAX)
}

/// The characters that are not in the set.
pub(crate) fn complement(set: &CharSet) -> CharSet {
    // `negate` takes the surrogates between two ranges for a gap, and fills it with their ends.
    let mut rest = any();
    rest.difference(set);
    rest
}

/// What one character of a text matches.
///
/// Case is Unicode's simple folding, except that ASCII keeps to itself: `ſelect` is no keyword.
pub(crate) fn matched_by(c: char, ignore_case: bool) -> CharSet {
    if !ignore_case {
        return range(c, c);
    }
    if c.is_ascii() {
        let cases = [c.to_ascii_uppercase(), c.to_ascii_lowercase()];
        return CharSet::new(cases.map(|c| ClassUnicodeRange::new(c, c)));
    }
    let mut cases = range(c, c);
    cases.case_fold_simple();
    cases.difference(&range('\0', '\x7f'));
    cases
}

/// The same text for all texts that differ only in case.
pub(crate) fn folded(text: &str) -> String {
    let first_case = |c: char| {
        if c.is_ascii() { c.to_ascii_uppercase() } else { matched_by(c, true).ranges()[0].start() }
    };
    text.chars().map(first_case).collect()
}

/// Whether ignoring case would let a text match more.
pub(crate) fn has_case(text: &str) -> bool {
    text.chars().any(|c| {
        if c.is_ascii() { c.is_ascii_alphabetic() } else { matched_by(c, true) != range(c, c) }
    })
}

/// The set as a text, if it is one character or the cases of one.
pub(crate) fn as_lexeme(set: &CharSet) -> Option<Lexeme> {
    let last = set.ranges().last()?.end();
    let ignore_case = [false, true].into_iter().find(|&ignore| *set == matched_by(last, ignore))?;
    Some(Lexeme { text: last.to_string(), ignore_case })
}

/// The set that `\p{..}` or `\P{..}` stands for.
pub(crate) fn property(written: &str) -> Option<CharSet> {
    // FsLex has the category of surrogates, but no character is in it.
    if written == r"\p{gc=Cs}" {
        return Some(CharSet::empty());
    }
    if let Some(name) = written.strip_prefix(r"\P") {
        return property(&format!(r"\p{name}")).as_ref().map(complement);
    }
    match regex_syntax::parse(written).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        HirKind::Literal(Literal(bytes)) => {
            let only = str::from_utf8(&bytes).ok()?.parse().ok()?;
            Some(range(only, only))
        }
        _ => None,
    }
}
