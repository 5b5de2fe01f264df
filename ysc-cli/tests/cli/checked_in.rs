use std::process::Command;

#[test]
fn the_checked_in_parser_of_the_examples_is_up_to_date() {
    let arguments = "gen settings.yrd --lexer settings.fsl -o parser.rs --check";
    let mut command = Command::new(env!("CARGO_BIN_EXE_ysc"));
    let status =
        command.args(arguments.split(' ')).current_dir("../examples/settings/src").status();
    assert!(status.unwrap().success(), "examples/README.md says how to write it again");
}
