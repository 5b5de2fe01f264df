//! Runs the two sample programs.

use std::process::{Command, Output};

fn run(file: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_example-tiny")).arg(file).output().unwrap()
}

#[test]
fn a_correct_program_runs() {
    assert_eq!(run("primes.tiny").stdout, b"2\n3\n5\n7\n11\n13\n17\n19\n10\n");
}

#[test]
fn every_mistake_is_reported_and_nothing_runs() {
    let Output { status, stdout, stderr } = run("mistakes.tiny");
    assert_eq!((status.code(), stdout.len()), (Some(1), 0));
    let said = String::from_utf8(stderr).unwrap();
    let errors: Vec<&str> =
        said.lines().filter_map(|it| it.strip_prefix("mistakes.tiny:")).collect();
    let operators = "`+`, `-`, `*`, `/`, `%`, `<` or `==`";
    let expected = [
        "1:8: expected an expression, found `;`",
        "2:11: expected an expression, found `{`",
        &format!("2:22: expected `)`, {operators}, found `2`"),
        "3:7: unexpected character `$`",
        &format!("4:8: expected `;`, {operators}, found the end of the input"),
    ];
    assert_eq!(errors, expected);
}
