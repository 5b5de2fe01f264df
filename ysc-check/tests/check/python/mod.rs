//! Python programs, checked as a whole. A line that ends in `# wrong` has an error, and no other has
//! any finding. Every site is proved or wrong.

mod drivers;
mod idioms;

use ysc_check::{Severity, Verdict};

use crate::support;

#[track_caller]
fn check_files(files: &[(&str, &str)]) {
    let report = support::check("", files);
    let mut faults = Vec::new();
    for &(path, source) in files {
        for (number, line) in (1..).zip(source.lines()) {
            let here = format!("{path}:{number}:");
            let is_here = |place: &ysc_check::Place| place.to_string().starts_with(&here);
            let finding = report.findings.iter().find(|finding| is_here(&finding.place));
            match (finding, line.ends_with("# wrong")) {
                (None, false) => {}
                (None, true) => faults.push(format!("missed: {line}")),
                (Some(finding), true) if finding.severity == Severity::Error => {}
                (Some(finding), _) => {
                    let witness = finding.witness.as_ref().map(ToString::to_string);
                    faults.push(format!("{:?}: {line}\n  {witness:?}", finding.severity));
                }
            }
            let site = report.sites.iter().find(|site| is_here(&site.place));
            match site.map(|site| site.verdict) {
                Some(verdict @ (Verdict::Opaque | Verdict::Unproved)) => {
                    faults.push(format!("{verdict}: {line}"));
                }
                None if line.trim_start().starts_with("db.execute(") => {
                    faults.push(format!("no site: {line}"));
                }
                _ => {}
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[track_caller]
fn check(source: &str) {
    check_files(&[("main.py", source)]);
}

#[track_caller]
fn has_no_site(source: &str) {
    let report = support::check("", &[("main.py", source)]);
    let places: Vec<_> = report.sites.iter().map(|site| site.place.text()).collect();
    assert_eq!(places, [""; 0]);
}
