//! Which files are checked, with which settings, and what becomes of those that cannot be.

use std::process::Stdio;

use super::{WRONG, column, json, running};
use crate::support::Folder;

#[test]
fn ignored_hidden_and_excluded_files_are_left_out() {
    let mut folder =
        Folder::new().with(".gitignore", "build/").with("ysc.toml", "exclude = ['old/']");
    for name in ["build/A.java", ".cache/A.java", "old/A.java", "src/A.java", "src/A.txt"] {
        folder = folder.with(name, WRONG);
    }
    assert_eq!(column(&json(&folder, ""), "sites", "file"), ["src/A.java"]);
    let named = json(&folder, "src ./src/A.java build/A.java old/A.java");
    assert_eq!(column(&named, "sites", "file"), ["build/A.java", "src/A.java"]);
}

#[test]
fn each_path_has_the_configuration_above_it_unless_flags_say_otherwise() {
    let folder =
        Folder::new().with("ysc.toml", "dialect = 'mysql'").with("a/ysc.toml", "dialect = 'tsql'");
    let folder = folder.with("a/src/A.java", WRONG).with("b/A.java", WRONG);
    let languages = |flags| column(&json(&folder, flags), "sites", "language").join(" ");
    assert_eq!(languages("a/src b/A.java"), "tsql mysql");
    assert_eq!(languages("a b --config a/ysc.toml"), "tsql tsql");
    assert_eq!(languages("a b --dialect SQLite"), "sqlite sqlite");
}

#[test]
fn what_keeps_the_command_from_running_exits_with_2() {
    let folder = Folder::new().with("a/ysc.toml", "\ndialekt = 'mysql'");
    folder.run("check a", "").assert_refused(2, "ysc.toml:2:1");
    folder.run("check nowhere", "").assert_refused(2, "cannot read nowhere");
    folder.run("check --dialect cobol", "").assert_refused(2, "unknown language `cobol`");
    folder.run("check --baseline none.json", "").assert_refused(2, "cannot read none.json");
    folder.run("check -", WRONG).assert_refused(2, "--stdin-name");
}

#[test]
fn standard_input_stands_in_for_the_file_of_its_name() {
    let folder = Folder::new().with("A.java", running("\"SELECT 1\""));
    let run = folder.run("check . - --stdin-name A.java", WRONG);
    assert!(
        run.stdout.contains("A.java:4:28") && run.stdout.contains("1 site in 1 file"),
        "{run:?}"
    );
}

#[test]
fn a_file_that_cannot_be_checked_is_named_and_the_rest_is_checked() {
    let deep = running(&format!("{}\"a\"{}", "(".repeat(20_000), ")".repeat(20_000)));
    let folder = Folder::new().with("Broken.java", "class { ) (").with("Deep.java", deep);
    let folder =
        folder.with("Large.java", vec![b' '; (8 << 20) + 1]).with("Odd.java", b"\xff\xfe\x00\xd8");
    let report = json(&folder.with("Sound.java", running("\"SELECT 1\"")), "");
    let names = ["Broken.java", "Deep.java", "Large.java", "Odd.java"];
    assert_eq!(column(&report, "diagnostics", "file"), names);
    assert_eq!(column(&report, "diagnostics", "severity"), ["warning"; 4]);
    assert_eq!(column(&report, "sites", "verdict").last(), Some(&"valid"));
}

#[test]
fn encodings_change_no_result() {
    let text = WRONG.replace("if (flag)", "/* größer */ if (flag)");
    let utf16 = |text: &str| {
        Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes))
    };
    let latin: Vec<u8> = text.chars().map(|c| u8::try_from(c).unwrap()).collect();
    let report = |source: &[u8]| {
        let settings = utf16("dialect = 'mysql'\r\nencoding = 'latin1'\r\n");
        json(&Folder::new().with("A.java", source).with("ysc.toml", settings), "")
    };
    let expected = report(&latin);
    assert_eq!(expected["diagnostics"][0]["column"], 41);
    assert_eq!(report(&utf16(&text.replace('\n', "\r\n"))), expected);
    assert_eq!(report(format!("\u{feff}{text}").as_bytes()), expected);
    let guessed = json(&Folder::new().with("A.java", latin), "");
    assert_eq!(column(&guessed, "diagnostics", "code"), ["encoding", "syntax"]);
}

#[test]
fn a_pack_of_the_project_judges_its_hotspots() {
    let settings = "packs = ['sums']\n[[hotspot]]\nmethod = 'execute'\nlanguage = 'sums'";
    let manifest = "format = 1\nname = 'sums'\ngrammar = '../g.yrd'\nlexer = '../l.fsl'";
    let folder = Folder::new().with("ysc.toml", settings).with("sums/pack.toml", manifest);
    let report = json(&folder.with("src/B.java", running("\"1 + + 2\"")), "src");
    assert_eq!(column(&report, "diagnostics", "witness"), ["1 + + 2"]);
    assert_eq!(column(&report, "sites", "language"), ["sums"]);
}

#[test]
fn the_output_is_the_same_for_any_number_of_threads() {
    let name = |number| format!("p{}/A{number}.java", number % 3);
    let folder = (0..24).fold(Folder::new(), |folder, number| folder.with(&name(number), WRONG));
    let with = |jobs| folder.run(&format!("check --dialect sqlite --jobs {jobs}"), "");
    assert_eq!(with(1), with(5));
}

#[test]
fn a_closed_pipe_leaves_the_exit_status() {
    let folder = Folder::new().with("A.java", WRONG);
    let mut command = folder.command("check", "");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn a_baseline_hides_old_findings_and_keeps_those_of_other_files() {
    let settings = "dialect = 'sqlite'\nbaseline = 'known.json'";
    let folder =
        Folder::new().with("ysc.toml", settings).with("a/A.java", WRONG).with("b/A.java", WRONG);
    assert_eq!(folder.run("check --write-baseline known.json", "").status, 0);
    assert_eq!(folder.run("check a --write-baseline known.json", "").status, 0);
    let folder = folder.with("b/A.java", format!("\n\n{WRONG}"));
    let run = folder.run("check", "");
    assert!(run.status == 0 && run.stdout.ends_with("; 2 in the baseline\n"), "{run:?}");
    assert_eq!(folder.run("check --no-baseline", "").status, 1);
    assert_eq!(folder.with("c/A.java", WRONG).run("check", "").status, 1);
}

#[test]
fn a_baseline_is_not_written_over_another_file() {
    let folder = Folder::new().with("A.java", WRONG);
    folder.run("check --write-baseline A.java", "").assert_refused(2, "cannot use the baseline");
    assert_eq!(folder.read("A.java"), WRONG);
}
