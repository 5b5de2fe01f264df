//! LALRPOP with a logos lexer, which is what LALRPOP's book advises for speed.

use lalrpop_util::lalrpop_mod;
use logos::Logos;

lalrpop_mod!(
    #[allow(clippy::all)]
    json_table_driven
);
lalrpop_mod!(
    #[allow(clippy::all, unused)]
    json_recursive_ascent
);

/// The patterns are those of the pack.
#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

fn tokens(text: &str) -> impl Iterator<Item = Result<(usize, Token, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

pub fn table_driven(text: &str) -> bool {
    json_table_driven::ValueParser::new().parse(tokens(text)).is_ok()
}

pub fn recursive_ascent(text: &str) -> bool {
    json_recursive_ascent::ValueParser::new().parse(tokens(text)).is_ok()
}
