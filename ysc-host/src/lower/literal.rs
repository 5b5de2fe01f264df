//! Builds the text of a literal so that each character keeps its exact place.

use std::ops::Range;

use super::Place;
use crate::ir::{Expr, Piece};

#[derive(Default)]
pub(crate) struct Literal {
    pieces: Vec<Piece>,
}

impl Literal {
    /// Adds source text that means itself. A CRLF in it is a line feed.
    pub fn verbatim(&mut self, source: &str, range: Range<usize>) {
        let mut start = range.start;
        for (offset, _) in source.get(range.clone()).unwrap_or("").match_indices("\r\n") {
            let at = range.start + offset;
            self.push(&source[start..at], start..at);
            start = at + 1;
        }
        self.push(source.get(start..range.end).unwrap_or(""), start..range.end);
    }

    /// Adds `text` as the meaning of what is written at a place, such as an escape.
    pub fn push(&mut self, text: &str, at: impl Place) {
        if !text.is_empty() {
            self.pieces.push(Piece { text: text.into(), span: at.span() });
        }
    }

    /// Adds source text with escapes. Wherever one of `openers` stands, `escape` gets the rest of
    /// the range, and gives the length of the escape and its meaning, or `None` if it is none.
    pub fn escaped(
        &mut self,
        source: &str,
        range: Range<usize>,
        openers: &[char],
        escape: impl Fn(&str) -> Option<(usize, Option<char>)>,
    ) {
        let (mut plain, mut next) = (range.start, range.start);
        while let Some(offset) = source.get(next..range.end).and_then(|rest| rest.find(openers)) {
            let at = next + offset;
            let rest = &source[at..range.end];
            let Some((length, meaning)) = escape(rest) else {
                next = at + rest.chars().next().map_or(1, char::len_utf8);
                continue;
            };
            self.verbatim(source, plain..at);
            if let Some(meaning) = meaning {
                self.push(meaning.encode_utf8(&mut [0; 4]), at..at + length);
            }
            (plain, next) = (at + length, at + length);
        }
        self.verbatim(source, plain..range.end);
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn finish(self) -> Expr {
        Expr::Text(self.pieces)
    }
}

/// The escapes that the C family shares, for [`Literal::escaped`]: `\n` and its like, quotes, octal,
/// `\xHH`, `\uHHHH` with surrogate pairs, `\u{H…}`, `\UHHHHHHHH`, and a line end, which means
/// nothing. A host handles first those that it lacks or reads otherwise.
pub(crate) fn c_escape(rest: &str) -> Option<(usize, Option<char>)> {
    let body = rest.strip_prefix('\\')?;
    let number = |digits: Range<usize>| u32::from_str_radix(rest.get(digits)?, 16).ok();
    let decoded = |length, code| Some((length, Some(char::from_u32(code).unwrap_or('\u{fffd}'))));
    let meaning = match body.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'v' => '\x0b',
        c @ ('\\' | '"' | '\'') => c,
        '\n' => return Some((2, None)),
        '\r' if body.starts_with("\r\n") => return Some((3, None)),
        '0'..='7' => {
            let digits = body.bytes().take(3).take_while(|b| (b'0'..=b'7').contains(b)).count();
            return decoded(1 + digits, u32::from_str_radix(&body[..digits], 8).ok()?);
        }
        'x' => return decoded(4, number(2..4)?),
        'U' => return decoded(10, number(2..10)?),
        'u' if body.starts_with("u{") => {
            let end = rest.bytes().take(12).position(|b| b == b'}')?;
            return decoded(end + 1, number(3..end)?);
        }
        'u' => {
            let high = number(2..6)?;
            let low = number(8..12).filter(|_| rest.get(6..8) == Some("\\u"));
            return match (high, low) {
                (0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) => {
                    decoded(12, 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00))
                }
                _ => decoded(6, high),
            };
        }
        _ => return None,
    };
    Some((2, Some(meaning)))
}
