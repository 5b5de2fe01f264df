//! Prints the value of the expression in its argument.

ysc_runtime::include_parser!(mod calc);

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    match calc::parse(&text) {
        Ok(value) => println!("{value}"),
        Err(error) => {
            eprintln!("{}", error.excerpt(&text));
            std::process::exit(1);
        }
    }
}
