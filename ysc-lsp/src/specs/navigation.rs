//! Definitions, references and the outline. A rule is defined where it is written, extended or overridden, and a token
//! by the actions that make it.

use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use ysc_source::{Mention, NameKind, Sources, Span};

use super::files;
use crate::diagnostic::{Locator, path_of};

pub(crate) struct Names<'a> {
    all: &'a [Mention],
    /// Those in the document, in its order.
    own: Vec<&'a Mention>,
    sources: &'a Sources,
    path: &'a Path,
    locator: Locator<'a>,
}

impl<'a> Names<'a> {
    pub(super) fn new(
        all: &'a [Mention],
        sources: &'a Sources,
        path: &'a Path,
        locator: Locator<'a>,
    ) -> Self {
        let mut is_own = FxHashMap::default();
        let own = all.iter().filter(|it| {
            *is_own.entry(it.span.file).or_insert_with(|| path_of(sources, it.span) == path)
        });
        Names { all, own: own.collect(), sources, path, locator }
    }

    /// All mentions of what is named at the caret.
    fn same(&self, caret: usize) -> Vec<&'a Mention> {
        let touches =
            |it: &&&Mention| (it.span.range().start..=it.span.range().end).contains(&caret);
        let Some(&named) = self.own.iter().rfind(touches) else { return Vec::new() };
        let is_same = |it: &&Mention| {
            (it.kind, it.meaning, &it.name) == (named.kind, named.meaning, &named.name)
        };
        self.all.iter().filter(is_same).collect()
    }

    fn locations<'m>(&mut self, mentions: impl Iterator<Item = &'m Mention>) -> Value {
        mentions.map(|mention| self.locator.of_span(self.sources, mention.span)).collect()
    }

    /// In the name after `include`, the start of that file.
    pub fn definition(&mut self, text: &str, caret: usize) -> Value {
        let included =
            files::includes(self.path, text).into_iter().find(|it| it.0.contains(&caret));
        match included {
            Some((_, file)) if file.is_file() => json!([self.locator.location(&file, "", 0..0)]),
            _ => self.locations(self.same(caret).into_iter().filter(|it| it.definition.is_some())),
        }
    }

    pub fn references(&mut self, caret: usize, with_definitions: bool) -> Value {
        let same = self.same(caret).into_iter();
        self.locations(same.filter(|it| with_definitions || it.definition.is_none()))
    }

    pub fn highlights(&mut self, caret: usize) -> Value {
        const READ: u8 = 2;
        const WRITE: u8 = 3;
        let own =
            self.same(caret).into_iter().filter(|it| path_of(self.sources, it.span) == self.path);
        let own = Vec::from_iter(own);
        let highlight = |mention: &Mention| {
            let kind = if mention.definition.is_some() { WRITE } else { READ };
            json!({ "range": self.range(mention.span), "kind": kind })
        };
        own.into_iter().map(highlight).collect()
    }

    fn range(&mut self, span: Span) -> Value {
        self.locator.lines(self.sources.text(span.file)).range(span.range())
    }

    /// If it `nests`, a lexer's rule holds its tokens.
    pub fn outline(&mut self, nests: bool) -> Value {
        let (mut symbols, mut end) = (Vec::<Value>::new(), 0);
        for mention in self.own.clone() {
            let Some((whole, kind)) = mention.definition.zip(symbol_kind(mention.kind)) else {
                continue;
            };
            let mut symbol = json!({ "name": mention.name, "kind": kind });
            if !nests {
                symbol["location"] = self.locator.of_span(self.sources, whole);
                symbols.push(symbol);
                continue;
            }
            symbol["range"] = self.range(whole);
            symbol["selectionRange"] = self.range(mention.span);
            symbol["children"] = json!([]);
            let parent = symbols.last_mut().filter(|_| whole.end <= end);
            match parent.and_then(|parent| parent["children"].as_array_mut()) {
                Some(children) => children.push(symbol),
                None => {
                    symbols.push(symbol);
                    end = whole.end;
                }
            }
        }
        symbols.into()
    }
}

/// The protocol's module, function, constant and enum member.
fn symbol_kind(kind: NameKind) -> Option<u8> {
    match kind {
        NameKind::Module => Some(2),
        NameKind::Rule | NameKind::Mode => Some(12),
        NameKind::Pattern => Some(14),
        NameKind::Token => Some(22),
        NameKind::Parameter => None,
    }
}
