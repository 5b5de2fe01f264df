//! Runs the parser on one input, doing no more than the output needs.

use std::borrow::Cow;

use ysc_automata::{Automaton, SizeLimit};
use ysc_languages::{Judgement, Pack};
use ysc_runtime::engine::{parse_briefly, parse_flat};
use ysc_runtime::{Forest, LimitError, Limits, Origin, Parse, Parser, Report, Verdict};
use ysc_source::Diagnostic;

use super::input::Input;
use crate::status::Status;

pub struct Outcome<'a> {
    pub report: Report,
    /// Only if it was asked for. It is good only for counting and listing trees.
    pub forest: Option<Forest<'a>>,
    /// The forest has a value's trees once for each way in which the input spells that value.
    pub counts_paths: bool,
    /// Only for `--format dot`.
    pub graph: String,
}

impl<'a> Outcome<'a> {
    fn checked(report: Report) -> Self {
        Outcome { report, forest: None, counts_paths: false, graph: String::new() }
    }

    fn parsed(parse: Parse<'a>) -> Self {
        Outcome { forest: Some(parse.forest), ..Outcome::checked(parse.report) }
    }
}

/// Holds the automata of an abstract string, which its forest borrows.
#[derive(Default)]
pub struct Automata {
    written: Option<Automaton>,
    merged: Option<Automaton>,
}

/// The error is a mistake in the notation, or a limit.
pub fn of<'a>(
    parser: Parser<'a>,
    input: &Input<'a>,
    with_forest: bool,
    automata: &'a mut Automata,
) -> Result<Outcome<'a>, Diagnostic> {
    let outcome = if input.is_abstract {
        let written = automata.written.insert(read_notation(input)?);
        if with_forest {
            parse_values(parser, written, &mut automata.merged)
        } else {
            parser.check(written).map(Outcome::checked)
        }
    } else if with_forest {
        parser.parse_text(input.text).map(Outcome::parsed)
    } else {
        parser.check_text(input.text).map(Outcome::checked)
    };
    outcome.map_err(|limit| exceeded(input, limit))
}

pub fn exceeded(input: &Input<'_>, limit: LimitError) -> Diagnostic {
    let error = Diagnostic::error(format!("{}: {limit}", input.name()), None);
    match limit {
        LimitError::Steps(_) => error.with_note("`--max-steps` raises the limit"),
        _ => error,
    }
}

/// The verdict of a pack that stands for several dialects.
pub fn judge(pack: &Pack, input: &Input<'_>, limits: Limits) -> Result<Judgement, Diagnostic> {
    pack.check(&automaton(input)?, limits).map_err(|error| {
        let reasons: Vec<&str> = error.diagnostics().iter().map(|it| it.message.as_str()).collect();
        Diagnostic::error(format!("{}: {}", input.name(), reasons.join("; ")), None)
    })
}

pub fn automaton(input: &Input<'_>) -> Result<Automaton, Diagnostic> {
    match input.is_abstract {
        true => read_notation(input),
        false => Ok(Automaton::text(input.text, Origin::new(0, 0..input.text.len() as u32))),
    }
}

fn read_notation(input: &Input<'_>) -> Result<Automaton, Diagnostic> {
    Automaton::from_notation(input.text).map_err(|error| {
        Diagnostic::error(error.to_string(), input.span(error.range()))
            .with_note(r#"an abstract string looks like: "a" {"b", "c"} ("d")* [0-9] ?"#)
    })
}

/// Gives the forest each value once, if merging equal values is within its limit.
fn parse_values<'a>(
    parser: Parser<'a>,
    written: &'a Automaton,
    merged: &'a mut Option<Automaton>,
) -> Result<Outcome<'a>, LimitError> {
    let of_values = match written.unambiguous(SizeLimit::default()) {
        Ok(Cow::Borrowed(_)) => return parse(parser, written).map(Outcome::parsed),
        Ok(Cow::Owned(automaton)) => parse(parser, merged.insert(automaton)).ok(),
        Err(_) => None,
    };
    Ok(match of_values {
        // Merging moves places, and the report must not depend on the format.
        Some(parse) => Outcome { report: parser.check(written)?, ..Outcome::parsed(parse) },
        None => Outcome { counts_paths: true, ..Outcome::parsed(parse(parser, written)?) },
    })
}

/// A forest with a node for each phrase can grow with the square of the branches. A flat one then takes its place.
fn parse<'a>(parser: Parser<'a>, input: &'a Automaton) -> Result<Parse<'a>, LimitError> {
    parse_briefly(parser, input).or_else(|_| parse_flat(parser, input))
}

/// How many inputs came to each end.
#[derive(Default)]
pub struct Tally {
    pub valid: usize,
    pub invalid: usize,
    pub unproved: usize,
    pub failed: usize,
}

impl Tally {
    pub fn add(&mut self, result: &Result<Outcome<'_>, Diagnostic>) {
        *match result.as_ref().map(|outcome| outcome.report.verdict) {
            Ok(Verdict::Valid) => &mut self.valid,
            Ok(Verdict::Invalid) => &mut self.invalid,
            Ok(Verdict::Unproved) => &mut self.unproved,
            Err(_) => &mut self.failed,
        } += 1;
    }

    pub fn status(&self) -> Status {
        match self {
            Tally { failed: 1.., .. } => Status::Failed,
            Tally { invalid: 1.., .. } => Status::Errors,
            _ => Status::Fine,
        }
    }
}
