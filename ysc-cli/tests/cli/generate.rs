//! `ysc gen`.

use crate::support::{Folder, SUMS};

const GEN: &str = "gen g.yrd --lexer l.fsl";

#[test]
fn a_file_gets_what_standard_output_would() {
    let folder = Folder::new();
    let (printed, written) = (folder.run(GEN, ""), folder.run(&format!("{GEN} -o p.rs"), ""));
    assert_eq!((printed.status, written.status, &*written.stdout), (0, 0, ""), "{written:?}");
    assert!(printed.stdout.contains("ysc_runtime"));
    assert_eq!(folder.read("p.rs"), printed.stdout);
}

#[test]
fn a_grammar_may_come_from_standard_input_and_need_no_lexer_spec() {
    let folder = Folder::new();
    for (flags, grammar) in [("", SUMS), ("--literals-only", "[<Start>] s: 'a'")] {
        let run = folder.run(&format!("gen - --namespace sums {flags}"), grammar);
        assert!(run.status == 0 && run.stdout.contains("pub mod sums"), "{}", run.stderr);
    }
}

#[test]
fn check_tells_whether_the_file_is_up_to_date_and_writes_nothing() {
    let (folder, check) = (Folder::new(), format!("{GEN} -o p.rs --check"));
    folder.run(&check, "").assert_refused(1, "p.rs does not exist");
    let on_windows = folder.run(GEN, "").stdout.replace('\n', "\r\n");
    let folder = folder.with("p.rs", &on_windows);
    assert_eq!(folder.run(&check, "").status, 0);
    let folder = folder.with("g.yrd", "[<Start>] sum: NUMBER");
    folder.run(&check, "").assert_refused(1, "p.rs is out of date");
    assert_eq!(folder.read("p.rs"), on_windows);
    folder.run(&format!("{GEN} --check"), "").assert_refused(2, "--output");
}

#[test]
fn mistakes_in_both_specs_exit_with_1_and_leave_the_output_alone() {
    let folder = Folder::new()
        .with("g.yrd", "[<Start>] s: t A")
        .with("l.fsl", "rule t = parse a { A }")
        .with("p.rs", "old");
    let run = folder.run(&format!("{GEN} -o p.rs"), "");
    run.assert_refused(1, "g.yrd:1:14");
    run.assert_refused(1, "l.fsl:1:16");
    assert_eq!(folder.read("p.rs"), "old");
}

#[test]
fn a_limit_or_a_file_that_cannot_be_used_exits_with_2() {
    let folder = Folder::new();
    folder.run("gen no.yrd", "").assert_refused(2, "no.yrd");
    folder.run(&format!("{GEN} -o no/p.rs"), "").assert_refused(2, "cannot write no/p.rs");
    folder.run(&format!("{GEN} -o ./g.yrd"), "").assert_refused(2, "it is one of the specs");
    assert_eq!(folder.read("g.yrd"), SUMS);
    let deep = format!("rule t = parse {}'a'{} {{ NUMBER }}", "(".repeat(200), ")".repeat(200));
    folder.with("l.fsl", deep).run(GEN, "").assert_refused(2, "nesting limit");
}

#[test]
fn conflicts_are_reported_or_refused_only_on_request() {
    let folder = Folder::new();
    assert_eq!(folder.run(GEN, "").stderr, "");
    let reported = folder.run(&format!("{GEN} --report-conflicts"), "");
    assert!(reported.status == 0 && reported.stderr.contains("warning: shift/reduce conflict"));
    folder.run(&format!("{GEN} --deny-conflicts"), "").assert_refused(1, "error: shift/reduce");
}

#[test]
fn code_in_another_language_can_be_ignored() {
    let folder = Folder::new().with("g.yrd", "{ open System }\n[<Start>] s: NUMBER { fun x -> x }");
    assert_eq!(folder.run(GEN, "").status, 1);
    assert_eq!(folder.run(&format!("{GEN} --no-actions"), "").status, 0);
}
