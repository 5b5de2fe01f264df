//! Rust types, as text. Two are the same if they are written the same, white space aside.

use std::collections::BTreeSet;

use syn::parse::Parse;
use ysc_source::Span;

use super::Context;
use super::rust::Snippet;

/// The longest type, in bytes. Tuples of tuples would otherwise double at each rule.
pub(super) const LENGTH_LIMIT: usize = 10_000;

#[derive(Clone, Debug)]
pub(super) struct Type {
    pub text: String,
    /// Where it was written, if it was.
    pub span: Option<Span>,
}

impl Type {
    pub fn new(text: impl Into<String>) -> Type {
        Type { text: text.into(), span: None }
    }

    pub fn unit() -> Type {
        Type::new("()")
    }

    pub fn lexeme() -> Type {
        Type::new("&'input str")
    }

    pub fn option(&self) -> Type {
        self.inside("::std::option::Option")
    }

    pub fn list(&self) -> Type {
        self.inside("::std::vec::Vec")
    }

    pub fn inside(&self, generic: &str) -> Type {
        Type { text: format!("{generic}<{}>", self.text), span: self.span }
    }

    /// A tuple, but one type is itself.
    pub fn tuple(types: Vec<Type>) -> Type {
        match <[Type; 1]>::try_from(types) {
            Ok([only]) => only,
            Err(types) => {
                let texts: Vec<&str> = types.iter().map(|it| &*it.text).collect();
                Type::new(format!("({})", texts.join(", ")))
            }
        }
    }

    /// A type that is written in a spec, outside any template.
    pub fn declared(cx: &Context<'_>, span: Span) -> Option<Type> {
        Type::instance(&Type::read(cx, span)?, &[], |_| None)
    }

    pub fn read<'a>(cx: &Context<'a>, span: Span) -> Option<Snippet<'a>> {
        Snippet::read(cx, span).filter(|code| code.parse(cx, "a type", syn::Type::parse).is_some())
    }

    /// The written type with `argument(i)` for each `parameters[i]`, and `'input` for each lifetime left out.
    pub fn instance(
        code: &Snippet<'_>,
        parameters: &[&str],
        argument: impl Fn(usize) -> Option<Type>,
    ) -> Option<Type> {
        let leaf = |index: usize| code.leaves.get(index).map(|leaf| &code.text[leaf.clone()]);
        let elides = !["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| code.names(word));
        let (mut text, mut copied) = (String::new(), 0);
        for (index, bytes) in code.leaves.iter().enumerate() {
            let (word, before) = (&code.text[bytes.clone()], leaf(index.wrapping_sub(1)));
            let parameter = parameters.iter().position(|&name| name == word);
            let replacement = match (word, parameter) {
                ("&", _) if elides && leaf(index + 1) != Some("'") => "&'input ".into(),
                ("_", _) if elides && before == Some("'") => "input".into(),
                (_, Some(index)) if !matches!(before, Some(":" | "'")) => argument(index)?.text,
                _ => continue,
            };
            text.extend([&code.text[copied..bytes.start], &replacement]);
            copied = bytes.end;
        }
        text.push_str(&code.text[copied..]);
        if text.contains("//") {
            text = text.parse::<proc_macro2::TokenStream>().ok()?.to_string();
        }
        Some(Type { text, span: Some(code.span) })
    }

    pub fn key(&self) -> String {
        self.text.split_whitespace().collect()
    }

    /// Whether both are the same, if the user has not given `Vec` or the like another meaning.
    pub fn agrees_with(&self, other: &Type) -> bool {
        let paths = ["::std::option::", "::std::vec::", "::std::boxed::", "::std::string::"];
        let plain = |it: &Type| paths.iter().fold(it.key(), |key, path| key.replace(path, ""));
        plain(self) == plain(other)
    }

    pub fn is_unit(&self) -> bool {
        self.key() == "()"
    }

    /// What stands for it in the output.
    pub fn mark(&self, cx: &Context<'_>) -> String {
        cx.fragments.mark(&self.text, self.span, false)
    }

    /// The lifetimes that it needs declared.
    pub fn lifetimes(&self) -> BTreeSet<&str> {
        let text = self.text.as_str();
        let lifetime = |(start, _)| {
            let rest: &str = &text[start + 1..];
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            let is_char = end == 0 || rest[end..].starts_with('\'');
            (!is_char).then(|| &text[start..=start + end])
        };
        let is_free = |name: &&str| {
            !["'static", "'_"].contains(name) && !text.contains(&format!("for<{name}"))
        };
        text.match_indices('\'').filter_map(lifetime).filter(is_free).collect()
    }
}
