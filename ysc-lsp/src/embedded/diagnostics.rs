//! A finding stands on the offending characters. If those are in another file, it also stands on each call.

use serde_json::{Value, json};
use ysc_check::{Code, Finding, Place, Severity};

use crate::diagnostic::{Locator, diagnostic, link};
use crate::document::Documents;
use crate::lines::Encoding;
use crate::project::View;

/// The calls that one diagnostic links to.
const MOST_CALLS: usize = 20;

const HINT: u8 = 4;

pub(crate) fn diagnostics(
    view: &View<'_>,
    documents: &Documents,
    encoding: Encoding,
) -> Vec<Value> {
    let report = view.report();
    let (mut locator, mut all) = (Locator::new(documents, encoding), Vec::new());
    for finding in &report.findings {
        all.extend(finding.places_in(view.path).map(|place| convert(finding, place, &mut locator)));
    }
    all
}

pub(super) fn convert<'a>(
    finding: &'a Finding,
    anchor: &'a Place,
    locator: &mut Locator<'a>,
) -> Value {
    let (mut lines, mut related) = (vec![finding.message.clone()], Vec::new());
    if let Some(witness) = &finding.witness {
        lines.push(witness.to_string());
        if finding.severity != Severity::Error {
            lines.push(Finding::DOUBT.to_owned());
        }
        let choices = witness.choices.iter();
        related.extend(
            choices
                .map(|it| link(locator.of_place(&it.place), &format!("when {}", it.description))),
        );
    }
    let place = &finding.place;
    if anchor == place {
        let is_apart = |call: &&Place| {
            call.path() != place.path() || !call.range().contains(&place.range().start)
        };
        let calls = finding.calls.iter().filter(is_apart).take(MOST_CALLS);
        related.extend(calls.map(|call| link(locator.of_place(call), "it is used here")));
    } else {
        let name = place.path().file_name().unwrap_or_default().display();
        lines.push(format!("the mistake is at {name}:{}", place.start().line));
        related.insert(0, link(locator.of_place(place), "the mistake is here"));
    }
    let range = locator.lines(anchor.file_text()).range(anchor.range());
    let mut converted = diagnostic(range, finding.severity, lines, related);
    converted["code"] = finding.code.to_string().into();
    if let Some(witness) = &finding.witness {
        converted["data"] = json!({ "witness": witness.text });
    }
    // Code is half typed most of the time, and the host's own server says so.
    if finding.code == Code::Skipped {
        converted["severity"] = HINT.into();
    }
    converted
}
