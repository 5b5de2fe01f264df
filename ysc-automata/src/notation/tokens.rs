//! Cuts a line of the notation into tokens. Quotes, escapes and spaces do not get past here.

use std::ops::Range;

use super::NotationError;
use crate::CharSet;

pub(super) enum Token<'a> {
    /// A stretch of a literal that stands for itself.
    Run(&'a str),
    /// What an escape in a literal stands for.
    Escape(char),
    Set(CharSet),
    Hole,
    OpenChoice,
    Comma,
    CloseChoice,
    OpenLoop,
    CloseLoop {
        at_least_once: bool,
    },
}

pub(super) struct Tokens<'a> {
    line: &'a str,
    offset: usize,
    /// Where the literal that is being read began.
    open_quote: Option<usize>,
}

type Spanned<'a> = (Token<'a>, Range<usize>);

impl<'a> Tokens<'a> {
    pub(super) fn new(line: &'a str) -> Tokens<'a> {
        Tokens { line, offset: 0, open_quote: None }
    }

    pub(super) fn next(&mut self) -> Result<Option<Spanned<'a>>, NotationError> {
        loop {
            let start = self.offset;
            let token = match self.open_quote {
                Some(quote) => self.inside_literal(quote)?,
                None => match self.take() {
                    Some(c) => self.outside_literal(c, start)?,
                    None => return Ok(None),
                },
            };
            if let Some(token) = token {
                return Ok(Some((token, start..self.offset)));
            }
        }
    }

    fn inside_literal(&mut self, quote: usize) -> Result<Option<Token<'a>>, NotationError> {
        let start = self.offset;
        let rest = self.rest();
        let plain = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | b'\n'));
        if let Some(length @ 1..) = plain {
            self.offset += length;
            return Ok(Some(Token::Run(&rest[..length])));
        }
        match self.take() {
            Some('"') => {
                self.open_quote = None;
                Ok(None)
            }
            Some('\\') => Ok(Some(Token::Escape(self.escape(start, "")?))),
            _ => Err(NotationError::new(quote..quote + 1, "this literal has no closing `\"`")),
        }
    }

    fn outside_literal(
        &mut self,
        c: char,
        start: usize,
    ) -> Result<Option<Token<'a>>, NotationError> {
        Ok(Some(match c {
            '"' => {
                self.open_quote = Some(start);
                return Ok(None);
            }
            _ if c.is_whitespace() => return Ok(None),
            '[' => Token::Set(self.set(start)?),
            '?' => Token::Hole,
            '{' => Token::OpenChoice,
            ',' => Token::Comma,
            '}' => Token::CloseChoice,
            '(' => Token::OpenLoop,
            ')' => self.loop_end(start)?,
            '*' | '+' => {
                return Err(self.error(start, format!("`{c}` must follow `)`, as in `(\"a\"){c}`")));
            }
            _ => {
                let found = c.escape_debug();
                let message = format!("unexpected `{found}`; text goes between double quotes");
                return Err(self.error(start, message));
            }
        }))
    }

    fn loop_end(&mut self, start: usize) -> Result<Token<'a>, NotationError> {
        self.offset = self.line.len() - self.rest().trim_start().len();
        match self.take() {
            Some('*') => Ok(Token::CloseLoop { at_least_once: false }),
            Some('+') => Ok(Token::CloseLoop { at_least_once: true }),
            _ => Err(NotationError::new(
                start..start + 1,
                "expected `*` or `+` after `)`; to group without a loop, use `{` and `}`",
            )),
        }
    }

    fn set(&mut self, bracket: usize) -> Result<CharSet, NotationError> {
        let mut ranges = Vec::new();
        while !self.eat(']') {
            let start = self.offset;
            let first = self.set_member(bracket)?;
            let is_range = !self.rest().starts_with("-]") && self.eat('-');
            let last = if is_range { self.set_member(bracket)? } else { first };
            if last < first {
                return Err(self.error(start, "this range runs backwards"));
            }
            ranges.push(first..=last);
        }
        if ranges.is_empty() {
            return Err(self.error(bracket, "a set needs at least one character"));
        }
        Ok(CharSet::new(ranges))
    }

    fn set_member(&mut self, bracket: usize) -> Result<char, NotationError> {
        let start = self.offset;
        match self.take() {
            Some('\\') => self.escape(start, "[]-"),
            None | Some('\n') => {
                Err(NotationError::new(bracket..bracket + 1, "this set has no closing `]`"))
            }
            Some(c) => Ok(c),
        }
    }

    /// Reads what follows a backslash. The characters of `literal` stand for themselves.
    fn escape(&mut self, backslash: usize, literal: &str) -> Result<char, NotationError> {
        match self.take() {
            Some('n') => Ok('\n'),
            Some('r') => Ok('\r'),
            Some('t') => Ok('\t'),
            Some('u') => self.code_point(backslash),
            Some(c) if matches!(c, '\\' | '"') || literal.contains(c) => Ok(c),
            _ => {
                Err(self
                    .error(backslash, r#"unknown escape; the escapes are `\\ \" \n \r \t \u{…}`"#))
            }
        }
    }

    fn code_point(&mut self, backslash: usize) -> Result<char, NotationError> {
        let opened = self.eat('{');
        let rest = self.rest();
        let digits = &rest[..rest.bytes().take_while(u8::is_ascii_hexdigit).count()];
        self.offset += digits.len();
        if !(opened && self.eat('}')) || digits.is_empty() {
            return Err(self.error(backslash, r"expected hex digits in braces, as in `\u{e9}`"));
        }
        (u32::from_str_radix(digits, 16).ok().and_then(char::from_u32))
            .ok_or_else(|| self.error(backslash, "this number is not a Unicode character"))
    }

    fn rest(&self) -> &'a str {
        &self.line[self.offset..]
    }

    fn take(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.offset += c.len_utf8();
        Some(c)
    }

    fn eat(&mut self, c: char) -> bool {
        self.rest().starts_with(c) && self.take().is_some()
    }

    fn error(&self, start: usize, message: impl Into<String>) -> NotationError {
        NotationError::new(start..self.offset, message)
    }
}
