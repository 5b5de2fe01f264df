//! Prints the first results of a set of expressions, such as `{"1+2", "5"} ("*3")*`.

use ysc_runtime::Automaton;

ysc_runtime::include_parser!(mod calc);

const SHOWN: usize = 10;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let set = Automaton::from_notation(&std::env::args().nth(1).unwrap_or_default())?;
    let lines = calc::ExprParser::new().parse_set(&set, |text, result| match result {
        Ok(value) => format!("{text} = {value}"),
        Err(error) => format!("{text}: {}", error.message()),
    });
    lines.take(SHOWN).for_each(|line| println!("{line}"));
    Ok(())
}
