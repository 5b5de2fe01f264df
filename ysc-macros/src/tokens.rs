//! Makes the tokens that the macro gives, each with the place that the compiler is to show for it.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

/// The tokens of Rust that the generator has written or checked.
pub(crate) fn parse(code: &str) -> TokenStream {
    code.parse().expect("generated code is made of Rust's tokens")
}

/// Replaces each token that is not a bracket, and gives the brackets the place `span` if there is one.
pub(crate) fn map(
    stream: TokenStream,
    span: Option<Span>,
    replace: &impl Fn(TokenTree) -> TokenStream,
) -> TokenStream {
    let each = |token| match token {
        TokenTree::Group(group) => {
            let mut new = Group::new(group.delimiter(), map(group.stream(), span, replace));
            new.set_span(span.unwrap_or(group.span()));
            TokenTree::from(new).into()
        }
        leaf => replace(leaf),
    };
    stream.into_iter().map(each).collect()
}

/// The tokens of `code`, all shown at one place. Names in them mean what they mean at the call.
pub(crate) fn at(code: &str, span: Span) -> TokenStream {
    map(parse(code), Some(span), &|mut token| {
        token.set_span(span);
        token.into()
    })
}

/// An error that is marked from `first` to `last`.
pub(crate) fn error(message: &str, first: Span, last: Span) -> TokenStream {
    let mut tokens = at("::core::compile_error!", first);
    tokens.extend(at(&format!("{{ {} }}", Literal::string(message)), last));
    tokens
}

/// A warning. Stable Rust lets a macro give one only through a lint.
pub(crate) fn warning(message: &str, span: Span) -> TokenStream {
    let note = Literal::string(message);
    at(
        &format!("const _: () = {{ #[deprecated = {note}] const GRAMMAR: () = (); GRAMMAR }};"),
        span,
    )
}

pub(crate) fn braces(inner: TokenStream) -> TokenTree {
    Group::new(Delimiter::Brace, inner).into()
}
