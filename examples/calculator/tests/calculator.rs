//! Runs the programs, and holds the tutorial to them.

use std::fs::read_to_string;
use std::process::Command;

fn run(program: &str, argument: &str) -> String {
    let output = Command::new(program).arg(argument).output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

fn calculate(text: &str) -> String {
    run(env!("CARGO_BIN_EXE_example-calculator"), text)
}

#[test]
fn operators_group_as_declared() {
    assert_eq!(["8 - 4 - 2", "1 + 2 * 3", "-1 - -2.5"].map(calculate), ["2\n", "7\n", "1.5\n"]);
}

#[test]
fn a_set_gives_the_results_of_its_correct_values() {
    let results = run(env!("CARGO_BIN_EXE_results"), r#"{"(1+2)", "12", "+"} {"*3", "/0.0"}"#);
    assert_eq!(
        results,
        "12*3 = 36\n12/0.0: division by zero\n(1+2)*3 = 9\n(1+2)/0.0: division by zero\n"
    );
}

#[test]
fn the_tutorial_shows_these_files_and_what_they_print() {
    let tutorial = read_to_string("../../docs/tutorial.md").unwrap();
    for file in ["build.rs", "src/calc.fsl", "src/calc.yrd", "src/main.rs"] {
        assert!(tutorial.contains(&read_to_string(file).unwrap()), "{file}");
    }
    let session = tutorial.split("```").find_map(|block| block.strip_prefix("console\n")).unwrap();
    for run in session.split("$ cargo run -q '").skip(1) {
        let (argument, output) = run.split_once("'\n").unwrap();
        assert_eq!(calculate(argument), output);
    }
}
