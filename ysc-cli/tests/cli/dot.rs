//! `ysc parse --format dot`.

use crate::support::{Folder, parse};

#[test]
fn each_stage_is_one_graph_and_errors_go_to_standard_error() {
    for (flag, start, part) in [
        ("--stage input", "digraph automaton {", r#"label="\"+2\"""#),
        ("--stage tokens", "digraph tokens {", r#"[label="'+'", color=red"#),
        ("--stage stack", "digraph stack {", r#"[label="sum"]"#),
        ("--stage forest", "digraph forest {", r#"[label="NUMBER\n2", shape=box]"#),
        ("", "digraph forest {", r#"[label="sum"]"#),
    ] {
        let run = parse(&format!("--abstract --format dot {flag}"), r#""1" {"+2", "+"}"#);
        assert!(run.stdout.starts_with(start) && run.stdout.ends_with("}\n"), "{run:?}");
        assert!(run.stdout.contains(part) && run.stderr.contains("the value is: 1+"), "{run:?}");
        assert_eq!(run.status, 1);
    }
}

#[test]
fn each_line_of_plain_text_is_a_graph_of_its_own() {
    let run = parse("--each-line --format dot", "1\n1+2+3\n");
    assert_eq!((run.status, run.stdout.matches("digraph forest").count()), (0, 2));
    assert_eq!(run.stdout.matches("shape=point").count(), 2, "{}", run.stdout);
}

#[test]
fn the_text_of_a_token_stays_text() {
    let folder = Folder::new().with("g.yrd", "[<Start>] s: ANY");
    let folder = folder.with("l.fsl", "rule token = parse | _+ { ANY }");
    let run = folder.parse("--format dot", "\"];\\N&lt;\u{1b}");
    assert!(run.stdout.contains(r#"[label="ANY\n\"];\\N&amp;lt;\\u{1b}", shape=box]"#), "{run:?}");
}

#[test]
fn flags_that_do_not_fit_the_format_are_refused() {
    parse("--stage stack", "1").assert_refused(2, "`--stage` needs `--format dot`");
    parse("--format dot --trees 1", "1").assert_refused(2, "takes no `--trees`");
}
