//! rustemo's GLR parser with its own lexer, and its tables as arrays. It builds a forest.

use rustemo::{Parser, rustemo_mod};

rustemo_mod!(
    #[allow(clippy::all, unused)]
    json,
    "/grammars"
);
rustemo_mod!(
    #[allow(clippy::all, unused)]
    sums,
    "/grammars"
);

pub fn json(text: &str) -> bool {
    json::JsonParser::new().parse(text).is_ok()
}

pub fn sums(text: &str) -> bool {
    sums::SumsParser::new().parse(text).is_ok()
}
