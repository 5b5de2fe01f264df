//! `--format json`: one object on one line for each input. Trees are streamed, so they may be of any depth.

use std::io::{self, Write};

use ysc_runtime::{Event, Language, SyntaxError, Tree};

use super::input::Input;
use super::outcome::Outcome;

pub fn write(
    out: &mut dyn Write,
    language: &Language,
    input: &Input<'_>,
    outcome: &Outcome<'_>,
    trees: Option<usize>,
) -> io::Result<()> {
    let Outcome { report, forest, counts_paths, .. } = outcome;
    write!(out, r#"{{"verdict":"{}""#, report.verdict)?;
    if let Some(forest) = forest {
        let counted = if *counts_paths { "paths" } else { "values" };
        write!(out, r#","tree_count":"{}","counted":"{counted}""#, forest.tree_count())?;
    }
    write_list(out, "errors", &report.errors, |out, error| {
        write_error(out, language, input, error)
    })?;
    write!(out, r#","complete":{}"#, report.complete)?;
    if let (Some(forest), Some(count)) = (forest, trees) {
        write_list(out, "trees", forest.trees().take(count), |out, tree| write_tree(out, &tree))?;
    }
    finish(out, input)
}

/// Stands in for a line that has no result, so that the nth object is still that of the nth line.
pub fn write_failure(out: &mut dyn Write, input: &Input<'_>, message: &str) -> io::Result<()> {
    write!(out, r#"{{"verdict":"unproved","tree_count":null,"errors":[],"complete":false"#)?;
    write_text(out, r#","failure":"#, message)?;
    finish(out, input)
}

fn finish(out: &mut dyn Write, input: &Input<'_>) -> io::Result<()> {
    if let Some(line) = input.line {
        write!(out, r#","line":{line}"#)?;
    }
    writeln!(out, "}}")
}

fn write_error(
    out: &mut dyn Write,
    language: &Language,
    input: &Input<'_>,
    error: &SyntaxError,
) -> io::Result<()> {
    write!(out, r#"{{"kind":"{}""#, error.kind)?;
    write_text(out, r#","message":"#, &error.message)?;
    let bytes = error.origin.range();
    let (start, end) = (input.as_written(bytes.start), input.as_written(bytes.end));
    let place = input.sources().line_column(input.span(bytes));
    write!(out, r#","start":{start},"end":{end},"line":{},"column":{}"#, place.line, place.column)?;
    write_text(out, r#","witness":"#, &error.witness)?;
    write_list(out, "expected", &error.expected, |out, &kind| {
        write_text(out, "", language.token_name(kind))
    })?;
    write!(out, "}}")
}

fn write_tree(out: &mut dyn Write, tree: &Tree<'_>) -> io::Result<()> {
    let mut has_sibling = false;
    for event in tree.events() {
        if has_sibling && !matches!(event, Event::Leave(_)) {
            out.write_all(b",")?;
        }
        has_sibling = !matches!(event, Event::Enter(_));
        match event {
            Event::Enter(rule) => {
                write_text(out, r#"{"rule":"#, rule.name())?;
                out.write_all(br#","children":["#)?;
            }
            Event::Token(token) => {
                write_text(out, r#"{"token":"#, token.name())?;
                write_text(out, r#","text":"#, token.text())?;
                out.write_all(b"}")?;
            }
            Event::Leave(_) => out.write_all(b"]}")?,
        }
    }
    Ok(())
}

/// A further field of an object.
fn write_list<T>(
    out: &mut dyn Write,
    field: &str,
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, r#","{field}":["#)?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write_item(out, item)?;
    }
    out.write_all(b"]")
}

/// Some JSON as it is, and then a string.
fn write_text(out: &mut dyn Write, before: &str, text: &str) -> io::Result<()> {
    out.write_all(before.as_bytes())?;
    crate::json::write(out, text)
}
