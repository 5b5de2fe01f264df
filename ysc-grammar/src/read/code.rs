//! Finds its way through the code in a grammar, which is Rust or, in older grammars, F#.
//!
//! Brackets in strings, characters and comments do not count. Every search takes linear time.

use std::ops::Range;

/// The pieces of some code, from left to right. Comments and characters are passed over.
pub(crate) struct Pieces<'a> {
    text: &'a str,
    at: usize,
    /// The first `)` after the last `(*`, so that a run of those is not searched again and again.
    next_round: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Piece {
    Word,
    String,
    Sign(u8),
}

impl<'a> Pieces<'a> {
    pub fn new(text: &'a str, at: usize) -> Pieces<'a> {
        Pieces { text, at, next_round: 0 }
    }

    fn after(&self, from: usize, closer: &str) -> usize {
        self.text[from..].find(closer).map_or(self.text.len(), |at| from + at + closer.len())
    }

    fn string_end(&self, start: usize) -> usize {
        let bytes = self.text.as_bytes();
        let mut at = start + 1;
        while at < bytes.len() && bytes[at] != b'"' {
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        bytes.len().min(at + 1)
    }

    /// The end of the raw string whose prefix ends at `at`, if it is one.
    fn raw_string_end(&self, at: usize) -> Option<usize> {
        let hashes = self.text[at..].bytes().take_while(|&byte| byte == b'#').count();
        let closer = || format!("\"{}", "#".repeat(hashes));
        self.text[at + hashes..].starts_with('"').then(|| self.after(at + hashes + 1, &closer()))
    }

    /// The end of the character at `start`. For a lifetime or a type variable, the end of the quote.
    fn character_end(&self, start: usize) -> usize {
        const LONGEST_ESCAPE: usize = "u{10FFFF}'".len();
        let mut rest = self.text[start + 1..].char_indices();
        let closer = match rest.next() {
            Some((_, '\\')) => rest.take(LONGEST_ESCAPE).skip(1).find(|&(_, c)| c == '\''),
            _ => rest.next().filter(|&(_, c)| c == '\''),
        };
        closer.map_or(start + 1, |(at, _)| start + at + 2)
    }

    /// The end of the F# comment at `start`. In Rust `(*` begins a dereference, which never ends in `*)`.
    fn comment_end(&mut self, start: usize) -> Option<usize> {
        if self.next_round <= start {
            self.next_round = self.after(start, ")");
        }
        let inside = &self.text[start + 2..self.next_round];
        (inside.starts_with([' ', '\t', '\n', '*']) && inside.ends_with("*)"))
            .then_some(self.next_round)
    }
}

impl Iterator for Pieces<'_> {
    type Item = (Piece, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        loop {
            let start = self.at;
            let (piece, end) = match bytes[start..] {
                [] => return None,
                [b' ' | b'\t' | b'\n' | b'\r', ..] => (None, start + 1),
                [b'/', b'/', ..] => (None, self.after(start, "\n")),
                [b'/', b'*', ..] => {
                    (None, nested_comment_end(bytes, start, *b"*/").unwrap_or(bytes.len()))
                }
                [b'(', b'*', ..] if let Some(end) = self.comment_end(start) => (None, end),
                [b'\'', ..] => (None, self.character_end(start)),
                [b'"', b'"', b'"', ..] => (Some(Piece::String), self.after(start + 3, "\"\"\"")),
                [b'@', b'"', ..] => (Some(Piece::String), self.after(start + 2, "\"")),
                [b'"', ..] => (Some(Piece::String), self.string_end(start)),
                [byte, ..] if is_word_byte(byte) => {
                    let length = bytes[start..].iter().take_while(|&&it| is_word_byte(it)).count();
                    let end = start + length;
                    match &self.text[start..end] {
                        "r" | "br" | "cr" if let Some(end) = self.raw_string_end(end) => {
                            (Some(Piece::String), end)
                        }
                        "b" => (Some(Piece::Word), end),
                        // F# names may end in primes.
                        _ => {
                            let primes = bytes[end..].iter().take_while(|&&it| it == b'\'').count();
                            let is_character = primes > 0
                                && self.character_end(end) > end + 1
                                && matches!(bytes[end + 1], b'{' | b'}' | b'"' | b'\\');
                            (Some(Piece::Word), if is_character { end } else { end + primes })
                        }
                    }
                }
                [byte, ..] => (Some(Piece::Sign(byte)), start + 1),
            };
            self.at = end;
            if let Some(piece) = piece {
                return Some((piece, start..end));
            }
        }
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The end of the comment that the two bytes at `start` open.
pub(crate) fn nested_comment_end(bytes: &[u8], start: usize, closer: [u8; 2]) -> Option<usize> {
    let opener = [bytes[start], bytes[start + 1]];
    let (mut at, mut depth) = (start + 2, 1);
    while depth > 0 {
        let (first, second) = (*bytes.get(at)?, *bytes.get(at + 1)?);
        if first == closer[0] && second == closer[1] {
            (at, depth) = (at + 2, depth - 1);
        } else if first == opener[0] && second == opener[1] {
            // `(*)` is an operator of F#, which opens nothing.
            let is_operator = first == b'(' && bytes.get(at + 2) == Some(&b')');
            (at, depth) = if is_operator { (at + 3, depth) } else { (at + 2, depth + 1) };
        } else {
            at += 1;
        }
    }
    Some(at)
}

/// The place of the `}` that closes the code which begins at `start`.
pub(crate) fn closing_brace(text: &str, start: usize) -> Option<usize> {
    let mut depth = 0;
    for (piece, range) in Pieces::new(text, start) {
        match piece {
            Piece::Sign(b'{') => depth += 1,
            Piece::Sign(b'}') if depth == 0 => return Some(range.start),
            Piece::Sign(b'}') => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The signs from `start` on that are outside all brackets, those of generic types included. `::` and the
/// `>` of an arrow are left out.
pub(crate) fn outer_signs(text: &str, start: usize) -> impl Iterator<Item = (u8, usize)> {
    let bytes = text.as_bytes();
    let (mut brackets, mut angles) = (0usize, 0usize);
    Pieces::new(text, start).filter_map(move |(piece, range)| {
        let Piece::Sign(sign) = piece else { return None };
        let before = if range.start > start { bytes[range.start - 1] } else { b' ' };
        match sign {
            b'(' | b'[' | b'{' => brackets += 1,
            b')' | b']' | b'}' if brackets > 0 => brackets -= 1,
            _ if brackets > 0 => {}
            b':' if before == b':' || bytes.get(range.end) == Some(&b':') => {}
            b'<' if is_word_byte(before) || before == b':' => angles += 1,
            b'>' if matches!(before, b'-' | b'=') => {}
            b'>' if angles > 0 => angles -= 1,
            _ if angles == 0 => return Some((sign, range.start)),
            _ => {}
        }
        None
    })
}

/// The words of some code that may be variables, those that a format string names included.
pub(crate) fn variables(text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for (piece, range) in Pieces::new(text, 0) {
        let (before, after) = (&text[..range.start], &text[range.end..]);
        let is_member = before.ends_with('.') && !before.ends_with("..");
        match piece {
            Piece::Word if !is_member && !before.ends_with("::") && !after.starts_with("::") => {
                found.push(&text[range]);
            }
            Piece::String => {
                let fields = text[range].split('{').skip(1).filter_map(|it| it.split_once('}'));
                let words =
                    fields.flat_map(|(field, _)| field.split([':', '$', '.', '<', '>', '^']));
                found.extend(words.filter(|word| !word.is_empty()));
            }
            _ => {}
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_in_strings_characters_and_comments_do_not_close_an_action() {
        for code in [
            r#" f("}", '}', b'}', '\'', '\u{7d}', "\"}") "#,
            r##" r#"}"}"# + br"\" "##,
            " fn f<'a>(x: &'a str) -> &'a str { 'outer: loop { break 'outer } } ",
            " (*x).y + (*z) /* } /* } */ } */ // }\n",
            " match c { '{'|'}' => 1, '\"' => 2, _ => 3 } ",
            " (*) a b (* don't } *) ",
            r#" let x' = @"\" in f x' '}' """a"}""" "#,
            " (a : list<'a>) ",
        ] {
            assert_eq!(closing_brace(&format!("{code}}} (B*) }}"), 0), Some(code.len()), "{code}");
        }
    }

    #[test]
    fn members_and_paths_are_not_variables() {
        let found = variables(r#"a.b + c::d(0..e) + format!("f {g:h$}") // i"#);
        assert_eq!(found, ["a", "0", "e", "format", "g", "h"]);
    }
}
