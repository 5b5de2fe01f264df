//! Recognises one statement of an action, in ysc's words or in an idiom of FsLex.

use std::ops::Range;

use super::ModeNames;
use super::terms::{Term, extent};

#[derive(Debug)]
pub(super) enum Statement<'t, 'a> {
    /// The token's name, and the bytes of its payload.
    Token(&'t Term<'a>, Option<Range<usize>>),
    Skip,
    More,
    Error,
    /// `()`.
    Unit,
    Push(&'t Term<'a>),
    Enter(&'t Term<'a>),
    Pop,
    /// `comment depth lexbuf`.
    Call(u16, Depth),
    /// `if depth = 1 then token lexbuf else comment (depth - 1) lexbuf`, with the outermost depth.
    Unnest(u32),
    /// `name ... lexbuf`, where no rule has that name.
    UnknownCall(&'t Term<'a>),
    /// It counts lines, which ysc does by itself.
    LineCounting,
    /// It decides something at run time.
    Control,
    Other,
}

/// What a call does with an argument that may count nested brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    Starts(u32),
    Grows,
    Shrinks,
    Unchanged,
}

const FAILURES: [&str; 7] =
    ["failwith", "failwithf", "raise", "invalidArg", "invalidOp", "panic", "unreachable"];
const CONTROL: [&str; 9] =
    ["if", "else", "match", "try", "while", "for", "loop", "return", "function"];

/// Reads a statement of the rule `mode`.
pub(super) fn read<'t, 'a>(
    terms: &'t [Term<'a>],
    mode: u16,
    modes: &ModeNames<'_>,
) -> Statement<'t, 'a> {
    let terms = unwrapped(terms);
    if let Some(outermost) = unnest(terms, mode, modes) {
        return Statement::Unnest(outermost);
    }
    if terms.iter().any(|term| CONTROL.contains(&term.text)) {
        return Statement::Control;
    }
    if let Some((called, depth)) = call(terms, modes) {
        return Statement::Call(called, depth);
    }
    match terms {
        [] => Statement::Unit,
        [only] if matches!(only.text, "None" | "skip") => Statement::Skip,
        [only] if only.text == "more" => Statement::More,
        [only] if only.text == "error" => Statement::Error,
        [only] if only.text == "pop" => Statement::Pop,
        [verb, name] if verb.text == "push" && name.is_path() => Statement::Push(name),
        [verb, name] if verb.text == "enter" && name.is_path() => Statement::Enter(name),
        [first, ..] if FAILURES.contains(&first.text) => Statement::Error,
        [.., pipe, last] if pipe.text == "|>" && FAILURES.contains(&last.text) => Statement::Error,
        [value @ .., pipe, name] if pipe.text == "|>" => token(name, value),
        _ if counts_lines(terms) => Statement::LineCounting,
        [name, pipe, value @ ..] if pipe.text == "<|" => token(name, value),
        [name, value @ ..] if is_token_name(name) => token(name, value),
        [name, .., last] if name.text != "let" && name.is_path() && last.text == "lexbuf" => {
            Statement::UnknownCall(name)
        }
        _ => Statement::Other,
    }
}

/// The statement without the brackets, `Some` and `ignore` around it.
fn unwrapped<'t, 'a>(mut terms: &'t [Term<'a>]) -> &'t [Term<'a>] {
    let wraps = |term: &Term<'_>| matches!(term.text, "Some" | "ignore");
    loop {
        terms = match terms {
            [only] => match only.parenthesised() {
                Some(inner) => inner,
                None => return terms,
            },
            [rest @ .., pipe, last] if pipe.text == "|>" && wraps(last) => rest,
            [first, pipe, rest @ ..] if wraps(first) && pipe.text == "<|" => rest,
            [first, rest @ ..] if wraps(first) => rest,
            _ => return terms,
        };
    }
}

/// The last name of a path such as `Parser.NUMBER`.
pub(super) fn last_name<'a>(path: &Term<'a>) -> &'a str {
    path.text.rsplit(['.', ':']).next().unwrap_or(path.text)
}

fn is_token_name(term: &Term<'_>) -> bool {
    let name = last_name(term);
    let is_other =
        term.text.starts_with("lexbuf.") || matches!(name, "Some" | "None" | "Ok" | "Err");
    term.is_path() && name.starts_with(char::is_uppercase) && !is_other
}

fn token<'t, 'a>(name: &'t Term<'a>, value: &[Term<'_>]) -> Statement<'t, 'a> {
    if !is_token_name(name) || value.iter().any(|term| matches!(term.text, ";" | "<-")) {
        return Statement::Other;
    }
    let value = match value {
        [only] => only.parenthesised().unwrap_or(value),
        _ => value,
    };
    Statement::Token(name, (!value.is_empty()).then(|| extent(value)))
}

fn counts_lines(terms: &[Term<'_>]) -> bool {
    match terms {
        [target, arrow, ..] if arrow.text == "<-" => target.text.starts_with("lexbuf."),
        [function, argument] => {
            let is_function = function.is_path() && function.text.contains(char::is_lowercase);
            let is_buffer = matches!(argument.text, "lexbuf" | "(lexbuf)");
            is_function && is_buffer && function.text.to_ascii_lowercase().contains("line")
        }
        _ => false,
    }
}

fn call(terms: &[Term<'_>], modes: &ModeNames<'_>) -> Option<(u16, Depth)> {
    let [name, arguments @ .., buffer] = terms else { return None };
    let &called = modes.get(name.text)?;
    let depths = arguments.iter().filter_map(|argument| match argument.parenthesised() {
        Some([_, sign, one]) if one.text == "1" && sign.text == "+" => Some(Depth::Grows),
        Some([_, sign, one]) if one.text == "1" && sign.text == "-" => Some(Depth::Shrinks),
        _ => argument.text.parse().ok().map(Depth::Starts),
    });
    let depth = depths.last().unwrap_or(Depth::Unchanged);
    matches!(buffer.text, "lexbuf" | "(lexbuf)").then_some((called, depth))
}

/// The outermost depth, if the statement leaves the rule there and otherwise counts down.
fn unnest(terms: &[Term<'_>], mode: u16, modes: &ModeNames<'_>) -> Option<u32> {
    let [keyword, _depth, comparison, outermost, then, branches @ ..] = terms else { return None };
    if keyword.text != "if" || then.text != "then" {
        return None;
    }
    let middle = branches.iter().position(|term| term.text == "else")?;
    let (yes, no) = (unwrapped(&branches[..middle]), unwrapped(&branches[middle + 1..]));
    let (outside, inside) = match comparison.text {
        "=" | "<=" => (yes, no),
        ">" | "<>" => (no, yes),
        _ => return None,
    };
    let leaves = outside.is_empty() || matches!(call(outside, modes), Some((0, _)));
    let counts_down = call(inside, modes) == Some((mode, Depth::Shrinks));
    outermost.text.parse().ok().filter(|_| leaves && counts_down)
}
