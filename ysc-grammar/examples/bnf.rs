//! Prints the BNF that a grammar is lowered to: `cargo run -p ysc-grammar --example bnf GRAMMAR.yrd [DEFINE]...`

use std::path::Path;
use std::process::ExitCode;

use ysc_grammar::{Input, Status, compile};
use ysc_source::Sources;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((path, defines)) = arguments.split_first() else {
        eprintln!("usage: bnf GRAMMAR.yrd [DEFINE]...");
        return ExitCode::from(2);
    };
    let mut sources = Sources::default();
    let outcome = compile(Input::File(Path::new(path)), defines, &mut sources);
    for problem in &outcome.diagnostics {
        eprintln!("{}\n", problem.render(&sources, false));
    }
    print!("{}", outcome.grammar);
    if outcome.status == Status::Valid { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
