//! `--format text`. A message is short however long its line or witness, and a tree's text is linear
//! in its size however deep it is.

use std::io::{self, Write};
use std::ops::Range;

use ysc_runtime::{ErrorKind, Event, SyntaxError, Tree, Verdict};
use ysc_source::{Diagnostic, printable};

use super::input::Input;
use super::outcome::{Outcome, Tally};

/// A witness up to this many bytes is shown whole.
const LONGEST_WITNESS: usize = 400;
/// The bytes of a longer one that are shown before and after the start of the error.
const WITNESS_CONTEXT: usize = 120;
/// A deeper node has its depth written out, and is indented no further.
const DEEPEST_INDENT: usize = 40;

pub fn write(
    out: &mut dyn Write,
    input: &Input<'_>,
    outcome: &Outcome<'_>,
    trees: Option<usize>,
    colour: bool,
) -> io::Result<()> {
    let Outcome { report, forest, counts_paths, .. } = outcome;
    for error in &report.errors {
        writeln!(out, "{}\n", diagnostic(input, error).render(input.sources(), colour))?;
    }
    write!(out, "{}: {}", input.name(), report.verdict)?;
    let doubt = match (report.verdict, report.complete) {
        (Verdict::Invalid, false) => " (there may be more errors)",
        (Verdict::Unproved, false) => " (the search gave up; `--search-steps` may settle it)",
        (Verdict::Unproved, true) => " (no error was found, but the grammar only skims a part)",
        _ => "",
    };
    write!(out, "{doubt}")?;
    let Some(forest) = forest else { return writeln!(out) };
    match forest.tree_count().to_string().as_str() {
        "1" => write!(out, ", 1 tree")?,
        "infinite" => write!(out, ", infinitely many trees")?,
        count => write!(out, ", {count} trees")?,
    }
    writeln!(out, "{}", if *counts_paths { " (a value may count more than once)" } else { "" })?;
    for tree in forest.trees().take(trees.unwrap_or(0)) {
        write_tree(out, &tree)?;
    }
    Ok(())
}

pub fn write_tally(out: &mut dyn Write, tally: &Tally) -> io::Result<()> {
    let Tally { valid, invalid, unproved, failed } = *tally;
    let total = valid + invalid + unproved + failed;
    write!(out, "{total} {}", if total == 1 { "line" } else { "lines" })?;
    let counts =
        [(valid, "valid"), (invalid, "invalid"), (unproved, "unproved"), (failed, "not parsed")];
    for (index, (count, name)) in counts.iter().filter(|(count, _)| *count > 0).enumerate() {
        write!(out, "{} {count} {name}", if index == 0 { ':' } else { ',' })?;
    }
    writeln!(out)
}

pub fn diagnostic(input: &Input<'_>, error: &SyntaxError) -> Diagnostic {
    let bytes = error.origin.range();
    let diagnostic = Diagnostic::error(&error.message, input.span(bytes.clone()));
    if input.is_abstract {
        let note = match error.witness.as_str() {
            "" => "the value is empty".to_owned(),
            witness => format!("the value is: {}", clipped(witness, error.witness_range.clone())),
        };
        diagnostic.with_note(note)
    } else if error.kind == ErrorKind::Lexical && input.text.get(bytes.start..) == Some("\n") {
        diagnostic
            .with_note("the last line break is part of the input, unless `--each-line` is set")
    } else {
        diagnostic
    }
}

/// The witness on one line, and if it is long only around the error.
fn clipped(witness: &str, error: Range<usize>) -> String {
    if witness.len() <= LONGEST_WITNESS {
        return printable(witness).into_owned();
    }
    let from = witness.floor_char_boundary(error.start.saturating_sub(WITNESS_CONTEXT));
    let to = witness.floor_char_boundary(error.start + WITNESS_CONTEXT);
    let dots = |is_cut: bool| if is_cut { "..." } else { "" };
    format!("{}{}{}", dots(from > 0), printable(&witness[from..to]), dots(to < witness.len()))
}

fn write_tree(out: &mut dyn Write, tree: &Tree<'_>) -> io::Result<()> {
    let indent = |out: &mut dyn Write, depth: usize| {
        out.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * depth.min(DEEPEST_INDENT)])?;
        if depth > DEEPEST_INDENT { write!(out, "[{depth}] ") } else { Ok(()) }
    };
    let mut depth = 1;
    for event in tree.events() {
        match event {
            Event::Enter(rule) => {
                indent(out, depth)?;
                writeln!(out, "{}", printable(rule.name()))?;
                depth += 1;
            }
            Event::Token(token) => {
                indent(out, depth)?;
                writeln!(out, "{} {:?}", printable(token.name()), token.text())?;
            }
            Event::Leave(_) => depth -= 1,
        }
    }
    Ok(())
}
