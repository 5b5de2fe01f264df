//! The code action that suppresses a finding with a comment.
//!
//! A comment must not land in a literal of several lines, or part a marker from what it marks. So each edit is tried
//! out, and is offered only if the finding goes while the sites and their texts stay.

use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};
use ysc_automata::Label;
use ysc_check::{Code, Finding, Inspection, Place, Report, SUPPRESSION};

use super::diagnostics::convert;
use crate::diagnostic::Locator;
use crate::document::Documents;
use crate::lines::Encoding;
use crate::project::Project;

/// The findings in one range that get an action. Each costs a few checks of a file.
const MOST_ACTIONS: usize = 8;

pub(crate) fn actions(
    project: &mut Project,
    path: &Path,
    range: Range<usize>,
    documents: &Documents,
    encoding: Encoding,
) -> Value {
    let report = project.view(path).report();
    let meets = |it: &&Place| it.range().start <= range.end && range.start <= it.range().end;
    let findings = report.findings.iter().filter(|finding| finding.code != Code::Skipped);
    let chosen = findings.filter_map(|it| Some((it, it.places_in(path).find(meets)?)));
    let chosen = Vec::from_iter(chosen.take(MOST_ACTIONS));
    let mut locator = Locator::new(documents, encoding);
    let actions = chosen.into_iter().filter_map(|(finding, anchor)| {
        let Edit { place, at, comment } = edit(project, finding, anchor)?;
        let range = locator.lines(place.file_text()).range(at..at);
        let uri = documents.uri(place.path());
        Some(json!({
            "title": format!("Suppress this finding with `{SUPPRESSION}`"),
            "kind": "quickfix",
            "diagnostics": [convert(finding, anchor, &mut locator)],
            "edit": { "changes": { uri: [{ "range": range, "newText": comment }] } },
        }))
    });
    actions.collect()
}

/// An insertion into the file of a place.
struct Edit<'a> {
    place: &'a Place,
    at: usize,
    comment: String,
}

/// The first edit that works, at the mistake or at a call.
fn edit<'a>(project: &mut Project, finding: &'a Finding, anchor: &'a Place) -> Option<Edit<'a>> {
    let call = if *anchor == finding.place { finding.calls.first() } else { Some(anchor) };
    let checked = call.unwrap_or(anchor).path();
    let (report, sites) = project.try_out(checked, None);
    let count =
        |report: &Report| report.findings.iter().filter(|it| it.code != Code::Skipped).count();
    let skipped = |report: &Report| report.findings.len() - count(report);
    let places = std::iter::once(anchor).chain(call.filter(|&call| call != anchor));
    places.flat_map(candidates).find(|Edit { place, at, comment }| {
        let mut text = place.file_text().to_owned();
        text.insert_str(*at, comment);
        let (after, sites_after) = project.try_out(checked, Some((place.path(), &text)));
        count(&after) < count(&report)
            && skipped(&after) <= skipped(&report)
            && labels(&sites_after).eq(labels(&sites))
    })
}

fn labels(sites: &[Inspection]) -> impl Iterator<Item = Label<'_>> {
    let texts = sites.iter().map(Inspection::text);
    texts.flat_map(|text| text.states().flat_map(|state| text.edges(state))).map(|edge| edge.label)
}

/// A comment on a line of its own above the place, one at the end of its line, and one right before it.
fn candidates(place: &Place) -> Vec<Edit<'_>> {
    let (text, at) = (place.file_text(), place.range().start);
    let start = text[..at].rfind('\n').map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let indentation = &line[..line.len() - line.trim_start().len()];
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let extension = place.path().extension().unwrap_or_default().to_ascii_lowercase();
    let opener = match extension.to_str() {
        Some("py" | "pyi" | "pyw") => "#",
        Some("sql") => "--",
        _ => "//",
    };
    let mut edits = Vec::new();
    // Outside PHP's tags a comment would be text of the page.
    if !line.contains("<?") {
        edits.push((start, format!("{indentation}{opener} {SUPPRESSION}{line_end}")));
    }
    if !line.contains("?>") {
        edits.push((start + line.len(), format!(" {opener} {SUPPRESSION}")));
    }
    if opener != "#" {
        edits.push((at, format!("/* {SUPPRESSION} */ ")));
    }
    edits.into_iter().map(|(at, comment)| Edit { place, at, comment }).collect()
}
