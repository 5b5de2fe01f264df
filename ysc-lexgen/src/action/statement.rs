//! Recognises one statement of an action, in ysc's words or in an idiom of FsLex.

use std::ops::Range;

use super::ModeNames;
use super::depth::{self, Depth};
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
    /// `incr depth`.
    Update(&'a str, Depth),
    /// `genLiteral text`.
    Literal,
    /// `name ... lexbuf`, where no rule has that name.
    UnknownCall(&'t Term<'a>),
    /// It counts lines, which ysc does by itself.
    LineCounting,
    /// It decides something at run time.
    Control,
    Other,
}

const FAILURES: [&str; 7] =
    ["failwith", "failwithf", "raise", "invalidArg", "invalidOp", "panic", "unreachable"];
const CONTROL: [&str; 9] =
    ["if", "else", "match", "try", "while", "for", "loop", "return", "function"];

pub(super) fn read<'t, 'a>(terms: &'t [Term<'a>], modes: &ModeNames<'_>) -> Statement<'t, 'a> {
    let terms = unwrapped(terms);
    if let Some((variable, depth)) = depth::update(terms) {
        return Statement::Update(variable, depth);
    }
    if looks_up_literal(terms) {
        return Statement::Literal;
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
pub(super) fn unwrapped<'t, 'a>(mut terms: &'t [Term<'a>]) -> &'t [Term<'a>] {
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
    let depth = arguments.iter().rev().find_map(depth::of_argument).unwrap_or(Depth::Unchanged);
    matches!(buffer.text, "lexbuf" | "(lexbuf)").then_some((called, depth))
}

/// Whether the terms call the function by which a generated parser of YaccConstructor gives the token
/// of a literal, and name no token themselves.
fn looks_up_literal(terms: &[Term<'_>]) -> bool {
    let is_lookup = |term: &Term<'_>| matches!(last_name(term), "genLiteral" | "getLiteral");
    let is_token = |term: &Term<'_>| is_token_name(term) && !last_name(term).starts_with("Lex");
    terms.iter().any(is_lookup) && !terms.iter().any(is_token)
}
