//! Lists the settings in its argument, each with its place and its words.
//!
//! `parser.rs` is checked in, so building this needs only `ysc-runtime`.

mod parser;

use parser::ast::Value;

fn words(value: Value<'_>) -> Vec<&str> {
    let (mut pending, mut words) = (vec![value], Vec::new());
    while let Some(value) = pending.pop() {
        match value {
            Value::Word(word) => words.push(word.text()),
            Value::List(list) => pending.extend(list.rest().rev().chain([list.first()])),
        }
    }
    words
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).unwrap_or_default();
    for setting in parser::parse(&text)?.root().settings() {
        println!("{:?} {}: {:?}", setting.span(), setting.key().text(), words(setting.value()));
    }
    Ok(())
}
