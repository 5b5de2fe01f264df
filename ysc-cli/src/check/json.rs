//! `--format json`: one object on one line.

use std::io::{self, Write};

use serde_json::{Value, json};
use ysc_check::{Finding, Place, Report, Site};

use super::{slashed, text};

pub fn write(out: &mut dyn Write, report: &Report, files: usize) -> io::Result<()> {
    let whole = json!({
        "files": files,
        "sites": report.sites.iter().map(site).collect::<Value>(),
        "diagnostics": report.findings.iter().map(diagnostic).collect::<Value>(),
        "suppressed": report.suppressed.len(),
        "baselined": report.baselined,
    });
    crate::json::write(out, &whole)?;
    writeln!(out)
}

fn place(place: &Place) -> Value {
    let (file, start) = (slashed(place.path()), place.start());
    json!({"file": file, "line": start.line, "column": start.column})
}

fn site(site: &Site) -> Value {
    let mut object = place(&site.place);
    object["language"] = json!(site.language);
    object["verdict"] = json!(site.verdict.to_string());
    object["reason"] = json!(site.reason);
    object
}

fn diagnostic(finding: &Finding) -> Value {
    let (witness, end) = (finding.witness.as_ref(), finding.place.end());
    let choices = witness.iter().flat_map(|witness| &witness.choices).map(|choice| {
        let mut object = place(&choice.place);
        object["description"] = json!(choice.description);
        object
    });
    let mut object = place(&finding.place);
    object["end_line"] = json!(end.line);
    object["end_column"] = json!(end.column);
    object["severity"] = json!(text::severity(finding));
    object["code"] = json!(finding.code.to_string());
    object["message"] = json!(finding.message);
    object["witness"] = json!(witness.map(|witness| &witness.text));
    object["choices"] = choices.collect();
    object["sites"] = finding.calls.iter().map(place).collect();
    object
}
