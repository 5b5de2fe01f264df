use ysc_check::{Code, Severity};

use crate::support::{check, check_java, java, marked, sites};

const PG: &str = "dialect = 'postgresql'";

#[test]
fn a_finding_names_the_branch_and_shows_the_query_as_it_is_written() {
    let body = r#"st.execute("SELECT a FROM t WHERE b = ?" + (flag ? " ? + 1" : ""));"#;
    let report = check_java(PG, body);
    let [finding] = &report.findings[..] else { panic!("{report:?}") };
    assert!(finding.message.ends_with("found `?`"), "{}", finding.message);
    assert_eq!(finding.place.to_string(), "A.java:2:54");
    let witness = finding.witness.as_ref().unwrap();
    let expected = "when `flag` is true, the query is: SELECT a FROM t WHERE b = ? ? + 1";
    assert_eq!((witness.to_string().as_str(), witness.range.clone()), (expected, 28..29));
}

#[test]
fn a_query_that_ends_too_early_is_marked_on_its_last_token() {
    for (end, token) in [("WHERE \\n", "WHERE"), ("WHERE a <= -- why", "<="), ("WHERE (a = ?", "?")]
    {
        let report = check_java(PG, &format!(r#"st.execute("SELECT a FROM t {end}" + " ");"#));
        assert_eq!(marked(&report), [token]);
        assert!(report.findings[0].message.ends_with("found the end of the query"));
    }
}

#[test]
fn a_query_is_shown_on_one_line_with_the_ends_of_its_comments() {
    let report = check_java(PG, r#"st.execute("SELECT a -- why\n  FROM t\n  WHERE\n");"#);
    let shown = report.findings[0].witness.as_ref().unwrap().to_string();
    assert_eq!(shown, "the query is: SELECT a -- why ⏎ FROM t WHERE");
}

#[test]
fn a_token_of_several_literals_is_marked_as_far_as_it_goes_on_its_line() {
    assert_eq!(marked(&check_java(PG, r#"st.execute("SELECT 1" + "FROM t");"#)), [r#"1" + "FROM"#]);
    assert_eq!(marked(&check_java(PG, "st.execute(\"SELECT 1\"\n + \"FROM t\");")), ["1"]);
}

#[test]
fn a_mistake_in_a_shared_fragment_is_reported_once() {
    let shared = r#"class Q { static final String FROM = " FROM t WHERE AND a"; }"#;
    let user = java("st.execute(\"SELECT a\" + Q.FROM);\nst.execute(\"DELETE\" + Q.FROM);");
    let other = user.replace("class A", "class B");
    let report = check("", &[("B.java", &other), ("Q.java", shared), ("A.java", &user)]);
    assert_eq!((marked(&report), report.sites.len()), (vec!["AND"], 4));
    let calls: Vec<String> = report.findings[0].calls.iter().map(ToString::to_string).collect();
    assert_eq!(calls, ["A.java:2:1", "A.java:3:1", "B.java:2:1", "B.java:3:1"]);
}

#[test]
fn a_path_that_may_not_run_gives_a_warning() {
    let body = r#"
        String sql = "SELECT a FROM t";
        if (text.hashCode() % 2 == 0) sql += " WHERE a";
        if (text.matches("x+")) sql += " WHERE b";
        st.execute(sql);"#;
    let report = check_java(PG, body);
    assert_eq!(
        (sites(&report), marked(&report)),
        (vec!["postgresql unproved".into()], vec!["WHERE"])
    );
    assert_eq!(report.findings[0].severity, Severity::Warning);
}

#[test]
fn a_site_says_why_it_is_not_proved() {
    let report = check_java(PG, "st.execute(System.getenv(\"Q\"));\nst.execute(\"SET a = ?\");");
    assert_eq!(sites(&report), ["postgresql opaque", "postgresql unproved"]);
    let reasons: Vec<&str> = report.sites.iter().flat_map(|site| site.reason.as_deref()).collect();
    assert!(reasons[0].contains("function") && reasons[1].contains("skims"), "{reasons:?}");
}

#[test]
fn a_comment_suppresses_on_its_line_on_the_next_and_for_a_call() {
    let wrong = r#"st.execute("SELECT a FROM t WHERE AND b");"#;
    let count = |body: String| {
        let report = check_java(PG, &body);
        (report.findings.len(), report.suppressed.len())
    };
    assert_eq!(count(format!("{wrong} // ysc-ignore\n{wrong}")), (1, 1));
    assert_eq!(count(format!("/* ysc-ignore: a test */\n// More.\n{wrong}\n{wrong}")), (1, 1));
    assert_eq!(count(format!("// ysc-ignore\n{}", wrong.replace('(', "(\n\n"))), (0, 1));
    assert_eq!(count(format!("// ysc-ignored\n{wrong} // not ysc-ignore")), (1, 0));
}

#[test]
fn line_ends_change_no_place() {
    let text =
        java("String sql = \"SELECT 'é'\"; // a comment\nst.execute(sql + \" FROM é é é\");");
    for end in ["\n", "\r\n", "\r"] {
        let report = check(PG, &[("A.java", &text.replace('\n', end))]);
        assert_eq!(format!("{:?}", report.findings[0].place), "A.java:3:29");
    }
}

#[test]
fn broken_host_code_is_a_warning_and_the_rest_is_checked() {
    let text = java(r#"st.execute("SELECT a FROM t WHERE AND b");"#) + "\nclass B { void g( { }";
    let report = check(PG, &[("A.java", &text)]);
    let found: Vec<_> = report.findings.iter().map(|it| (it.code, it.severity)).collect();
    assert_eq!(found, [(Code::Syntax, Severity::Error), (Code::Skipped, Severity::Warning)]);
}
