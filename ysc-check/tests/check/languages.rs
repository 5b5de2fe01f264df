use ysc_check::Code;

use crate::support::{check, check_java, java, marked, sites};

fn marked_as(language: &str, text: &str, settings: &str) -> Vec<String> {
    sites(&check_java(settings, &format!("// language={language}\nString code = {text:?};")))
}

#[test]
fn a_marker_names_a_language_in_any_usual_spelling() {
    assert_eq!(marked_as("JSON", "[1,]", ""), ["json invalid"]);
    assert_eq!(marked_as("HTML", "<b>?</b>", ""), ["html valid"]);
    assert_eq!(marked_as("TSQL", "SELECT TOP 1 a FROM t", "dialect = 'mysql'"), ["tsql valid"]);
    assert_eq!(marked_as("GenericSQL", "SELECT 1", ""), ["sql valid"]);
    assert_eq!(marked_as("SQL", "SELECT TOP 1 a FROM t", "dialect = 'mysql'"), ["mysql invalid"]);
}

#[test]
fn an_unknown_language_is_an_error_only_in_our_own_marker() {
    assert_eq!(marked_as("RegExp", "(", ""), [""; 0]);
    let text =
        r#"class A { [InjectedLanguage("Cobol")] void Run(string s) {} void F() { Run("x"); } }"#;
    let report = check("", &[("A.cs", text)]);
    assert_eq!((marked(&report), report.findings[0].code), (vec!["Cobol"], Code::UnknownLanguage));
    assert_eq!(sites(&report), [""; 0]);
}

#[test]
fn the_last_override_that_matches_gives_the_dialect() {
    let settings = "dialect = 'mysql'
        [[override]]\npaths = ['old/']\ndialect = 'tsql'
        [[override]]\npaths = ['Lite*.java']\ndialect = 'sqlite'";
    let text = java(r#"st.execute("SELECT 1");"#);
    let files = [("a/A.java", &*text), ("old/A.java", &text), ("old/LiteA.java", &text)];
    assert_eq!(sites(&check(settings, &files)), ["mysql valid", "tsql valid", "sqlite valid"]);
}

#[test]
fn a_driver_that_implies_a_dialect_wins() {
    let text = "import sqlite3\nsqlite3.connect('').execute('PRAGMA page_size')";
    assert_eq!(sites(&check("dialect = 'tsql'", &[("a.py", text)])), ["sqlite valid"]);
}

#[test]
fn an_oracle_driver_takes_any_release_unless_told() {
    let files = [("a.py", "import oracledb\noracledb.connect('').cursor().execute('SELECT :a')")];
    assert_eq!(sites(&check("", &files)), ["oracle valid"]);
    assert_eq!(sites(&check("dialect = 'oracle'", &files)), ["oracle invalid"]);
}

#[test]
fn a_listed_hotspot_has_its_language() {
    let settings = "[[hotspot]]\nmethod = 'Program.Eval'\nargument = 1\nlanguage = 'Calc'";
    let report = check_java(settings, r#"Program.Eval("(", flag ? "1 + 2" : "1 + * 2");"#);
    assert_eq!((sites(&report), marked(&report)), (vec!["calc invalid".into()], vec!["*"]));
    assert!(report.findings[0].witness.as_ref().unwrap().to_string().ends_with("text is: 1 + * 2"));
}

#[test]
fn a_method_that_is_merely_called_execute_counts_only_with_sql() {
    let with = |text: &str| {
        let source = format!("def f(it, other):\n    it.execute({text})");
        sites(&check("", &[("a.py", &source)]))
    };
    for text in ["'ls -l'", "'delete everything now'", "other.text", "'select the file from disk'"]
    {
        assert_eq!(with(text), [""; 0], "{text}");
    }
    assert_eq!(with("'VACUUM'"), ["sql valid"]);
    assert_eq!(with("'SELECT a FROM t WHERE AND b'"), ["sql invalid"]);
}
