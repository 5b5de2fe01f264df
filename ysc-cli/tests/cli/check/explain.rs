//! `ysc explain`.

use super::{WRONG, running};
use crate::support::Folder;

#[test]
fn a_site_is_shown_with_its_values_from_any_line_that_feeds_it() {
    let folder = Folder::new().with("A.java", WRONG);
    let run = folder.run("explain A.java:5 --dialect sqlite", "");
    assert!(run.stdout.starts_with("A.java:5:9: sqlite through jdbc, invalid\n"), "{run:?}");
    let values =
        "values:\n    SELECT a FROM t WHERE b = ?\n    SELECT a FROM t WHERE AND b = ?\n\n";
    assert!(run.status == 1 && run.stdout.contains(values), "{run:?}");
    assert_eq!(folder.run("explain ./A.java:4:28 --dialect sqlite", ""), run);
}

#[test]
fn the_abstract_string_is_one_that_parse_reads() {
    let folder = Folder::new().with("A.java", WRONG);
    let shown = folder.run("explain A.java:5", "").stdout;
    let run = folder.run("parse --lang sqlite --abstract -", shown.lines().nth(2).unwrap());
    assert!(run.stdout.contains("the value is: SELECT a FROM t WHERE AND b = ?"), "{run:?}");
}

#[test]
fn constants_come_from_the_project_and_holes_are_named() {
    let constants = r#"class Q { static final String ALL = "SELECT a FROM "; }"#;
    let folder = Folder::new().with("ysc.toml", "").with("q/Q.java", constants);
    let folder = folder.with("b/B.java", running("Q.ALL + System.getenv(\"T\")"));
    let shown = folder.run("explain b/B.java:1", "").stdout;
    assert!(shown.contains("    SELECT a FROM …\n"), "{shown}");
    assert!(shown.contains("b/B.java:1:62: `System.getenv(\"T\")` is the result of"), "{shown}");
}

#[test]
fn a_picture_is_a_graph() {
    let run = Folder::new().with("A.java", WRONG).run("explain A.java:5 --format dot", "");
    assert!(run.stdout.starts_with("digraph") && run.stdout.contains(" AND"), "{run:?}");
}

#[test]
fn a_line_without_a_site_names_those_that_have_one() {
    let folder = Folder::new().with("A.java", WRONG);
    folder.run("explain A.java:1", "").assert_refused(2, "there is one on line 5");
    folder.run("explain A.java", "").assert_refused(2, "expected a file and a line");
}
