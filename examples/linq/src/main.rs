//! Prints the tree of its argument.

ysc_macros::grammar! {
    mod linq;
    grammar = "linq.yrd";
    lexer = "linq.fsl";
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", linq::parse(&std::env::args().nth(1).unwrap_or_default())?.untyped());
    Ok(())
}
