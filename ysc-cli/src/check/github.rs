//! `--format github`: workflow commands of GitHub Actions. Each takes one line, so source text starts no command.

use std::io::{self, Write};

use ysc_check::{Place, Report};
use ysc_source::printable;

use super::{project, slashed, text};

pub fn write(
    out: &mut dyn Write,
    report: &Report,
    files: usize,
    lists_unproved: bool,
) -> io::Result<()> {
    for finding in &report.findings {
        let lines = [vec![finding.message.clone()], text::notes(finding)].concat();
        annotate(out, text::severity(finding), &finding.place, &finding.code.to_string(), &lines)?;
    }
    for (site, why) in text::unproved(report).filter(|_| lists_unproved) {
        annotate(out, "notice", &site.place, &site.verdict.to_string(), &[why])?;
    }
    writeln!(out, "{}", text::summary(report, files))
}

fn annotate(
    out: &mut dyn Write,
    level: &str,
    place: &Place,
    title: &str,
    lines: &[String],
) -> io::Result<()> {
    let file =
        data(&slashed(&project::short(place.path()))).replace(':', "%3A").replace(',', "%2C");
    let (start, end) = (place.start(), place.end());
    write!(out, "::{level} file={file},line={},endLine={}", start.line, end.line)?;
    // GitHub takes columns only within one line.
    if start.line == end.line {
        write!(out, ",col={},endColumn={}", start.column, end.column)?;
    }
    let message: Vec<String> = lines.iter().map(|line| data(line)).collect();
    writeln!(out, ",title=ysc {title}::{}", message.join("%0A"))
}

fn data(line: &str) -> String {
    printable(line).replace('%', "%25")
}
