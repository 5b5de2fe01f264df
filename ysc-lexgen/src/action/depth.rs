//! Recognises how FsLex specs count nested brackets: in an argument of the rule, or in a variable.

use super::ModeNames;
use super::statement::{self, Statement, unwrapped};
use super::terms::{self, Term};
use crate::modes::FIRST;

/// What an action does to a number that may count nested brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    Starts(u32),
    Grows,
    Shrinks,
    Unchanged,
}

/// `if depth = 1 then token lexbuf else comment (depth - 1) lexbuf`.
pub(super) struct Exit<'t, 'a> {
    /// The name that is tested.
    pub counter: &'a str,
    /// Its value when the rule is left.
    pub last: u32,
    /// What happens then.
    pub outside: Statement<'t, 'a>,
    /// What the call that stays in the rule does to its argument.
    pub inside: Depth,
    /// The side effects in the branches.
    pub effects: Vec<&'t [Term<'a>]>,
}

/// The depth that an argument of a call passes on, if it is one.
pub(super) fn of_argument(argument: &Term<'_>) -> Option<Depth> {
    match argument.parenthesised() {
        Some([_, sign, one]) => step(sign, one),
        _ => argument.text.parse().ok().map(Depth::Starts),
    }
}

/// `depth := 1`, `incr depth`, `depth <- depth - 1` and so on.
pub(super) fn update<'a>(terms: &[Term<'a>]) -> Option<(&'a str, Depth)> {
    let (name, value) = match terms {
        [verb, name] if verb.text == "incr" => return Some((name.text, Depth::Grows)),
        [verb, name] if verb.text == "decr" => return Some((name.text, Depth::Shrinks)),
        [name, arrow, value @ ..] if matches!(arrow.text, ":=" | "<-") => (name, value),
        _ => return None,
    };
    let depth = match dereferenced(value) {
        [number] => Depth::Starts(number.text.parse().ok()?),
        [same, sign, one] if same.text == name.text => step(sign, one)?,
        _ => return None,
    };
    Some((variable(name), depth))
}

/// Reads all that is left of an action of the rule `mode`, if that is a test for the outermost depth.
pub(super) fn exit<'t, 'a>(
    terms: &'t [Term<'a>],
    mode: u16,
    modes: &ModeNames<'_>,
) -> Option<Exit<'t, 'a>> {
    let terms = unwrapped(terms).split_first().filter(|(first, _)| first.text == "if")?.1;
    let (condition, branches) = split_at(terms, "then")?;
    let (yes, no) = split_at(branches, "else")?;
    let [counter, comparison, last] = dereferenced(unwrapped(condition)) else { return None };
    let (outside, inside) = match comparison.text {
        "=" | "<=" => (yes, no),
        ">" | "<>" => (no, yes),
        _ => return None,
    };
    let mut effects = vec![];
    let mut result_of = |branch| {
        effects.extend(terms::statements(unwrapped(branch)));
        let last = if unwrapped(branch).is_empty() { &[] } else { effects.pop()? };
        Some(statement::read(last, modes))
    };
    let (outside, inside) = (result_of(outside)?, result_of(inside)?);
    let leaves =
        matches!(outside, Statement::Unit | Statement::Call(FIRST, _) | Statement::Token(..));
    match inside {
        Statement::Call(called, inside) if called == mode && leaves => {
            let (counter, last) = (variable(counter), last.text.parse().ok()?);
            Some(Exit { counter, last, outside, inside, effects })
        }
        _ => None,
    }
}

fn step(sign: &Term<'_>, one: &Term<'_>) -> Option<Depth> {
    match (sign.text, one.text) {
        ("+", "1") => Some(Depth::Grows),
        ("-", "1") => Some(Depth::Shrinks),
        _ => None,
    }
}

fn variable<'a>(term: &Term<'a>) -> &'a str {
    term.text.strip_suffix(".Value").unwrap_or(term.text)
}

fn dereferenced<'t, 'a>(terms: &'t [Term<'a>]) -> &'t [Term<'a>] {
    match terms {
        [bang, rest @ ..] if bang.text == "!" => rest,
        _ => terms,
    }
}

fn split_at<'t, 'a>(terms: &'t [Term<'a>], word: &str) -> Option<(&'t [Term<'a>], &'t [Term<'a>])> {
    let at = terms.iter().position(|term| term.text == word)?;
    Some((&terms[..at], &terms[at + 1..]))
}
