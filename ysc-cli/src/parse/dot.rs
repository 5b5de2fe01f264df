//! `--format dot`. All four stages are those of the input as it is written, so their pictures agree.

use clap::ValueEnum;
use ysc_runtime::Parser;
use ysc_source::Diagnostic;

use super::input::Input;
use super::outcome::{self, Outcome};
use super::{Args, Format, text};
use crate::status::Failure;
use crate::terminal::{self, Output};

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The automaton of the input
    Input,
    /// The token graph
    Tokens,
    /// The graph-structured stack
    Stack,
    /// The forest of the correct values
    Forest,
}

pub fn check_flags(args: &Args) -> Result<(), Failure> {
    match args.format {
        Format::Dot if args.trees.is_some() => Err(Failure::new(
            "`--format dot` draws all trees as one forest, so it takes no `--trees`",
        )),
        Format::Text | Format::Json if args.stage.is_some() => {
            Err(Failure::new("`--stage` needs `--format dot`"))
        }
        _ => Ok(()),
    }
}

pub fn graph(parser: Parser<'_>, input: &Input<'_>, args: &Args) -> Result<String, Diagnostic> {
    let automaton = outcome::automaton(input)?;
    let graph = match args.stage.unwrap_or(Stage::Forest) {
        Stage::Input => Ok(automaton.to_dot()),
        Stage::Tokens => parser.parse(&automaton).map(|parse| parse.forest.tokens_to_dot()),
        Stage::Stack => parser.stack_to_dot(&automaton),
        Stage::Forest => parser.parse(&automaton).map(|parse| parse.forest.to_dot()),
    };
    graph.map_err(|limit| outcome::exceeded(input, limit))
}

pub fn write(output: &mut Output, input: &Input<'_>, outcome: &Outcome<'_>) -> Result<(), Failure> {
    output.write(|out| out.write_all(outcome.graph.as_bytes()))?;
    for error in &outcome.report.errors {
        output.flush()?;
        let colour = terminal::stderr_has_colour();
        terminal::tell(&text::diagnostic(input, error).render(input.sources(), colour));
    }
    Ok(())
}
