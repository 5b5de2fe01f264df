//! Reads the Rust in a spec. A syntax error is reported at its place there, and not left to rustc.

use std::collections::HashSet;
use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use ysc_source::Span;

use super::Context;

/// The most tokens that may stand between the start of some code and any of its tokens, counted along the path
/// through the brackets and from the last `;`, `,` or block in each. That bounds the depth of its syntax tree.
pub(super) const TOKEN_LIMIT: usize = 2_000;

const NOT_RUST: &str = "for a spec whose code is in another language, use `--no-actions`";

/// Code whose tokens are Rust's.
pub(super) struct Snippet<'a> {
    /// The code, without white space round it.
    pub text: &'a str,
    pub span: Span,
    /// Its tokens other than brackets, in order.
    pub leaves: Vec<Range<usize>>,
    words: HashSet<&'a str>,
    stream: TokenStream,
}

impl<'a> Snippet<'a> {
    pub fn read(cx: &Context<'a>, span: Span) -> Option<Snippet<'a>> {
        let whole = &cx.sources.text(span.file)[span.range()];
        let text = whole.trim();
        let span = part(span, 0..text.len(), whole.len() - whole.trim_start().len());
        let stream = text.parse::<TokenStream>().map_err(|error| {
            let place = part(span, error.span().byte_range(), 0);
            cx.error(
                "this is not Rust: a bracket, a quote or a character is out of place",
                place,
                NOT_RUST,
            );
        });
        let stream = stream.ok()?;
        let Some(leaves) = leaves(stream.clone()) else {
            let message = format!("this code nests past the limit of {TOKEN_LIMIT} tokens");
            cx.error(message, span, "move it to a function in a file of its own");
            return None;
        };
        let mut words = HashSet::new();
        for (index, leaf) in leaves.iter().enumerate() {
            let before = |back: usize| index.checked_sub(back).map(|at| &text[leaves[at].clone()]);
            let leaf = &text[leaf.clone()];
            if leaf.contains('"') {
                // Format strings name variables too: "{name}", "{:width$}".
                let holes = leaf.split('{').skip(1).filter_map(|it| it.split('}').next());
                words.extend(
                    holes.flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_')),
                );
            } else if before(1) != Some(".") || before(2) == Some(".") || leaf == "?" {
                words.insert(leaf);
            }
        }
        Some(Snippet { text, span, leaves, words, stream })
    }

    /// Whether it may use the variable of this name.
    pub fn names(&self, name: &str) -> bool {
        self.words.contains(name)
    }

    /// The names that it may bind, if it is a pattern.
    pub fn words(&self) -> impl Iterator<Item = &'a str> + '_ {
        let is_name = |word: &&str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        self.words
            .iter()
            .copied()
            .filter(is_name)
            .filter(|word| !["_", "mut", "ref"].contains(word))
    }

    /// Whether it has the operator `?`.
    pub fn tries(&self) -> bool {
        self.names("?")
    }

    /// What stands for it in the output.
    pub fn mark(&self, cx: &Context<'_>) -> String {
        let rigid = self.leaves.iter().any(|leaf| self.text[leaf.clone()].contains('\n'));
        cx.fragments.mark(self.text, Some(self.span), rigid)
    }

    /// Parses it as `what`, or reports why it is none.
    pub fn parse<T>(
        &self,
        cx: &Context<'_>,
        what: &str,
        parser: impl FnOnce(ParseStream<'_>) -> syn::Result<T>,
    ) -> Option<T> {
        let report = |error: syn::Error| {
            let bytes = Some(error.span().byte_range()).filter(|bytes| !bytes.is_empty());
            let place = bytes.map_or(self.span, |bytes| part(self.span, bytes, 0));
            cx.error(format!("this is not {what} in Rust: {error}"), place, NOT_RUST);
        };
        parser.parse2(self.stream.clone()).map_err(report).ok()
    }

    pub fn statements(&self, cx: &Context<'_>) -> Option<Vec<syn::Stmt>> {
        self.parse(cx, "an expression", syn::Block::parse_within)
    }

    /// Each item with the comments before it, and whether an attribute on it is used.
    pub fn items(&self, cx: &Context<'_>) -> Vec<(Span, bool)> {
        let items = self.parse(cx, "a list of items", |input| {
            let mut items = Vec::new();
            while !input.is_empty() {
                if input.peek(syn::Token![#]) && input.peek2(syn::Token![!]) {
                    return Err(
                        input.error("put an inner attribute on the parser's module instead")
                    );
                }
                items.push(input.parse::<syn::Item>()?);
            }
            Ok(items)
        });
        let mut start = 0;
        let cut = |item: &syn::Item| {
            let end = item.span().byte_range().end;
            let is_call = matches!(item, syn::Item::Macro(call) if call.ident.is_none());
            (part(self.span, std::mem::replace(&mut start, end)..end, 0), !is_call)
        };
        items.iter().flatten().map(cut).collect()
    }
}

fn part(span: Span, bytes: Range<usize>, offset: usize) -> Span {
    let start = span.start as usize + offset;
    Span::new(span.file, start + bytes.start..start + bytes.end)
}

/// `None` past the [`TOKEN_LIMIT`].
fn leaves(stream: TokenStream) -> Option<Vec<Range<usize>>> {
    let mut leaves = Vec::new();
    let mut open = vec![(stream.into_iter().peekable(), 0, 0)];
    while let Some((tokens, base, depth)) = open.last_mut() {
        let Some(token) = tokens.next() else {
            open.pop();
            continue;
        };
        *depth += 1;
        if *depth > TOKEN_LIMIT {
            return None;
        }
        match token {
            TokenTree::Group(group) => {
                let inner = (group.stream().into_iter().peekable(), *depth, *depth);
                let is_block = group.delimiter() == proc_macro2::Delimiter::Brace;
                let is_word = |next: &TokenTree| matches!(next, TokenTree::Ident(word) if word != "else" && word != "as");
                if is_block && tokens.peek().is_some_and(is_word) {
                    *depth = *base;
                }
                open.push(inner);
            }
            leaf => {
                if matches!(&leaf, TokenTree::Punct(it) if matches!(it.as_char(), ';' | ',' | '#'))
                {
                    *depth = *base;
                }
                leaves.push(leaf.span().byte_range());
            }
        }
    }
    Some(leaves)
}
