//! Reads the escapes in strings and characters.

use ysc_source::{Diagnostic, Span};

use crate::problems::{Problems, Reported, quoted};

enum Escape {
    Char(char),
    /// A backslash at the end of a line.
    Continuation,
    Unknown,
    Malformed(&'static str),
}

/// The text that `written`, the inside of a pair of quotes at `span`, stands for.
pub(super) fn unescape(
    written: &str,
    span: Span,
    problems: &mut Problems,
) -> Result<String, Reported> {
    let mut text = String::with_capacity(written.len());
    let mut rest = written;
    while let Some((plain, after)) = rest.split_once('\\') {
        text.push_str(plain);
        let (escape, length) = escape(after);
        let start = written.len() - after.len() - 1;
        let shown = quoted(&written[start..start + 1 + length]);
        let start = span.start as usize + start;
        let place = Span::new(span.file, start..start + 1 + length);
        match escape {
            Escape::Char(c) => text.push(c),
            Escape::Continuation => {}
            Escape::Unknown => {
                let warning = Diagnostic::warning(format!("{shown} is not an escape"), place);
                problems.report(warning.with_note(r"the backslash is kept; write `\\` to say so"));
                text.push('\\');
                text.push_str(&after[..length]);
            }
            Escape::Malformed(advice) => {
                let error = Diagnostic::error(format!("{shown} is not a character"), place);
                return Err(problems.report(error.with_note(advice)));
            }
        }
        rest = &after[length..];
    }
    Ok(text + rest)
}

/// The escape at the start of the text after a backslash, and its length in bytes.
fn escape(text: &str) -> (Escape, usize) {
    let Some(first) = text.chars().next() else { return (Escape::Unknown, 0) };
    let simple = |c| (Escape::Char(c), 1);
    match first {
        '\\' | '\'' | '"' | ' ' => simple(first),
        'n' => simple('\n'),
        't' => simple('\t'),
        'r' => simple('\r'),
        'a' => simple('\u{7}'),
        'b' => simple('\u{8}'),
        'v' => simple('\u{b}'),
        'f' => simple('\u{c}'),
        '\n' => (Escape::Continuation, 1),
        '\r' if text.starts_with("\r\n") => (Escape::Continuation, 2),
        '0'..='9' => match digits(text, 3, 10) {
            Some(code) => (code_point(code), 3),
            None if first == '0' => simple('\0'),
            None => (Escape::Malformed(r"a decimal escape has three digits: `\065`"), 1),
        },
        'u' if text.starts_with("u{") => braced(&text[2..]),
        'x' => hexadecimal(text, 2, r"`\x` takes two hexadecimal digits"),
        'u' => hexadecimal(text, 4, r"`\u` takes four hexadecimal digits, or up to six in braces"),
        'U' => hexadecimal(text, 8, r"`\U` takes eight hexadecimal digits"),
        _ => (Escape::Unknown, first.len_utf8()),
    }
}

fn hexadecimal(text: &str, count: usize, advice: &'static str) -> (Escape, usize) {
    match digits(&text[1..], count, 16) {
        Some(code) => (code_point(code), 1 + count),
        None => (Escape::Malformed(advice), 1),
    }
}

fn braced(text: &str) -> (Escape, usize) {
    let count = text.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    match digits(text, count, 16) {
        Some(code) if text[count..].starts_with('}') => (code_point(code), count + 3),
        _ => (Escape::Malformed(r"`\u{...}` takes one to six hexadecimal digits"), 2),
    }
}

fn digits(text: &str, count: usize, radix: u32) -> Option<u32> {
    let digits = text.get(..count).filter(|digits| digits.chars().all(|c| c.is_digit(radix)))?;
    u32::from_str_radix(digits, radix).ok()
}

fn code_point(code: u32) -> Escape {
    match char::from_u32(code) {
        Some(c) => Escape::Char(c),
        None if code > u32::from(char::MAX) => Escape::Malformed(r"the last one is `\u{10FFFF}`"),
        None => Escape::Malformed(r"for a surrogate pair write the whole character: `\u{1F600}`"),
    }
}
