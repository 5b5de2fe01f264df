//! Prints the tree of its argument.

ysc_macros::grammar! {
    mod simlang;
    grammar = "simlang.yrd";
    lexer = "simlang.fsl";
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", simlang::parse(&std::env::args().nth(1).unwrap_or_default())?.untyped());
    Ok(())
}
