//! Inputs that are deep or costly, and readers that go away.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Folder, parse};

#[test]
fn text_nested_a_million_deep_is_printed_as_a_tree() {
    const DEPTH: usize = 1_000_000;
    let folder = Folder::new().with("g.yrd", "[<Start>] s: '-' s | NUMBER");
    let input = "-".repeat(DEPTH) + "1";
    let json = folder.parse("--trees 1 --format json", &input);
    assert_eq!(json.status, 0, "{}", json.stderr);
    assert!(json.stdout.ends_with(&format!("\"1\"}}{}]}}\n", "]}".repeat(DEPTH + 1))));
    let text = folder.parse("--trees 1", &input);
    assert!(text.stdout.ends_with(" [1000002] NUMBER \"1\"\n"), "{}", text.stderr);
}

#[test]
fn too_much_work_exits_with_2_and_names_the_limit() {
    let costly = ["1"; 200].join("+");
    let run = parse("--max-steps 1000", &costly);
    run.assert_refused(2, "steps of work");
    run.assert_refused(2, "`--max-steps` raises the limit");
    let lines = parse("--max-steps 1000 --each-line --format json", format!("{costly}\n1\n"));
    let objects = lines.objects();
    assert_eq!([&objects[0]["verdict"], &objects[1]["verdict"]], ["unproved", "valid"]);
    assert_eq!(lines.status, 2);
}

/// The status and standard error of a run whose output is closed after its first byte.
fn cut_short(flags: &str, input: &str) -> (Option<i32>, String) {
    let folder = Folder::new();
    let mut command =
        folder.command(&format!("parse --grammar g.yrd --lexer l.fsl {flags} -"), input);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_closed_pipe_ends_an_endless_list_of_trees_quietly() {
    for format in ["text", "json"] {
        let flags = format!("--abstract --trees 1000000000 --format {format}");
        assert_eq!(cut_short(&flags, r#""1" ("+2")*"#), (Some(0), String::new()));
    }
}

#[test]
fn after_a_closed_pipe_the_status_still_covers_every_line() {
    let input = "1\n".repeat(5000) + "+\n";
    assert_eq!(cut_short("--each-line --format json", &input), (Some(1), String::new()));
}
