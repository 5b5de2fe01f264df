//! Finds the batches of a script that execute something, in one pass and without parsing.

use std::ops::Range;

pub(super) struct Found {
    pub range: Range<usize>,
    /// Whether it has `sp_executesql`, or `EXEC (` with a string and an `@variable`.
    pub is_dynamic: bool,
}

fn is_word_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_@#$".contains(&byte) || !byte.is_ascii()
}

/// The length of the word, string, quoted name, comment or other byte at the start of `rest`.
fn token_length(rest: &[u8]) -> usize {
    let through =
        |end: u8| rest[1..].iter().position(|&it| it == end).map_or(rest.len(), |at| at + 2);
    match rest {
        [quote @ (b'\'' | b'"'), ..] => through(*quote),
        [b'[', ..] => through(b']'),
        [b'-', b'-', ..] => rest.iter().position(|it| b"\r\n".contains(it)).unwrap_or(rest.len()),
        [b'/', b'*', ..] => {
            let (mut depth, mut length) = (1, 2);
            while depth > 0 && length < rest.len() {
                (depth, length) = match &rest[length..] {
                    [b'/', b'*', ..] => (depth + 1, length + 2),
                    [b'*', b'/', ..] => (depth - 1, length + 2),
                    _ => (depth, length + 1),
                };
            }
            length
        }
        _ => rest.iter().take_while(|&&byte| is_word_part(byte)).count().max(1),
    }
}

/// The length of the rest of a line after `GO`, if that makes it a separator.
fn separator_length(rest: &str) -> Option<usize> {
    let line = &rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())];
    let remark = line.trim_start_matches(|c: char| c.is_ascii_digit() || " \t;".contains(c));
    let is_comment = remark.starts_with("--") || remark.starts_with("/*") && remark.contains("*/");
    (remark.is_empty() || is_comment).then_some(line.len())
}

pub(super) fn executing(source: &str) -> Vec<Found> {
    let (bytes, mut found) = (source.as_bytes(), Vec::new());
    let (mut start, mut at, mut starts_line) = (0, 0, true);
    let (mut executes, mut has_brackets, mut has_variable, mut is_dynamic) = Default::default();
    loop {
        let end = if at < bytes.len() { at + token_length(&bytes[at..]) } else { at };
        let token = &bytes[at..end];
        let is = |word: &str| token.eq_ignore_ascii_case(word.as_bytes());
        let separator =
            if starts_line && is("go") { separator_length(&source[end..]) } else { None };
        if token.is_empty() || separator.is_some() {
            if executes {
                let is_dynamic = is_dynamic || has_brackets && has_variable;
                found.push(Found { range: start..at, is_dynamic });
            }
            let Some(length) = separator else { return found };
            (executes, has_brackets, has_variable, is_dynamic) = (false, false, false, false);
            (start, at) = (end + length, end + length);
            continue;
        }
        if is("exec") || is("execute") {
            executes = true;
            has_brackets |= source[end..].trim_start().starts_with('(');
        } else if is("sp_executesql") || is("[sp_executesql]") {
            (executes, is_dynamic) = (true, true);
        }
        has_variable |= token.len() > 1 && token[0] == b'@';
        starts_line =
            matches!(token, b"\n" | b"\r") || starts_line && matches!(token, b" " | b"\t");
        at = end;
    }
}
