//! What each format prints.

use serde_json::json;

use super::{WRONG, json, running};
use crate::support::Folder;

/// It would clear a terminal, start a workflow command, and make a link and a placeholder in SARIF.
const NASTY: &str = r#""SELECT '\033[2J\n::error::50% [a](1) {0}' FROM FROM""#;

#[test]
fn text_shows_the_source_the_branch_the_query_and_a_summary() {
    let run = Folder::new().with("A.java", WRONG).run("check --dialect sqlite", "");
    let expected = r#"error: expected a condition, found `AND`
 --> A.java:4:28
  |
4 |         if (flag) sql += " AND";
  |                            ^^^
  |
  = when `flag` is true, the query is: SELECT a FROM t WHERE AND b = ?
  = it is used at A.java:5

1 site in 1 file: 0 proved, 1 wrong, 0 unproved, 0 opaque; 1 error
"#;
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (1, expected, ""));
}

#[test]
fn a_flag_lists_the_sites_that_are_not_proved() {
    let folder = Folder::new().with("B.java", running("System.getenv(\"Q\")"));
    let run = folder.run("check --unproved", "");
    assert!(
        run.status == 0 && run.stdout.starts_with("B.java:1:43: opaque: its text is "),
        "{run:?}"
    );
    assert_eq!(folder.run("check", "").stdout.lines().count(), 1);
}

#[test]
fn json_has_the_sites_and_the_diagnostics() {
    let report = json(&Folder::new().with("src/A.java", WRONG), "--dialect sqlite");
    let file = "src/A.java";
    let expected = json!({
        "files": 1, "suppressed": 0, "baselined": 0,
        "sites": [
            {"file": file, "line": 5, "column": 9, "language": "sqlite", "verdict": "invalid", "reason": null}
        ],
        "diagnostics": [{
            "file": file, "line": 4, "column": 28, "end_line": 4, "end_column": 31,
            "severity": "error", "code": "syntax", "message": "expected a condition, found `AND`",
            "witness": "SELECT a FROM t WHERE AND b = ?",
            "choices": [{"file": file, "line": 4, "column": 13, "description": "`flag` is true"}],
            "sites": [{"file": file, "line": 5, "column": 9}],
        }],
    });
    assert_eq!(report, expected);
}

#[test]
fn sarif_has_a_uri_a_region_and_text_that_stays_text() {
    let run = Folder::new().with("a b/é.java", running(NASTY)).run("check --format sarif", "");
    let log = &run.objects()[0];
    let result = &log["runs"][0]["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(
        (run.status, &log["version"], &result["level"]),
        (1, &json!("2.1.0"), &json!("error"))
    );
    assert_eq!(place["artifactLocation"]["uri"], "a%20b/%C3%A9.java");
    assert_eq!(
        place["region"],
        json!({"startLine": 1, "startColumn": 102, "endLine": 1, "endColumn": 106})
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[a\](1) {{0}}"));
}

#[test]
fn a_github_annotation_is_one_line() {
    let run = Folder::new().with("a,b.java", running(NASTY)).run("check --format github", "");
    let [annotation, _summary] = run.stdout.lines().collect::<Vec<_>>()[..] else {
        panic!("{run:?}")
    };
    let start =
        "::error file=a%2Cb.java,line=1,endLine=1,col=102,endColumn=106,title=ysc syntax::expected";
    assert!(annotation.starts_with(start) && annotation.contains("50%25"), "{annotation}");
}

#[test]
fn no_format_prints_a_control_character() {
    let folder = Folder::new().with("B.java", running(NASTY) + " // \u{1b}[2J\u{9b}\u{202e}");
    for command in ["text", "json", "sarif", "github"].map(|it| format!("check --format {it}")) {
        let stdout = folder.run(&command, "").stdout;
        assert!(stdout.contains("FROM FROM") && !stdout.contains(['\u{1b}', '\u{9b}', '\u{202e}']));
    }
    for command in ["explain B.java:1", "explain B.java:1 --format dot"] {
        let stdout = folder.run(command, "").stdout;
        assert!(stdout.contains("SELECT") && !stdout.contains('\u{1b}'), "{stdout}");
    }
}
