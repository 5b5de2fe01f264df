//! Generates the parser.

fn main() {
    ysc_build::Spec::new("src/calc.yrd").lexer("src/calc.fsl").build();
}
