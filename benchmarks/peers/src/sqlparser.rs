//! sqlparser, which is written by hand and always builds its tree. Its guard against deep recursion is left out.

use sqlparser::dialect::GenericDialect;
use sqlparser::parser::Parser;

/// In the generic dialect.
pub fn parses(text: &str) -> bool {
    Parser::parse_sql(&GenericDialect, text).is_ok()
}
