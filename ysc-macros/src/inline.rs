//! Turns an inline spec back into text, laid out as it was written, and finds the tokens at a place in that text.

use std::ops::Range;

use proc_macro::{Delimiter, Group, Spacing, Span, TokenStream, TokenTree};

use crate::call::string;

/// Words that begin a declaration only at the start of a line.
const DECLARATIONS: [&str; 5] = ["module", "open", "include", "options", "tokens"];

pub(crate) struct Inline {
    /// The spec. Its lines have the numbers that they have in the user's file.
    pub text: String,
    pub span: Span,
    /// Its tokens. There are none if it was given as a string.
    tokens: Vec<Placed>,
}

/// A token and its bytes in the text.
struct Placed {
    token: TokenTree,
    bytes: Range<usize>,
    inner: Vec<Placed>,
}

impl Inline {
    pub fn new(block: &Group) -> Inline {
        let mut writer = Writer { text: String::new(), at: (1, 1), last: Last::Opening };
        if let [only] = &Vec::from_iter(block.stream())[..]
            && let Some(text) = string(only)
        {
            let (span, quote) = (only.span(), only.to_string().find('"').unwrap_or_default());
            writer.move_to((span.line(), span.column() + quote + 1));
            return Inline { text: writer.text + &text, span, tokens: Vec::new() };
        }
        let tokens = writer.stream(block.stream(), false);
        Inline { text: writer.text, span: block.span_open(), tokens }
    }

    pub fn has_tokens(&self) -> bool {
        !self.tokens.is_empty()
    }

    /// The tokens that these bytes are, unless they are only a part of one, as a type in a string is.
    pub fn tokens(&self, bytes: Range<usize>) -> Option<TokenStream> {
        let found = self.touching(&bytes);
        let is_whole =
            found.first()?.bytes.start == bytes.start && found.last()?.bytes.end == bytes.end;
        is_whole.then(|| found.iter().map(|it| it.token.clone()).collect())
    }

    /// The first and the last token at these bytes.
    pub fn spans(&self, bytes: Range<usize>) -> (Span, Span) {
        let found = self.touching(&(bytes.start..bytes.end.max(bytes.start + 1)));
        let first = found.first().or(self.tokens.last());
        let span = |placed: Option<&Placed>| placed.map_or(self.span, |it| it.token.span());
        (span(first), span(found.last().or(first)))
    }

    /// The tokens that share a byte with these, in the innermost brackets that hold any.
    fn touching(&self, bytes: &Range<usize>) -> &[Placed] {
        let (mut level, mut found) = (&self.tokens[..], &[][..]);
        loop {
            let rest = &level[level.partition_point(|it| it.bytes.end <= bytes.start)..];
            match &rest[..rest.partition_point(|it| it.bytes.start < bytes.end)] {
                [] => return found,
                outer @ [only] if only.bytes.start < bytes.start && bytes.end < only.bytes.end => {
                    (level, found) = (&only.inner, outer);
                }
                several => return several,
            }
        }
    }
}

/// What was written last.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    /// An opening bracket, or a sign that is joined to the next.
    Opening,
    Sign,
    Word,
    Closing,
}

struct Writer {
    text: String,
    /// The line and the column in the user's file where the last token ends.
    at: (usize, usize),
    last: Last,
}

impl Writer {
    fn stream(&mut self, stream: TokenStream, in_code: bool) -> Vec<Placed> {
        let (mut tokens, mut placed) = (stream.into_iter().peekable(), Vec::new());
        while let Some(token) = tokens.next() {
            // Outside code, a doc comment is just a comment.
            if !in_code && token.to_string() == "#" && tokens.next_if(is_documentation).is_some() {
                continue;
            }
            let token = if in_code { keep_together(token) } else { token };
            let (mut inner, span) = (Vec::new(), token.span());
            let start = match &token {
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::None => {
                            placed.extend(self.stream(group.stream(), in_code));
                            continue;
                        }
                    };
                    let start = self.write(open, group.span_open(), Last::Opening);
                    inner = self.stream(group.stream(), in_code || open == "{");
                    self.write(close, group.span_close(), Last::Closing);
                    start
                }
                TokenTree::Punct(sign) => {
                    let joined = sign.spacing() == Spacing::Joint;
                    self.write(
                        &sign.to_string(),
                        span,
                        if joined { Last::Opening } else { Last::Sign },
                    )
                }
                word => self.write(&word.to_string(), span, Last::Word),
            };
            placed.push(Placed { token, bytes: start..self.text.len(), inner });
        }
        placed
    }

    /// Gives the byte at which the token starts.
    fn write(&mut self, token: &str, span: Span, kind: Last) -> usize {
        let (start, end) = ((span.line(), span.column()), (span.end().line(), span.end().column()));
        // The quote of a lifetime has the place of the whole.
        let is_lifetime = self.last == Last::Opening && self.text.ends_with('\'');
        if self.at <= start && start < end {
            self.move_to(start);
        } else if !is_lifetime {
            self.text.push_str(self.likely_gap(token, kind));
        }
        self.text.push_str(token);
        (self.at, self.last) = (end, kind);
        self.text.len() - token.len()
    }

    fn move_to(&mut self, (line, column): (usize, usize)) {
        let from = if line > self.at.0 { 1 } else { self.at.1 };
        self.text.push_str(&"\n".repeat(line.saturating_sub(self.at.0)));
        self.text.push_str(&" ".repeat(column.saturating_sub(from)));
    }

    /// The gap before a token whose place says nothing, as when another macro has made it.
    fn likely_gap(&self, token: &str, kind: Last) -> &'static str {
        let line = self.text.rsplit('\n').next().unwrap_or_default().trim_start();
        let ends_directive = match self.last {
            Last::Word if line == "#else" || line == "#endif" => true,
            Last::Word => line.starts_with('#') && line.contains(' ') && !"&|".contains(token),
            _ => false,
        };
        match self.last {
            _ if ends_directive || token == "#" => "\n",
            Last::Word | Last::Closing if DECLARATIONS.contains(&token) => "\n",
            Last::Opening => "",
            Last::Sign if kind == Last::Word || "([{}])".contains(token) => "",
            Last::Closing if token == "=" => "",
            _ => " ",
        }
    }
}

/// Another macro's `$expr` comes in invisible brackets, which rustc forgets in what a procedural macro gives.
fn keep_together(token: TokenTree) -> TokenTree {
    use syn::Expr::{Binary, Cast, Closure, Range, Unary};
    match &token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            match syn::parse_str(&group.to_string()) {
                Ok(Binary(_) | Cast(_) | Closure(_) | Range(_) | Unary(_)) => {
                    Group::new(Delimiter::Parenthesis, group.stream()).into()
                }
                _ => token,
            }
        }
        _ => token,
    }
}

fn is_documentation(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    group.stream().into_iter().next().is_some_and(|first| first.to_string() == "doc")
}
