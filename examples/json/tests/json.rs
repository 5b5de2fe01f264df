//! Runs the program.

use std::process::Command;

fn read(text: &str) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_example-json")).arg(text).output().unwrap();
    let line = |bytes| String::from_utf8(bytes).unwrap().trim_end().to_owned();
    if output.status.success() { Ok(line(output.stdout)) } else { Err(line(output.stderr)) }
}

#[test]
fn a_document_becomes_values() {
    let value = read(r#"{"a": [-1.5E2, true, null, {}], "\u00e9\n": "\ud83d\ude00\/"}"#);
    let expected = r#"Object([("a", Array([Number(-150.0), Bool(true), Null, Object([])])), ("é\n", String("😀/"))])"#;
    assert_eq!(value.unwrap(), expected);
}

#[test]
fn mistakes_have_their_place() {
    assert_eq!(read("[1,\n]").unwrap_err(), "2:1: expected a value, found `]`");
    assert!(read(r#"[ "\ud83d"]"#).unwrap_err().starts_with("1:3: invalid utf-16"));
    assert_eq!(read(&"[".repeat(200)).unwrap_err(), "1:129: this nests too deeply");
}
