//! `--format html`: one page that loads nothing. The user's text is escaped wherever it stands, and the script is
//! given nothing but numbers.

use std::fmt::{self, Display};
use std::io::{self, Write};

use ysc_check::Finding;
use ysc_source::printable;

use super::listing::{Listing, Stretch};
use crate::check::text::{notes, severity};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn write(out: &mut dyn Write, listing: &Listing<'_>) -> io::Result<()> {
    let name = listing.path.to_string_lossy();
    let name = Escaped(&name);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width\">")?;
    writeln!(out, "<title>{name}</title>\n<style>\n{}</style>", include_str!("page.css"))?;
    writeln!(out, "</head>\n<body>\n<h1>{name}</h1>")?;
    write_findings(out, listing)?;
    write!(out, "<pre>")?;
    for (number, line) in (1..).zip(&listing.lines) {
        write!(out, "<span class=\"line\" id=\"L{number}\">")?;
        line.iter().try_for_each(|stretch| write_stretch(out, stretch))?;
        writeln!(out, "</span>")?;
    }
    let partners = Vec::from_iter(listing.partners.iter().map(Vec::from_iter));
    writeln!(out, "</pre>\n<script>\n\"use strict\";\nconst partners = {partners:?};")?;
    writeln!(out, "{}</script>\n</body>\n</html>", include_str!("page.js"))
}

fn write_findings(out: &mut dyn Write, listing: &Listing<'_>) -> io::Result<()> {
    writeln!(out, "<ul id=\"findings\">")?;
    for finding in listing.findings {
        let line = finding.places_in(listing.path).next().map_or(1, |place| place.start().line);
        let (place, message) = (finding.place.to_string(), Escaped(&finding.message));
        write!(out, "<li><a href=\"#L{line}\">{}</a> ", Escaped(&place))?;
        write!(out, "<b>{}</b>: {message}", severity(finding))?;
        notes(finding).iter().try_for_each(|note| write!(out, "<p>{}</p>", Escaped(note)))?;
        writeln!(out, "</li>")?;
    }
    writeln!(out, "</ul>")
}

fn write_stretch(out: &mut dyn Write, stretch: &Stretch<'_>) -> io::Result<()> {
    let worst = stretch.findings.iter().copied().min_by_key(|finding| finding.severity);
    let colour = stretch.colour.map(|(colour, _)| colour.name());
    let classes = Vec::from_iter(colour.into_iter().chain(worst.map(severity)));
    if classes.is_empty() && stretch.delimiters.is_empty() {
        return write!(out, "{}", Escaped(stretch.text));
    }
    write!(out, "<span class=\"{}\"", classes.join(" "))?;
    if let Some((_, language)) = stretch.colour {
        write!(out, " data-language=\"{}\"", Escaped(language))?;
    }
    if !stretch.delimiters.is_empty() {
        let numbers = Vec::from_iter(stretch.delimiters.iter().map(usize::to_string));
        write!(out, " data-pair=\"{}\"", numbers.join(" "))?;
    }
    if let Some(finding) = worst {
        write!(out, " title=\"{}\"", tip(finding))?;
    }
    write!(out, ">{}</span>", Escaped(stretch.text))
}

fn tip(finding: &Finding) -> String {
    let lines = std::iter::once(finding.message.clone()).chain(notes(finding));
    Vec::from_iter(lines.map(|line| Escaped(&line).to_string())).join("&#10;")
}

/// One line of text, for an element or a quoted attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(self.0).chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            _ => c.fmt(f),
        })
    }
}
