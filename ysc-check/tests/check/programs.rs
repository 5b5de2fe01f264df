//! The programs in `tests/programs`. A comment `valid` marks the line of each site that is proved,
//! and `wrong at TEXT` that of each error. They have no other findings, and no other kinds of sites.

use std::fs;
use std::path::Path;

use ysc_check::{Severity, Verdict};

use crate::support::{check, marked, sites};

/// How the report on a program differs from its comments.
fn differences(name: &str, text: &str) -> Vec<String> {
    let mut expected = Vec::new();
    for (line, code) in (1..).zip(text.lines()) {
        if ["// valid", "/* valid", "-- valid"].iter().any(|mark| code.contains(mark)) {
            expected.push(format!("{name}:{line}: valid"));
        } else if let Some((_, place)) = code.split_once(" wrong at ") {
            expected.push(format!("{name}:{line}: Error at {place}"));
        }
    }
    let report = check("", &[(name, text)]);
    let sites = report.sites.iter().filter(|site| site.verdict != Verdict::Invalid);
    let sites = sites.map(|site| format!("{name}:{}: {}", site.place.start().line, site.verdict));
    let findings = report.findings.iter().map(|finding| {
        let is_at_end = finding.witness.as_ref().is_some_and(|it| it.range.start == it.text.len());
        let place = if is_at_end { "the end" } else { finding.place.text() };
        format!("{name}:{}: {:?} at {place}", finding.place.start().line, finding.severity)
    });
    let found: Vec<_> = sites.chain(findings).collect();
    let missing = expected.iter().filter(|it| !found.contains(it)).map(|it| format!("no {it}"));
    missing.chain(found.iter().filter(|it| !expected.contains(it)).cloned()).collect()
}

fn assert_programs(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/programs").join(folder);
    let mut all = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        all.extend(differences(name, &text));
        all.extend(differences(name, &text.replace('\n', "\r\n")));
    }
    all.sort();
    all.dedup();
    assert!(all.is_empty(), "{}", all.join("\n"));
}

#[test]
fn rust_programs_have_the_errors_that_they_mark() {
    assert_programs("rust");
}

#[test]
fn t_sql_programs_have_the_errors_that_they_mark() {
    assert_programs("tsql");
}

#[test]
fn rust_items_are_followed_across_modules() {
    let report = check(
        "",
        &[
            (
                "app/src/lib.rs",
                "mod db; pub const TABLE: &str = \"note\"; pub type Db = rusqlite::Connection;",
            ),
            (
                "app/src/db/mod.rs",
                "mod notes; pub struct Store { db: crate::Db } pub fn columns() -> String { \"id,\".into() }",
            ),
            (
                "app/src/db/notes.rs",
                r#"use super::{Store, columns};
                use crate::TABLE;
                impl Store {
                    fn all(&self) {
                        self.db.execute(&format!("DELETE FROM {TABLE}"), []);
                        self.db.execute(&format!("SELECT {} FROM {TABLE}", columns()), []);
                    }
                }"#,
            ),
            ("other/src/lib.rs", "pub const TABLE: &str = \"(\";"),
        ],
    );
    assert_eq!(sites(&report), ["sqlite valid", "sqlite invalid"]);
    assert_eq!(marked(&report), ["FROM"]);
}

#[test]
fn sqlx_has_the_dialect_of_the_types_in_its_file() {
    let language = |ty: &str| {
        let text = format!("fn f(db: {ty}) {{ sqlx::query(\"SELECT 1\").execute(db); }}");
        sites(&check("dialect = 'sqlite'", &[("a.rs", &text)])).concat()
    };
    assert_eq!(language("&sqlx::PgPool"), "postgresql valid");
    assert_eq!(language("&mut Transaction<'_, MySql>"), "mysql valid");
    assert_eq!(language("Either<PgPool, MySqlPool>"), "sqlite valid");
    assert_eq!(language("&crate::Db"), "sqlite valid");
}

#[test]
fn rust_that_the_parser_does_not_know_is_read_where_it_is_common() {
    let text = r#"fn f(
        #[from(other)]
        (db, _): (Db, u8),
    ) {
        let self = self.clone();
        let c = char::<_, Error>('a');
        sqlx::query("SELECT 1,, 2");
    }"#;
    assert_eq!(marked(&check("", &[("a.rs", text)])), [","]);
}

#[test]
fn a_script_of_another_dialect_gives_nothing() {
    let postgresql =
        "CREATE FUNCTION f() RETURNS void AS $$ BEGIN EXECUTE ('SELECT ' || a); END $$;
        CREATE TRIGGER t AFTER INSERT ON a EXECUTE FUNCTION f();";
    let mysql = "SET @a = 'SELECT 1 LIMIT 1'; PREPARE s FROM @a; EXECUTE s USING @a;";
    let oracle = "BEGIN EXECUTE IMMEDIATE ('DROP TABLE t PURGE'); END;\n/";
    let report = check("", &[("a.sql", postgresql), ("b.sql", mysql), ("c.sql", oracle)]);
    assert!(report.sites.is_empty() && report.findings.is_empty(), "{report:?}");
}

#[test]
fn a_broken_batch_gives_a_warning_and_the_others_are_checked() {
    let text = "DECLARE @a int; EXEC ('SELECT 1') ELSE\nGO\nEXEC ('SELECT 1 /*\nGO\n*/ 2')\ngo 2\n";
    let report = check("", &[("a.sql", text)]);
    assert_eq!(marked(&report), ["ELSE", "2"]);
    assert_eq!(report.findings[0].severity, Severity::Warning);
}

#[test]
fn deep_nesting_gives_a_warning() {
    let nested = |open: &str, close: &str, depth| open.repeat(depth) + &close.repeat(depth);
    let files = [
        ("a.rs", format!("fn f() {{ {} }}", nested("{", "}", 11_000))),
        ("b.rs", format!("fn f() {{ {} }}", nested("vec![", "]", 100))),
        ("c.sql", format!("{} EXEC ('')", "IF 1 = 1 ".repeat(11_000))),
    ];
    for (name, text) in &files {
        let report = check("", &[(name, text)]);
        assert_eq!(report.findings.len(), 1, "{name}");
        assert_eq!(report.findings[0].severity, Severity::Warning);
    }
}
