#[path = "../../../peers/src/tokens.rs"]
mod tokens;

lalrpop_util::lalrpop_mod!(json);

fn main() {
    assert!(json::ValueParser::new().parse(tokens::tokens("[1]")).is_ok());
}
