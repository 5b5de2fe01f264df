//! `--format text`: the file, and then its findings. No control character of the file is printed.

use std::io::{self, Write};

use anstyle::{AnsiColor, Effects, Style};
use ysc_check::Severity;
use ysc_highlighting::Colour;
use ysc_source::printable;

use super::listing::{Listing, Stretch};
use crate::check::text::write_findings;

pub fn write(out: &mut dyn Write, listing: &Listing<'_>, colour: bool) -> io::Result<()> {
    for line in &listing.lines {
        for stretch in line {
            let style = if colour { style(stretch) } else { Style::new() };
            write!(out, "{style}{}{style:#}", printable(stretch.text))?;
        }
        writeln!(out)?;
    }
    if !listing.findings.is_empty() {
        writeln!(out)?;
    }
    write_findings(out, listing.findings, colour)
}

/// Only the terminal's own palette is used, so that it suits a dark and a light one.
fn style(stretch: &Stretch<'_>) -> Style {
    let marked = Effects::BOLD | Effects::UNDERLINE;
    match stretch.findings.iter().map(|finding| finding.severity).min() {
        Some(Severity::Error) => return AnsiColor::Red.on_default() | marked,
        Some(_) => return AnsiColor::Yellow.on_default() | marked,
        None => {}
    }
    match stretch.colour.map_or(Colour::Plain, |(colour, _)| colour) {
        Colour::Keyword | Colour::Tag => AnsiColor::Blue.on_default().bold(),
        Colour::Type | Colour::Function | Colour::Attribute => AnsiColor::Blue.on_default(),
        Colour::Name => AnsiColor::Cyan.on_default(),
        Colour::Parameter => AnsiColor::Cyan.on_default().italic(),
        Colour::Number => AnsiColor::Magenta.on_default(),
        Colour::Constant => AnsiColor::Magenta.on_default().bold(),
        Colour::Operator => AnsiColor::Yellow.on_default(),
        Colour::Punctuation => Style::new().bold(),
        Colour::String => AnsiColor::Green.on_default(),
        Colour::Comment => Style::new().dimmed(),
        Colour::Invalid => AnsiColor::Red.on_default(),
        _ => Style::new(),
    }
}
