//! `--format text`. No control character of the user's text or file names is printed.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use ysc_check::{Code, Finding, Place, Report, Severity, Site, Verdict};
use ysc_source::{Diagnostic, FileId, Sources, Span, printable};

pub fn write(
    out: &mut dyn Write,
    report: &Report,
    files: usize,
    lists_unproved: bool,
    colour: bool,
) -> io::Result<()> {
    write_findings(out, &report.findings, colour)?;
    let mut listed = unproved(report).filter(|_| lists_unproved).peekable();
    if listed.peek().is_some() {
        for (site, why) in listed {
            writeln!(out, "{}", printable(&format!("{}: {why}", site.place)))?;
        }
        writeln!(out)?;
    }
    writeln!(out, "{}", summary(report, files))
}

/// Each is followed by an empty line.
pub fn write_findings(out: &mut dyn Write, findings: &[Finding], colour: bool) -> io::Result<()> {
    let mut sources = Sources::default();
    let mut ids = HashMap::<&Path, FileId>::new();
    for finding in findings {
        let place = &finding.place;
        let is_of_whole_file = finding.witness.is_none() && place.range().end == 0;
        let span = (!is_of_whole_file).then(|| {
            let add = || sources.add(place.path().to_string_lossy(), place.file_text());
            Span::new(*ids.entry(place.path()).or_insert_with(add), place.range())
        });
        let mut diagnostic = match finding.severity {
            Severity::Error => Diagnostic::error(&finding.message, span),
            _ => Diagnostic::warning(&finding.message, span),
        };
        diagnostic.notes = notes(finding).iter().map(|note| printable(note).into_owned()).collect();
        writeln!(out, "{}\n", diagnostic.render(&sources, colour))?;
    }
    Ok(())
}

/// What follows the message, a line each.
pub fn notes(finding: &Finding) -> Vec<String> {
    let mut notes = Vec::from_iter(finding.witness.iter().map(ToString::to_string));
    let line = |call: &Place| format!("{}:{}", call.path().display(), call.start().line);
    let is_apart = |call: &Place| {
        call.path() != finding.place.path() || !call.range().contains(&finding.place.range().start)
    };
    match &finding.calls[..] {
        [call] if is_apart(call) => notes.push(format!("it is used at {}", line(call))),
        [] | [_] => {}
        [call, others @ ..] => {
            let others = counted(others.len(), "other site");
            notes.push(format!("it is used at {}, and the mistake reaches {others}", line(call)));
        }
    }
    if finding.severity != Severity::Error && matches!(finding.code, Code::Syntax | Code::Lexical) {
        notes.push(Finding::DOUBT.to_owned());
    }
    notes
}

/// The sites that are unproved or opaque, each with its verdict and the reason.
pub fn unproved(report: &Report) -> impl Iterator<Item = (&Site, String)> {
    let sites = report.sites.iter();
    sites.filter_map(|site| Some((site, format!("{}: {}", site.verdict, site.reason.as_ref()?))))
}

pub fn summary(report: &Report, files: usize) -> String {
    let sites = |verdict| report.sites.iter().filter(|site| site.verdict == verdict).count();
    let mut line = format!(
        "{} in {}: {} proved, {} wrong, {} unproved, {} opaque",
        counted(report.sites.len(), "site"),
        counted(files, "file"),
        sites(Verdict::Valid),
        sites(Verdict::Invalid),
        sites(Verdict::Unproved),
        sites(Verdict::Opaque),
    );
    let errors = report.findings.iter().filter(|it| it.severity == Severity::Error).count();
    let warnings = report.findings.len() - errors;
    let tallies = [
        (errors, counted(errors, "error")),
        (warnings, counted(warnings, "warning")),
        (report.suppressed.len(), format!("{} suppressed", report.suppressed.len())),
        (report.baselined, format!("{} in the baseline", report.baselined)),
    ];
    for (index, (_, tally)) in tallies.iter().filter(|(count, _)| *count > 0).enumerate() {
        line += if index == 0 { "; " } else { ", " };
        line += tally;
    }
    line
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn severity(finding: &Finding) -> &'static str {
    if finding.severity == Severity::Error { "error" } else { "warning" }
}
