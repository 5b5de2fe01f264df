//! Reads the settings in a call of the macro. Afterwards there is one grammar, and at most one source of tokens.

use std::iter::Peekable;

use proc_macro::{Delimiter, Span, TokenStream, TokenTree, token_stream};

use crate::inline::Inline;

const SETTINGS: &str = "`grammar`, `lexer`, `literals_only`, `define`, `no_actions`, \
    `report_conflicts` or `deny_conflicts`";

pub(crate) struct Mistake {
    pub message: String,
    pub span: Span,
}

fn mistake<T>(message: impl Into<String>, span: Span) -> Result<T, Mistake> {
    Err(Mistake { message: message.into(), span })
}

/// Where a spec is.
pub(crate) enum Source {
    File(String, Span),
    Inline(Inline),
}

impl Source {
    pub fn span(&self) -> Span {
        match self {
            Source::File(_, span) => *span,
            Source::Inline(inline) => inline.span,
        }
    }
}

pub(crate) struct Call {
    /// The attributes, the visibility, `mod` and the name.
    pub module: TokenStream,
    pub grammar: Source,
    pub lexer: Option<Source>,
    pub defines: Vec<String>,
    switches: Vec<String>,
}

impl Call {
    pub fn parse(input: TokenStream) -> Result<Call, Mistake> {
        let mut reader = Reader { tokens: input.into_iter().peekable(), last: Span::call_site() };
        let module = reader.module()?;
        let (mut grammar, mut lexer, mut defines) = (None, None, Vec::new());
        let mut seen: Vec<String> = Vec::new();
        while let Some(token) = reader.next() {
            let name = token.to_string();
            if seen.contains(&name) && name != "define" {
                return mistake(format!("`{name}` is given twice"), token.span());
            }
            match &*name {
                "grammar" => grammar = Some(reader.source()?),
                "lexer" => lexer = Some(reader.source()?),
                "define" => defines.push(reader.value("expected `= \"NAME\";`")?.0),
                "literals_only" | "no_actions" | "report_conflicts" | "deny_conflicts" => {
                    reader.end()?;
                }
                _ => return mistake(format!("expected {SETTINGS}"), token.span()),
            }
            seen.push(name);
            if lexer.is_some() && seen.iter().any(|name| name == "literals_only") {
                return mistake("`literals_only` is for a grammar without a `lexer`", token.span());
            }
        }
        match grammar {
            Some(grammar) => Ok(Call { module, grammar, lexer, defines, switches: seen }),
            None => mistake("add `grammar = \"PATH.yrd\";` or `grammar { … }`", Span::call_site()),
        }
    }

    pub fn has(&self, switch: &str) -> bool {
        self.switches.iter().any(|name| name == switch)
    }

    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        std::iter::once(&self.grammar).chain(&self.lexer)
    }
}

struct Reader {
    tokens: Peekable<token_stream::IntoIter>,
    /// The place of the token that was read last.
    last: Span,
}

impl Reader {
    fn next(&mut self) -> Option<TokenTree> {
        self.tokens.next().inspect(|token| self.last = token.span())
    }

    fn take(&mut self, sign: char) -> bool {
        self.tokens.next_if(|token| matches!(token, TokenTree::Punct(it) if *it == sign)).is_some()
    }

    fn end(&mut self) -> Result<(), Mistake> {
        if self.take(';') || self.tokens.peek().is_none() {
            return Ok(());
        }
        mistake("expected `;` after this", self.last)
    }

    fn module(&mut self) -> Result<TokenStream, Mistake> {
        let mut head = TokenStream::new();
        while let Some(token) = self.next() {
            let word = token.to_string();
            head.extend([token.clone()]);
            match token {
                TokenTree::Ident(_) if word == "mod" => {
                    head.extend(self.next());
                    return self.end().map(|()| head);
                }
                TokenTree::Group(_) => {}
                _ if word == "pub" || word == "#" => {}
                _ => break,
            }
        }
        mistake("expected the parser's module first, as in `pub mod calc;`", self.last)
    }

    fn value(&mut self, advice: &str) -> Result<(String, Span), Mistake> {
        let value = if self.take('=') { self.next() } else { None };
        match value.as_ref().and_then(string).zip(value) {
            Some((text, token)) => self.end().map(|()| (text, token.span())),
            None => mistake(advice, self.last),
        }
    }

    fn source(&mut self) -> Result<Source, Mistake> {
        let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        if let Some(TokenTree::Group(block)) = self.tokens.next_if(is_block) {
            self.take(';');
            return Ok(Source::Inline(Inline::new(&block)));
        }
        let (path, span) = self.value("expected `= \"PATH\";`, or the spec in braces")?;
        Ok(Source::File(path, span))
    }
}

/// The value of a string literal.
pub(crate) fn string(token: &TokenTree) -> Option<String> {
    syn::parse_str::<syn::LitStr>(&token.to_string()).ok().map(|literal| literal.value())
}
