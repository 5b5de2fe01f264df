//! Runs the program. The tests of `ysc-cli` run `ysc gen --check` on its parser.

#[test]
fn settings_are_listed_with_their_places() {
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_example-settings"));
    let listed = program.arg("port = 80; # web\nhosts = [a, [b, c]];").output().unwrap().stdout;
    assert_eq!(listed, b"0..10 port: [\"80\"]\n17..37 hosts: [\"a\", \"b\", \"c\"]\n");
}
