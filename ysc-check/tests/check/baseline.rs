use std::path::Path;

use ysc_check::Baseline;

use crate::support::{check_java, marked};

const OLD: &str = r#"st.execute("SELECT a FROM t WHERE AND b");"#;

fn recorded(body: &str) -> Baseline {
    let path = Path::new("config/baseline.json");
    let mut baseline = Baseline::new(path);
    baseline.record(&check_java("", body));
    assert!(baseline.to_json().contains(r#""file": "../A.java""#));
    Baseline::parse(path, &baseline.to_json()).unwrap()
}

#[test]
fn a_finding_stays_known_when_its_line_moves_and_a_new_one_is_reported() {
    let new = r#"st.execute("SELECT a FROM t WHERE OR b");"#;
    let mut report = check_java("", &format!("\n\n{new}\n\t\t{OLD}"));
    recorded(OLD).apply(&mut report);
    assert_eq!((marked(&report), report.baselined), (vec!["OR"], 1));
}

#[test]
fn a_copy_of_a_known_mistake_is_new() {
    let mut report = check_java("", &format!("{OLD}\n{OLD}"));
    recorded(OLD).apply(&mut report);
    assert_eq!((report.findings.len(), report.baselined), (1, 1));
}

#[test]
fn a_file_that_is_no_baseline_or_a_newer_one_is_refused() {
    let why = |text| Baseline::parse(Path::new("b.json"), text).unwrap_err().to_string();
    assert!(why(r#"{"format": 2}"#).contains("format 2 needs a newer ysc"));
    assert!(why("[]").contains(r#"it lacks `"format": 1`"#));
    assert!(why(r#"{"format": 1, "findings": [{}]}"#).contains("finding 1 lacks its `file`"));
    assert!(why("{\n<<<<<<< HEAD").contains("line 2"));
}
