//! LALRPOP with a logos lexer, which is what LALRPOP's book advises for speed.

use lalrpop_util::lalrpop_mod;

use crate::Value;
use crate::tokens::tokens;

lalrpop_mod!(
    #[allow(clippy::all)]
    json_table_driven
);
lalrpop_mod!(
    #[allow(clippy::all, unused)]
    json_recursive_ascent
);
lalrpop_mod!(
    #[allow(clippy::all)]
    values_table_driven
);
lalrpop_mod!(
    #[allow(clippy::all, unused)]
    values_recursive_ascent
);

pub fn table_driven(text: &str) -> bool {
    json_table_driven::ValueParser::new().parse(tokens(text)).is_ok()
}

pub fn recursive_ascent(text: &str) -> bool {
    json_recursive_ascent::ValueParser::new().parse(tokens(text)).is_ok()
}

pub fn table_driven_value(text: &str) -> Option<Value<'_>> {
    values_table_driven::ValueParser::new().parse(text, tokens(text)).ok()
}

pub fn recursive_ascent_value(text: &str) -> Option<Value<'_>> {
    values_recursive_ascent::ValueParser::new().parse(text, tokens(text)).ok()
}
