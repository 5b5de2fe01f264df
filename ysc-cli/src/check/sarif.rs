//! `--format sarif`: a log in SARIF 2.1.0. Source text in a message is never taken for a link or a placeholder.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};
use ysc_check::{Code, Finding, Place, Report};

use super::{project, slashed, text};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let rule =
        |code: &Code| json!({"id": code.to_string(), "shortDescription": {"text": code.meaning()}});
    let driver = json!({
        "name": "ysc",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Code::ALL.iter().map(rule).collect::<Value>(),
    });
    let run = json!({
        "tool": {"driver": driver},
        "columnKind": "unicodeCodePoints",
        "results": report.findings.iter().map(result).collect::<Value>(),
    });
    crate::json::write(out, &json!({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]}))?;
    writeln!(out)
}

fn result(finding: &Finding) -> Value {
    let choices = finding.witness.iter().flat_map(|witness| &witness.choices);
    let choices = choices.map(|choice| (&choice.place, format!("when {}", choice.description)));
    let calls = finding.calls.iter().map(|call| (call, "it is used here".to_owned()));
    let related = choices.chain(calls).enumerate().map(|(id, (place, text))| {
        json!({"id": id, "physicalLocation": location(place), "message": message(&text)})
    });
    let lines = [vec![finding.message.clone()], text::notes(finding)].concat();
    json!({
        "ruleId": finding.code.to_string(),
        "ruleIndex": Code::ALL.iter().position(|&code| code == finding.code),
        "level": text::severity(finding),
        "message": message(&lines.join("\n")),
        "locations": [{"physicalLocation": location(&finding.place)}],
        "relatedLocations": related.collect::<Value>(),
    })
}

fn message(text: &str) -> Value {
    let unlinked = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    json!({"text": unlinked.replace('{', "{{").replace('}', "}}")})
}

fn location(place: &Place) -> Value {
    let (start, end) = (place.start(), place.end());
    json!({
        "artifactLocation": {"uri": uri(&project::short(place.path()))},
        "region": {
            "startLine": start.line,
            "startColumn": start.column,
            "endLine": end.line,
            "endColumn": end.column,
        },
    })
}

fn uri(path: &Path) -> String {
    let name = slashed(path);
    let mut uri = match path.is_absolute() {
        true if name.starts_with('/') => "file://".to_owned(),
        true => "file:///".to_owned(),
        false => String::new(),
    };
    for byte in name.bytes() {
        let is_drive_colon = byte == b':' && path.is_absolute();
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) || is_drive_colon {
            uri.push(byte.into());
        } else {
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}
