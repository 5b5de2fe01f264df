//! The programs in `tests/cases`, and the bundled example.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::{column, json};
use crate::support::Folder;

/// The text of each case of one kind, with its name and the report on it.
fn checked(kind: &str) -> Vec<(String, String, serde_json::Value)> {
    let entries =
        |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let mut cases = Vec::new();
    for dialect in entries(root).filter(|path| path.is_dir()) {
        for file in entries(dialect.join(kind)) {
            let text = fs::read_to_string(&file).unwrap();
            let folder = Folder::new().with(&name(&file), &text);
            cases.push((
                name(&file),
                text,
                json(&folder, &format!("--dialect {}", name(&dialect))),
            ));
        }
    }
    assert!(!cases.is_empty());
    cases
}

#[test]
fn a_broken_case_has_errors_on_just_its_marked_lines() {
    let failures = checked("broken").into_iter().filter(|(_, text, report)| {
        let lines = (1..).zip(text.lines());
        let marked: BTreeSet<u64> =
            lines.filter(|it| it.1.ends_with(" wrong")).map(|it| it.0).collect();
        let errors = report["diagnostics"].as_array().unwrap().iter();
        let errors = errors.filter(|it| it["severity"] == "error");
        let found: BTreeSet<u64> = errors.map(|it| it["line"].as_u64().unwrap()).collect();
        found.is_empty() || (!marked.is_empty() && found != marked)
    });
    let failures: Vec<String> =
        failures.map(|(name, _, report)| format!("{name}: {report}")).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn a_correct_case_is_proved() {
    let failures = checked("correct").into_iter().filter(|(_, _, report)| {
        let verdicts = column(report, "sites", "verdict");
        verdicts.is_empty()
            || verdicts.iter().any(|&verdict| verdict != "valid")
            || !column(report, "diagnostics", "code").is_empty()
    });
    let failures: Vec<String> =
        failures.map(|(name, _, report)| format!("{name}: {report}")).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn the_manual_shows_what_the_example_gives() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = Folder::new();
    let output = folder.command("check examples/shop", "").current_dir(root).output().unwrap();
    let shown = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    assert_eq!(output.status.code(), Some(1));
    let manual = fs::read_to_string(root.join("docs/check.md")).unwrap();
    assert!(shown.lines().all(|line| manual.contains(line)), "{shown}");
}
