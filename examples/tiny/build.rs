//! Generates the parser.

fn main() {
    ysc_build::Spec::new("src/tiny.yrd").lexer("src/tiny.fsl").build();
}
